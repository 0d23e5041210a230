package groundstate

var matchingSolver Solver
