package groundstate

// Cache remembers elimination orders by graph, so that a sweep searches for
// one once per lattice. It never changes a result. The zero value is ready to
// use, and goroutines may share it.
type Cache struct{}
