package param

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/internal/fault"
)

// tidy removes what word processors and spreadsheets add to a number.
func tidy(text string) string {
	return strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
}

// ParseFloat reads a finite decimal number.
func ParseFloat(text string) (float64, error) {
	clean := tidy(text)
	x, err := strconv.ParseFloat(clean, 64)
	switch {
	case err != nil && strings.Contains(clean, ","):
		return 0, fault.Inputf("%q is not a number: use a decimal point, not a comma", text)
	case errors.Is(err, strconv.ErrSyntax) || strings.ContainsAny(clean, "xX"):
		return 0, fault.Inputf("%q is not a number: write a finite decimal such as 0.5", text)
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0):
		return 0, fault.Inputf("%q is not a finite number: write a decimal such as 0.5", text)
	}
	return x + 0, nil // adding zero turns −0 into 0
}

// ParseInt reads a whole decimal number from low to high. 010 is ten, and 1e3 a thousand.
func ParseInt(text string, low, high int) (int, error) {
	x, err := ParseFloat(text)
	if err != nil || x != math.Trunc(x) {
		return 0, fault.Inputf("%q is not a whole number: give one from %d to %d", text, low, high)
	}
	if x < float64(low) || x > float64(high) {
		return 0, fault.Inputf("%s is out of range: give a whole number from %d to %d", tidy(text), low, high)
	}
	return int(x), nil
}

// ParseSeed reads a seed, which may take all 64 bits.
func ParseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(strings.TrimPrefix(tidy(text), "+"), 10, 64)
	if err != nil {
		return 0, fault.Inputf("%q is not a seed: give a whole number from 0 to %d", text, uint64(math.MaxUint64))
	}
	return seed, nil
}

// ParseBool reads true or false, yes or no, on or off, in any case.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on":
		return true, nil
	case "false", "no", "off":
		return false, nil
	}
	return false, fault.Inputf("%q is not a switch: write true or false", text)
}

// FormatFloat writes the shortest plain decimal that reads back as x.
func FormatFloat(x float64) string {
	return strconv.FormatFloat(x+0, 'f', -1, 64)
}
