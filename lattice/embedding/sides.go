package embedding

// interval is a chain of back edges that must lie on one side. It runs through
// ref from the edge that returns highest to the one that returns lowest.
type interval struct{ low, high int32 }

var emptyInterval = interval{none, none}

func (i interval) empty() bool { return i.high == none }

// conflict is two intervals that must lie on opposite sides.
type conflict struct{ left, right interval }

func (c conflict) swapped() conflict { return conflict{c.right, c.left} }

// sides is the state of the left-right test.
type sides struct {
	*palmTree
	// An edge lies on the side of its ref, or opposite if flipped. With no ref,
	// flipped means left.
	ref     []int32
	flipped []bool
	// stack holds the back edges that pass the current site, those that return highest on top.
	stack []conflict
	// By site, for the tree edge that enters it: the size of the stack when the
	// search took it, and a back edge beyond it that returns lowest.
	bottom, lowestEdge []int32
}

// chooseSides reports which edges lie on the left, or false if the graph is not planar or the watch ends.
func (t *palmTree) chooseSides() (left []bool, ok bool) {
	s := sides{
		palmTree: t, ref: nones(t.M()), flipped: make([]bool, t.M()),
		bottom: make([]int32, t.N()), lowestEdge: make([]int32, t.N()),
	}
	copy(t.cursor, t.start)
	for _, root := range t.roots {
		if !s.search(root) {
			return nil, false
		}
	}
	s.resolve()
	return s.flipped, true
}

func (s *sides) search(root int32) bool {
	for v := root; ; {
		var e, lowestEdge int32
		bottom := int32(len(s.stack))
		switch {
		case s.watch.Ended(1):
			return false
		case s.cursor[v] < s.start[v+1]:
			d := s.out[s.cursor[v]]
			s.cursor[v]++
			if w := headOf(s.Graph, d); s.parent[w] == d {
				s.bottom[w], v = bottom, w
				continue
			}
			e, lowestEdge = d>>1, d>>1
			s.stack = append(s.stack, conflict{emptyInterval, interval{e, e}})
		case v == root:
			return true
		default:
			e, lowestEdge, bottom = s.parent[v]>>1, s.lowestEdge[v], s.bottom[v]
			v = Tail(s.Graph, s.parent[v])
			s.retreat(e, s.height[v])
		}
		switch {
		case s.lowest[e] >= s.height[v]: // nothing beyond e passes v
		case s.cursor[v] == s.start[v]+1:
			s.lowestEdge[v] = lowestEdge
		case !s.constrain(v, e, int(bottom)):
			return false
		}
	}
}

// constrain puts the back edges beyond e, which are those above bottom on the
// stack, on one side, and opposite them the earlier ones from v that they would cross.
func (s *sides) constrain(v, e int32, bottom int) bool {
	merged := conflict{emptyInterval, emptyInterval}
	for len(s.stack) > bottom {
		c := s.pop()
		if !c.left.empty() {
			c = c.swapped()
		}
		switch {
		case !c.left.empty():
			return false
		case s.lowest[c.right.low] > s.lowest[s.parent[v]>>1]:
			s.extend(&merged.right, c.right)
		default:
			s.ref[c.right.low] = s.lowestEdge[v]
		}
	}
	crosses := func(i interval) bool { return !i.empty() && s.lowest[i.high] > s.lowest[e] }
	for crosses(s.top().left) || crosses(s.top().right) {
		c := s.pop()
		if crosses(c.right) {
			c = c.swapped()
		}
		if crosses(c.right) {
			return false
		}
		s.extend(&merged.right, c.right)
		s.extend(&merged.left, c.left)
	}
	if !merged.left.empty() || !merged.right.empty() {
		s.stack = append(s.stack, merged)
	}
	return true
}

// extend continues an interval with one that returns lower.
func (s *sides) extend(i *interval, lower interval) {
	switch {
	case lower.empty():
	case i.empty():
		*i = lower
	default:
		s.ref[i.low], i.low = lower.high, lower.low
	}
}

// retreat goes back along the tree edge e to a site of the given height. It
// drops the back edges that end there, and ties e to the highest that remains.
func (s *sides) retreat(e, height int32) {
	for len(s.stack) > 0 && s.lowestOf(*s.top()) == height {
		if c := s.pop(); !c.left.empty() {
			s.flipped[c.left.low] = true
		}
	}
	if len(s.stack) == 0 {
		return
	}
	c := s.top()
	s.trim(&c.left, c.right, height)
	s.trim(&c.right, c.left, height)
	if s.lowest[e] < height {
		s.ref[e] = c.right.high
		if !c.left.empty() && (c.right.empty() || s.lowest[c.left.high] > s.lowest[c.right.high]) {
			s.ref[e] = c.left.high
		}
	}
}

func (s *sides) trim(i *interval, opposite interval, height int32) {
	for !i.empty() && s.lowest[i.high] == height {
		i.high = s.ref[i.high]
	}
	if i.empty() && i.low != none {
		s.ref[i.low], s.flipped[i.low] = opposite.low, true
		i.low = none
	}
}

func (s *sides) lowestOf(c conflict) int32 {
	switch {
	case c.left.empty():
		return s.lowest[c.right.low]
	case c.right.empty():
		return s.lowest[c.left.low]
	}
	return min(s.lowest[c.left.low], s.lowest[c.right.low])
}

func (s *sides) top() *conflict { return &s.stack[len(s.stack)-1] }

func (s *sides) pop() conflict {
	c := *s.top()
	s.stack = s.stack[:len(s.stack)-1]
	return c
}

// resolve follows every chain of refs, so that flipped means left.
func (s *sides) resolve() {
	var chain []int32
	for e := range int32(len(s.ref)) {
		for at := e; s.ref[at] != none; at = s.ref[at] {
			chain = append(chain, at)
		}
		for ; len(chain) > 0; chain = chain[:len(chain)-1] {
			at := chain[len(chain)-1]
			s.flipped[at], s.ref[at] = s.flipped[at] != s.flipped[s.ref[at]], none
		}
	}
}
