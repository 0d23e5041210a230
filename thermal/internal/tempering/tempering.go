// Package tempering simulates several models at once, by parallel tempering with two replicas.
//
// Each model has a lane. A spin of all lanes is one vector, of 8 floats or, for couplings of one
// size on one graph, of 256 bits. All lanes of a rung share its temperature, and a swap is a masked
// exchange. Each word of a vector has its own random numbers, as has each replica and rung: so real
// lanes are independent, and packed ones are unless their numbers are equal modulo 8.
//
// Time falls into bins that double in length, and the last gives the averages. A run is a function
// of its models, ladder and seed, whatever the threads, the processor and the interruptions.
package tempering

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/spinglass/spinglass/internal/rng"
	"github.com/spinglass/spinglass/thermal/internal/tally"
)

// Config describes a run.
type Config struct {
	Ladder []float64 // rising
	Seed   uint64
	Sweeps int  // at most
	Auto   bool // stop at the end of an earlier bin if the checks pass
	Pooled bool // all lanes hold one model, and make one sample
}

// Host is what a run needs of its caller. It has no bearing on the result.
type Host struct {
	Threads  int
	Progress func(done float64)
	Resume   []byte
	Due      func() bool
	Save     func(state []byte) error // nil for no checkpoints
}

// rung is the replicas at one temperature. Exported fields go into checkpoints.
type rung struct {
	Spins    []site
	Past     []site    // the spins a batch ago, on rungs from the top up
	Memory   []float64 // what they gave when this batch began
	Random   generator
	Headings [2][]uint8
	Swaps    []uint32 // with the next rung, in this bin
	Tally    tally.Tally
	History  [][]Epoch // by sample

	temperature float64
	limits      []limit
	energies    [2][]float64
}

// state is all that changes.
type state struct {
	Done   int // sweeps
	Rounds int // of swaps, in this bin
	Trips  []uint32
	Rungs  []rung
}

// Simulation is a run, under way or ended.
type Simulation struct {
	*System
	Config
	state
	top     int // the first rung that is hot, or else the last
	workers []worker
}

// New prepares a run from random spins.
func New(system *System, c Config) *Simulation {
	s := &Simulation{System: system, Config: c}
	lanes := len(s.sizes)
	s.Trips, s.Rungs = make([]uint32, lanes), make([]rung, len(c.Ladder))
	for s.top < len(c.Ladder)-1 && c.Ladder[s.top] < s.Hot {
		s.top++
	}
	up, turn := s.up()
	for i, temperature := range c.Ladder {
		r, random := &s.Rungs[i], rng.New(c.Seed, "tempering", uint64(i))
		*r = rung{
			Spins: make([]site, s.sites+1), Memory: make([]float64, lanes), Swaps: make([]uint32, lanes),
			History: make([][]Epoch, s.Samples()), temperature: temperature, limits: s.limitsAt(temperature),
		}
		for word := range Words {
			for k := range r.Random {
				r.Random[k][word] = uint32(random.Uint64())
			}
		}
		for replica := range 2 {
			r.Headings[replica], r.energies[replica] = make([]uint8, lanes), make([]float64, lanes)
			for word := range Words {
				for v := range s.sites {
					r.Spins[v][replica][word] = up ^ uint32(random.Uint64())&turn
				}
				r.Spins[s.sites][replica][word] = up
			}
		}
		if i >= s.top {
			r.Past = slices.Clone(r.Spins)
		}
	}
	return s
}

// Samples returns the number of results.
func (s *Simulation) Samples() int {
	if s.Pooled {
		return 1
	}
	return len(s.sizes)
}

// LanesOf returns the lanes that simulate a sample, from first up to end.
func (s *Simulation) LanesOf(sample int) (first, end int) {
	if s.Pooled {
		return 0, len(s.sizes)
	}
	return sample, sample + 1
}

const (
	// An automatic run makes at least leastSweeps, and is expected to make usualSweeps.
	leastSweeps = 1 << 10
	usualSweeps = 1 << 14

	epochs = 6 // the bins that are measured and kept
)

// Cost estimates the seconds of one core for a run on models of a size, and its memory.
func Cost(packed bool, sites, bonds int, c Config) (seconds, bytes float64) {
	sweeps, rungs, links := float64(c.Sweeps), float64(len(c.Ladder)), float64(2*bonds+3*sites)
	if c.Auto {
		sweeps = min(sweeps, usualSweeps)
	}
	perSweep := 2.5e-9*float64(sites) + 0.5e-9*links + 30e-9
	if packed {
		perSweep = 1.5*perSweep + 300e-9
	}
	const siteBytes, linkBytes, checkpoints = 64, 160, 3 // a checkpoint is made and copied
	perRung := 2*siteBytes*float64(sites+1) + tally.Bytes(Lanes(packed))
	return sweeps * rungs * perSweep * fastest.slowness, checkpoints*rungs*perRung + linkBytes*links
}

