package groundstate

var sdpSolver Solver
