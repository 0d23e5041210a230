package cuts

import "github.com/spinglass/spinglass/groundstate/internal/search"

// The relaxation works in fixed point, so it is the same on every platform. A product of spins x runs
// from −half to half. A literal with the sign σ has the length half − σ·x, which is zero if
// it holds and one if it is broken. A cut is violated if its lengths add up to less than the literals that must break.
const (
	half = 1 << 20
	one  = 2 * half
	// longestCut keeps the sum of a cut's lengths within an int32.
	longestCut = 1000
	// heaviest limits a bond's pull, so that it leaves room for the multipliers.
	heaviest = 256 * half
	// pullOfMean is the pull of a bond of mean weight. With a greater one x converges sooner, and with a smaller one the multipliers do.
	pullOfMean = 5 * half
	// An ascent makes so many passes between two searches for cuts, or twice as many if those take long.
	ascentSteps = 24
	// Most cuts without a multiplier stay so. After its first passes, an ascent looks at them only now and then.
	firstPasses, fullPassEvery = 2, 6
)

// dualAscent improves the multipliers by a proximal method, with Hildreth's row-action steps.
//
// It holds the relaxation's solution x = clip(centre + pull − Σ λ·σ), where a bond's pull is its weight in the
// multipliers' unit. Each cut in turn changes its λ by the amount that would make the cut tight. After every pass the
// centre moves to x. The centre is what smooths the problem: without it, changing one λ at a time would stall.
type dualAscent struct {
	length []int32 // by literal, before clipping
	centre []int32 // by bond

	centreSum, multiplierSum []int64
}

// shares[k] is 2¹⁶/k.
var shares = func() (s [2048]int32) {
	for k := 1; k < len(s); k++ {
		s[k] = 1 << 16 / int32(k)
	}
	return s
}()

func clip(x int32) int32 { return min(max(x, -half), half) }

// x returns a bond's product of spins before clipping. Beyond ±half, it tells how firmly the bond is held.
func (a *dualAscent) x(e int) int32 { return half - a.length[2*e] }

// load starts from the centre and from the multipliers that c has just weighed.
func (a *dualAscent) load(c *exactBound) {
	most := heaviest * c.unit
	length, perUnit := search.Resized(&a.length, 2*len(a.centre)), 1/float64(c.unit)
	for e, r := range c.reduced {
		x := a.centre[e] + int32(float64(min(max(r, -most), most))*perUnit)
		length[2*e], length[2*e+1] = half-x, half+x
	}
}

// passGo visits the cuts from first up to last, and skips those whose multipliers are below least.
// A cut shares its step among the literals that are not clipped.
func (a *dualAscent) passGo(r *pool, first, last int, least int32) {
	length, start := a.length, r.start(first)
	multipliers := r.multiplier[first:last]
	for i, h := range r.heads[first:last] {
		cut := r.literals[start:h.end]
		start = h.end
		if multipliers[i] < least {
			continue
		}
		var sum int32
		free := uint32(h.need)
		for _, literal := range cut {
			l := length[literal]
			sum += min(max(l, 0), one)
			free += uint32((uint64(uint32(l)) - (one + 1)) >> 63)
		}
		step := max(int32(int64(one*int32(h.need)-sum)*int64(shares[free%2048]*int32(h.pace))>>24), -multipliers[i])
		if step == 0 {
			continue
		}
		multipliers[i] += step
		for _, literal := range cut {
			length[literal] += step
			length[literal^1] -= step
		}
	}
}

// recentre moves the centre to x, and three eighths further. Much more would not converge.
func (a *dualAscent) recentre() {
	length := a.length[:2*len(a.centre)]
	for e, centre := range a.centre {
		move := clip(half-length[2*e]) - centre
		move += 3 * move >> 3
		a.centre[e] += move
		length[2*e] -= move
		length[2*e+1] += move
	}
}

// addSample adds a point of the ascent to a sum.
func addSample(sum []int64, sample []int32) {
	sum = sum[:len(sample)]
	for i, x := range sample {
		sum[i] += int64(x)
	}
}

// setMean replaces a point by the mean of so many samples.
func setMean(point []int32, sum []int64, samples int) {
	share := 1 / float64(samples)
	for i := range point {
		point[i] = int32(float64(sum[i]) * share)
	}
}

// ascend improves the multipliers of the cuts that there are. Call updateBound afterwards, to reload the ascent.
//
// The points along the way circle about the optimum, so their mean is nearer than any. It takes in every point of
// the last two thirds, and an even number of them: some x swing back and forth with each pass, and that must cancel.
func (w *worker) ascend() {
	a, r, steps := &w.ascent, &w.pool, ascentSteps
	if w.manyCliques {
		steps *= 2
	}
	samples := 2 * steps / 3
	search.Zeroed(&a.centreSum, len(a.centre))
	search.Zeroed(&a.multiplierSum, r.count())
	for step := range steps {
		if w.stopped() {
			return
		}
		w.pass(step < firstPasses || step%fullPassEvery == 0)
		a.recentre()
		if step >= steps-samples {
			addSample(a.centreSum, a.centre)
			addSample(a.multiplierSum, r.multiplier)
		}
	}
	setMean(a.centre, a.centreSum, samples)
	setMean(r.multiplier, a.multiplierSum, samples)
	for i, multiplier := range r.multiplier {
		r.setTotal(i, r.total(i))
		r.heads[i].idle++
		if multiplier > 0 {
			r.heads[i].idle = 0
			w.work += workPerPush * int64(steps*len(r.cut(i))) / 4
		}
	}
}

// pass visits every cut, or only those that have a multiplier.
func (w *worker) pass(full bool) {
	a, r, least := &w.ascent, &w.pool, int32(1)
	w.work += workPerStep * int64(len(a.centre)+2*r.count()) / 4
	if full {
		least = 0
		w.work += workPerLook * int64(len(r.literals)) / 4
	}
	threads := min(w.threads, 1+len(r.literals)/literalsPerThread)
	for _, starts := range w.arranger.phases() {
		if threads == 1 || len(starts) == 1 {
			a.pass(r, int(starts[0]), int(starts[len(starts)-1]), least)
			continue
		}
		search.Each(w.ctx, threads, len(starts)-1, func(_, i int) { a.pass(r, int(starts[i]), int(starts[i+1]), least) })
	}
}

// literalsPerThread is the least that a pass must have for each thread that it wakes.
const literalsPerThread = 40_000
