package cuts

import (
	"context"

	"github.com/spinglass/spinglass/groundstate/internal/search"
)

// lanes is how many relaxations a probe runs side by side. They share their rows, so vectors serve.
const lanes = 16

type vector [lanes]int32

// prober runs the ascent for several literals at once, each imposed in its own lane.
type prober struct {
	x, centre  []vector // by bond; x before clipping
	multiplier []vector // by row
	means      [3][]vector
	literals   []int32
	levels     [lanes]float64 // where the lanes ended
	shove      vector         // what was added to the pull of each lane's bond
}

// load copies the ascent into every lane, and imposes the literals by an overwhelming pull.
func (p *prober) load(a *ascent, r *rows, literals []int32) {
	search.Resized(&p.x, len(a.centre))
	search.Resized(&p.centre, len(a.centre))
	search.Resized(&p.multiplier, r.count())
	for e, centre := range a.centre {
		p.x[e].fill(a.x(e))
		p.centre[e].fill(centre)
	}
	for i, multiplier := range r.multiplier {
		p.multiplier[i].fill(multiplier)
	}
	p.literals = literals
	for lane, literal := range literals {
		p.shove[lane] = 2 * heaviest * int32(sign(literal))
		p.x[literal>>1][lane] += p.shove[lane]
	}
}

// ascend takes some steps, and ends at the mean of the samples.
func (p *prober) ascend(ctx context.Context, r *rows, steps int) {
	parts := [3]*[]vector{&p.x, &p.centre, &p.multiplier}
	for i, part := range parts {
		search.Zeroed(&p.means[i], len(*part))
	}
	for step := range steps {
		if ctx.Err() != nil {
			return
		}
		passLanes(p.x, p.multiplier, r)
		if recentreLanes(p.x, p.centre); sampled(step, steps) {
			for i, part := range parts {
				addSampleLanes(p.means[i], *part)
			}
		}
	}
	for i, part := range parts {
		*part, p.means[i] = p.means[i], *part
	}
}

func (v *vector) fill(x int32) { *v = vector{x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x} }

// bound estimates the bound on Σ pull·x, but for a constant from the reserves and the heaviest pulls.
func (a *ascent) bound(r *rows) (bound int64) {
	for e, centre := range a.centre {
		bound += int64(abs(a.x(e) - centre))
	}
	for i, multiplier := range r.multiplier {
		bound += int64(multiplier) * int64(r.spare(i))
	}
	return bound
}

// bounds is ascent.bound for every lane.
func (p *prober) bounds(r *rows) (bounds [lanes]int64) {
	for e := range p.x {
		x, centre := &p.x[e], &p.centre[e]
		for lane := range bounds {
			bounds[lane] += int64(abs(x[lane] - centre[lane]))
		}
	}
	for i := range p.multiplier {
		multiplier, spare := &p.multiplier[i], int64(r.spare(i))
		for lane := range bounds {
			bounds[lane] += int64(multiplier[lane]) * spare
		}
	}
	for lane := range p.literals {
		bounds[lane] -= int64(abs(p.shove[lane]))
	}
	return bounds
}

// column returns one lane of the vectors.
func column(vectors []vector, lane int) []int32 {
	values := make([]int32, len(vectors))
	for i := range vectors {
		values[i] = vectors[i][lane]
	}
	return values
}

// passLanesGo is ascent.pass for every lane.
func passLanesGo(x, multipliers []vector, r *rows) {
	for i, h := range r.heads {
		row := r.row(i)
		var sum, free, step vector
		for _, literal := range row {
			sigma := int32(sign(literal))
			for lane, v := range &x[literal>>1] {
				sum[lane] += sigma * clip(v)
				if clip(v) == v {
					free[lane]++
				}
			}
		}
		for lane := range step {
			excess := sum[lane] - half*r.spare(i)
			step[lane] = max(int32(float32(excess)*(float32(h.pace)/fullPace)/float32(free[lane]+int32(h.need))), -multipliers[i][lane])
			multipliers[i][lane] += step[lane]
		}
		for _, literal := range row {
			sigma, v := int32(sign(literal)), &x[literal>>1]
			for lane := range v {
				v[lane] -= sigma * step[lane]
			}
		}
	}
}

// recentreLanesGo is ascent.recentre for every lane.
func recentreLanesGo(x, centre []vector) {
	for e := range x {
		for lane, v := range &x[e] {
			x[e][lane] += clip(v) - centre[e][lane]
			centre[e][lane] = clip(v)
		}
	}
}

func addSampleLanesGo(mean, sample []vector) {
	for i := range sample {
		addSample(mean[i][:], sample[i][:])
	}
}
