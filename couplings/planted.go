package couplings

import (
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/lattice"
)

// Tile planting, after Hamze and others. Squares (in 2D) or cubes (in 3D) that
// touch only at corners share no bond, so a state that is best for each tile is
// best for the lattice. Every tile is given couplings for which all spins up is
// best; a random gauge then hides that state.
var planted = Kind{
	Name: "planted", Summary: "±1 on a square or cubic lattice with a hidden, known ground state; a share p of tiles is frustrated",
	takes: []string{"p", "divide_by"}, draw: drawPlanted,
}

// tileBond starts at a corner of a tile, bit d of which is its offset in direction d.
type tileBond struct{ corner, direction int }

// frustratedTiles lists, by dimension, the negative bonds of a frustrated tile.
// No face has two of them, so each spoils its faces and no state breaks fewer:
// one bond for the square's face, and three for the cube's six.
var frustratedTiles = map[int][]tileBond{
	2: {{0b00, 0}},
	3: {{0b000, 0}, {0b101, 1}, {0b010, 2}},
}

func drawPlanted(s Spec, l *lattice.Lattice, seed uint64) ([]float64, []int8, error) {
	sides, random := l.Sides(), rng.New(seed, "couplings")
	if kind := l.Spec().Kind; kind == "triangular" || kind == "honeycomb" || frustratedTiles[len(sides)] == nil || l.Spec().Dilution > 0 {
		return nil, nil, fault.Inputf("couplings planted cannot tile the lattice %s: use square or cubic, without dilution, site_dilution, apex or subdivide", l.Spec())
	}
	if len(l.Bonds()) != l.M() {
		return nil, nil, fault.Inputf("couplings planted cannot tile a periodic side of length 2: use 3 or more")
	}
	j := make([]float64, l.M())
	for e := range j {
		j[e] = 1
	}
	for origin := range l.N() {
		if corners := tileAt(l, sides, origin); corners != nil && random.Float64() < s.P {
			// A random symmetry of the tile: permute the directions, then reflect.
			turn, reflection := random.Perm(len(sides)), random.IntN(len(corners))
			for _, bond := range frustratedTiles[len(sides)] {
				corner := reflection
				for d, image := range turn {
					corner ^= bond.corner >> d & 1 << image
				}
				j[l.EdgeBetween(corners[corner], corners[corner^1<<turn[bond.direction]])] = -1
			}
		}
	}
	gauge := make([]int8, l.N())
	for v := range gauge {
		gauge[v] = random.Sign()
	}
	for i, e := range l.Edges() {
		j[i] *= float64(gauge[e.U] * gauge[e.V])
	}
	return j, gauge, nil
}

// tileAt returns the corners of the tile that starts at origin, or nil if none
// does. Tiles start where all coordinates are even, or all are odd.
func tileAt(l *lattice.Lattice, sides []int, origin int) []int32 {
	corners := []int32{int32(origin)}
	stride := 1
	for _, length := range sides {
		x := origin / stride % length
		step := stride
		if x == length-1 {
			step = -x * stride
		}
		// Across an odd periodic side, tiles of the same parity would meet.
		crosses := step <= 0
		if x%2 != origin%sides[0]%2 || crosses && (length%2 == 1 || length == 2 || l.EdgeBetween(int32(origin), int32(origin+step)) < 0) {
			return nil
		}
		for _, corner := range corners {
			corners = append(corners, corner+int32(step))
		}
		stride *= length
	}
	return corners
}
