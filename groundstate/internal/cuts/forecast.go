package cuts

import "math"

// forecast holds what a forecast of the remaining work needs. A pace is the mean fall in the level
// from a node to its child, and the tree below a node doubles with each pace of its gap.
type forecast struct {
	history []moment // of the root
	tally
}

type tally struct {
	plain   int64   // its work before it looked for cliques
	typical float64 // the root's mean |w|

	// Of the nodes after the root:
	visits, splits int
	work           int64
	fall           float64 // from a parent's level to that of a child that splits in turn, summed
}

type moment struct {
	work  int64
	level float64
	gap   float64
}

func (o *forecast) note(work int64, w *worker) {
	o.history, o.typical = append(o.history, moment{work, w.level, w.gap()}), w.typical()
	if w.effort == 0 {
		o.plain = work
	}
}

func (o *forecast) visited(n openNode, left []openNode, work int64) {
	o.visits++
	o.work += work
	if len(left) == 2 {
		o.splits++
		o.fall += n.Level - left[0].Level
	}
}

// pace is the mean fall from a node to its child. Until there are some, it is about a weight.
func (o *forecast) pace() float64 {
	const assumed = 2 // splits
	return (max(o.fall, 0) + float64(assumed*o.typical)) / float64(o.splits+assumed)
}

// rootGap returns the gap that the root is expected to leave, if the gap goes on to fall by so many times
// what it fell in the latter half of the work so far.
func (o *forecast) rootGap(times float64) float64 {
	now, then := o.history[len(o.history)-1], o.history[0]
	for _, m := range o.history {
		if 2*m.work <= now.work {
			then = m
		}
	}
	return max(now.gap-float64(times*max(then.gap-now.gap, 0)), 0)
}

// inReach judges whether to go on beyond Work.
func (e *engine) inReach(t *tree) bool {
	// A patient search goes on even if the forecast is far beyond its work, since paces lengthen with depth and a better state may turn up.
	const hopeless, hopelessIfLoose, loose, tight = 48, 24, 0.08, 0.003
	o, r := &e.forecast, &t.Result
	young := e.root == nil && r.Work < 2*o.plain // cliques have yet to show what they can do
	if e.unsearched() || len(o.history) == 0 || e.Patient && young {
		return true
	}
	gap, nodes, perNode := o.rootGap(1.5), 0.0, float64(r.Work)/4
	if e.Patient {
		gap = o.rootGap(3)
	} else if young {
		gap /= 4
	}
	doublings := func(gap float64) int { return int(min(gap/o.pace(), 512)) }
	if e.root == nil {
		nodes = math.Ldexp(2, doublings(gap))
	} else {
		// The root's gap tells what value a level must fall to, but for states found since.
		last := o.history[len(o.history)-1]
		gap = 0
		for b := range t.Open() {
			own := max(b.Level-max(last.level-last.gap, float64(r.Value)), 0)
			gap, nodes = max(gap, own), nodes+math.Ldexp(1, doublings(own))
		}
		perNode = (float64(o.work) + float64(float64(last.work)/4)) / float64(o.visits+1)
	}
	if e.Patient {
		if e.root == nil && gap < tight*float64(r.Value) {
			return true // a large root may rest on a plateau, and yet close
		}
		return doublings(gap) < hopelessIfLoose || doublings(gap) < hopeless && gap < loose*float64(r.Value)
	}
	return nodes*perNode <= float64(e.MaxWork-r.Work)
}
