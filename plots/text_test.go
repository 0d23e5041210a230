package plots

import (
	"reflect"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/spinglass/spinglass/internal/rng"
)

func TestEverySymbolHasItsOwnGlyph(t *testing.T) {
	runes := []rune("±−×≤…ő⟨⟩")
	for _, r := range symbols {
		runes = append(runes, r)
	}
	for _, r := range runes {
		// A character that the font lacks is spelt out, which is several ems wide.
		if k := letter(r, mathStyle{}); len(k.path) == 0 || k.width > 1.1 {
			t.Errorf("%q has no glyph", r)
		}
	}
}

func TestPlainTextPrintsAsTyped(t *testing.T) {
	for _, name := range []string{"a_b^c", `$x^2$`, `C:\new\$1`, `\\`, `50% {of} $`, `a\`, "±J"} {
		var want ink
		for _, r := range name {
			want.append(glyph(r, false))
		}
		if got := join(Plain(name).atoms()); !reflect.DeepEqual(got, want) {
			t.Errorf("%q does not print as typed", name)
		}
	}
}

func TestMarkup(t *testing.T) {
	set := func(text Text) ink { return join(text.atoms()) }
	for _, same := range [][2]Text{
		{`$\theta \pm \Delta$`, "$θ±Δ$"}, {`$\langle x \rangle$`, "$⟨x⟩$"}, {"$-1$", "−1"}, {`$\mathrm{ab}$`, "ab"},
		{"$x_{0}$", "$x_0$"}, {"5 $", `5 \$`}, {`$\nosuch$`, `\nosuch`}, {"e\u0301", "é"},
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

func TestAnyTextFitsItsWidth(t *testing.T) {
	random := rng.New(1, "text")
	pieces := []Text{"$", "$", `\`, "{", "}", "_", "^", " ", "a", "-", `\mathrm`, `\pi`, "\n", "\xff"}
	for range 500 {
		var text Text
		for range random.IntN(12) {
			text += pieces[random.IntN(len(pieces))]
		}
		if b := (text + text + text).set(9, 150); b.width() > 150 {
			t.Fatalf("%q thrice is %v points wide", text, b.width())
		}
	}
}
