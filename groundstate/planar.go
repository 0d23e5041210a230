package groundstate

var planarSolver Solver
