package tjoin

import (
	"errors"
	"fmt"
	"slices"
)

// packing proves a lower bound on every T-join. It is a family of nested vertex
// sets, each with an odd number of terminals, so that every T-join leaves it.
// Each set has a width, and the widths of the sets that an edge leaves add up
// to at most its weight. So no T-join is lighter than the sum of all widths.
type packing struct {
	sets      []set   // each comes after the one around it
	innermost []int32 // by vertex
}

type set struct {
	width  int64 // in half units
	around int32
}

// everything is the set of all vertices. It counts for nothing.
const everything = 0

func (c *packing) reset(vertices int) {
	c.sets = cleared(c.sets, 1+vertices)[:1]
	c.innermost = cleared(c.innermost, vertices)
}

// nest adds a set inside another and returns it. For a width of zero it returns the other.
func (c *packing) nest(around int32, width int64) int32 {
	if width == 0 {
		return around
	}
	c.sets = append(c.sets, set{width, around})
	return int32(len(c.sets) - 1)
}

// verify returns an error unless join is a T-join and c proves it lightest.
// It relies on nothing that the matcher did, and takes O(m log n) time.
func (c *packing) verify(p Problem, join []bool) error {
	var weight int64
	odd := slices.Clone(p.Terminal)
	for e, in := range join {
		if in {
			weight += 2 * p.Weight[e]
			odd[p.Ends[2*e]] = !odd[p.Ends[2*e]]
			odd[p.Ends[2*e+1]] = !odd[p.Ends[2*e+1]]
		}
	}
	if v := slices.Index(odd, true); v >= 0 {
		return fmt.Errorf("vertex %d has the wrong parity", v)
	}
	if err := c.verifySets(p.Terminal, weight); err != nil {
		return err
	}
	nest := c.nesting()
	for e, w := range p.Weight {
		if nest.exceeds(c.innermost[p.Ends[2*e]], c.innermost[p.Ends[2*e+1]], 2*w) {
			return fmt.Errorf("the cuts through edge %d are wider than its weight", e)
		}
	}
	return nil
}

// verifySets checks that the sets are nested and odd, and that their widths add up to total.
func (c *packing) verifySets(terminal []bool, total int64) error {
	odd := make([]bool, len(c.sets))
	for v, s := range c.innermost {
		odd[s] = odd[s] != terminal[v]
	}
	for i := len(c.sets) - 1; i > everything; i-- {
		switch s := c.sets[i]; {
		case s.around < 0 || int(s.around) >= i || s.width < 0:
			return fmt.Errorf("cut %d is malformed", i)
		case !odd[i]:
			return fmt.Errorf("cut %d holds an even number of terminals", i)
		case s.width > total:
			return errors.New("the cuts are wider than the join is heavy")
		default:
			total, odd[s.around] = total-s.width, !odd[s.around]
		}
	}
	if total != 0 {
		return errors.New("the join is heavier than its bound")
	}
	return nil
}

// nesting is the tree of sets, split into heavy paths.
type nesting []struct {
	depth int64 // the width of this set and all around it
	path  int32 // the outermost set of its path
	exit  int32 // the set around that one
}

func (c *packing) nesting() nesting {
	size := make([]int32, len(c.sets)) // the sets inside
	for i := len(c.sets) - 1; i > everything; i-- {
		size[c.sets[i].around] += size[i] + 1
	}
	nest := make(nesting, len(c.sets))
	for i := everything + 1; i < len(c.sets); i++ {
		s := c.sets[i]
		nest[i] = nest[s.around]
		nest[i].depth += s.width
		if 2*(size[i]+1) <= size[s.around] {
			nest[i].path, nest[i].exit = int32(i), s.around
		}
	}
	return nest
}

// exceeds reports whether the sets that hold exactly one of a and b are wider than weight in all.
func (nest nesting) exceeds(a, b int32, weight int64) bool {
	both := nest[a].depth + nest[b].depth
	if both <= weight {
		return false
	}
	for nest[a].path != nest[b].path {
		if nest[a].path > nest[b].path {
			a = nest[a].exit
		} else {
			b = nest[b].exit
		}
	}
	return both-2*nest[min(a, b)].depth > weight
}
