package plots

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/rng"
)

func TestEverySymbolHasItsOwnGlyph(t *testing.T) {
	runes := []rune("±−×≤…ő⟨⟩")
	for _, r := range symbols {
		runes = append(runes, r)
	}
	for _, r := range accents {
		runes = append(runes, r)
	}
	for _, r := range runes {
		for _, font := range []Font{Serif, Sans} {
			// A character that the font lacks is spelt out, which is several ems wide.
			if k := font.letter(r, mathStyle{}); len(k.path) == 0 || k.width > 1.1 {
				t.Errorf("%q has no glyph in font %d", r, font)
			}
		}
	}
}

func typeset(t *testing.T, text Text) ink {
	t.Helper()
	atoms, err := text.atoms(Serif)
	if err != nil {
		t.Errorf("%s: %v", text, err)
	}
	return join(atoms)
}

func TestPlainTextPrintsAsTyped(t *testing.T) {
	for _, name := range []string{"a_b^c", `$x^2$`, `C:\new\$1`, `\\`, `50% {of} $`, `a\`, "±J", `\alpha`, `$\nosuch{$`} {
		if !reflect.DeepEqual(typeset(t, Plain(name)), Serif.word(name)) {
			t.Errorf("%q does not print as typed", name)
		}
	}
}

func TestMarkup(t *testing.T) {
	set := func(text Text) ink { return typeset(t, text) }
	for _, same := range [][2]Text{
		{`$\theta \pm \Delta$`, "$θ±Δ$"}, {`$\langle x \rangle$`, "$⟨x⟩$"}, {"$-1$", "−1"}, {`$\mathrm{ab}$`, "ab"},
		{"$x_{0}$", "$x_0$"}, {"5 $", `5 \$`}, {`C:\new`, `C:\\new`}, {"e\u0301", "é"},
		{`$T_{\rm c}$`, `$T_\mathrm{c}$`}, {`$T_\rm c$`, `$T_\text{c}$`}, {`${\rm d}x$`, `d$x$`}, {`$\text{a-b c_d}$`, "a-b c_d"}, {`$a\,\!b$`, "$ab$"},
	} {
		if a, b := set(same[0]), set(same[1]); len(a.path) != len(b.path) || roundPoint(vg.Point{X: a.width - b.width}).X != 0 {
			t.Errorf("%q and %q differ", same[0], same[1])
		}
	}
	base, sub, super, both := set("$x$"), set("$x_0$"), set("$x^0$"), set("$x_0^0$")
	if bounds(sub.path).Min.Y > -0.1 || bounds(super.path).Max.Y < 0.8 || both.width != super.width || both.width <= base.width {
		t.Error("scripts are not lowered, raised and stacked")
	}
	if reflect.DeepEqual(set("$x$").path, set("x").path) || reflect.DeepEqual(set("中").path, set("文").path) {
		t.Error("different texts look the same")
	}
}

func TestMarksClearWhatTheyCover(t *testing.T) {
	for _, base := range []Text{"q", "E", "χ", "{q^2}", `{\frac{1}{L}}`} {
		bare := typeset(t, "$"+base+"$")
		for _, command := range []Text{`\overline`, `\bar`, `\hat`, `\tilde`, `\dot`} {
			mark := bounds(typeset(t, "$"+command+" "+base+"$").path[len(bare.path):])
			centre, gap := (mark.Min.X+mark.Max.X)/2, mark.Min.Y-bounds(bare.path).Max.Y
			if gap < 0.05 || gap > 0.15 || centre < 0.35*bare.width || centre > 0.75*bare.width {
				t.Errorf("%s over %s is at %v", command, base, mark)
			}
		}
		root := typeset(t, `$\sqrt `+base+"$").path
		sign, under := bounds(root[:len(root)-len(bare.path)]), bounds(root[len(root)-len(bare.path):])
		if include(include(sign, under.Min), under.Max) != sign {
			t.Errorf("the root at %v does not cover %s at %v", sign, base, under)
		}
		parts := typeset(t, `$\frac `+base+base+"$").path
		rule, parts := bounds(parts[:len(parts)-2*len(bare.path)]), parts[len(parts)-2*len(bare.path):]
		if above, below := bounds(parts[:len(bare.path)]), bounds(parts[len(bare.path):]); above.Min.Y <= rule.Max.Y || below.Max.Y >= rule.Min.Y {
			t.Errorf("the fraction of %s has %v over %v over %v", base, above, rule, below)
		}
	}
}

func TestBadTeXIsNamed(t *testing.T) {
	for text, want := range map[Text]string{
		`$\mathcal{O}$`: `\mathcal is unknown`, `$\sqrt{\foo}$`: `\foo is unknown`, `$x$ and $\text{\bad}$`: `\bad is unknown`,
		`$\(x$`: `\( is unknown`, `$\frac{1}$`: `\frac lacks`, `$\hat$`: `\hat lacks`, "$x^$": "^ lacks", "${x_}$": "_ lacks",
		"$x_{0$": "never closed", "$x}$": "closes nothing", "$x_a_b$": "_ twice", `$\sqrt[3]{x}$`: "no index",
		`\overline{E}`: `\overline must stand`, `$\chi`: `\chi must stand`, Text("$" + strings.Repeat("{", 99) + "$"): "nested",
	} {
		f := lone(Axis{}, Axis{}, Series{Name: text})
		for _, err := range []error{text.Validate(), f.Validate()} {
			if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want an input error with %q", text, err, want)
			}
		}
	}
	for _, name := range commands(true) {
		if err := Text(`$\` + name + "{a}{b}$").Validate(); err != nil {
			t.Error(err)
		}
	}
}

func TestDefaultCapitalsAreTwoMillimetres(t *testing.T) {
	for _, font := range []Font{Serif, Sans} {
		smallest := Page{Font: font}.metrics(1, 1).small
		if height := bounds(Text("H").set(smallest, unlimited).lines[0].path).Size().Y / vg.Millimeter; height < 2 {
			t.Errorf("capitals in font %d are %v mm high", font, height)
		}
	}
}

func TestAnyTextFitsItsWidth(t *testing.T) {
	random := rng.New(1, "text")
	pieces := []Text{"$", "$", `\`, "{", "}", "_", "^", " ", "a", "-", `\mathrm`, `\pi`, `\rm`, `\text`, `\frac`, `\sqrt`, `\hat`, `\overline`, `\!`, "\n", "\xff"}
	for range 500 {
		var text Text
		for range random.IntN(12) {
			text += pieces[random.IntN(len(pieces))]
		}
		if b := (text + text + text).set(lettering{Serif, 9}, 150); b.width() > 150 {
			t.Fatalf("%q thrice is %v points wide", text, b.width())
		}
	}
}
