package plots

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// graph is a panel with its scales. It draws with its frame's lower left corner at the origin.
type graph struct {
	Panel
	x, y  scale
	looks map[Text]look
	// dashes numbers the reference lines' labels throughout the figure.
	dashes map[Text]int
}

func (g graph) at(p Point) vg.Point { return vg.Point{X: g.x.at(p.X), Y: g.y.at(p.Y)} }

// area is where lines may run: the frame, without the strips for zero.
func (g graph) area() *draw.Canvas {
	return &draw.Canvas{Rectangle: vg.Rectangle{
		Min: vg.Point{X: g.x.start(), Y: g.y.start()},
		Max: vg.Point{X: g.x.length, Y: g.y.length},
	}}
}

// data draws what is inside the frame, with the markers on top.
func (g graph) data() *sheet {
	s := new(sheet)
	for _, l := range g.Lines {
		g.band(s, l)
	}
	if len(g.Series) == 1 && g.Series[0].Kind == Steps {
		g.shade(s, g.Series[0])
	}
	for _, l := range g.Lines {
		if drawable(l.At) {
			g.clipped(s, g.referencePen(l), g.across(l, l.At))
		}
	}
	for _, series := range g.Series {
		g.lines(s, series)
	}
	for i, series := range g.Series {
		if series.Kind.hasMarkers() {
			g.markers(s, series, g.dodge(i))
		}
	}
	return s
}

func (g graph) clipped(s *sheet, p pen, line []vg.Point) {
	for _, part := range g.area().ClipLinesXY(line) {
		s.line(p, part...)
	}
}

func (g graph) referencePen(l Line) pen {
	return pen{darkGrey, medium, referenceDashes[g.dashes[l.Label]%len(referenceDashes)]}
}

// across returns the ends of a line that is parallel to l, at a value.
func (g graph) across(l Line, v float64) []vg.Point {
	if l.Vertical {
		return []vg.Point{{X: g.x.at(v)}, {X: g.x.at(v), Y: g.y.length}}
	}
	return []vg.Point{{Y: g.y.at(v)}, {X: g.x.length, Y: g.y.at(v)}}
}

func (g graph) band(s *sheet, l Line) {
	if half := (Point{Err: l.Err}).bar(); half > 0 && drawable(l.At) {
		box := vg.Rectangle{Min: g.across(l, l.At-half)[0], Max: g.across(l, l.At+half)[1]}
		s.fill(lightGrey, polygon(g.area().ClipPolygonXY(corners(box))))
	}
}

// steps returns the outline of a histogram.
func (g graph) steps(series Series) []vg.Point {
	var outline []vg.Point
	floor := max(g.y.at(0), -1)
	points := slices.DeleteFunc(slices.Clone(series.Points), func(p Point) bool { return !p.drawable() })
	height := floor
	for i, p := range points {
		outline = append(outline, vg.Point{X: g.x.at(p.X), Y: height})
		if height = max(g.y.at(p.Y), -1); i == len(points)-1 {
			height = floor
		}
		outline = append(outline, vg.Point{X: g.x.at(p.X), Y: height})
	}
	return slices.Compact(outline)
}

func (g graph) shade(s *sheet, series Series) {
	s.fill(tint(g.looks[series.Name].colour(), 0.2), polygon(g.area().ClipPolygonXY(g.steps(series))))
}

// runs splits a series where a point is missing or lies beyond a break in an axis.
func (g graph) runs(series Series) [][]vg.Point {
	runs := [][]vg.Point{nil}
	for _, p := range series.Points {
		if !p.drawable() || g.x.isZero(p.X) || g.y.isZero(p.Y) {
			runs = append(runs, nil)
		} else {
			runs[len(runs)-1] = append(runs[len(runs)-1], g.at(p))
		}
	}
	return runs
}

func (g graph) lines(s *sheet, series Series) {
	l := g.looks[series.Name]
	p := l.pen(series.Kind)
	switch {
	case series.Kind == Steps:
		// Empty bins are left to the frame, where every series would overprint the others.
		area := g.area()
		area.Min.Y += thin / 2
		for _, part := range area.ClipLinesXY(g.steps(series)) {
			s.line(p, part...)
		}
	case series.Kind == Markers, series.Kind == Joined && len(g.X.Categories) > 0:
	case series.Kind == Dashed:
		for _, run := range g.runs(series) {
			g.dashed(s, l, run)
		}
	default:
		for _, run := range g.runs(series) {
			g.clipped(s, p, run)
		}
	}
}

// dashed draws a guarantee with a small marker, which tells whose it is without colour.
func (g graph) dashed(s *sheet, l look, run []vg.Point) {
	if len(run) == 0 {
		return
	}
	pieces := [][]vg.Point{run}
	if len(run) == 1 || len(g.X.Categories) > 0 {
		pieces = nil
		for _, p := range run {
			pieces = append(pieces, []vg.Point{p.Sub(vg.Point{X: 8.2}), p.Add(vg.Point{X: 8.2})})
		}
	}
	for _, piece := range pieces {
		for _, part := range g.area().ClipLinesXY(piece) {
			s.line(l.pen(Dashed), part...)
			// Lines that coincide have their markers at different places.
			if share := (vg.Length(int(l)%7) + 0.5) / 7; len(g.looks) > 1 {
				l.marker(s, along(part, share), 0.68*markerRadius)
			}
		}
	}
}

