# Exact thermodynamics of square spin glasses, down to T = 0: ±J keeps an entropy, and Gaussian couplings do not
name: exact-thermodynamics
seed: 1
samples: 200
lattice: {kind: square, size: [6, 9, 12]}
couplings: [pmj, gaussian]
thermal:
  temperature: [0, {from: 0.2, to: 1.6, step: 0.2}, 2, 2.5, 3]
  method: exact
figures:
  - {name: energy, x: temperature, y: energy_per_spin, panels: couplings}
  - {name: specific-heat, x: temperature, y: specific_heat, panels: couplings}
  - {name: entropy, x: temperature, y: entropy_per_spin, panels: couplings}
  - {name: binder, x: temperature, y: binder_q, panels: couplings}
  - {name: overlap, histogram: overlap, panels: couplings, where: {temperature: 0.6}}
