# Parallel tempering on periodic ±J cubes: the spin glass transition, from the crossing of ξ/L
name: critical-temperature
seed: 1
samples: 10240
lattice: {kind: cubic, size: [4, 6, 8], boundary: periodic}
couplings: pmj
thermal:
  temperature: {from: 0.9, to: 2.0, step: 0.1}
  method: tempering
  sweeps: 32768
fits:
  - {name: crossing, x: temperature, y: xi_over_l, range: [0.9, 1.5]}
figures:
  - {name: crossing, x: temperature, y: xi_over_l}
  - {name: binder, x: temperature, y: binder_q}
  - {name: overlap, histogram: overlap, where: {temperature: 0.9}}
  - {name: equilibration, diagnostic: equilibration}
