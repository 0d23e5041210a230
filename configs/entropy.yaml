# Exact counts of the ground states of the square ±J spin glass: entropy against size and p
name: entropy
seed: 1
lattice:
  - {kind: square, size: [6, 8], samples: 6000}
  - {kind: square, size: [10, 12], samples: 3000}
  - {kind: square, size: 16, samples: 1500}
  - {kind: square, size: 20, samples: 500}
couplings: {kind: pmj, p: [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5]}
solvers: [exact]
reference: exact
observables: [entropy]
fits:
  - {name: s_inf, where: {p: 0.5}}
figures:
  - {name: entropy-size, x: 1/L, y: entropy_per_spin, where: {p: 0.5}}
  - {name: entropy-p, x: p, y: entropy_per_spin, where: {size: [8, 12, 20]}}
  - {name: distribution, histogram: entropy_per_spin, where: {p: 0.5, size: [8, 12, 20]}}
