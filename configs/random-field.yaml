# The cubic ferromagnet in a Gaussian random field, solved by minimum cuts: where it loses its order
name: random-field
seed: 1
lattice:
  - {kind: cubic, boundary: periodic, size: 8, samples: 4000}
  - {kind: cubic, boundary: periodic, size: 12, samples: 2000}
  - {kind: cubic, boundary: periodic, size: 16, samples: 1200}
  - {kind: cubic, boundary: periodic, size: 24, samples: 500}
  - {kind: cubic, boundary: periodic, size: 32, samples: 200}
couplings: {kind: pmj, p: 0, field_kind: gaussian, field: {from: 2.1, to: 2.7, step: 0.1}}
paired: [field]
solvers: [exact]
reference: exact
observables: [magnetisation]
# The Binder cumulant is within 0.01 of 1 at the transition, and its crossings still drift at these sizes.
# The magnetisation collapses far better.
fits:
  - {name: collapse, x: field, y: magnetisation}
  - {name: crossing, x: field, y: binder, min_size: 12, max_size: 24}
figures:
  - {name: magnetisation, x: field, y: magnetisation}
  - {name: collapse, x: field, y: magnetisation, rescale: true}
  - {name: binder, x: field, y: binder, x_range: [2.08, 2.42], y_range: [0.985, 1.001]}
