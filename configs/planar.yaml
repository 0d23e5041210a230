# Random planar triangulations, ±J and Gaussian: approximators against exact values
name: planar
seed: 1
samples: 200
lattice: {kind: delaunay, size: [6, 8, 12, 16, 24, 32]}  # size × size random points
couplings:
  - {kind: pmj, p: 0.5}
  - {kind: gaussian}
solvers: [greedy, matching, easypack, starpack]
reference: exact
figures:
  - {x: size, y: energy_per_spin}
  - {x: size, y: ratio}
