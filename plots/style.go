package plots

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

var (
	black     = rgb(0x000000)
	white     = rgb(0xffffff)
	darkGrey  = rgb(0x4d4d4d)
	lightGrey = rgb(0xe0e0e0)

	// The palette of Okabe and Ito, without the yellow that vanishes on white.
	blue, vermilion, green, orange = rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xe69f00)
	palette                        = []color.RGBA{blue, vermilion, green, black, rgb(0xcc79a7), orange, rgb(0x56b4e9)}
)

// tint mixes a colour with white, since EPS has no transparency.
func tint(c color.RGBA, strength float64) color.RGBA {
	mix := func(v uint8) uint8 { return uint8(255 - strength*float64(255-v)) }
	return color.RGBA{mix(c.R), mix(c.G), mix(c.B), 0xff}
}

// Line widths and the size of markers, in points. Journals ask for at least half a point.
const (
	thin         = 0.5
	medium       = 0.75
	markerRadius = 2.1
	capHalfWidth = 1.6
)

var (
	guaranteeDashes = []vg.Length{4, 2.2}
	referenceDashes = [][]vg.Length{{1, 1.6}, {5, 1.6, 1, 1.6}, {8, 2.5}, {5, 1.5, 1, 1.5, 1, 1.5}}
	stepDashes      = [][]vg.Length{nil, {3.5, 1.2}, {1, 1}, {4, 1, 1, 1}, {7, 1.5}}
)

// marker is a circle, a regular polygon or a star.
type marker struct {
	corners int
	turn    float64   // of the first corner from the top, in steps between corners
	reach   vg.Length // of a corner, in marker radii, set so that all look equally large
	waist   vg.Length // of a star, as a share of the reach
	open    bool
}

// markers tell series apart without colour. Their number is prime to the palette's.
var markers = []marker{
	{0, 0, 1, 0, false}, {4, 0.5, 1.42, 0, true}, {3, 0, 1.35, 0, false}, {4, 0, 1.45, 0, true},
	{3, 0.5, 1.35, 0, false}, {0, 0, 1.15, 0, true}, {4, 0.5, 1.25, 0, false}, {3, 0, 1.6, 0, true},
	{4, 0, 1.28, 0, false}, {3, 0.5, 1.6, 0, true}, {5, 0, 1.5, 0.45, false}, {4, 0.5, 1.6, 0.3, false},
	{5, 0, 1.3, 0, true},
}

func (m marker) path(at vg.Point, radius vg.Length) vg.Path {
	radius *= m.reach
	switch {
	case m.corners == 0 && m.open:
		return append(circle(at, radius, 1), circle(at, radius-medium, -1)...)
	case m.corners == 0:
		return circle(at, radius, 1)
	case m.open:
		inset := vg.Length(medium / math.Cos(math.Pi/float64(m.corners)))
		return ring(m.vertices(at, radius), m.vertices(at, radius-inset))
	}
	return polygon(m.vertices(at, radius))
}

func (m marker) vertices(at vg.Point, radius vg.Length) []vg.Point {
	var points []vg.Point
	add := func(step float64, r vg.Length) {
		sin, cos := math.Sincos(2 * math.Pi * (step + m.turn) / float64(m.corners))
		points = append(points, at.Add(vg.Point{X: vg.Length(-sin), Y: vg.Length(cos)}.Scale(r)))
	}
	for i := range m.corners {
		add(float64(i), radius)
		if m.waist > 0 {
			add(float64(i)+0.5, radius*m.waist)
		}
	}
	return points
}

// look numbers the appearance of the series that share a name.
type look int

// neutral is the look of a legend entry that stands for lines of several colours.
const neutral look = -1

func (l look) colour() color.RGBA {
	if l == neutral {
		return darkGrey
	}
	return palette[int(l)%len(palette)]
}

func (l look) marker(s *sheet, at vg.Point, radius vg.Length) {
	s.fill(l.colour(), markers[int(l)%len(markers)].path(at, radius))
}

func (l look) pen(k Kind) pen {
	p := pen{colour: l.colour(), width: medium}
	switch k {
	case Dashed:
		p.dashes = guaranteeDashes
	case Steps:
		p.dashes = stepDashes[int(l)%len(stepDashes)]
	}
	return p
}

// looks numbers the names of a figure in order of appearance.
func (f Figure) looks() map[Text]look {
	looks := map[Text]look{}
	for _, p := range f.Panels {
		for _, s := range p.Series {
			if _, seen := looks[s.Name]; !seen {
				looks[s.Name] = look(len(looks))
			}
		}
	}
	return looks
}
