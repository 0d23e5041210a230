package plots

import (
	"bytes"
	"errors"
	"image/color"
	"image/png"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/spinglass/spinglass/internal/fault"
)

func formulas(font Font) Figure {
	f := lone(Axis{Label: `$(h - h_c)\,L^{1/\nu}$, $\xi/L$, $\chi_\mathrm{SG}$, $U_4$, $[⟨q^2⟩]$`}, Axis{Label: `$\frac{\overline{E}}{\sqrt{N}}$ per spin`})
	f.Font, f.Legend = font, LegendAbove
	for i, name := range []Text{
		`$\overline{\langle q^2 \rangle} - \bar q^2 + \bar{E}$`, `$\hat H \hat x \hat\chi \tilde q \dot m$`, `$\sqrt{N} \sqrt{x} \sqrt{1 - q^2}$`,
		`$g = \frac{1}{2}(3 - \frac{⟨m^4⟩}{⟨m^2⟩^2})$`, `$T_{\rm c}, E_\text{ground-state}$`, `$\sqrt{\frac{2}{\pi}} L^{\frac{1}{\nu}}$`,
	} {
		f.Panels[0].Series = append(f.Panels[0].Series, Series{Name: name, Points: []Point{{0, float64(i), 0}, {1, float64(2 * i), 0.5}}})
	}
	return f
}

func marked() Figure {
	f := Figure{Panels: []Panel{ratios(2)}, Legend: LegendBottomRight}
	p := &f.Panels[0]
	p.Series[0].Doubts, p.Series[2].Doubts = map[int]Text{2: "not proved", 3: "not proved"}, map[int]Text{3: "not equilibrated"}
	p.Series[3].Points = p.Series[3].Points[1:2]
	p.Series = append(p.Series,
		Series{Name: "Earlier work", Kind: Published, Points: []Point{{10, 0.7, 0.05}, {20, 0.66, 0}}},
		Series{Name: "Other work", Kind: Published, Points: []Point{{14, 0.6, 0.06}, {18, 0.55, 0}}})
	f.Styles = map[Text]Style{p.Series[2].Name: {Colour: blue, Marker: "star", Label: "styled"}}
	return f
}

// sized returns a figure's first graph, in a frame of 200 by 150 points.
func sized(f Figure) graph {
	g := f.cells(lettering{Serif, 8})[0].graph
	g.x.length, g.y.length = 200, 150
	return g
}

func TestParseColour(t *testing.T) {
	for name, want := range map[string]color.Color{"blue": blue, "Navy": rgb(0x000080), "#1A2b3c": rgb(0x1a2b3c), "#f80": rgb(0xff8800)} {
		if got, err := ParseColour(name); got != want || err != nil {
			t.Errorf("%s is %v (%v), want %v", name, got, err, want)
		}
	}
	for _, name := range []string{"", "bleu", "#", "#12345", "#1234567", "#ggg", "#+12345", "123456"} {
		if _, err := ParseColour(name); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), `"`+name+`"`) {
			t.Errorf("%q: got %v, want an input error that names it", name, err)
		}
	}
}

func TestDefaultsAvoidChosenStyles(t *testing.T) {
	f := lone(Axis{}, Axis{}, Series{Name: "a"}, Series{Name: "theirs", Kind: Published}, Series{Name: "b"}, Series{Name: "c"})
	f.Styles = map[Text]Style{"b": {blue, "circle", "B"}}
	looks := f.key().looks
	for name, want := range map[Text]Style{
		"a": {vermilion, "open-square", "a"}, "theirs": {darkGrey, "cross", "theirs"}, "b": {blue, "circle", "B"}, "c": {green, "triangle", "c"},
	} {
		if looks[name].Style != want {
			t.Errorf("%s has %v, want %v", name, looks[name].Style, want)
		}
	}
}

