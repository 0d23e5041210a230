# The Sherrington–Kirkpatrick model from N = 32 to 192 by annealing, extrapolated to Parisi's energy
name: sk
seed: 1
lattice:
  - {kind: complete, size: [32, 48], samples: 8000}
  - {kind: complete, size: [64, 96], samples: 3000}
  - {kind: complete, size: [128, 192], samples: 1000}
couplings: {kind: gaussian, divide_by: sqrt_n}
# Nothing proves these states optimal, but at these sizes a longer search lowers no mean by a tenth of its error.
solvers: [{name: anneal, steps: 400, runs: 32}]
reference: none
fits: [e_inf]
figures:
  - {name: energy, x: 1/L, y: energy_per_spin, lines: [{y: -0.7632, label: "Parisi's solution"}]}
  - {name: distribution, histogram: energy_per_spin, where: {size: [32, 64, 192]}}
