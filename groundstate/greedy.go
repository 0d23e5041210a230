package groundstate

var greedySolver Solver
