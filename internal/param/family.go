package param

import (
	"slices"
	"strings"

	"github.com/spinglass/spinglass/internal/fault"
)

// Family is the machinery of a spec S, which names one of several kinds K and
// has a field for every parameter that any of them takes.
type Family[S, K any] struct {
	Noun  string // for messages, as in "lattice square takes no degree"
	Kinds []K
	Table[S]
	KindField func(s *S) *string
	// Names returns a kind's own name and then its aliases, in lower case.
	Names func(k K) []string
	Takes func(k K) []string
}

// Lookup finds a kind by its name or an alias, in any case.
func (f Family[S, K]) Lookup(name string) (k K, err error) {
	var known []string
	for _, k := range f.Kinds {
		names := f.Names(k)
		if slices.Contains(names, strings.ToLower(strings.TrimSpace(name))) {
			return k, nil
		}
		known = append(known, names[0])
	}
	return k, fault.Unknown(f.Noun, name, known)
}

// New returns the named kind's spec with its defaults.
func (f Family[S, K]) New(name string) (s S, err error) {
	k, err := f.Lookup(name)
	if err != nil {
		return s, err
	}
	*f.KindField(&s) = f.Names(k)[0]
	for _, def := range f.Table {
		if err == nil && def.Default != "" && slices.Contains(f.Takes(k), def.Name) {
			err = def.set(&s, def.Default)
		}
	}
	return s, err
}

// Resolve validates s, gives it its kind's own name and fills in what is unset.
func (f Family[S, K]) Resolve(s *S) (K, error) {
	name := f.KindField(s)
	k, err := f.Lookup(*name)
	if err != nil {
		return k, err
	}
	*name = f.Names(k)[0]
	return k, f.Table.Resolve(s, f.Noun+" "+*name, f.Takes(k))
}

// String names the kind of a resolved spec, and the parameters that differ from their defaults.
func (f Family[S, K]) String(s *S, k K) string {
	return *f.KindField(s) + f.Describe(s, f.Takes(k))
}
