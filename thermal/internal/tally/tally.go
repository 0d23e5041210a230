// Package tally averages what is measured on pairs of replicas, along several chains at once.
//
// A chain's measurements fall into consecutive batches. Errors come from the spread of the
// batches' means and their autocorrelation, so they hold while a batch outlasts the chain's memory,
// and [Estimate.Span] tells when it does not.
package tally

import (
	"math"
	"math/bits"
)

// Quantity is something that is averaged.
type Quantity int

// The quantities. Energy and Heat are per spin.
const (
	Energy Quantity = iota
	Heat
	M1
	AbsM
	M2
	M4
	Q1
	Q2
	Q4
	Link
	Wave   // |q(k)|² at the longest wavelength
	Memory // by how much q² with a replica's own past exceeds that with the other's
	Quantities
)

const (
	// Batches is the most that a chain is cut into.
	Batches = 32
	// Bins divide the overlap's range evenly.
	Bins = 40
)

// Grid places the sites along the directions that wrap around.
type Grid struct {
	Side        int
	Coordinates [][]int32 // by direction and site; none if the lattice is not periodic
}

// Phases returns the cosine and sine of 2πx/Side, rounded so that all processors agree on them.
func (g Grid) Phases() [][2]float64 {
	const fine = 1 << 36
	phases := make([][2]float64, g.Side)
	for x := range phases {
		sin, cos := math.Sincos(2 * math.Pi * float64(x) / float64(g.Side))
		phases[x] = [2]float64{math.Round(cos*fine) / fine, math.Round(sin*fine) / fine}
	}
	return phases
}

// Reading is one measurement of every chain. All are sums over sites or bonds.
type Reading struct {
	Energy        [2][]float64 // of each replica, in units of the temperature
	Magnetisation [2][]float64
	Overlap, Link []float64
	Wave          []float64 // the square of a sum
	Memory        []float64 // a difference of such squares
}

// NewReading returns a reading of zeros.
func NewReading(chains int) *Reading {
	list := func() []float64 { return make([]float64, chains) }
	return &Reading{[2][]float64{list(), list()}, [2][]float64{list(), list()}, list(), list(), list(), list()}
}

// Size is what a chain's sums run over.
type Size struct {
	Sites, Bonds int
	Flip         float64 // the most by which one spin changes the energy
}

// Tally holds the measurements at one temperature. Its fields are exported for checkpoints.
type Tally struct {
	Sizes          []Size  // by chain
	Temperature    float64 // if energies are read
	Planned, Taken int
	Counts         [Batches]int
	Sums           []float64 // by batch, chain and quantity
	Overlaps       []uint32  // by chain and bin
}

// Reset empties t for a number of readings.
func (t *Tally) Reset(sizes []Size, temperature float64, readings int) {
	chains := len(sizes)
	*t = Tally{
		Sizes:       sizes,
		Temperature: temperature,
		Planned:     readings,
		Sums:        append(t.Sums[:0], make([]float64, min(Batches, readings)*chains*int(Quantities))...),
		Overlaps:    append(t.Overlaps[:0], make([]uint32, chains*Bins)...),
	}
}

// Bytes returns the memory of a tally.
func Bytes(chains int) float64 { return float64(chains) * (8*Batches*float64(Quantities) + 4*Bins) }

func (t *Tally) batches() int { return min(Batches, t.Planned) }
func (t *Tally) batch() int   { return t.Taken * t.batches() / t.Planned }

// StartsBatch reports whether the next reading is the first of its batch.
func (t *Tally) StartsBatch() bool { return t.Counts[t.batch()] == 0 }

