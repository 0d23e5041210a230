// Package disjoint is a union-find forest, in which the caller chooses each root.
package disjoint

// Sets holds each element's parent. A root is its own; giving it another joins two sets.
type Sets []int32

// New puts each of n elements in a set of its own.
func New(n int) Sets {
	s := make(Sets, n)
	for v := range s {
		s[v] = int32(v)
	}
	return s
}

// Root returns the root of v's set, and halves the path there.
func (s Sets) Root(v int32) int32 {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}
