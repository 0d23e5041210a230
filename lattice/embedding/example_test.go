package embedding_test

import (
	"context"
	"fmt"

	"github.com/spinglass/spinglass/lattice"
	"github.com/spinglass/spinglass/lattice/embedding"
)

// A square with one diagonal has two triangles and the outside for its faces.
func ExamplePlane() {
	g, _ := lattice.NewGraph(4, []lattice.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 0, V: 3}, {U: 0, V: 2}})
	drawing, planar := embedding.Plane(context.Background(), g)
	fmt.Println(planar, drawing.Faces, drawing.Genus(g))
	// Output: true 3 0
}
