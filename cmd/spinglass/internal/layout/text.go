// Package layout fits text and tables to the width of a terminal.
package layout

import (
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
	"golang.org/x/term"
)

const (
	usualWidth = 80
	leastWidth = 30
)

// Width returns the columns that w has: COLUMNS, or else its terminal's. A pipe or a log has 80.
func Width(w io.Writer) int {
	columns, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	if file, ok := w.(*os.File); ok && columns <= 0 {
		columns, _, _ = term.GetSize(int(file.Fd()))
	}
	if columns <= 0 {
		return usualWidth
	}
	return max(columns, leastWidth)
}

// Tie is a space at which [Wrap] does not break.
const Tie = "\u00a0"

// Wrap breaks text at spaces, and indents all lines but the first. A word that is too long stays whole, and so does a = b.
func Wrap(text string, width, indent int) string {
	var b strings.Builder
	used := 0
	for i, word := range strings.Split(strings.ReplaceAll(printable(text), " = ", Tie+"="+Tie), " ") {
		word = strings.ReplaceAll(word, Tie, " ")
		switch size := uniseg.StringWidth(word); {
		case i == 0:
			used = size
		case used+1+size > width && size > 0 && used >= indent:
			b.WriteString("\n" + strings.Repeat(" ", indent))
			used = indent + size
		default:
			b.WriteByte(' ')
			used += 1 + size
		}
		b.WriteString(word)
	}
	return b.String() + "\n"
}

// printable disarms text from the user, such as a file's name.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '?'
		}
		return r
	}, text)
}

func widest(texts []string) (width int) {
	for _, text := range texts {
		width = max(width, uniseg.StringWidth(printable(text)))
	}
	return width
}

const gap = 2

// line pads cells to the widths of their columns.
func line(cells []string, widths []int) string {
	var b strings.Builder
	for i, cell := range cells {
		b.WriteString(printable(cell) + strings.Repeat(" ", widths[i]+gap-widest([]string{cell})))
	}
	return strings.TrimRight(b.String(), " ")
}

// Align lines up rows of equally many cells. If the last column has room for some words, it is wrapped.
func Align(rows [][]string, width int) string {
	var widths []int
	for _, row := range rows {
		widths = append(widths, make([]int, len(row)-len(widths))...)
		for i, cell := range row {
			widths[i] = max(widths[i], widest([]string{cell}))
		}
	}
	indent := 0
	for i := 1; i < len(widths); i++ {
		indent += widths[i-1] + gap
	}
	var b strings.Builder
	for _, row := range rows {
		if width-indent >= leastWidth {
			b.WriteString(Wrap(line(row, widths), width, indent))
		} else {
			b.WriteString(line(row, widths) + "\n")
		}
	}
	return b.String()
}
