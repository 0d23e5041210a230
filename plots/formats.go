package plots

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgeps"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/textio"
)

const (
	dotsPerInch = 300
	mostPixels  = 1 << 28 // a gibibyte
)

// encoder is a gonum canvas, and the repair of what it writes.
type encoder struct {
	name   string
	canvas func(w, h vg.Length) vg.CanvasWriterTo
	mend   func(file []byte, size vg.Point) []byte
}

var encoders = []encoder{
	{"pdf", func(w, h vg.Length) vg.CanvasWriterTo { return vgpdf.New(w, h) }, blankDates},
	{"svg", func(w, h vg.Length) vg.CanvasWriterTo { return vgsvg.New(w, h) }, nil},
	{"eps", func(w, h vg.Length) vg.CanvasWriterTo { return vgeps.New(w, h) }, conformingHeader},
	{"png", func(w, h vg.Length) vg.CanvasWriterTo {
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(dotsPerInch))}
	}, stateResolution},
}

// Formats lists the formats by their extensions: pdf, svg, eps and png.
func Formats() []string {
	names := make([]string, len(encoders))
	for i, e := range encoders {
		names[i] = e.name
	}
	return names
}

func (s *sheet) encode(format string) ([]byte, error) {
	at := slices.Index(Formats(), strings.ToLower(format))
	if at < 0 {
		return nil, fault.Unknown("picture format", format, Formats())
	}
	e := encoders[at]
	if pixels := s.size.X.Dots(dotsPerInch) * s.size.Y.Dots(dotsPerInch); e.name == "png" && pixels > mostPixels {
		return nil, fault.Inputf("the PNG would have %.2g pixels: draw fewer panels, or use a vector format", pixels)
	}
	canvas := e.canvas(s.size.X, s.size.Y)
	s.replay(canvas)
	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return nil, err
	}
	if e.mend == nil {
		return file.Bytes(), nil
	}
	return e.mend(file.Bytes(), s.size), nil
}

func write(compose func() (*sheet, error), w io.Writer, format string) error {
	s, err := compose()
	if err != nil {
		return err
	}
	file, err := s.encode(format)
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

func save(compose func() (*sheet, error), paths []string) error {
	s, err := compose()
	if err != nil {
		return err
	}
	for _, path := range paths {
		file, err := s.encode(strings.TrimPrefix(filepath.Ext(path), "."))
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		err = textio.WriteFile(path, func(w io.Writer) error {
			_, err := w.Write(file)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// blankDates overwrites a PDF's dates with spaces, which keeps its table of offsets true.
func blankDates(file []byte, _ vg.Point) []byte {
	dates := regexp.MustCompile(`/(CreationDate|ModDate) \(D:\d+\)`)
	return dates.ReplaceAllFunc(file, func(date []byte) []byte { return bytes.Repeat([]byte{' '}, len(date)) })
}

// conformingHeader replaces an EPS header that has a date, a bad first line and a fractional box.
func conformingHeader(file []byte, size vg.Point) []byte {
	_, body, _ := bytes.Cut(file, []byte("%%EndComments\n"))
	w, h := size.X.Points(), size.Y.Points()
	header := fmt.Sprintf("%%!PS-Adobe-3.0 EPSF-3.0\n%%%%Creator: spinglass\n%%%%BoundingBox: 0 0 %.0f %.0f\n"+
		"%%%%HiResBoundingBox: 0 0 %.2f %.2f\n%%%%EndComments\n", math.Ceil(w), math.Ceil(h), w, h)
	return slices.Concat([]byte(header), body, []byte("%%EOF\n"))
}

// stateResolution adds the chunk from which other programs learn a PNG's size on paper.
func stateResolution(file []byte, _ vg.Point) []byte {
	const afterHeader, inMetres = 33, 1
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(dotsPerInch/0.0254)))
	chunk := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{inMetres})
	length := binary.BigEndian.AppendUint32(nil, uint32(len(chunk)-4))
	return slices.Insert(file, afterHeader, binary.BigEndian.AppendUint32(append(length, chunk...), crc32.ChecksumIEEE(chunk))...)
}