// Run goes on to the end. If ctx ends first, it saves a checkpoint and returns ctx's error.
func (s *Simulation) Run(ctx context.Context, h Host) error { return s.run(ctx, h, fastest) }

func (s *Simulation) run(ctx context.Context, h Host, k kernels) error {
	const sitesForThreads = 2048 // over all rungs; a shorter round is over before a goroutine wakes
	s.restore(h.Resume)
	s.workers = []worker{newWorker(s.System, k)}
	for len(s.workers) < min(h.Threads, len(s.Rungs), len(s.Rungs)*s.sites/sitesForThreads) {
		s.workers = append(s.workers, newWorker(s.System, k))
	}
	shortest := s.Sweeps
	for s.Auto && shortest/2 >= leastSweeps {
		shortest /= 2
	}
	for {
		end := s.Sweeps
		for end/2 > s.Done {
			end /= 2
		}
		if err := s.runBin(ctx, h, end, shortest); err != nil {
			return err
		}
		if end == s.Sweeps || end >= shortest && s.settled() {
			h.Progress(1)
			return nil
		}
	}
}

// strides returns the sweeps between swaps and between measurements in the bin with some end. Both grow
// until they cost little beside the sweeps, while a bin that may be the last keeps many of each.
func strides(end, shortest int) (swap, measure int) {
	const rounds, readings, longestSwap, longestMeasure = 256, 128, 16, 64
	stride := func(end, count int) int { return 1 << (bits.Len(uint(max(end/2/count, 1))) - 1) }
	measure = min(stride(max(end, shortest), readings), stride(end, tally.Batches), longestMeasure)
	return min(stride(max(end, shortest), rounds), measure, longestSwap), measure
}

// runBin goes on to the end of a bin, in a run that makes at least so many sweeps.
func (s *Simulation) runBin(ctx context.Context, h Host, end, shortest int) error {
	swap, measure := strides(end, shortest)
	measured := end >= shortest>>(epochs-1)
	if s.Done == end/2 {
		s.openBin((end - s.Done + measure - 1) / measure)
	}
	for s.Done < end {
		err := ctx.Err()
		if h.Save != nil && (err != nil || h.Due()) {
			err = errors.Join(err, h.Save(s.checkpoint()))
		}
		if err != nil {
			return err
		}
		sweeps := (end-s.Done-1)%swap + 1
		s.Done += sweeps
		s.round(sweeps, measured && (end-s.Done)%measure == 0)
		if s.Auto && s.Sweeps > usualSweeps {
			h.Progress(float64(s.Done) / float64(s.Done+usualSweeps))
		} else {
			h.Progress(float64(s.Done) / float64(s.Sweeps))
		}
	}
	if measured {
		s.recordEpoch()
	}
	return nil
}

func (s *Simulation) openBin(readings int) {
	s.Rounds = 0
	clear(s.Trips)
	for i := range s.Rungs {
		clear(s.Rungs[i].Swaps)
		s.Rungs[i].Tally.Reset(s.sizes, s.Rungs[i].temperature, readings)
	}
	for i := range s.top {
		for _, headings := range s.Rungs[i].Headings {
			for lane := range headings {
				headings[lane] |= stale
			}
		}
	}
}

func (s *Simulation) round(sweeps int, measure bool) {
	work := func(k int) {
		w := &s.workers[k]
		for i := k; i < len(s.Rungs); i += len(s.workers) {
			r := &s.Rungs[i]
			for range sweeps {
				w.sweep(r)
			}
			if w.weigh(r); measure {
				w.measure(r)
			}
		}
	}
	var others sync.WaitGroup
	for k := 1; k < len(s.workers); k++ {
		others.Go(func() { work(k) })
	}
	work(0)
	others.Wait()
	s.swap()
}

// Estimate returns a sample's average of a quantity in the last bin.
func (s *Simulation) Estimate(rung, sample int, q tally.Quantity) tally.Estimate {
	r := &s.Rungs[rung]
	first, end := s.LanesOf(sample)
	e := r.Tally.Estimate(q, first, end)
	if q == tally.Energy {
		const rounding = 0x1p-23 // of the couplings
		e.Mean, e.Err = e.Mean*r.temperature, max(e.Err, rounding*math.Abs(e.Mean))*r.temperature
	}
	return e
}
