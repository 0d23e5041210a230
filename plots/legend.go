package plots

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// entry is a line of a legend.
type entry struct {
	text Text
	kind Kind
	look look
	// custom draws the swatch, from its left end, of something that is not a series.
	custom func(s *sheet, left vg.Point)
}

const (
	swatchWidth = 15
	swatchGap   = 3.5
	columnGap   = 9
)

// entries lists a panel's named series, and then its notes and reference lines.
func (g graph) entries() (names, notes []entry) {
	for _, s := range g.Series {
		if !slices.ContainsFunc(s.Points, Point.drawable) {
			continue
		}
		e := entry{text: s.Name, kind: s.Kind, look: g.looks[s.Name]}
		if s.Kind == Joined && (len(g.X.Categories) > 0 || len(s.Points) == 1) {
			e.kind = Markers
		}
		if !s.Kind.isData() && s.Note != "" {
			e.text = s.Note
			notes = addEntry(notes, e)
		} else {
			names = addEntry(names, e)
		}
	}
	for _, l := range g.Lines {
		if drawable(l.At) {
			notes = addEntry(notes, entry{text: l.Label, custom: func(s *sheet, left vg.Point) {
				if l.Err > 0 {
					s.fill(lightGrey, swatchBox(left, 2))
				}
				s.line(g.referencePen(l), left, left.Add(vg.Point{X: swatchWidth}))
			}})
		}
	}
	return names, notes
}

// addEntry adds e unless its text is empty or listed already.
func addEntry(entries []entry, e entry) []entry {
	at := slices.IndexFunc(entries, func(other entry) bool { return other.text == e.text })
	switch {
	case e.text == "":
	case at < 0:
		entries = append(entries, e)
	case !entries[at].kind.isData() && e.kind.isData():
		entries[at] = e
	case !entries[at].kind.isData() && entries[at].look != e.look:
		entries[at].look = neutral
	}
	return entries
}

func (e entry) swatch(s *sheet, left vg.Point) {
	if e.custom != nil {
		e.custom(s, left)
		return
	}
	if e.kind != Markers {
		s.line(e.look.pen(e.kind), left, left.Add(vg.Point{X: swatchWidth}))
	}
	if e.kind.hasMarkers() {
		e.look.marker(s, left.Add(vg.Point{X: swatchWidth / 2}), markerRadius)
	}
}

func swatchBox(left vg.Point, half vg.Length) vg.Path {
	return polygon(corners(vg.Rectangle{Min: left.Sub(vg.Point{Y: half}), Max: left.Add(vg.Point{X: swatchWidth, Y: half})}))
}

// table sets entries down the given number of columns, wrapping any that are wider than limit.
func table(entries []entry, columns int, size, limit vg.Length) *sheet {
	s := new(sheet)
	var x, depth vg.Length
	for column := range slices.Chunk(entries, (len(entries)+columns-1)/columns) {
		var y, widest vg.Length
		for _, e := range column {
			b := e.text.set(size, limit-swatchWidth-swatchGap)
			e.swatch(s, vg.Point{X: x, Y: y - (ascent-0.28)*size})
			s.text(b, vg.Point{X: x + swatchWidth + swatchGap, Y: y}, anchor{y: 1})
			depth = max(depth, b.height()-y)
			y -= b.height() + 0.22*size
			widest = max(widest, b.width())
		}
		x += swatchWidth + swatchGap + widest + columnGap
	}
	placed := &sheet{size: vg.Point{X: x - columnGap, Y: depth}}
	placed.paste(s, vg.Point{Y: depth})
	return placed
}

// banner sets entries in as few rows as fit a width.
func banner(entries []entry, size, width vg.Length) *sheet {
	if len(entries) == 0 {
		return new(sheet)
	}
	best := table(entries, 1, size, width)
	for columns := 2; columns <= min(len(entries), 12); columns++ {
		if t := table(entries, columns, size, width); t.size.X <= width && t.size.Y < best.size.Y {
			best = t
		}
	}
	return best
}

// inset adds a legend to a panel's data, where it touches nothing. It reports whether there was room.
func (g graph) inset(data *sheet, entries []entry, size vg.Length) bool {
	const margin, clearance = majorTick + 3, 3.5
	room := grow(g.area().Rectangle, -margin)
	// Corners come first, then the middles of the sides, then the places between.
	shares := []vg.Point{{X: 1, Y: 1}, {Y: 1}, {X: 1}, {}, {X: 1, Y: 0.5}, {Y: 0.5}, {X: 0.5, Y: 1}, {X: 0.5}}
	for _, x := range []vg.Length{1, 0, 0.5} {
		for _, y := range []vg.Length{0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9} {
			shares = append(shares, vg.Point{X: x, Y: y})
		}
	}
	for columns := 1; columns <= min(len(entries), 3); columns++ {
		t := table(entries, columns, size, room.Size().X)
		slack := room.Size().Sub(t.size)
		if slack.X < 0 || slack.Y < 0 {
			continue
		}
		for _, share := range shares {
			at := room.Min.Add(vg.Point{X: share.X * slack.X, Y: share.Y * slack.Y})
			if !data.touches(grow(vg.Rectangle{Min: at, Max: at.Add(t.size)}, clearance)) {
				data.paste(t, at)
				return true
			}
		}
	}
	return len(entries) == 0
}

// touches reports whether a line crosses a box, or a filled shape comes near it.
func (s *sheet) touches(box vg.Rectangle) bool {
	clip := draw.Canvas{Rectangle: box}
	for _, m := range s.marks {
		if !overlap(bounds(m.path), box) {
			continue
		}
		var line []vg.Point
		for _, c := range m.path {
			if c.Type != vg.CloseComp {
				line = append(line, c.Pos)
			}
		}
		if len(clip.ClipLinesXY(line)) > 0 || m.width == 0 && encloses(line, box.Min) {
			return true
		}
	}
	return false
}

// encloses reports whether a point is inside a polygon, by the crossings of a ray to its right.
func encloses(polygon []vg.Point, p vg.Point) bool {
	inside := false
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}
