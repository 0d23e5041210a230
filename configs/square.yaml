# Open square lattices, ±J and Gaussian: approximators and Baker's scheme against exact values
name: square
seed: 1
samples: 200
lattice: {kind: square, size: [8, 12, 16, 24], boundary: open}
couplings:
  - {kind: pmj, p: 0.5}
  - {kind: gaussian}
solvers: [matching, easypack, starpack, {name: baker, epsilon: [0.5, 0.25]}]
reference: exact
figures:
  - {x: size, y: energy_per_spin}
  - {x: size, y: ratio}
