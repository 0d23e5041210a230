package cuts

import (
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/qp"
)

// outlook holds what a forecast of the remaining work needs.
type outlook struct {
	history []moment // of the root
	// Of the nodes after the root:
	visits, splits int
	work           int64
	fall           float64 // from a parent's level to that of a child that splits in turn, summed
}

type moment struct {
	work int64
	gap  float64
}

func (o *outlook) note(work int64, gap float64) { o.history = append(o.history, moment{work, gap}) }

func (o *outlook) visited(b *branch, left []*branch, work int64) {
	o.visits++
	if o.work += work; len(left) == 2 {
		o.splits++
		o.fall += b.parentLevel - left[0].parentLevel
	}
}

// doublings estimates how often the work must yet double before the proof.
func (t *tree) doublings() float64 {
	h := t.outlook.history
	now, then := h[len(h)-1], h[0]
	for _, m := range h {
		if 2*m.work <= now.work {
			then = m
		}
	}
	return now.gap / max(then.gap-now.gap, math.SmallestNonzeroFloat64)
}

func (t *tree) inReach() bool {
	return t.Patient || t.doublings() <= float64(math.Ilogb(float64(t.MaxWork)/float64(t.result.Work)))
}

// Hopeless reports whether p is a glass so wide that no proof is to be expected.
func Hopeless(p *qp.Problem) bool {
	component, _ := p.Components()
	width, layers := map[[2]int32]int{}, p.Layers()
	widest := 0
	for v, layer := range layers {
		width[[2]int32{component[v], layer}]++
		widest = max(widest, width[[2]int32{component[v], layer}])
	}
	return p.MaxDegree() < p.N()/2 && widest > 400 && widest*widest > 16*p.N()
}
