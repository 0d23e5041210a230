package cuts

// harden settles bonds where the gap has all but closed and ties keep the node open. It reports whether it did,
// or was stopped.
//
// The ascent stops as soon as a bond is held, however weakly, so the certificate settles few. Nudging
// every held bond towards its other sign makes the multipliers hold it by that margin, which exceeds the gap.
// A bond that gives way belongs to a tie, and is nudged no more. The certificate never sees the nudges.
func (w *worker) harden() bool {
	const margin, mostRounds = 32, 12 // a nudge is the mean weight over the margin
	if w.gap() > w.typical()/margin {
		return false
	}
	g, a := w.graph, &w.ascent
	a.nudge = make([]int32, len(a.centre))
	for e, x := range a.centre {
		a.nudge[e] = -pullOfMean / margin * int32(sign(literalOf(0, x)))
	}
	for round := 0; round < mostRounds && w.graph == g && w.open() && !w.stopped(); round++ {
		for e, x := range a.centre {
			if abs(x) < half-half/16 || x < 0 == (a.nudge[e] < 0) {
				a.nudge[e] = 0
			}
		}
		w.certify()
		w.round()
	}
	if a.nudge = nil; w.graph != g || !w.open() || w.stopped() {
		return true
	}
	w.certify()
	return w.fix(true)
}
