package plots

import (
	"maps"
	"slices"
	"unicode"

	"gonum.org/v1/plot/vg"
)

// The commands of TeX that formulas know.
var (
	symbols = map[string]rune{
		"alpha": 'α', "beta": 'β', "gamma": 'γ', "delta": 'δ', "epsilon": 'ε', "varepsilon": 'ε', "zeta": 'ζ', "eta": 'η',
		"theta": 'θ', "iota": 'ι', "kappa": 'κ', "lambda": 'λ', "mu": 'μ', "nu": 'ν', "xi": 'ξ', "pi": 'π', "rho": 'ρ',
		"sigma": 'σ', "tau": 'τ', "upsilon": 'υ', "phi": 'φ', "varphi": 'φ', "chi": 'χ', "psi": 'ψ', "omega": 'ω',
		"Gamma": 'Γ', "Delta": 'Δ', "Theta": 'Θ', "Lambda": 'Λ', "Xi": 'Ξ', "Pi": 'Π', "Sigma": 'Σ', "Upsilon": 'Υ',
		"Phi": 'Φ', "Psi": 'Ψ', "Omega": 'Ω',
		"pm": '±', "times": '×', "cdot": '·', "infty": '∞', "langle": '⟨', "rangle": '⟩', "ell": 'ℓ', "partial": '∂', "sum": '∑',
		"le": '≤', "leq": '≤', "ge": '≥', "geq": '≥', "ne": '≠', "neq": '≠', "approx": '≈', "equiv": '≡', "sim": '~',
		"to": '→', "rightarrow": '→', "uparrow": '↑', "downarrow": '↓', "ldots": '…', "dots": '…', "prime": '′',
		"{": '{', "}": '}', "$": '$', "%": '%', "&": '&', "#": '#', "_": '_', `\`: '\\',
	}
	spaces    = map[string]vg.Length{",": thinSpace, ":": 0.22, ";": 0.28, " ": 0.25, "!": -thinSpace, "quad": 1}
	accents   = map[string]rune{"bar": 'ˉ', "hat": 'ˆ', "tilde": '˜', "dot": '˙'}
	functions = []string{"ln", "log", "exp", "min", "max", "sin", "cos", "tanh"}
)

// commands lists the commands that are words.
func commands(withGreek bool) []string {
	names := slices.Concat([]string{"mathrm", "rm", "text", "overline", "sqrt", "frac"}, functions,
		slices.Collect(maps.Keys(symbols)), slices.Collect(maps.Keys(spaces)), slices.Collect(maps.Keys(accents)))
	slices.Sort(names)
	return slices.DeleteFunc(names, func(name string) bool {
		return len(name) == 1 || !withGreek && unicode.Is(unicode.Greek, symbols[name])
	})
}

// The thickness of a rule, and the gap between it and what it covers, in ems.
const ruleWidth, ruleGap = 0.05, 0.1

// letter sets a character, in italics if it is a variable, with room for its slant.
func (f Font) letter(r rune, style mathStyle) ink {
	if style.upright || !unicode.IsLetter(r) || unicode.Is(unicode.Greek, r) && unicode.IsUpper(r) {
		return f.glyph(r, false)
	}
	g := f.glyph(r, true)
	box := bounds(g.path)
	g.width = max(g.width, box.Max.X+0.02)
	var k ink
	k.put(g, vg.Point{X: max(0, -box.Min.X-0.02)}, 1)
	return k
}

func (k *ink) rule(from, to, bottom vg.Length) {
	k.path = append(k.path, polygon(corners(vg.Rectangle{Min: vg.Point{X: from, Y: bottom}, Max: vg.Point{X: to, Y: bottom + ruleWidth}}))...)
}

// accented centres an accent over base, further right over a slanted one.
func accented(base, accent ink, slanted bool) ink {
	under, over := bounds(base.path), bounds(accent.path)
	at := vg.Point{X: (under.Min.X + under.Max.X - over.Min.X - over.Max.X) / 2, Y: under.Max.Y + 0.8*ruleGap - over.Min.Y}
	if slanted {
		at.X += 0.12 * under.Max.Y
	}
	accent.width = 0
	base.put(accent, at, 1)
	return base
}

func overlined(base ink) ink {
	base.rule(0.04, base.width, bounds(base.path).Max.Y+ruleGap)
	base.width += 0.03
	return base
}

// radical draws the sign and its bar as one outline, which grows with base.
func radical(base ink) ink {
	const sign = 0.58
	box := bounds(base.path)
	top, bottom, end := max(box.Max.Y, 0.5)+ruleGap, min(box.Min.Y, 0)-0.1, sign+base.width+0.06
	hook := bottom + min(0.5*(top-bottom), 0.5)
	k := ink{polygon([]vg.Point{
		{X: 0.03, Y: hook - 0.07}, {X: 0.05, Y: hook - 0.1}, {X: 0.11, Y: hook - 0.06}, {X: 0.28, Y: bottom}, {X: 0.32, Y: bottom},
		{X: sign, Y: top}, {X: end, Y: top}, {X: end, Y: top + ruleWidth}, {X: sign - 0.035, Y: top + ruleWidth},
		{X: 0.31, Y: bottom + 0.14}, {X: 0.17, Y: hook + 0.02},
	}), end + 0.05}
	k.put(base, vg.Point{X: sign + 0.02}, 1)
	return k
}

// fraction puts its rule level with the minus sign.
func fraction(above, below, minus ink) ink {
	const size, margin = 0.8, 0.08
	level := bounds(minus.path).Min.Y
	k := ink{width: size*max(above.width, below.width) + 3*margin}
	k.rule(margin, k.width-margin, level)
	k.put(above, vg.Point{X: (k.width - size*above.width) / 2, Y: level + ruleWidth + ruleGap - size*min(bounds(above.path).Min.Y, 0)}, size)
	k.put(below, vg.Point{X: (k.width - size*below.width) / 2, Y: level - ruleGap - size*max(bounds(below.path).Max.Y, capHeight)}, size)
	return k
}
