package cuts

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/spinglass/spinglass/groundstate/internal/bnb"
	"github.com/spinglass/spinglass/groundstate/internal/checkpoint"
	"github.com/spinglass/spinglass/groundstate/internal/prooflog"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/groundstate/internal/qptest"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/internal/testkit"
	"github.com/spinglass/spinglass/proof"
)

// certified solves with a certificate, which must prove exactly the result. It returns the text too.
func certified(ctx context.Context, t *testing.T, name string, p *qp.Problem, o Options) (bnb.Result, string) {
	t.Helper()
	var text bytes.Buffer
	o.Proof = prooflog.NewWriter(&text, p, big.NewRat(1, 1), false)
	r := Solve(ctx, p, o)
	_, err := o.Proof.Finish(r.Spins)
	testkit.Must(t, errors.Join(r.Err, err))
	claim, err := proof.Check(bytes.NewReader(text.Bytes()))
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if claim.Value != r.Value || claim.Bound != r.Upper {
		t.Fatalf("%s: the certificate says %d to %d, and the result %d to %d", name, claim.Value, claim.Bound, r.Value, r.Upper)
	}
	return r, text.String()
}

var models = flag.Int("models", 200, "how many models TestCertificatesVerify certifies")

func TestCertificatesVerify(t *testing.T) {
	count, uses := *models, map[string]int{}
	if testing.Short() {
		count = 60
	}
	for seed := range uint64(count) {
		p, random := smallProblem(t, seed), rng.New(seed, "certified")
		optimum := valueOf(p, bestState(t, p))
		o := Options{Seed: seed, Start: worstState(t, p), without: program | genetics}
		if p.M() < 44 {
			o.without = []helpers{allHelpers, allHelpers, rounding | genetics}[random.IntN(3)]
		}
		r, text := certified(t.Context(), t, fmt.Sprint("seed ", seed), p, o)
		if !r.Optimal || r.Value != optimum {
			t.Fatalf("seed %d: %d to %d; the optimum is %d", seed, r.Value, r.Upper, optimum)
		}
		for line := range strings.Lines(text) {
			uses[strings.Fields(line)[0]]++
		}
		o.Work = 1 + int64(random.Float64()*float64(r.Work))
		r, _ = certified(t.Context(), t, fmt.Sprint("stopped, seed ", seed), p, o)
		check(t, fmt.Sprint("stopped, seed ", seed), p, r, optimum)
	}
	t.Log(uses)
	for step := range strings.FieldsSeq("branch close dominant cycle clique bound fix eliminate") {
		if uses[step] < count/20 {
			t.Errorf("%d models used the step %s only %d times", count, step, uses[step])
		}
	}
}

func TestCertificateHoldsWhereverInterrupted(t *testing.T) {
	for seed := range uint64(4) {
		p := qptest.Problem(t, "complete size=18", []string{"gaussian", "pmj"}[seed%2], seed).Rounded()
		for looks, proved := int(seed), false; !proved; looks += 1 + looks/2 {
			r, _ := certified(&impatient{context.Background(), looks}, t, fmt.Sprint("seed ", seed, " after ", looks), p, Options{without: program | genetics})
			proved = r.Optimal
		}
	}
}

// branchy returns a problem that takes a few hundred cheap nodes with its options, and its optimum.
func branchy(t *testing.T) (*qp.Problem, Options, int64) {
	p := qptest.Problem(t, "complete size=23", "gaussian", 3).Rounded()
	return p, Options{Start: worstState(t, p), without: allHelpers | cliques}, valueOf(p, bestState(t, p))
}

func TestAFullMemorySlowsAProof(t *testing.T) {
	p, o, optimum := branchy(t)
	ample := Solve(t.Context(), p, o)
	o.stored = 1
	r, _ := certified(t.Context(), t, "no memory", p, o)
	if !r.Optimal || r.Value != optimum || r.Work == ample.Work {
		t.Errorf("%d to %d after %d nodes, and %d with ample memory; the optimum is %d", r.Value, r.Upper, r.Nodes, ample.Nodes, optimum)
	}
}

func openFolder(t *testing.T, dir string, shard, shards int) *checkpoint.Folder {
	folder, err := checkpoint.Open(dir, checkpoint.Manifest{Shards: shards, Steps: true}, shard)
	testkit.Must(t, err)
	folder.NodesPerShard = 2
	return folder
}

