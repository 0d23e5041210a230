package groundstate

var easypackSolver Solver
