package instance

import (
	"math"
	"math/bits"
	"strconv"
)

// This file is the fast path for edge lists. It parses plain ASCII lines straight
// from the scanner's buffer and reports nothing: at a line that is in any way
// unusual, or is cut off by the end of the buffer, it stops, and the general parser
// takes that line. So it need only agree with that parser on what it does accept.
//
// Each function takes a position in the text and returns the one after what it
// read. Failure is the position len(text), at which every later step fails too.

// The most digits that always fit a float64 exactly, and a uint64.
const (
	floatDigits = 15
	wordDigits  = 19
)

var powersOfTen = [wordDigits + 1]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

// addPlainLines adds the plain bonds at the start of the unread text.
func (r *reader) addPlainLines(separator byte, weighted bool) {
	text, line := r.lines.Unread(), r.lines.Line()
	done, doubtPoints := 0, separator == ';' && !r.marks.point.isDecimal
	for {
		i, at := plainLabel(text, skipBlanks(text, done))
		j, at := plainLabel(text, skipSeparator(text, at, separator))
		value, point := 1.0, false
		if weighted {
			value, point, at = plainValue(text, skipSeparator(text, at, separator))
		}
		if at = skipLineEnd(text, skipBlanks(text, at)); at == len(text) || point && doubtPoints {
			break
		}
		done = at
		line++
		if point {
			r.marks.point.line, r.marks.point.isDecimal = line, true
		}
		r.entries.add(line, i, j, value)
	}
	r.lines.Skip(done, line-r.lines.Line())
}

func skipBlanks(text []byte, at int) int {
	for at < len(text) && (text[at] == ' ' || text[at] == '\t') {
		at++
	}
	return at
}

func skipSeparator(text []byte, at int, separator byte) int {
	switch {
	case at == len(text):
	case separator == blanks && text[at] == '\t', text[at] == separator:
		return skipBlanks(text, at+1)
	}
	return len(text)
}

func skipLineEnd(text []byte, at int) int {
	switch {
	case at+1 >= len(text):
	case text[at] == '\n':
		return at + 1
	case text[at] == '\r' && text[at+1] == '\n':
		return at + 2
	case text[at] == '\r' && text[at+1] != '\r':
		return at + 1
	}
	return len(text)
}

// appendDigits reads digits onto the end of n, which wraps if there are too many.
func appendDigits(n uint64, text []byte, at int) (uint64, int) {
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		n = 10*n + uint64(text[at]-'0')
	}
	return n, at
}

func plainLabel(text []byte, start int) (int64, int) {
	label, at := appendDigits(0, text, start)
	if at == start || at-start > floatDigits {
		return 0, len(text)
	}
	return int64(label), at
}

func plainValue(text []byte, start int) (value float64, point bool, at int) {
	if start == len(text) {
		return 0, false, start
	}
	// Signs are random in a spin glass, so they are handled without a branch.
	minus := 0
	if text[start] == '-' {
		minus = 1
	}
	mantissa, at := appendDigits(0, text, start+minus)
	digits, decimals := at-start-minus, 0
	if point = at < len(text) && text[at] == '.'; point {
		fraction := at + 1
		mantissa, at = appendDigits(mantissa, text, fraction)
		decimals = at - fraction
	}
	exponent := at+1 < len(text) && text[at]|0x20 == 'e'
	if exponent {
		_, at = appendDigits(0, text, at+2) // past a sign or the first digit
	}
	switch {
	case digits == 0:
	case !exponent && !point && digits <= floatDigits:
		return float64(int64(mantissa) * int64(1-2*minus)), false, at
	case !exponent && point && digits+decimals <= wordDigits:
		return quotient(mantissa, powersOfTen[decimals]) * float64(1-2*minus), true, at
	case point || exponent:
		if x, err := strconv.ParseFloat(string(text[start:at]), 64); err == nil && x != 0 {
			return x, point, at
		}
	}
	return 0, false, len(text)
}

// quotient returns a / b, correctly rounded.
func quotient(a, b uint64) float64 {
	shiftA, shiftB := bits.LeadingZeros64(a), bits.LeadingZeros64(b)
	a, b = a<<shiftA, b<<shiftB
	// This is 2^62 a / b, which has at least 62 bits. Setting the last of them if
	// anything remains keeps an inexact quotient from looking like a tie.
	q, remainder := bits.Div64(a>>2, a<<62, b)
	q |= min(remainder, 1)
	const exponentBias, fractionBits = 1023, 52
	return float64(int64(q)) * math.Float64frombits(uint64(exponentBias+shiftB-shiftA-62)<<fractionBits)
}
