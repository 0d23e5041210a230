package dp

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/spinglass/spinglass/lattice"
)

// Cache remembers plans, and refusals, by the graph's edges and the options, so
// it never changes a result. The zero value is ready, and goroutines may share it.
//
// It keeps two generations. When the young one is full the old one is dropped,
// and what is asked for again moves to the young one.
type Cache struct {
	mutex      sync.Mutex
	young, old map[cacheKey]cached
	load       int // of young
}

// A generation's load counts sites and edges, at about 50 bytes each.
const (
	fullLoad  = 1 << 18
	entryLoad = 16
)

type cacheKey struct {
	hash            uint64
	sites, maxWidth int
	quick           bool
}

type cached struct {
	edges []lattice.Edge
	plan  *Plan // nil if the graph was too wide
}

func (c *Cache) plan(ctx context.Context, g *lattice.Graph, o PlanOptions) (*Plan, error) {
	key := cacheKey{sites: g.N(), maxWidth: o.MaxWidth, quick: o.Quick}
	for _, e := range g.Edges() {
		key.hash = (key.hash ^ key.hash>>32 ^ uint64(e.U)<<32 ^ uint64(e.V)) * 0x9e3779b97f4a7c15
	}
	found, ok := c.get(key)
	if !ok || !slices.Equal(found.edges, g.Edges()) {
		o.Cache = nil
		plan, err := NewPlan(ctx, g, o)
		if err != nil && !errors.Is(err, ErrTooWide) {
			return nil, err
		}
		found = cached{g.Edges(), plan}
		c.mutex.Lock()
		c.put(key, found)
		c.mutex.Unlock()
	}
	if found.plan == nil {
		return nil, ErrTooWide
	}
	return found.plan, nil
}

func (c *Cache) get(key cacheKey) (cached, bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	found, ok := c.young[key]
	if !ok {
		if found, ok = c.old[key]; ok {
			c.put(key, found)
		}
	}
	return found, ok
}

// put needs the mutex held. A graph that is larger than a generation has one to itself.
func (c *Cache) put(key cacheKey, value cached) {
	load := entryLoad + key.sites + len(value.edges)
	if c.young == nil || c.load+load > fullLoad {
		c.old, c.young, c.load = c.young, make(map[cacheKey]cached), 0
	}
	c.young[key] = value
	c.load += load
}
