package groundstate

var torusSolver Solver
