# A first look: the paper's algorithms against exact ±J ground states
name: quickstart
seed: 1
samples: 500
lattice: {kind: square, size: [8, 12, 16, 24, 32], boundary: open}
couplings: {kind: pmj, p: 0.5}
solvers: [greedy, matching, easypack, starpack, {name: baker, epsilon: 0.1}]
reference: exact
figures:
  - {x: size, y: energy_per_spin}
  - {x: size, y: ratio}