// along returns the point of a line at a share of its horizontal extent.
func along(line []vg.Point, share vg.Length) vg.Point {
	x := line[0].X + share*(line[len(line)-1].X-line[0].X)
	for i, b := range line[1:] {
		if a := line[i]; a.X <= x && x < b.X {
			return a.Add(b.Sub(a).Scale((x - a.X) / (b.X - a.X)))
		}
	}
	return line[0]
}

// dodge shifts a series' markers sideways if others would hide them, or share their category.
func (g graph) dodge(series int) vg.Length {
	own, step := g.Series[series], vg.Length(2.5*markerRadius)
	if !own.Kind.hasMarkers() {
		return 0
	}
	var before, others vg.Length
	for i, other := range g.Series {
		if i != series && other.Kind.hasMarkers() && g.collide(own.Points, other.Points) {
			if others++; i < series {
				before++
			}
		}
	}
	room := vg.Length(4 * markerRadius) // on either side
	if n := len(g.X.Categories); n > 0 {
		room = 0.3 * g.x.length / vg.Length(n)
	}
	for _, p := range own.Points {
		if p.drawable() && g.x.shows(p.X) {
			room = min(room, max(min(g.x.at(p.X), g.x.length-g.x.at(p.X))-1.5*markerRadius, 0))
		}
	}
	return (before - others/2) * min(step, 2*room/max(others, 1))
}

// collide reports whether two series meet in a category, or else coincide all along.
func (g graph) collide(a, b []Point) bool {
	if len(g.X.Categories) > 0 {
		return slices.ContainsFunc(a, func(p Point) bool { return slices.ContainsFunc(b, func(q Point) bool { return p.X == q.X }) })
	}
	return len(a) > 1 && slices.EqualFunc(a, b, func(p, q Point) bool {
		gap := g.y.at(p.Y) - g.y.at(q.Y)
		return p.X == q.X && max(gap, -gap) < markerRadius/3
	})
}

// displaced reports whether some markers are not where their numbers say.
func (g graph) displaced() bool {
	for i := range g.Series {
		if len(g.X.Categories) == 0 && g.dodge(i) != 0 {
			return true
		}
	}
	return false
}

func (g graph) markers(s *sheet, series Series, shift vg.Length) {
	l := g.looks[series.Name]
	for _, p := range series.Points {
		if !p.drawable() || !g.x.shows(p.X) || !g.y.shows(p.Y) {
			continue
		}
		at := g.at(p).Add(vg.Point{X: shift})
		if !g.y.isZero(p.Y) {
			for _, end := range []float64{p.Y - p.bar(), p.Y + p.bar()} {
				g.errorBar(s, pen{colour: l.colour(), width: thin}, at, end)
			}
		}
		l.marker(s, at, markerRadius)
	}
}

// errorBar draws half a bar, unless the marker would hide it. One that leaves the axis has no cap.
func (g graph) errorBar(s *sheet, p pen, from vg.Point, end float64) {
	to := vg.Point{X: from.X, Y: min(max(g.y.at(end), g.y.start()), g.y.length)}
	if max(to.Y-from.Y, from.Y-to.Y) < markerRadius {
		return
	}
	s.line(p, from, to)
	if g.y.shows(end) && !g.y.isZero(end) {
		s.line(p, to.Sub(vg.Point{X: capHalfWidth}), to.Add(vg.Point{X: capHalfWidth}))
	}
}

const majorTick, minorTick = 3.5, 1.8

// frame draws the box, with ticks pointing inwards from all four sides.
func (g graph) frame(s *sheet, x, y ruler) {
	box := vg.Rectangle{Max: vg.Point{X: g.x.length, Y: g.y.length}}
	s.fill(black, ring(corners(grow(box, 0.3)), corners(grow(box, -0.3))))
	ticks(s, g.x, x, g.y.length, func(along, across vg.Length) vg.Point { return vg.Point{X: along, Y: across} })
	ticks(s, g.y, y, g.x.length, func(along, across vg.Length) vg.Point { return vg.Point{X: across, Y: along} })
}

func ticks(s *sheet, axis scale, r ruler, depth vg.Length, point func(along, across vg.Length) vg.Point) {
	var path vg.Path
	add := func(a, b vg.Point) { path = append(path, polyline([]vg.Point{a, b})...) }
	for i, v := range slices.Concat(r.major, r.minor) {
		d, length := axis.at(v), vg.Length(minorTick)
		if i < len(r.major) {
			length = majorTick
		}
		add(point(d, 0), point(d, length))
		add(point(d, depth), point(d, depth-length))
	}
	if axis.zeroLabel != "" {
		const d = zeroStrip - 2
		for _, side := range []vg.Length{0, depth} {
			s.fill(white, polygon([]vg.Point{point(d-1.7, side-2), point(d+0.1, side-2), point(d+1.7, side+2), point(d-0.1, side+2)}))
			add(point(d-1.7, side-2), point(d-0.1, side+2))
			add(point(d+0.1, side-2), point(d+1.7, side+2))
		}
	}
	s.draw(pen{colour: black, width: thin}, path)
}
