package textio

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/spinglass/spinglass/internal/fault"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func packed(tb testing.TB, text string) string { return packedAs(tb, ".gz", text) }

func writing(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func TestEveryEncodingAndLineEndGivesTheSameText(t *testing.T) {
	want := strings.Repeat("kind: ±J – café\n\n1 2\n", 700) // longer than the first buffers
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, ending := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			saved, err := e.NewEncoder().String(strings.TrimSuffix(strings.ReplaceAll(want, "\n", ending), ending))
			must(t, err)
			for _, file := range []string{saved, packed(t, saved)} {
				if got, err := ReadAll(strings.NewReader(file), 1<<20); err != nil || string(got) != want {
					t.Errorf("%v with %q: got %.40q, %v", e, ending, got, err)
				}
			}
		}
	}
}

func TestALineEndMaySpanTwoReads(t *testing.T) {
	for length := firstBuffer - 5; length <= firstBuffer; length++ {
		for _, ending := range []string{"\r\n", "\r\r\n"} {
			line := strings.Repeat("x", length)
			if got, err := ReadAll(strings.NewReader(line+ending+"y"), 1<<20); err != nil || string(got) != line+"\ny\n" {
				t.Errorf("%q after %d bytes: got %q, %v", ending, length, got[length:], err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	whole := packed(t, strings.Repeat("1 2 3\n", 1000))
	for file, want := range map[string]string{
		whole[:len(whole)-1]:               "cut short",
		whole[:len(whole)-5] + "wrong":     "damaged",
		whole[:5]:                          "cut short",
		packed(t, whole):                   "gzip inside gzip",
		"PK\x03\x04":                       "zip archive",
		"1 2 3\n4 5\x00":                   "line 2 holds a zero byte",
		strings.Repeat("x", MaxLine+1):     "line 1 is longer than the limit",
		strings.Repeat("123456\n", 20_000): "longer than the limit of 100000 bytes",
	} {
		if _, err := ReadAll(strings.NewReader(file), 100_000); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %s", file, err, want)
		}
	}
}

func TestWriteFileIsAllOrNothing(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	failure := errors.New("disk full")
	err := WriteFile(path, func(w io.Writer) error { return errors.Join(writing(strings.Repeat("new", 1<<16))(w), failure) })
	kept, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(dir); !errors.Is(err, failure) || string(kept) != "old" || len(files) != 1 {
		t.Errorf("got %v, %.10q and %v", err, kept, files)
	}
	for _, bad := range []string{dir, filepath.Join(dir, "missing", "out")} {
		if err := WriteFile(bad, writing("new")); !errors.Is(err, fault.ErrInput) {
			t.Errorf("%s: got %v", bad, err)
		}
	}
}

func TestWriteFileKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs links and Unix permissions")
	}
	dir := t.TempDir()
	path, link := filepath.Join(dir, "out"), filepath.Join(dir, "link.gz")
	must(t, errors.Join(os.WriteFile(path, nil, 0o600), os.Symlink(path, link)))
	must(t, WriteFile(link, writing("new")))
	info, err := os.Stat(path)
	must(t, err)
	data, err := os.ReadFile(path)
	must(t, err)
	unpacker, err := gzip.NewReader(bytes.NewReader(data))
	must(t, err)
	if text, err := io.ReadAll(unpacker); err != nil || string(text) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("got %q, %v, mode %v", text, err, info.Mode())
	}
}

func FuzzReadAll(f *testing.F) {
	for _, seed := range append(everyPacking(f), "a\r\nb\r\r\nc\r", "\xff\xfea\x00\n\x00", "\x00\x00\xfe\xff\x00\x00\x00a", "caf\xe9\x1a") {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file string) {
		text, err := ReadAll(strings.NewReader(file), 1<<20)
		if err != nil && !errors.Is(err, fault.ErrInput) || !bytes.Equal(text, bytes.ToValidUTF8(text, nil)) || bytes.ContainsAny(text, "\r\x00") {
			t.Errorf("got %q, %v", text, err)
		}
	})
}
