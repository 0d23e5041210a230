// Package plots draws graphs and pictures of spins at the sizes that journals
// print, as PDF, SVG, EPS and 300-dpi PNG. Letters are drawn as outlines, so
// the files need no fonts and look alike in every format, and the same data
// always gives the same bytes.
package plots

import (
	"io"

	"github.com/spinglass/spinglass/internal/fault"
)

// The widths of a journal's figures, in millimetres.
const (
	OneColumn  = 86
	TwoColumns = 178
)

// Page sets the size of a figure or picture. The zero value gives the defaults.
// The height follows from what is drawn.
type Page struct {
	Width    float64 // in millimetres, from 40 to 1000; zero means OneColumn for one panel, else TwoColumns
	Columns  int     // panels in a row; zero chooses
	FontSize float64 // of axis labels, in points, from 5 to 24; zero means 9. Other text is a ninth smaller
}

// Figure is one or more graphs with a common legend.
type Figure struct {
	Page
	Panels []Panel
	Aspect float64 // a panel's height over its width, from 0.2 to 5; zero means 0.75
	ShareY bool    // give all panels the same vertical range
	Legend Legend
	Note   Text // in small type under the panels
}

// Legend says where a figure's legend goes.
type Legend int

// The places of a legend.
const (
	LegendAuto  Legend = iota // inside a lone panel if it can stay clear of the data, else above
	LegendAbove               // above the panels
	LegendNone
)

// Panel is one graph.
type Panel struct {
	Title  Text
	X, Y   Axis
	Series []Series
	Lines  []Line
}

// Axis describes one direction of a panel.
type Axis struct {
	Label Text
	// Log makes the scale logarithmic. Points at or below zero are then drawn
	// beyond a break in the axis; if there are no others, the scale stays linear.
	Log      bool
	Min, Max *float64 // nil fits the data
	// Categories, on a horizontal axis, name the positions 0, 1, 2, ….
	Categories []Text
}

// Point is a value with the half-length of its error bar. A point whose X or Y
// is not finite is left out, and so is a bar that is zero or not finite.
type Point struct{ X, Y, Err float64 }

// Series is a list of points, drawn in the order given.
type Series struct {
	// Name is its entry in the legend. Series of one name share a colour and a
	// marker throughout a figure, which ties a fit or a guarantee to its data.
	Name   Text
	Kind   Kind
	Points []Point
	// Note gives a Curve or a Dashed line an entry of its own, such as a fitted value.
	Note Text
}

// Kind is a way to draw a series.
type Kind int

// The ways to draw a series.
const (
	Joined  Kind = iota // markers with error bars, joined by lines
	Markers             // markers with error bars
	Curve               // a solid line, for a fit; it does not widen a logarithmic axis to zero
	Dashed              // a dashed line, for a guarantee
	Steps               // a histogram: each Y holds from its X to the next
)

// Line is a reference value, drawn across a panel.
type Line struct {
	At       float64
	Err      float64 // the half-width of a grey band around it
	Vertical bool
	Label    Text
}

// Write draws the figure in one of [Formats].
func (f Figure) Write(w io.Writer, format string) error { return write(f.compose, w, format) }

// Save draws the figure into each file, in the format that its extension names.
func (f Figure) Save(paths ...string) error { return save(f.compose, paths) }

// Validate reports settings that are out of range. Write and Save call it.
func (f Figure) Validate() error {
	if f.Aspect != 0 && !(0.2 <= f.Aspect && f.Aspect <= 5) {
		return fault.Inputf("an aspect of %v is out of range: give one from 0.2 to 5", f.Aspect)
	}
	for _, p := range f.Panels {
		for _, a := range []Axis{p.X, p.Y} {
			if err := a.validate(); err != nil {
				return err
			}
		}
	}
	return f.Page.Validate()
}

// Validate reports settings that are out of range.
func (p Page) Validate() error {
	switch {
	case p.Width != 0 && !(40 <= p.Width && p.Width <= 1000):
		return fault.Inputf("a width of %v mm is out of range: give one from 40 to 1000", p.Width)
	case p.FontSize != 0 && !(5 <= p.FontSize && p.FontSize <= 24):
		return fault.Inputf("a font size of %v pt is out of range: give one from 5 to 24", p.FontSize)
	case p.Columns < 0:
		return fault.Inputf("%d columns of panels make no figure: give at least 1", p.Columns)
	}
	return nil
}

func (a Axis) validate() error {
	for _, limit := range []*float64{a.Min, a.Max} {
		switch {
		case limit == nil:
		case !drawable(*limit):
			return fault.Inputf("an axis cannot end at %v: give a finite number", *limit)
		case a.Log && *limit <= 0:
			return fault.Inputf("a logarithmic axis cannot end at %v: give a number above 0", *limit)
		}
	}
	if a.Min != nil && a.Max != nil && *a.Min >= *a.Max {
		return fault.Inputf("an axis cannot run from %v to %v: give the smaller number first", *a.Min, *a.Max)
	}
	return nil
}

// drawable excludes NaN, and numbers so large that a range of them overflows.
func drawable(v float64) bool { return -1e300 <= v && v <= 1e300 }

func (p Point) drawable() bool { return drawable(p.X) && drawable(p.Y) }

// bar returns the half-length of the error bar, or zero if there is none.
func (p Point) bar() float64 {
	if drawable(p.Err) {
		return max(p.Err, 0)
	}
	return 0
}

func (k Kind) hasMarkers() bool { return k == Joined || k == Markers }

// isData tells measurements from the lines that accompany them.
func (k Kind) isData() bool { return k != Curve && k != Dashed }
