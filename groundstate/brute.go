package groundstate

var bruteSolver Solver
