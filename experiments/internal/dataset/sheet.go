package dataset

import (
	"io"

	"github.com/spinglass/spinglass/internal/textio"
)

// Sheet is a small CSV file that is built in memory.
type Sheet []byte

// Add appends a row.
func (s *Sheet) Add(cells ...string) {
	for _, cell := range cells {
		*s = append(AppendText(*s, cell), ',')
	}
	(*s)[len(*s)-1] = '\n'
}

// Save writes the file, whole or not at all.
func (s Sheet) Save(path string) error {
	return textio.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(s)
		return err
	})
}

// Cells writes numbers as [AppendNumber] does.
func Cells(numbers ...float64) []string {
	cells := make([]string, len(numbers))
	for i, x := range numbers {
		cells[i] = string(AppendNumber(nil, x))
	}
	return cells
}
