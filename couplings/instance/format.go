package instance

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/textio"
)

// Format is the layout of a file.
type Format string

// The formats that are read and written.
const (
	Edges          Format = "edges"           // lines "i j J", with or without a header "n m"
	COO            Format = "coo"             // dimod's coordinate list
	QBSolv         Format = "qubo"            // qbsolv's .qubo
	MatrixMarket   Format = "mtx"             // Matrix Market, coordinate or array
	Dense          Format = "dense"           // a square table of numbers
	CSV            Format = "csv"             // a table of bonds with named columns and any labels
	SymmetricEdges Format = "symmetric-edges" // an edge list whose triangle counts twice, as in Biq Mac's QUBOs
	DimodJSON      Format = "dimod-json"      // what dimod's to_serializable returns
	LP             Format = "lp"              // CPLEX LP without constraints
	NPY            Format = "npy"             // a matrix from numpy.save
)

// format says how one kind of file is recognised, read and written.
type format struct {
	name    Format
	aliases []string

	// A format of rows has find, which returns a parser if the data starts at the row first.
	find func(r *reader, first row) parser
	// One with a syntax of its own has read, and opens if it is known by the start of its text.
	opens func(head []byte) bool
	read  func(r *reader) error
	// One that is a JSON object has object too.
	object func() objectReader

	firstLabel int  // from which sites count
	fixedFirst bool // and a file cannot choose otherwise
	anyLabels  bool // what is written keeps the labels
	termsAdd   bool // the format says that every entry counts, and counts once

	extension  string
	write      func(w *writer)
	holds      func(Convention) Convention // nil if it holds them all
	caveat     func(in *Instance) string
	needsSites bool
	isMatrix   bool // it is written in full
}

type parser func() error

// formats are tried in this order. The table is filled late, since parsers look into it.
var formats []format

func init() {
	formats = []format{
		npyFormat, npzFormat, dimodFormat, bqpjsonFormat, biqbinFormat, pythonFormat, lpFormat, networkxFormat,
		qbsolvFormat, dimacsFormat, orlibFormat, denseFormat, tableFormat, matrixMarketFormat,
		zimplFormat, symmetricFormat, cooFormat, edgesFormat,
	}
}

// row returns the format's row of the table, or an empty one.
func (f Format) row() format {
	if at := slices.IndexFunc(formats, func(known format) bool { return known.name == f }); at >= 0 {
		return formats[at]
	}
	return format{firstLabel: 1}
}

// InputFormats returns every format that is read, by name.
func InputFormats() []Format {
	names := make([]Format, len(formats))
	for k, f := range formats {
		names[k] = f.name
	}
	slices.Sort(names)
	return names
}

// Formats returns every format that is both read and written, by name.
func Formats() []Format {
	return slices.DeleteFunc(InputFormats(), func(f Format) bool { return f.row().write == nil })
}

// ParseFormat reads the name of a format, in any letter case.
func ParseFormat(name string) (Format, error) {
	for _, f := range formats {
		if slices.Contains(f.aliases, fold(name)) {
			return f.name, nil
		}
	}
	return parseName("format", name, InputFormats())
}

// Extension returns the usual ending of a file's name, such as ".coo", or "" if the format is not written.
func (f Format) Extension() string { return f.row().extension }

// FormatOfName returns the format that the name of a file to be written asks for: an edge list, unless its ending is another's.
func FormatOfName(path string) (Format, error) {
	ending := strings.TrimPrefix(filepath.Ext(textio.TrimPacking(strings.ToLower(path))), ".")
	named, _ := ParseFormat(ending)
	switch extension := named.Extension(); {
	case ending == "tsv":
		return "", fault.Inputf("%s: tables are written with commas: end the name in .csv", path)
	case named == npzFormat.name:
		return "", fault.Inputf("%s: arrays are written one to a file: end the name in .npy", path)
	case extension == "" || extension == Edges.Extension():
		return Edges, nil
	}
	return named, nil
}

// Convention returns c if the format can hold it, and otherwise the nearest that it can.
func (f Format) Convention(c Convention) Convention {
	if holds := f.row().holds; holds != nil {
		return holds(c)
	}
	return c
}

// FirstLabel returns the number from which the format counts sites, or false if it keeps any labels.
func (f Format) FirstLabel() (int, bool) { return f.row().firstLabel, !f.row().anyLabels }

// Caveats says what another tool would get wrong about the instance, once it is written in the format.
func (f Format) Caveats(in *Instance) []string {
	if caveat := f.row().caveat; caveat != nil {
		if text := caveat(in); text != "" {
			return []string{text}
		}
	}
	return nil
}
