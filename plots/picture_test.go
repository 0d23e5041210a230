package plots

import (
	"errors"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/spinglass/spinglass/internal/fault"
)

func plaquette(side float64) Scene {
	a, b, c, d := XY{0, 0}, XY{side, 0}, XY{side, side}, XY{0, side}
	return Scene{
		Title:      "$z = 0$",
		Sites:      []Site{{XY: a, Spin: 1}, {XY: b, Spin: 1}, {XY: c, Spin: -1}, {XY: d, Spin: -1, Image: true}},
		Bonds:      []Bond{{From: a, To: b}, {From: b, To: c, Negative: true}, {From: c, To: d}, {From: d, To: a, Broken: true}},
		Frustrated: [][]XY{{a, b, c, d}},
		Wall:       [][2]XY{{{-side / 2, side / 2}, {side / 2, side / 2}}},
	}
}

func TestPicturesFitTheirPages(t *testing.T) {
	for name, p := range map[string]Picture{
		"plaquette": {Scenes: []Scene{plaquette(1)}, Note: "A note."},
		"slices":    {Scenes: slices.Repeat([]Scene{plaquette(1)}, 7)},
		"dense":     {Scenes: []Scene{plaquette(500)}},
		"one-site":  {Scenes: []Scene{{Sites: []Site{{Spin: -1}}}}},
		"nothing":   {Scenes: []Scene{{}}},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := p.compose()
			if err != nil {
				t.Fatal(err)
			}
			checkSheet(t, s)
			saveToGallery(t, name, p.Save)
		})
	}
}

func TestBadPicturesAreRefused(t *testing.T) {
	for i, p := range []Picture{{}, {Scenes: []Scene{plaquette(math.NaN())}}, {Scenes: []Scene{plaquette(1)}, Spacing: -1}} {
		if err := p.Write(io.Discard, "svg"); !errors.Is(err, fault.ErrInput) {
			t.Errorf("picture %d: got %v, want an input error", i, err)
		}
	}
}
