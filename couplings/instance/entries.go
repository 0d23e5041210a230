package instance

import (
	"math"
	"slices"

	"github.com/spinglass/spinglass/couplings/instance/internal/exact"
	"github.com/spinglass/spinglass/internal/machine"
	"github.com/spinglass/spinglass/lattice"
)

// Nothing is allocated on a header's word: it may promise only this many sites,
// plus so many for each entry that the file really has.
const (
	freeSites     = 1 << 20
	sitesPerEntry = 16
)

// unknown stands for a count that the file does not give.
const unknown = -1

// shape says how the entries (i, j) and (j, i) relate.
type shape int

const (
	list        shape = iota // each entry is a bond or a term
	wholeMatrix              // they are two cells of a matrix
	triangle                 // one stands for both, in a symmetric matrix
)

// promise is what a header says.
type promise struct {
	line           int
	sites, entries int64
	loose          bool // the count may leave out fields, and mirror images
}

// entries holds the triples of a file. Until numberSites runs, the ends of a pair
// are labels; one too large for 32 bits is −1 − its position in wide.
type entries struct {
	pairs  []lattice.Edge
	values *exact.List
	wide   []int64
	codes  map[int64]int32 // of the wide labels

	lowest, highest         int64
	lowestLine, highestLine int
	diagonals               int
	loopLine                int // of the first diagonal entry that is not zero
	expected                int // a hint for growing the slices

	mayMerge bool // two labels may be one site
	numbered bool // the ends are sites
	sites    int
	labels   labels
}

func newEntries() entries {
	return entries{values: new(exact.List), lowest: math.MaxInt64, highest: unknown}
}

func (e *entries) add(line int, i, j int64, value exact.Number) {
	if low := min(i, j); low < e.lowest {
		e.lowest, e.lowestLine = low, line
	}
	if high := max(i, j); high > e.highest {
		e.highest, e.highestLine = high, line
	}
	if i == j {
		e.diagonals++
		if e.loopLine == 0 && !value.IsZero() {
			e.loopLine = line
		}
	}
	if len(e.pairs) == cap(e.pairs) {
		e.grow()
	}
	e.pairs = append(e.pairs, lattice.Edge{U: e.code(i), V: e.code(j)})
	e.values.Append(value)
}

// grow makes room in long steps, since memory costs nothing until it is touched.
// It trusts a header only as far as eight times the entries seen.
func (e *entries) grow() {
	size := min(max(4*len(e.pairs), 64), len(e.pairs)+1<<26)
	if e.expected > len(e.pairs) {
		for size = e.expected; size > 8*max(len(e.pairs), 64); {
			size = (size + 7) / 8
		}
	}
	e.pairs = append(machine.Large[lattice.Edge](size)[:0], e.pairs...)
	e.values.Grow(size)
}

// moveLastToFront makes the last entry the first.
func (e *entries) moveLastToFront() {
	last := len(e.pairs) - 1
	e.pairs = slices.Insert(e.pairs[:last], 0, e.pairs[last])
	value := e.values.At(last)
	for k := last; k > 0; k-- {
		e.values.Copy(k, k-1)
	}
	e.values.Set(0, value)
}

func (e *entries) code(label int64) int32 {
	if label <= math.MaxInt32 {
		return int32(label)
	}
	return e.wideCode(label)
}

func (e *entries) wideCode(label int64) int32 {
	code, ok := e.codes[label]
	if !ok {
		if e.codes == nil {
			e.codes = map[int64]int32{}
		}
		e.wide = append(e.wide, label)
		code = int32(-len(e.wide))
		e.codes[label] = code
	}
	return code
}

func (e *entries) labelOf(code int32) int64 {
	if code < 0 {
		return e.wide[-1-code]
	}
	return int64(code)
}

// hasLabels reports whether exactly n different labels occur.
func (e *entries) hasLabels(n int64) bool {
	seen := map[int32]bool{}
	for k := 0; k < len(e.pairs) && int64(len(seen)) <= n; k++ {
		seen[e.pairs[k].U], seen[e.pairs[k].V] = true, true
	}
	return int64(len(seen)) == n
}

// renumber replaces each end by its site.
func (e *entries) renumber(site func(code int32) int32) {
	for k, pair := range e.pairs {
		e.pairs[k] = lattice.Edge{U: site(pair.U), V: site(pair.V)}
	}
}

