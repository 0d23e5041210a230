package elimination_test

import (
	"context"
	"fmt"

	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/lattice/elimination"
)

// A ring has the width 2.
func ExampleFind() {
	ring, _ := lattice.NewGraph(5, []lattice.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 4}, {U: 0, V: 4}})
	sites, score, err := elimination.Find(context.Background(), ring, 0, false)
	fmt.Println(len(sites), score.Width, err)
	// Output: 5 2 <nil>
}
