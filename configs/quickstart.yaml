# A first look: the paper's three approximators against exact ±J ground states
name: quickstart
seed: 1
samples: 200
lattice: {kind: square, size: [6, 8, 12, 16, 24, 32], boundary: open}
couplings: {kind: pmj, p: 0.5}
solvers: [matching, easypack, starpack]
reference: exact
figures:
  - {x: size, y: energy_per_spin}
  - {x: size, y: ratio}
