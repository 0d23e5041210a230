package textio

import (
	"bufio"
	"compress/gzip"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spinglass/spinglass/internal/fault"
)

// WriteFile gives path the content that write produces, gzipped if the name ends
// in ".gz". The file changes at one stroke, or on an error not at all. A file
// that is replaced keeps its permissions, and a link to it stays a link.
func WriteFile(path string, write func(io.Writer) error) error {
	compress := strings.EqualFold(filepath.Ext(path), ".gz")
	old, err := os.Stat(path)
	exists, target := err == nil, path
	if exists {
		if old.IsDir() {
			return fault.Inputf("cannot write %s: it is a folder; name a file", path)
		}
		// Opening respects write protection, which renaming would not.
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return pathFault("write", path, err)
		}
		if !old.Mode().IsRegular() || isOutputStream(old) { // which cannot be replaced
			return errors.Join(stream(file, compress, write), file.Close())
		}
		target, err = filepath.EvalSymlinks(path)
		if err = errors.Join(err, file.Close()); err != nil {
			return pathFault("write", path, err)
		}
	}
	draftPath := filepath.Join(filepath.Dir(target), ".spinglass-"+rand.Text())
	draft, err := os.OpenFile(draftPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return pathFault("write", path, err)
	}
	if exists {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err = stream(draft, compress, write); err == nil {
		err = draft.Sync()
	}
	if err = errors.Join(err, draft.Close()); err == nil {
		err = os.Rename(draftPath, target)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("%s is not written: %w", path, err), os.Remove(draftPath))
	}
	return nil
}

// isOutputStream reports whether standard output or error is redirected to the file.
func isOutputStream(file os.FileInfo) bool {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(info, file) {
			return true
		}
	}
	return false
}

func stream(file io.Writer, compress bool, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(file, 64<<10)
	var err error
	if compress {
		packer := gzip.NewWriter(out)
		if err = write(packer); err == nil {
			err = packer.Close()
		}
	} else {
		err = write(out)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}
