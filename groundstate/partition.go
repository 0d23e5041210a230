package groundstate

var partitionSolver Solver
