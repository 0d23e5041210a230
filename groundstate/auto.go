package groundstate

var autoSolver Solver
