package groundstate

var bakerSolver Solver
