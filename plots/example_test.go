package plots_test

import (
	"bytes"
	"fmt"
	"image/png"
	"log"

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
