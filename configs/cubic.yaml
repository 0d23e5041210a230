# Small open cubic lattices, ±J and Gaussian: approximators against exact values
name: cubic
seed: 1
samples: 100
lattice: {kind: cubic, size: [3, 4, 5], boundary: open}
couplings:
  - {kind: pmj, p: 0.5}
  - {kind: gaussian}
solvers: [greedy, matching, easypack, starpack]
reference: exact
figures:
  - {x: size, y: energy_per_spin}
  - {x: size, y: ratio}
