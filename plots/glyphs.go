package plots

import (
	"fmt"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// Heights in the font, in ems.
const (
	capHeight = 0.66
	ascent    = 0.78
	descent   = 0.24
	leading   = 1.2
)

// Font is a family of letters.
type Font int

// The fonts.
const (
	Serif Font = iota // Liberation Serif, which has the metrics of Times
	Sans              // Liberation Sans, which has those of Helvetica
)

// faces holds each font's upright and italic.
var faces = [...]struct{ upright, italic func() *sfnt.Font }{
	Serif: {parsed(liberationserifregular.TTF), parsed(liberationserifitalic.TTF)},
	Sans:  {parsed(liberationsansregular.TTF), parsed(liberationsansitalic.TTF)},
}

func parsed(data []byte) func() *sfnt.Font {
	return sync.OnceValue(func() *sfnt.Font {
		face, err := sfnt.Parse(data)
		if err != nil {
			panic(err) // the font is compiled in
		}
		return face
	})
}

// ink is a piece of text as outlines, with its baseline starting at the origin.
type ink struct {
	path  vg.Path
	width vg.Length
}

// put adds other, scaled, with its origin at a point, and widens k to hold it.
func (k *ink) put(other ink, at vg.Point, scale vg.Length) {
	k.path = append(k.path, mapPath(other.path, func(p vg.Point) vg.Point { return p.Scale(scale).Add(at) })...)
	k.width = max(k.width, at.X+scale*other.width)
}

func (k *ink) append(other ink) {
	k.put(other, vg.Point{X: k.width}, 1)
	k.width += min(other.width, 0) // a negative space
}

// glyph returns a character one em high. One that the font lacks is spelt as
// its code point, so that different names never look the same.
func (f Font) glyph(r rune, italic bool) ink {
	switch r {
	case '⟨', '〈':
		return angleBracket(0.07, 0.29)
	case '⟩', '〉':
		return angleBracket(0.29, 0.07)
	}
	face := faces[f].upright
	if italic {
		face = faces[f].italic
	}
	k, ok := outline(face(), r)
	if !ok {
		k.put(f.word(fmt.Sprintf("[U+%04X]", r)), vg.Point{}, 0.8)
	}
	return k
}

func (f Font) word(letters string) ink {
	var k ink
	for _, r := range letters {
		k.append(f.glyph(r, false))
	}
	return k
}

func angleBracket(tip, ends vg.Length) ink {
	const top, middle, bottom, half = 0.72, 0.25, -0.22, 0.024
	return ink{polygon([]vg.Point{
		{X: ends - half, Y: top}, {X: tip - half, Y: middle}, {X: ends - half, Y: bottom},
		{X: ends + half, Y: bottom}, {X: tip + half, Y: middle}, {X: ends + half, Y: top},
	}), 0.36}
}

func outline(face *sfnt.Font, r rune) (ink, bool) {
	const em = fixed.Int26_6(2048) // the font's own units, so that nothing is rounded
	var buffer sfnt.Buffer
	index, err := face.GlyphIndex(&buffer, r)
	if err != nil || index == 0 {
		return ink{}, false
	}
	advance, err := face.GlyphAdvance(&buffer, index, em, font.HintingNone)
	if err != nil {
		return ink{}, false
	}
	segments, err := face.LoadGlyph(&buffer, index, em, nil)
	if err != nil {
		return ink{}, false
	}
	k := ink{width: vg.Length(advance) / vg.Length(em)}
	for _, s := range segments {
		var p [3]vg.Point
		for i, arg := range s.Args {
			p[i] = vg.Point{X: vg.Length(arg.X), Y: -vg.Length(arg.Y)}.Scale(1 / vg.Length(em))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			k.path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			k.path.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			k.path.QuadTo(p[0], p[1])
		case sfnt.SegmentOpCubeTo:
			k.path.CubeTo(p[0], p[1], p[2])
		}
	}
	k.path = cubics(k.path)
	return k, true
}