func TestLimitsHaveNoMarkersAndAreHatchedOutside(t *testing.T) {
	for kind, side := range map[Kind]vg.Length{Floor: -1, Ceiling: 1} {
		for _, points := range [][]Point{{{1, 5, 1}}, {{1, 5, 1}, {2, 5, 1}}, {{2, 5, 1}, {1, 5, 1}}} {
			marks := sized(lone(Axis{}, Axis{}, Series{Kind: kind, Points: points}, Series{Name: "other"})).data().marks
			if len(marks) < 4 || len(marks[0].Dashes) == 0 {
				t.Fatalf("kind %d with %v is drawn as %v", kind, points, marks)
			}
			for _, m := range marks[1:] {
				if end := m.path[len(m.path)-1].Pos; m.Width == 0 || side*(end.Y-75) < 1 {
					t.Errorf("kind %d with %v has the mark %v", kind, points, m)
				}
			}
		}
	}
}

func TestDoubtfulPointsAreRingedAndExplained(t *testing.T) {
	f := lone(Axis{}, Axis{}, Series{Kind: Markers, Points: []Point{{1, 1, 0}, {2, 4, 0}, {3, 2, 0}}, Doubts: map[int]Text{1: "not proved"}})
	g := sized(f)
	marks := g.data().marks
	if ring := bounds(marks[len(marks)-1].path); len(marks) != 4 || ring.Size().X < 4*markerRadius ||
		roundPoint(ring.Min.Add(ring.Max).Scale(0.5)) != roundPoint(vg.Point{X: g.x.at(2), Y: g.y.at(4)}) {
		t.Errorf("%d marks, the last at %v", len(marks), ring)
	}
	if _, notes := g.entries(); len(notes) != 1 || notes[0].text != "not proved" {
		t.Errorf("the legend has %v", notes)
	}
	f.Legend = LegendNone
	if note := (&layout{Figure: f, cells: f.cells(g.numbers)}).note(); note != "In a ring: not proved." {
		t.Errorf("without a legend the note is %q", note)
	}
}

func TestLegendGoesToItsCornerClearOfData(t *testing.T) {
	diagonals := Series{Name: "name", Kind: Curve, Points: []Point{{0, 0, 0}, {1, 1, 0}, {0, 1, 0}, {1, 0, 0}}}
	for legend, corner := range legendCorners {
		f := Figure{Panels: slices.Repeat([]Panel{{Series: []Series{diagonals}}}, 2), Legend: legend, ShareY: true}
		l := layout{Figure: f, metrics: f.metrics(2, 16)}
		if err := l.settle(); err != nil {
			t.Fatal(err)
		}
		marks := l.cells[0].drawn.marks
		data, name := bounds(marks[0].path), bounds(marks[slices.IndexFunc(marks, func(m mark) bool { return m.isText })].path)
		if !l.cornered || overlap(data, name) || (name.Min.X > l.frame.X/2) != (corner.X == 1) || (name.Min.Y > l.frame.Y/2) != (corner.Y == 1) {
			t.Errorf("legend %d is at %v, and the data at %v", legend, name, data)
		}
		if other := bounds(l.cells[1].drawn.marks[0].path); roundPoint(other.Min) != roundPoint(data.Min) || roundPoint(other.Max) != roundPoint(data.Max) {
			t.Errorf("legend %d: the same data spans %v and %v", legend, data, other)
		}
	}
}

func TestResolutionAndFont(t *testing.T) {
	var file bytes.Buffer
	if err := (Figure{Page: Page{Width: 127, DPI: 100}, Panels: []Panel{ratios(1)}}).Write(&file, "png"); err != nil {
		t.Fatal(err)
	}
	if size, err := png.DecodeConfig(bytes.NewReader(file.Bytes())); err != nil || size.Width != 500 || !bytes.Contains(file.Bytes(), []byte("pHYs\x00\x00\x0f\x61")) {
		t.Errorf("five inches at 100 dpi are %d pixels (%v), or the file does not say so", size.Width, err)
	}
	for _, text := range []Text{"a", "$a$", `$\ln$`} {
		if reflect.DeepEqual(text.set(lettering{Serif, 9}, unlimited), text.set(lettering{Sans, 9}, unlimited)) {
			t.Errorf("%s ignores the font", text)
		}
	}
}
