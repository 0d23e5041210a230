// Package layout fits text and tables to the width of a terminal.
package layout

import (
	"io"
	"os"
	"regexp"
	"slices"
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
		b.WriteString(printable(cell) + strings.Repeat(" ", gap+max(widths[i]-widest([]string{cell}), 0)))
	}
	return strings.TrimRight(b.String(), " ")
}

// Align lines up rows of equally many cells. If they do not fit, the widest column goes on in further lines.
func Align(rows [][]string, width int) string {
	const leastRoom = 16
	widths, total := make([]int, len(rows[0])), -gap
	for i := range widths {
		for _, row := range rows {
			widths[i] = max(widths[i], widest(row[i:i+1]))
		}
		total += widths[i] + gap
	}
	wide, indent := slices.Index(widths, slices.Max(widths)), gap
	widths[wide] = min(widths[wide], max(widths[wide]+width-total, leastRoom))
	if wide == len(widths)-1 { // the empty cells before it show that a row goes on
		indent = 0
	}
	var b strings.Builder
	for _, row := range rows {
		cells := slices.Clone(row)
		for part := range strings.Lines(Wrap(row[wide], widths[wide], indent)) {
			cells[wide] = strings.TrimSuffix(part, "\n")
			b.WriteString(line(cells, widths) + "\n")
			clear(cells)
		}
	}
	return b.String()
}

var (
	prose = regexp.MustCompile(`(?m)(^\S.*\n)+`)
	entry = regexp.MustCompile(`(?m)^( +\S.*?  +)(\S.*)\n`)
)

// Reflow fits a page of help: its paragraphs, and the indented entries of its lists,
// in which two spaces part a term from its meaning. Other indented lines are commands, and stay whole.
func Reflow(page string, width int) string {
	page = prose.ReplaceAllStringFunc(page, func(paragraph string) string {
		if widest(strings.Split(paragraph, "\n")) <= width {
			return paragraph
		}
		return Wrap(strings.Join(strings.Fields(paragraph), " "), width, 0)
	})
	return entry.ReplaceAllStringFunc(page, func(text string) string {
		parts := entry.FindStringSubmatch(text)
		indent := widest(parts[1:2])
		if width-indent < leastWidth || strings.HasPrefix(parts[2], "#") {
			return text
		}
		return Wrap(strings.TrimSuffix(text, "\n"), width, indent)
	})
}
