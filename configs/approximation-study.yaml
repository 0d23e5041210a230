# Every approximator, scheme, relaxation and search against exact values, across lattice, size, p and ε
name: approximation-study
seed: 1
samples: 50
lattice:
  - {kind: [square, triangular, delaunay], size: [8, 12, 16]}
  - {kind: [square, triangular, delaunay], size: 24, samples: 20}
  - {kind: cubic, size: [3, 4, 5], samples: 30}
couplings: [{kind: pmj, p: [0.1, 0.3, 0.5, 0.7, 0.9]}, gaussian]
solvers:
  - matching
  - easypack
  - starpack
  - greedy
  - {name: [baker, partition], epsilon: [0.5, 0.25, 0.1, 0.05]}
  - {name: sdp, rounding: [hyperplane, krivine]}
  - anneal
  - genetic
reference: exact
style: {columns: 4, aspect: 1}
figures:
  - name: guarantees
    x: size
    y: ratio_min
    where: {p: 0.5, solver: [matching, easypack, starpack, sdp], rounding: krivine}
    panels: &grid [couplings, lattice]
  - {name: ratio-size, x: size, y: ratio, where: {p: 0.5, epsilon: 0.1}, panels: *grid, guarantees: false, aspect: 1.2}
  - {name: ratio-p, x: p, y: ratio, where: {size: [5, 16], epsilon: 0.1}, guarantees: false, aspect: 1.3}
  - {name: schemes, x: epsilon, y: excess, log: xy, where: {size: [5, 24], p: 0.5, solver: [baker, partition]}, panels: *grid}
  - {name: quality-time, x: seconds, y: excess, where: {size: [5, 24], p: 0.5}, panels: *grid, aspect: 1.2}
  - {name: time, x: n, y: seconds, where: {p: 0.5, epsilon: 0.1}, panels: *grid, aspect: 1.2}