// nameSites records the sites, for ends that are numbered already.
func (e *entries) nameSites(sites int, l labels) {
	if n := len(l.numbers); l.texts == nil && (n == 0 || l.numbers[n-1]-l.numbers[0] == int64(n-1)) {
		if n > 0 {
			l.first = l.numbers[0]
		}
		l.numbers = nil
	}
	e.numbered, e.sites, e.labels = true, sites, l
}

// numberPresent makes a site of each label that occurs.
func (e *entries) numberPresent() {
	var present []int64
	if e.highest < min(4*int64(len(e.pairs)), math.MaxInt32) {
		site := make([]int32, e.highest+1)
		for _, pair := range e.pairs {
			site[pair.U], site[pair.V] = 1, 1
		}
		for label, occurs := range site {
			if site[label] = int32(len(present)); occurs == 1 {
				present = append(present, int64(label))
			}
		}
		e.renumber(func(code int32) int32 { return site[code] })
	} else {
		all := make([]int64, 0, 2*len(e.pairs))
		for _, pair := range e.pairs {
			all = append(all, e.labelOf(pair.U), e.labelOf(pair.V))
		}
		slices.Sort(all)
		present = slices.Clone(slices.Compact(all))
		e.renumber(func(code int32) int32 {
			site, _ := slices.BinarySearch(present, e.labelOf(code))
			return int32(site)
		})
	}
	e.nameSites(len(present), labels{numbers: present, first: 1})
}

// numberSites turns labels into sites. With a header they count from 0 or 1 and
// some may be isolated, or else there are exactly as many as it says.
func (r *reader) numberSites() error {
	e, n := &r.entries, r.promised.sites
	if e.numbered {
		return nil
	}
	if n == unknown {
		e.numberPresent()
		return nil
	}
	first, fixed := min(e.lowest, 1), r.format.row().fixedFirst
	if fixed {
		first = int64(r.format.row().firstLabel)
	}
	if e.lowest >= first && e.highest-first < n {
		earned := sitesPerEntry * int64(len(e.pairs))
		if limit := min(r.spareSites+earned, lattice.MaxSites); n > limit {
			return r.errorf(r.promised.line, "the header promises %d sites, past the limit of %d for a file of %s: mend it, or pass --header ignore",
				n, limit, counted(len(e.pairs), "bond"))
		}
		r.spareSites -= max(n-earned, 0)
		e.renumber(func(code int32) int32 { return code - int32(first) })
		e.nameSites(int(n), labels{first: first})
		return nil
	}
	if e.numberPresent(); !fixed && int64(e.sites) == n {
		return nil
	}
	stray, line := e.highest, e.highestLine
	if e.lowest < first {
		stray, line = e.lowest, e.lowestLine
	}
	return r.errorf(line, "site %d is out of range, since line %d, as a header, promises %s, counted from %d: mend one of the two lines, or pass --header ignore",
		stray, r.promised.line, counted(n, "site"), first)
}

// checkCount compares the entries with the header. If mirrored, each bond is listed in both directions.
func (r *reader) checkCount(mirrored bool) error {
	p, found, diagonals := r.promised, int64(r.listed), int64(r.entries.diagonals)
	bonds := found - diagonals
	switch {
	case p.entries == unknown || p.entries == found:
		return nil
	case p.loose && (p.entries == bonds || mirrored && bonds%2 == 0 && (p.entries == bonds/2 || p.entries == bonds/2+diagonals)):
		return nil
	}
	return r.countMismatch(p.line, p.entries, found, "bond")
}

func (r *reader) countMismatch(line int, promised, found int64, noun string) error {
	remedy := "mend the line (a bond needs its weight)"
	if found < promised {
		remedy = "it may be truncated; fetch it again, mend the header"
	}
	return r.errorf(line, "the header promises %s, but the file has %d: %s, or pass --header ignore", counted(promised, noun), found, remedy)
}

// promise records a header's counts, unless the user distrusts them.
func (r *reader) promise(p promise) {
	if r.opts.Header == IgnoreHeader {
		p.sites, p.entries = unknown, unknown
	}
	r.promised, r.entries.expected = p, int(min(p.entries, lattice.MaxBonds))
}

// add adds an entry, and refuses a file as soon as it is past the limit on bonds.
func (r *reader) add(line int, i, j int64, value exact.Number) error {
	if r.entries.add(line, i, j, value); len(r.entries.pairs) > lattice.MaxBonds {
		return r.errorf(line, "the file is past the limit of %d bonds: split the problem", lattice.MaxBonds)
	}
	return nil
}
