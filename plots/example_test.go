package plots_test

import (
	"bytes"
	"fmt"
	"image/png"
	"log"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/spinglass/spinglass/plots"
)

func Example() {
	figure := plots.Figure{Panels: []plots.Panel{{
		X: plots.Axis{Label: "$1/L$", Min: new(0.0)},
		Y: plots.Axis{Label: `$\langle E_0 \rangle / N$`},
		Series: []plots.Series{{
			Name:   "$±J$",
			Points: []plots.Point{{X: 1.0 / 12, Y: -1.3242, Err: 0.0003}, {X: 1.0 / 8, Y: -1.2797, Err: 0.0004}},
		}},
		Lines: []plots.Line{{At: -1.4015, Err: 0.0008, Label: `$e_\infty$`}},
	}}}

	// figure.Save("energy.pdf", "energy.png") would write files.
	var file bytes.Buffer
	if err := figure.Write(&file, "png"); err != nil {
		log.Fatal(err)
	}
	size, err := png.DecodeConfig(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f mm at 300 dpi\n", float64(size.Width)/300*25.4)
	// Output: 86 mm at 300 dpi
}

// A function from gonum/plot goes over a figure, and the figure beside a plot of gonum's own.
func ExampleOverlay() {
	figure := plots.Figure{Panels: []plots.Panel{{
		X:      plots.Axis{Label: "$L$"},
		Y:      plots.Axis{Label: `$\overline{E_0} / N$`},
		Series: []plots.Series{{Kind: plots.Markers, Points: []plots.Point{{X: 8, Y: -1.2797}, {X: 12, Y: -1.3242}}}},
	}}}
	law := plotter.NewFunction(func(size float64) float64 { return -1.4018 + 0.95/size })
	figure.Panels[0].Overlays = []plots.Overlay{{Name: `$e_\infty + a/L$`, Plotter: law}}

	page := vgimg.New(6*vg.Inch, 2*vg.Inch)
	halves := draw.Tiles{Cols: 2, Rows: 1}
	if err := figure.Draw(halves.At(draw.New(page), 0, 0)); err != nil {
		log.Fatal(err)
	}
	plot.New().Draw(halves.At(draw.New(page), 1, 0))
	fmt.Println(page.Image().Bounds().Size())
	// Output: (576,192)
}
