# Periodic cubic lattices from L = 3 to 10 by genetic search, extrapolated to infinite size
name: cubic-limit
seed: 1
lattice:
  - {kind: cubic, boundary: periodic, size: [3, 4], samples: 4000}
  - {kind: cubic, boundary: periodic, size: [5, 6], samples: 1000}
  - {kind: cubic, boundary: periodic, size: [7, 8], samples: 250}
  - {kind: cubic, boundary: periodic, size: [9, 10], samples: 100}
couplings: [{kind: pmj, p: 0.5}, gaussian]
# Nothing proves these states optimal, so the energies are upper limits.
solvers: [genetic]
reference: none
fits:
  - {name: e_inf, min_size: 4}
figures:
  - {name: energy, x: 1/L, y: energy_per_spin, panels: couplings}
  - {name: time, x: n, y: seconds}
