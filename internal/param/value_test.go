package param

import (
	"errors"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/internal/fault"
)

func TestNumbersReadAsPeopleMeanThem(t *testing.T) {
	for text, want := range map[string]string{"010": "10", "\t−0.50\t": "-0.5", "1e-7": "0.0000001", "-0": "0", "+3": "3"} {
		if x, err := ParseFloat(text); err != nil || FormatFloat(x) != want {
			t.Errorf("%q reads as %s (%v), want %s", text, FormatFloat(x), err, want)
		}
	}
}

func TestBadValuesNameTheCause(t *testing.T) {
	whole := func(text string) error { _, err := ParseInt(text, 1, 100); return err }
	number := func(text string) error { _, err := ParseFloat(text); return err }
	seed := func(text string) error { _, err := ParseSeed(text); return err }
	toggle := func(text string) error { _, err := ParseBool(text); return err }
	for _, c := range []struct {
		parse      func(string) error
		text, want string
	}{
		{whole, "8.7", "not a whole number"}, {whole, "101", "out of range"},
		{number, "NaN", "not a finite"}, {number, "1e999", "not a finite"}, {number, "0x10", "not a number"}, {number, "0,5", "decimal point"},
		{seed, "-1", "not a seed"}, {seed, "18446744073709551616", "not a seed"},
		{toggle, "maybe", "true or false"},
	} {
		if err := c.parse(c.text); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
}
