package groundstate

var exactSolver Solver
