# Annealing against genetic search on proved periodic Gaussian cubes: success, time to solution and its growth
name: time-to-solution
seed: 1
samples: 32
lattice: {kind: cubic, boundary: periodic, size: [4, 5, 6, 7]}
couplings: gaussian
solvers:
  # The annealer runs side by side in vectors, so a single run would waste most of its time.
  - {name: anneal, steps: [8, 32, 128, 512, 2048], runs: 32, repeats: 30}
  - {name: anneal, steps: 8192, runs: 32, repeats: 15}
  - {name: genetic, steps: [1, 16, 64, 256, 1024], runs: 1, repeats: 15}
reference: exact
fits:
  - {name: growth, y: tts_median, envelope: steps, min_size: 5}  # at L = 4, genetic's first step nearly always succeeds
figures:
  - {name: time-to-solution, x: size, y: tts_median, envelope: steps}
  - {name: effort, x: steps, y: tts_median, panels: solver}
  - {name: success, x: steps, y: success, panels: solver}
