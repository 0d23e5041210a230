package plots

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math"
	"testing"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/spinglass/spinglass/internal/fault"
)

// overlaid has arcs, turned text, an image and a function with a gap.
func overlaid() Figure {
	points := plotter.XYs{{X: 10, Y: 0.5}, {X: 30, Y: 0.6}}
	dots, _ := plotter.NewScatter(points)
	labels, _ := plotter.NewLabels(plotter.XYLabels{XYs: points[:1], Labels: []string{" ±J, turned"}})
	labels.TextStyle[0].Rotation = 0.3
	pixels := image.NewGray(image.Rect(0, 0, 3, 2))
	pixels.Pix = []uint8{40, 40, 120, 220, 160, 90}
	f := Figure{Panels: []Panel{ratios(1)}}
	f.Panels[0].Overlays = []Overlay{
		{Plotter: plotter.NewGrid()}, {"dots", dots}, {Plotter: labels}, {Plotter: plotter.NewImage(pixels, 26, 0.2, 29, 0.4)},
		{`$\sqrt{L - 15}/4$`, plotter.NewFunction(func(x float64) float64 { return math.Sqrt(x-15) / 4 })},
	}
	return f
}

func near(a, b vg.Point) bool { return a.Sub(b).Dot(a.Sub(b)) < 1e-6 }

func TestOverlaysShareThePanelsCoordinates(t *testing.T) {
	for _, axis := range []Axis{{}, {Log: true}} {
		f := lone(axis, axis, Series{Kind: Markers, Points: []Point{{0, 0, 0}, {2, 3, 0}}})
		f.Panels[0].Overlays = []Overlay{{"line", &plotter.Line{XYs: plotter.XYs{{X: 2, Y: 3}, {X: 50, Y: 70}}, LineStyle: plotter.DefaultLineStyle}}}
		g := sized(f)
		marks := g.data().marks
		line, marker := marks[0].path, bounds(marks[2].path)
		if !near(line[0].Pos, marker.Min.Add(marker.Max).Scale(0.5)) || !near(line[1].Pos, vg.Point{X: g.x.at(50), Y: g.y.at(70)}) {
			t.Errorf("log %v: the line %v should run from the marker at %v to its own end", axis.Log, line, marker)
		}
		if _, notes := g.entries(); len(notes) != 1 || notes[0].text != "line" {
			t.Errorf("the legend has %v", notes)
		}
	}
}

func TestOverlaysDrawInEveryFormat(t *testing.T) {
	f := overlaid()
	f.DPI = 50
	for _, format := range Formats() {
		var first, second bytes.Buffer
		if err := errors.Join(f.Write(&first, format), f.Write(&second, format)); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(first.Bytes(), second.Bytes()) || bytes.Contains(first.Bytes(), []byte("NaN")) {
			t.Errorf("the %s differs between runs or holds a NaN", format)
		}
	}
}

func TestImagesKeepTheirPixels(t *testing.T) {
	f := overlaid()
	f.Panels[0].Overlays = f.Panels[0].Overlays[3:4]
	g := sized(f)
	marks := g.data().marks
	for i, grey := range []uint8{40, 120, 220, 160, 90} {
		if want := (color.NRGBA{grey, grey, grey, 255}); marks[i].Color != want {
			t.Errorf("run %d is %v, want %v", i, marks[i].Color, want)
		}
	}
	if box := bounds(marks[0].path); !near(box.Min, vg.Point{X: g.x.at(26), Y: g.y.at(0.3)}) || !near(box.Max, vg.Point{X: g.x.at(28), Y: g.y.at(0.4)}) {
		t.Errorf("the first two pixels are at %v", box)
	}
}

func TestTracerFollowsTransforms(t *testing.T) {
	s := new(sheet)
	c := s.canvas(vg.Rectangle{})
	var quarter vg.Path
	quarter.Arc(vg.Point{}, 1, 0, math.Pi/2)
	c.Push()
	c.Translate(vg.Point{X: 10})
	c.Rotate(math.Pi / 2)
	c.Scale(2, 2)
	c.SetColor(color.White)
	c.Stroke(quarter)
	c.Pop()
	c.Stroke(quarter)
	moved, plain := s.marks[0], s.marks[1]
	if !near(moved.path[0].Pos, vg.Point{X: 10, Y: 2}) || !near(moved.path[1].Pos, vg.Point{X: 8}) || math.Abs(float64(moved.Width)-2) > 1e-9 {
		t.Errorf("the transformed arc is %v", moved)
	}
	curve := plain.path[1]
	middle := plain.path[0].Pos.Add(curve.Pos).Add(curve.Control[0].Add(curve.Control[1]).Scale(3)).Scale(1.0 / 8)
	if !near(middle, direction(math.Pi/4)) || plain.Width != 1 || plain.Color != black {
		t.Errorf("the plain arc is %v", plain)
	}
}

func TestDrawFillsItsCanvas(t *testing.T) {
	figure := Figure{Panels: []Panel{ratios(2)}}
	for _, size := range []vg.Point{{X: 300, Y: 150}, {X: 250, Y: 400}, {X: 60, Y: 60}} {
		s, part := new(sheet), vg.Rectangle{Min: vg.Point{X: 40, Y: 70}, Max: size.Add(vg.Point{X: 40, Y: 70})}
		if err := figure.Draw(s.canvas(part)); err != nil {
			t.Fatal(err)
		}
		if box := s.extent(); include(include(part, box.Min), box.Max) != part || box.Size().X < 0.9*size.X || box.Size().Y < 0.9*size.Y {
			t.Errorf("the figure spans %v of %v", box, part)
		}
		s = new(sheet)
		if err := (Picture{Scenes: []Scene{plaquette(1)}}).Draw(s.canvas(part)); err != nil {
			t.Fatal(err)
		}
		if box := s.extent(); include(include(part, box.Min), box.Max) != part {
			t.Errorf("the picture spans %v of %v", box, part)
		}
	}
	if err := figure.Draw(draw.Canvas{}); !errors.Is(err, fault.ErrInput) {
		t.Errorf("an empty canvas gives %v", err)
	}
}
