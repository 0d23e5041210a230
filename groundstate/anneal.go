package groundstate

var annealSolver Solver
