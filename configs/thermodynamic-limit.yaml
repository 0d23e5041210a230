# Exact energies of open square lattices up to L = 256, extrapolated to infinite size
name: thermodynamic-limit
seed: 1
# The error of a mean goes as 1/√(samples · L²), so large lattices need few samples.
lattice:
  - {kind: square, size: [12, 16], samples: 10000}
  - {kind: square, size: [24, 32], samples: 4000}
  - {kind: square, size: 64, samples: 1600}
  - {kind: square, size: 128, samples: 600}
  - {kind: square, size: 256, samples: 250}
couplings: [{kind: pmj, p: 0.5}, gaussian]
solvers: [exact]
reference: exact
fits: [e_inf]
figures:
  - {name: energy, x: 1/L, y: energy_per_spin}
  - {name: distribution, histogram: energy_per_spin, where: {size: [16, 32, 64]}, panels: couplings}
  - {name: time, x: n, y: seconds}