// A copy of a folder is what a kill at that moment would leave.
func TestAKilledProofGoesOnAsItWouldHave(t *testing.T) {
	p, o, _ := branchy(t)
	dir, reports := t.TempDir(), 0
	var copies []string
	o.Threads, o.Checkpoint = 2, openFolder(t, dir, checkpoint.AllShards, 1)
	folder := o.Checkpoint
	o.Progress = func(_, _ int64, _ float64) {
		reports++
		if folder.Interval == 0 { // the tree reports just before it saves, and so after the save before
			copies = append(copies, t.TempDir())
			testkit.Must(t, os.CopyFS(copies[len(copies)-1], os.DirFS(dir)))
		}
		folder.Interval = time.Hour
		if reports == 6 || reports == 7 || reports%40 < 2 {
			folder.Interval = 0
		}
	}
	whole, wholeText := certified(t.Context(), t, "whole", p, o)
	if len(copies) < 6 {
		t.Fatalf("only %d copies in %d nodes", len(copies), whole.Nodes)
	}
	for i, dir := range []string{copies[1], copies[3], copies[len(copies)-1], dir} {
		o.Threads, o.Progress, o.Checkpoint = 1, nil, openFolder(t, dir, checkpoint.AllShards, 1)
		if r, text := certified(t.Context(), t, fmt.Sprint("copy ", i), p, o); !reflect.DeepEqual(r, whole) || text != wholeText {
			t.Errorf("copy %d goes on to %+v, and not %+v", i, r, whole)
		}
	}
}

func TestShardsJoinIntoOneCertificate(t *testing.T) {
	const shards = 3
	p, dir := qptest.Problem(t, "complete size=29", "pmj", 1), t.TempDir()
	o := Options{Start: bestState(t, p), without: allHelpers | cliques} // so every node that is dealt must be visited
	optimum := valueOf(p, o.Start)
	run := func(shard int, work int64) bnb.Result {
		o.Work, o.Checkpoint = work, openFolder(t, dir, shard, shards)
		if shard == checkpoint.AllShards {
			r, _ := certified(t.Context(), t, "joined", p, o)
			return r
		}
		o.Proof = prooflog.NewWriter(io.Discard, p, big.NewRat(1, 1), false)
		r := Solve(t.Context(), p, o)
		testkit.Must(t, r.Err)
		return r
	}
	check(t, "before the deal", p, run(0, 1e5), optimum)
	last := run(shards-1, 0)
	check(t, "one shard", p, last, optimum)
	if last.Stop != bnb.EndOfShard {
		t.Fatalf("one shard stopped for reason %d", last.Stop)
	}
	run(0, 0)
	partial := run(checkpoint.AllShards, 1e5) // the middle one cannot reach the deal
	check(t, "joined without a shard", p, partial, optimum)
	if partial.Optimal {
		t.Errorf("two shards of three have proved the optimum: %+v", partial)
	}
	progress, err := o.Checkpoint.Progress("cuts")
	testkit.Must(t, err)
	if progress.Upper > partial.Upper || progress.Upper < optimum {
		t.Errorf("the folder says %d, the certificate %d, and the optimum is %d", progress.Upper, partial.Upper, optimum)
	}
	if r := run(checkpoint.AllShards, 0); !r.Optimal || r.Value != optimum {
		t.Errorf("joined: %d to %d; the optimum is %d", r.Value, r.Upper, optimum)
	}
}

func TestShardsThatDisagreeAreRefused(t *testing.T) {
	p, o, _ := branchy(t)
	dir := t.TempDir()
	o.Checkpoint = openFolder(t, dir, 0, 2)
	testkit.Must(t, Solve(t.Context(), p, o).Err)
	o.Checkpoint, o.Start = openFolder(t, dir, 1, 2), nil
	if r := Solve(t.Context(), p, o); !errors.Is(r.Err, fault.ErrInput) || r.Stop != bnb.Failed {
		t.Errorf("stopped for reason %d, with the error %v", r.Stop, r.Err)
	}
}

func TestADamagedCheckpointIsRefused(t *testing.T) {
	p, o, _ := branchy(t)
	for _, name := range []string{"state", "steps.zst"} {
		dir := t.TempDir()
		o.Work, o.Checkpoint = 5e6, openFolder(t, dir, checkpoint.AllShards, 1)
		testkit.Must(t, Solve(t.Context(), p, o).Err)
		testkit.Must(t, os.Truncate(filepath.Join(dir, "cuts", "0-of-1", name), 5))
		if r := Solve(t.Context(), p, o); r.Err == nil || !strings.Contains(r.Err.Error(), name+" is damaged") || r.Optimal {
			t.Errorf("%s: the error is %v", name, r.Err)
		}
	}
}
