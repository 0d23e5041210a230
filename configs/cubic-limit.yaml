# Periodic cubic lattices from L = 3 to 10, the small ones proved, extrapolated to infinite size
name: cubic-limit
seed: 1
lattice:
  - {kind: cubic, boundary: periodic, size: [3, 4], samples: 4000}
  - {kind: cubic, boundary: periodic, size: [5, 6], samples: 1000}
  - {kind: cubic, boundary: periodic, size: [7, 8], samples: 250}
  - {kind: cubic, boundary: periodic, size: [9, 10], samples: 100}
couplings: [{kind: pmj, p: 0.5}, gaussian]
solvers: [genetic]
# This effort proves L = 3 to 5, nearly all of L = 6 and some larger samples; the figure "proved" shows the shares.
# For the rest, the energies are upper limits. A later run with more steps takes up just the unproved samples.
reference: {name: exact, steps: 600}
fits:
  - {name: e_inf, min_size: 4, where: {solver: genetic}}
figures:
  - {name: energy, x: 1/L, y: energy_per_spin, where: {solver: genetic}, panels: couplings}
  - {name: proved, x: size, y: optimal, where: {solver: exact}}
  - {name: time, x: n, y: seconds}
