// Package checkpoint keeps a long proof's progress in a folder, which several jobs may share.
//
//	proof.json                   what is being proved, and in how many shards
//	cuts/best.json               the best state that any shard of this engine has found
//	cuts/deal.json               how the open nodes were dealt to the shards
//	cuts/2-of-4/state            a shard's open nodes, with a checksum
//	cuts/2-of-4/steps.zst        its part of the certificate, of which the state knows the valid length
//	cuts/2-of-4/summary.json     its bound so far
//
// Every file but the steps is replaced at one stroke, so a process may be killed at any moment.
package checkpoint

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/textio"
)

const (
	// format must rise whenever an engine changes what it saves.
	format       = 2
	manifestName = "proof.json"
	// AllShards stands for the run that takes up every shard in turn, and joins them.
	AllShards = -1
)

// Manifest says what a folder is for.
type Manifest struct {
	Format  int    `json:"format"`
	Problem string `json:"problem"` // a digest of its whole weights
	Shards  int    `json:"shards"`
	Steps   bool   `json:"steps"` // the steps of a certificate are kept

	// A value v in whole weights is an energy of −v·Unit − Offset, to within Error.
	Unit   float64 `json:"unit"`
	Offset float64 `json:"offset"`
	Error  float64 `json:"error"`
}

// Folder is a checkpoint, as one process uses it.
type Folder struct {
	Manifest
	Dir   string
	Shard int // from 0, or AllShards

	Interval      time.Duration // between two saves
	NodesPerShard int           // that are dealt out; more even out the shards' work, but every shard must make them all
}

// Open creates a folder or takes it up again, for one shard of want.Shards.
// For AllShards, the folder's own number of shards counts, and a new folder has one.
func Open(dir string, want Manifest, shard int) (*Folder, error) {
	f, err := Read(dir)
	if errors.Is(err, fs.ErrNotExist) {
		want.Format, want.Shards = format, max(want.Shards, 1)
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return nil, fault.Inputf("cannot make the checkpoint folder: %w", err)
		}
		f, err = &Folder{Manifest: want, Dir: dir}, writeJSON(filepath.Join(dir, manifestName), want)
	}
	switch {
	case err != nil:
		return nil, err
	case f.Problem != want.Problem:
		return nil, fault.Inputf("%s holds the proof of another model: use another folder", dir)
	case shard != AllShards && f.Shards != want.Shards:
		return nil, fault.Inputf("the number of shards of the proof in %s is %d, not %d: keep to that, or use another folder", dir, f.Shards, want.Shards)
	case want.Steps && !f.Steps:
		return nil, fault.Inputf("the proof in %s was begun without a certificate: go on without one, or use another folder", dir)
	case !want.Steps && f.Steps:
		return nil, fault.Inputf("the proof in %s was begun with a certificate: ask for it again, or use another folder", dir)
	}
	f.Shard, f.Interval, f.NodesPerShard = shard, 20*time.Second, 16
	return f, nil
}

// Read opens a folder only to look at it. The error matches fs.ErrNotExist if it holds no checkpoint.
func Read(dir string) (*Folder, error) {
	f := &Folder{Dir: dir, Shard: AllShards}
	switch err := readJSON(filepath.Join(dir, manifestName), &f.Manifest); {
	case err != nil:
		return nil, err
	case f.Format != format:
		return nil, fault.Inputf("the checkpoint in %s has format %d, and this release knows format %d: "+
			"finish the proof with the release that began it, or use another folder", dir, f.Format, format)
	case f.Shards < 1 || f.Shards > MostShards:
		return nil, fault.Inputf("%s is damaged: it names %d shards", filepath.Join(dir, manifestName), f.Shards)
	}
	return f, nil
}

// MostShards is the most jobs that may share a proof.
const MostShards = 1 << 16

// Summary is what a shard has reached. Until the nodes are dealt, every shard works on the whole problem.
type Summary struct {
	Dealt bool      `json:"dealt"`
	Value int64     `json:"value"`
	Upper int64     `json:"upper"` // of its own nodes, or Value if that is more
	Nodes int       `json:"nodes"` // that it has finished
	Open  int       `json:"open"`
	Saved time.Time `json:"saved"`
}

// Deal records how the open nodes were divided. Every shard works it out for itself, and must agree.
type Deal struct {
	Digest string  `json:"digest"`
	Uppers []int64 `json:"uppers"` // the bound of each shard's nodes at that time
}

// Progress is what all shards of an engine have reached.
type Progress struct {
	Engine       string
	Value, Upper int64
	Shards       []*Summary // nil for one that has saved nothing
}

// Engines lists the engines that have worked in the folder.
func (f *Folder) Engines() (names []string) {
	listing, _ := os.ReadDir(f.Dir) // the manifest has just been read from it
	for _, item := range listing {
		if shards, _ := fs.Glob(os.DirFS(f.Dir), item.Name()+"/*-of-*/"+summaryName); len(shards) > 0 {
			names = append(names, item.Name())
		}
	}
	return names
}

// Progress reads the summaries of an engine that has saved at least one.
func (f *Folder) Progress(engine string) (Progress, error) {
	const none = 1 << 62
	p, deal := Progress{engine, -none, none, make([]*Summary, f.Shards)}, Deal{}
	for shard := range p.Shards {
		if err := readIfPresent(filepath.Join(f.shardDir(engine, shard), summaryName), &p.Shards[shard]); err != nil {
			return p, err
		}
	}
	if err := readIfPresent(filepath.Join(f.Dir, engine, dealName), &deal); err != nil {
		return p, err
	}
	dealt := int64(-none) // the greatest bound of the shards' parts
	for shard, s := range p.Shards {
		part := int64(none)
		if shard < len(deal.Uppers) {
			part = deal.Uppers[shard]
		}
		if s != nil && s.Dealt {
			p.Value, part = max(p.Value, s.Value), s.Upper
		} else if s != nil {
			p.Value, p.Upper = max(p.Value, s.Value), min(p.Upper, s.Upper)
		}
		dealt = max(dealt, part)
	}
	p.Upper = max(min(p.Upper, dealt), p.Value)
	return p, nil
}

func (f *Folder) shardDir(engine string, shard int) string {
	return filepath.Join(f.Dir, engine, fmt.Sprintf("%d-of-%d", shard, f.Shards))
}

func readJSON[T any](path string, value *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return fault.Inputf("cannot read the checkpoint: %w", err)
	}
	if err := json.Unmarshal(data, value); err != nil {
		return fault.Inputf("%s is damaged: %w", path, err)
	}
	return nil
}

func readIfPresent[T any](path string, value *T) error {
	if err := readJSON(path, value); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func writeJSON[T any](path string, value T) error {
	data, err := json.Marshal(value)
	return textio.WriteFile(path, func(w io.Writer) error {
		_, failed := w.Write(append(data, '\n'))
		return cmp.Or(err, failed)
	})
}
