// Package fault tells the user's mistakes apart from the program's failures.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

// ErrInput matches, by errors.Is, every error that the user can mend by
// changing a file, a flag or a config. The command exits with status 2 on it.
var ErrInput = errors.New("bad input")

type inputError struct{ error }

func (e inputError) Is(target error) bool { return target == ErrInput }
func (e inputError) Unwrap() error        { return e.error }

// Inputf formats an error, as fmt.Errorf does, that matches ErrInput.
// The message should name the cause and then the remedy.
func Inputf(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// Unknown reports a name that is not among the known ones, and suggests the nearest.
func Unknown(what, name string, known []string) error {
	if len(known) == 0 {
		return Inputf("unknown %s %q: there are none", what, name)
	}
	return Inputf("unknown %s %q: did you mean %q? (known: %s)",
		what, name, Nearest(name, known), strings.Join(known, ", "))
}

// Nearest returns the first candidate at the least edit distance from name, ignoring case.
func Nearest(name string, candidates []string) string {
	const longestCompared = 64
	typed := []rune(strings.ToLower(name))
	typed = typed[:min(len(typed), longestCompared)]
	nearest, least := "", 0
	for i, candidate := range candidates {
		if d := editDistance(typed, []rune(strings.ToLower(candidate))); i == 0 || d < least {
			nearest, least = candidate, d
		}
	}
	return nearest
}

// editDistance counts insertions, deletions and swaps of neighbours as 2 and
// substitutions as 3, so that a truncated name is nearer than an unrelated short one.
func editDistance(a, b []rune) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = 2 * (i + j)
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = min(d[i-1][j]+2, d[i][j-1]+2, d[i-1][j-1]+3)
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], d[i-2][j-2]+2)
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
