// Package textio reads text as people save it and writes files atomically.
//
// Input may be gzipped, in UTF-8, UTF-16 or UTF-32, with or without a byte-order
// mark, and with any line ends. A byte that is not valid UTF-8 is taken as
// Windows-1252, which includes Latin-1.
package textio

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/spinglass/spinglass/internal/fault"
)

// Gzipped input may grow to freeExpansion bytes plus maxExpansion times its own
// size. Lists of bonds shrink by less than a factor of ten.
const (
	freeExpansion = 64 << 20
	maxExpansion  = 100
)

// Open opens a file that the user named, so that failure is the user's to mend.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, pathFault("read", path, err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.Join(fault.Inputf("cannot read %s: it is a folder; name a file", path), file.Close())
	}
	return file, nil
}

func pathFault(verb, path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fault.Inputf("cannot %s %s: %w; check the path", verb, path, err)
}

// ReadAll returns the input as UTF-8 in which every line ends with "\n".
// Text of more than limit bytes is refused. The errors do not name the input.
func ReadAll(r io.Reader, limit int) ([]byte, error) {
	var text []byte
	lines := NewScanner(r)
	for lines.Scan() {
		text = append(append(text, lines.Text()...), '\n')
		if len(text) > limit {
			return nil, fault.Inputf("the text is longer than the limit of %d bytes: check that this is the right file", limit)
		}
	}
	return text, lines.Err()
}

// decode undoes compression and wide encodings.
func decode(r io.Reader) (io.Reader, error) {
	in, head, err := peek(r)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		in, head, err = peek(&inflater{source: in})
	}
	if err != nil {
		return nil, err
	}
	if kind := containerKind(head); kind != "" {
		return nil, fault.Inputf("this is %s, not text: unpack it, or save it as plain or gzipped text", kind)
	}
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(in), nil
	}
	return in, nil
}

func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	in := bufio.NewReader(r)
	head, err := in.Peek(512)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return in, head, err
}

func containerKind(head []byte) string {
	for _, c := range []struct {
		at          int
		magic, kind string
	}{
		{0, "\x1f\x8b", "gzip inside gzip"},
		{0, "PK\x03\x04", "a zip archive or a spreadsheet"},
		{0, "\xd0\xcf\x11\xe0", "a spreadsheet"},
		{4, "1AY&SY", "a bzip2 file"},
		{0, "\xfd7zXZ", "an xz file"},
		{0, "\x28\xb5\x2f\xfd", "a zstd file"},
		{0, "\x93NUMPY", "a NumPy array"},
		{0, "\x89HDF", "an HDF5 file"},
		{257, "ustar\x00", "a tar archive"},
		{257, "ustar  \x00", "a tar archive"},
	} {
		if len(head) > c.at && bytes.HasPrefix(head[c.at:], []byte(c.magic)) {
			return c.kind
		}
	}
	return ""
}

// wideEncoding recognises UTF-16 and UTF-32 by the byte-order mark, which the
// Scanner drops, or by the zero bytes of two leading Latin characters.
func wideEncoding(head []byte) encoding.Encoding {
	var shape [4]byte
	for i := range min(len(head), len(shape)) {
		shape[i] = '0' + min(head[i], 1)
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch zeros := string(shape[:]); {
	case starts("\xff\xfe\x00\x00") || zeros == "1000":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff") || zeros == "0001":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe") || zeros == "1010":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff") || zeros == "0101":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// inflater decompresses gzip within the limit on expansion.
type inflater struct {
	source           io.Reader
	stream           *gzip.Reader
	packed, unpacked tally
}

// tally counts the bytes written to it.
type tally int64

func (t *tally) Write(p []byte) (int, error) {
	*t += tally(len(p))
	return len(p), nil
}

func (z *inflater) Read(p []byte) (n int, err error) {
	if z.stream == nil {
		z.stream, err = gzip.NewReader(io.TeeReader(z.source, &z.packed))
	}
	if err == nil {
		n, err = z.stream.Read(p)
	}
	z.unpacked += tally(n)
	switch {
	case z.unpacked > freeExpansion+maxExpansion*z.packed:
		return 0, fault.Inputf("the gzip data expands past the limit of %d MiB plus %d times its size: if that is right, unpack it first",
			freeExpansion>>20, maxExpansion)
	case err != nil && !errors.Is(err, io.EOF):
		return 0, fault.Inputf("the gzip data is damaged or cut short (%w): fetch the file again", err)
	}
	return n, err
}
