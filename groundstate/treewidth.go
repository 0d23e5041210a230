package groundstate

var treewidthSolver Solver
