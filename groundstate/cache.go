package groundstate

import "github.com/spinglass/spinglass/groundstate/internal/dp"

// Cache remembers elimination orders by graph, so that a sweep searches for
// one once per lattice. It never changes a result, and forgets what has not been
// used for long. The zero value is ready to use, and goroutines may share it.
type Cache struct{ plans dp.Cache }
