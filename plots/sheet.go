package plots

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// sheet is a finished drawing, as paths in points from the lower left corner.
// Every format is a replay of it.
type sheet struct {
	size  vg.Point
	dpi   int
	marks []mark
}

type mark struct {
	path vg.Path
	pen
	isText bool
}

// pen strokes a path, or fills it if its width is zero.
type pen = draw.LineStyle

func scaled(p pen, zoom vg.Length) pen {
	p.Width, p.DashOffs, p.Dashes = zoom*p.Width, zoom*p.DashOffs, slices.Clone(p.Dashes)
	for i := range p.Dashes {
		p.Dashes[i] *= zoom
	}
	return p
}

func (s *sheet) fill(colour color.Color, path vg.Path) { s.draw(pen{Color: colour}, path) }

// draw leaves out what is wholly transparent, which EPS would paint black.
func (s *sheet) draw(p pen, path vg.Path) {
	if _, _, _, opacity := p.Color.RGBA(); opacity > 0 && len(path) > 0 {
		s.marks = append(s.marks, mark{path: path, pen: p})
	}
}

func (s *sheet) line(p pen, points ...vg.Point) { s.draw(p, polyline(points)) }

// paste adds another sheet's marks, with its origin at a point.
func (s *sheet) paste(other *sheet, at vg.Point) {
	for _, m := range other.marks {
		m.path = mapPath(m.path, at.Add)
		s.marks = append(s.marks, m)
	}
}

// replay draws the sheet, magnified, with its origin at a point.
func (s *sheet) replay(c vg.Canvas, at vg.Point, zoom vg.Length) {
	for _, m := range s.marks {
		c.SetColor(m.Color)
		path := mapPath(m.path, func(p vg.Point) vg.Point { return roundPoint(p.Scale(zoom).Add(at)) })
		if m.Width == 0 {
			c.Fill(path)
			continue
		}
		p := scaled(m.pen, zoom)
		c.SetLineWidth(p.Width)
		c.SetLineDash(p.Dashes, p.DashOffs)
		c.Stroke(path)
	}
}

// roundPoint keeps a hundredth of a point, which no printer resolves, for shorter files.
func roundPoint(p vg.Point) vg.Point {
	round := func(v vg.Length) vg.Length { return vg.Length(math.Round(100*float64(v)) / 100) }
	return vg.Point{X: round(p.X), Y: round(p.Y)}
}

func polyline(points []vg.Point) vg.Path {
	if len(points) < 2 {
		return nil
	}
	path := make(vg.Path, 0, len(points)+1)
	path.Move(points[0])
	for _, p := range points[1:] {
		path.Line(p)
	}
	return path
}

func polygon(points []vg.Point) vg.Path {
	path := polyline(points)
	if path != nil {
		path.Close()
	}
	return path
}

// ring is the area between two polygons that wind the same way. Filling it
// gives sharp corners in every format, which stroking a polygon does not.
func ring(outer, inner []vg.Point) vg.Path {
	hole := slices.Clone(inner)
	slices.Reverse(hole)
	return append(polygon(outer), polygon(hole)...)
}

// circle winds anticlockwise if turn is 1, and clockwise, to make a hole, if it is −1.
func circle(centre vg.Point, radius vg.Length, turn float64) vg.Path {
	return append(vg.Path{{Type: vg.MoveComp, Pos: centre.Add(vg.Point{X: radius})}}, arc(centre, radius, 0, turn*2*math.Pi)...)
}

// arc continues a path by cubics, each at most a quarter of a circle.
func arc(centre vg.Point, radius vg.Length, start, angle float64) vg.Path {
	angle = min(max(angle, -2*math.Pi), 2*math.Pi)
	pieces := math.Ceil(math.Abs(angle) / (math.Pi / 2))
	handle := vg.Length(4.0 / 3 * math.Tan(angle/pieces/4))
	tangent := func(p vg.Point) vg.Point { return vg.Point{X: -p.Y, Y: p.X}.Scale(handle) }
	var path vg.Path
	from := direction(start).Scale(radius)
	for i := 1.0; i <= pieces; i++ {
		to := direction(start + angle*i/pieces).Scale(radius)
		path.CubeTo(centre.Add(from).Add(tangent(from)), centre.Add(to).Sub(tangent(to)), centre.Add(to))
		from = to
	}
	return path
}

func direction(angle float64) vg.Point {
	sin, cos := math.Sincos(angle)
	return vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}
}

func corners(r vg.Rectangle) []vg.Point {
	return []vg.Point{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}}
}

func grow(r vg.Rectangle, by vg.Length) vg.Rectangle {
	margin := vg.Point{X: by, Y: by}
	return vg.Rectangle{Min: r.Min.Sub(margin), Max: r.Max.Add(margin)}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y
}

func mapPath(path vg.Path, f func(vg.Point) vg.Point) vg.Path {
	mapped := slices.Clone(path)
	for i := range mapped {
		c := &mapped[i]
		c.Pos = f(c.Pos)
		if c.Type == vg.CurveComp {
			c.Control = []vg.Point{f(c.Control[0]), f(c.Control[1])}
		}
	}
	return mapped
}

// bounds returns the box around the points that a path passes through.
func bounds(path vg.Path) vg.Rectangle {
	if len(path) == 0 {
		return vg.Rectangle{}
	}
	box := vg.Rectangle{Min: path[0].Pos, Max: path[0].Pos}
	for _, c := range path {
		if c.Type != vg.CloseComp {
			box = include(box, c.Pos)
		}
	}
	return box
}

func include(r vg.Rectangle, p vg.Point) vg.Rectangle {
	return vg.Rectangle{
		Min: vg.Point{X: min(r.Min.X, p.X), Y: min(r.Min.Y, p.Y)},
		Max: vg.Point{X: max(r.Max.X, p.X), Y: max(r.Max.Y, p.Y)},
	}
}
