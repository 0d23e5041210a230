package groundstate

var geneticSolver Solver
