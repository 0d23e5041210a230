# Cubic lattices, open and periodic, ±J and Gaussian: approximators against proved ground states
name: cubic
seed: 1
samples: 100
lattice:
  - {kind: cubic, size: [3, 4, 5], boundary: open}
  - {kind: cubic, size: [3, 4, 5, 6], boundary: periodic, samples: 30}
couplings:
  - {kind: pmj, p: 0.5}
  - {kind: gaussian}
solvers: [greedy, matching, easypack, starpack, {name: partition, epsilon: 0.25}, {name: sdp, rounding: [hyperplane, krivine]}]
reference: exact
figures:
  - {x: size, y: energy_per_spin}
  - {x: size, y: ratio}
  - {name: periodic-cubes, x: size, y: ratio, where: {boundary: periodic}, panels: couplings, guarantees: false}