// Add takes a reading.
func (t *Tally) Add(r *Reading) {
	sums := t.Sums[t.batch()*len(t.Sizes)*int(Quantities):]
	t.Counts[t.batch()]++
	t.Taken++
	// Each of the overlap's N + 1 values is spread over an equal part of the range, so that
	// bins do not beat against them. Multiples of the golden ratio fill a part evenly.
	_, within := math.Modf(float64(t.Taken) * math.Phi)
	for c, size := range t.Sizes {
		s := (*[Quantities]float64)(sums[c*int(Quantities):])
		sites := float64(size.Sites)
		share := 1 / max(sites, 1)
		// The replicas' difference gives the variance without the bias of subtracting a mean.
		gap := r.Energy[0][c] - r.Energy[1][c]
		s[Energy] += float64((r.Energy[0][c] + r.Energy[1][c]) * share * 0.5)
		s[Heat] += float64(gap * gap * share * 0.5)
		a, b := float64(r.Magnetisation[0][c]*share), float64(r.Magnetisation[1][c]*share)
		a2, b2 := float64(a*a), float64(b*b)
		s[M1] += (a + b) * 0.5
		s[AbsM] += (math.Abs(a) + math.Abs(b)) * 0.5
		s[M2] += (a2 + b2) * 0.5
		s[M4] += (float64(a2*a2) + float64(b2*b2)) * 0.5
		q := float64(r.Overlap[c] * share)
		q2 := float64(q * q)
		s[Q1] += q
		s[Q2] += q2
		s[Q4] += float64(q2 * q2)
		s[Link] += r.Link[c] / float64(max(size.Bonds, 1))
		s[Wave] += float64(r.Wave[c] * share * share)
		s[Memory] += float64(r.Memory[c] * share * share)
		alike := (sites + r.Overlap[c]) * 0.5
		t.Overlaps[c*Bins+min(int((alike+within)*Bins/(sites+1)), Bins-1)]++
	}
}

// Estimate is a mean with its standard error.
type Estimate struct {
	Mean, Err float64
	Span      float64 // the number of batches that count as one independent measurement
}

// Estimate averages a quantity over the chains from first up to end, which must simulate one model.
// Deviations are from the mean of them all, so chains that disagree have a long span and a large error.
func (t *Tally) Estimate(q Quantity, first, end int) Estimate {
	batches, chains := t.batches(), len(t.Sizes)
	var room [8 * Batches]float64
	means, mean := room[:0], 0.0
	for c := first; c < end; c++ {
		for b := range batches {
			means = append(means, t.Sums[(b*chains+c)*int(Quantities)+int(q)]/float64(t.Counts[b]))
			mean += means[len(means)-1] - means[0]
		}
	}
	count := float64(len(means))
	mean = means[0] + mean/count
	covariance := func(lag int) (sum float64) {
		for start := 0; start < len(means); start += batches {
			for i := start + lag; i < start+batches; i++ {
				sum += float64((means[i] - mean) * (means[i-lag] - mean))
			}
		}
		return sum
	}
	squares, span := covariance(0), 1.0
	for lag := 1; lag < batches; lag++ {
		next := covariance(lag)
		if next <= 0 {
			break
		}
		span += 2 * next / squares
	}
	spread := math.Sqrt(squares / count * span / max(count-span, 0))
	return Estimate{mean, max(spread, t.unseen(q, mean, t.Sizes[first], t.Taken*(end-first))), span}
}

// unseen returns about how far an event that is too rare for so many readings could shift a mean.
// No error is less, even if all readings are equal.
func (t *Tally) unseen(q Quantity, mean float64, size Size, readings int) float64 {
	share := 1 / float64(max(size.Sites, 1))
	// What such an excitation costs, in units of the temperature. Where it is hot, no spin has one so dear.
	cost := min(math.Ln2*float64(bits.Len(uint(readings))), size.Flip/t.Temperature)
	jump := math.Abs(mean) + share
	switch q {
	case Energy:
		jump = cost * share
	case Heat:
		jump = cost * cost * share
	}
	return jump / float64(readings)
}

// Density returns the overlap's distribution over those chains.
func (t *Tally) Density(first, end int, symmetric bool) []float64 {
	density := make([]float64, Bins)
	for c := first; c < end; c++ {
		counts := t.Overlaps[c*Bins:][:Bins]
		for bin, count := range counts {
			mirror := count
			if symmetric {
				mirror = counts[Bins-1-bin]
			}
			density[bin] += float64(count) + float64(mirror)
		}
	}
	for bin := range density {
		density[bin] *= Bins / (4 * float64(t.Taken*(end-first)))
	}
	return density
}
