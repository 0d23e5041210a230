# Exact domain walls on Gaussian cylinders: the stiffness exponent θ and the walls' fractal dimension
name: stiffness
seed: 1
lattice:
  - {kind: square, boundary: cylinder, size: [8, 12], samples: 60000}
  - {kind: square, boundary: cylinder, size: 16, samples: 36000}
  - {kind: square, boundary: cylinder, size: 24, samples: 12000}
  - {kind: square, boundary: cylinder, size: 32, samples: 8000}
  - {kind: square, boundary: cylinder, size: 48, samples: 5000}
  - {kind: square, boundary: cylinder, size: 64, samples: 5000}
  - {kind: square, boundary: cylinder, size: 96, samples: 2500}
couplings: gaussian
solvers: [exact]
reference: exact
observables: [domain_wall]
fits:
  - {name: theta, min_size: 12}
  - {name: fractal_dimension, min_size: 12}
figures:
  - {name: wall-energy, x: size, y: domain_wall_energy, log: xy}
  - {name: wall-length, x: size, y: domain_wall_length, log: xy}
  - {name: distribution, histogram: domain_wall_shift, where: {size: [8, 24, 64]}}
