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

// Unknown reports a name that is not among the known ones, and suggests one that it nearly is.
func Unknown(what, name string, known []string) error {
	if len(known) == 0 {
		return Inputf("unknown %s %q: there are none", what, name)
	}
	suggestion := ""
	if meant := NearMiss(name, known); meant != "" {
		suggestion = fmt.Sprintf(": did you mean %q?", meant)
	}
	return Inputf("unknown %s %q%s (known: %s)", what, name, suggestion, strings.Join(known, ", "))
}
