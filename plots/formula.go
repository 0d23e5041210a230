package plots

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
)

var symbols = map[string]rune{
	"alpha": 'α', "beta": 'β', "gamma": 'γ', "delta": 'δ', "epsilon": 'ε', "varepsilon": 'ε', "zeta": 'ζ', "eta": 'η',
	"theta": 'θ', "iota": 'ι', "kappa": 'κ', "lambda": 'λ', "mu": 'μ', "nu": 'ν', "xi": 'ξ', "pi": 'π', "rho": 'ρ',
	"sigma": 'σ', "tau": 'τ', "upsilon": 'υ', "phi": 'φ', "varphi": 'φ', "chi": 'χ', "psi": 'ψ', "omega": 'ω',
	"Gamma": 'Γ', "Delta": 'Δ', "Theta": 'Θ', "Lambda": 'Λ', "Xi": 'Ξ', "Pi": 'Π', "Sigma": 'Σ', "Phi": 'Φ', "Psi": 'Ψ', "Omega": 'Ω',
	"pm": '±', "times": '×', "cdot": '·', "infty": '∞', "langle": '⟨', "rangle": '⟩', "ell": 'ℓ', "partial": '∂', "sum": '∑',
	"le": '≤', "leq": '≤', "ge": '≥', "geq": '≥', "ne": '≠', "neq": '≠', "approx": '≈', "sim": '~', "to": '→', "ldots": '…',
}

const (
	relations  = "=<>≤≥≠≈~→"
	operators  = "+−±×·"
	openers    = "([⟨{,"
	scriptSize = 0.72
)

// formula reads what stands between dollar signs.
type formula struct{ rest []rune }

type mathStyle struct{ upright, script bool }

func (f *formula) next() rune {
	r := f.rest[0]
	f.rest = f.rest[1:]
	return r
}

func (f *formula) skipSpaces() {
	for len(f.rest) > 0 && unicode.IsSpace(f.rest[0]) {
		f.next()
	}
}

// list sets items up to the end, or up to the brace that closes a group.
func (f *formula) list(style mathStyle, grouped bool) []atom {
	var atoms []atom
	afterOperand := false
	for {
		if !style.upright {
			f.skipSpaces()
		}
		if len(f.rest) == 0 || grouped && f.rest[0] == '}' && f.next() == '}' {
			return atoms
		}
		item, r := f.item(style)
		item = f.scripts(item, style)
		var gap vg.Length
		switch {
		case style.script || style.upright:
		case strings.ContainsRune(relations, r):
			gap = 0.26
		case strings.ContainsRune(operators, r) && afterOperand:
			gap = 0.2
		case r == ',':
			item.width += 0.17
		}
		var padded ink
		if len(atoms) > 0 {
			padded.width = gap
		}
		padded.append(item)
		padded.width += gap
		atoms = append(atoms, atom{ink: padded})
		afterOperand = !strings.ContainsRune(relations+operators+openers, r)
	}
}

// item sets one character, command or group. It also returns the character, if it is one.
func (f *formula) item(style mathStyle) (ink, rune) {
	if len(f.rest) == 0 {
		return ink{}, 0
	}
	switch r := f.rest[0]; r {
	case '_', '^':
		return ink{}, 0
	case '{':
		f.next()
		return join(f.list(style, true)), 0
	case '\\':
		f.next()
		return f.command(style)
	case '-':
		f.next()
		return glyph('−', false), '−'
	default:
		return letter(f.next(), style), r
	}
}

func (f *formula) command(style mathStyle) (ink, rune) {
	var name []rune
	for len(f.rest) > 0 && f.rest[0] <= unicode.MaxASCII && unicode.IsLetter(f.rest[0]) {
		name = append(name, f.next())
	}
	if r, ok := symbols[string(name)]; ok {
		return letter(r, style), r
	}
	switch string(name) {
	case "mathrm", "text":
		f.skipSpaces()
		return f.item(mathStyle{upright: true, script: style.script})
	case "ln", "log", "exp", "min", "max":
		word := join(Plain(string(name)).atoms())
		word.width += 0.17
		return word, 0
	case "":
		if len(f.rest) == 0 {
			break
		}
		if r := f.next(); r != ',' {
			return glyph(r, false), r
		}
		return ink{width: 0.17}, 0
	}
	return join(Plain(`\` + string(name)).atoms()), 0
}

// letter sets a character, in italics if it is a variable, with room for its slant.
func letter(r rune, style mathStyle) ink {
	if style.upright || !unicode.IsLetter(r) || unicode.Is(unicode.Greek, r) && unicode.IsUpper(r) {
		return glyph(r, false)
	}
	g := glyph(r, true)
	box := bounds(g.path)
	g.width = max(g.width, box.Max.X+0.02)
	var k ink
	k.put(g, vg.Point{X: max(0, -box.Min.X-0.02)}, 1)
	return k
}

// scripts adds to base the subscript and superscript that follow it, one above the other.
func (f *formula) scripts(base ink, style mathStyle) ink {
	style.script = true
	start := base.width
	for len(f.rest) > 0 && (f.rest[0] == '_' || f.rest[0] == '^') {
		at := vg.Point{X: start + 0.02, Y: 0.36}
		if f.next() == '_' {
			at = vg.Point{X: start, Y: -0.17}
		}
		f.skipSpaces()
		script, _ := f.item(style)
		script.width += 0.04
		base.put(script, at, scriptSize)
	}
	return base
}
