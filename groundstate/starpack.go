package groundstate

var starpackSolver Solver
