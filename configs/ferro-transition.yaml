# Where the square ±J ferromagnet ends at zero temperature: the Binder cumulant's crossings and collapse
name: ferro-transition
seed: 1
lattice:
  - {kind: square, size: [8, 16], samples: 4000}
  - {kind: square, size: 32, samples: 2000}
  - {kind: square, size: 64, samples: 600}
couplings: {kind: pmj, p: {from: 0.08, to: 0.13, step: 0.01}}
solvers: [exact]
reference: exact
observables: [magnetisation, frustration, broken_bonds]
fits:
  - {name: crossing, x: p, y: binder}
  - {name: collapse, x: p, y: binder, min_size: 16}
figures:
  - {name: magnetisation, x: p, y: magnetisation, lines: [{x: 0.103, label: '$p_\mathrm{c} \approx 0.103$'}]}
  - {name: binder, x: p, y: binder}
  - {name: collapse, x: p, y: binder, rescale: true, where: {size: [16, 32, 64]}}
  - {name: frustration, x: p, y: frustrated_plaquettes, where: {size: 64}}
  - {name: broken-bonds, x: p, y: broken_bonds}
