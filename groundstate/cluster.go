package groundstate

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/groundstate/internal/cluster"
	"github.com/spinglass/spinglass/groundstate/internal/qp"
	"github.com/spinglass/spinglass/internal/fault"
)

// Clustering divides the sites of a signed graph into any number of clusters.
// A positive bond inside a cluster agrees with it, as does a negative bond
// between two. Its correlation is the weight that agrees less the weight that does not.
type Clustering struct {
	Clusters    [][]int // the sites of each in increasing order; larger clusters come first
	Correlation float64
	Bound       float64 // proved: no clustering has a higher correlation
	Optimal     bool    // proved: Correlation reaches Bound
	Guarantee   float64 // α/(2+α), where α is the ratio proved for TwoClusters; Correlation is at least this share of the best
	Seconds     float64
	TwoClusters Result // the solver's state, from which the clustering grew
}

// Cluster looks for the clustering of m's sites with the highest correlation.
//
// It takes the better of the named solver's two clusters and of all sites apart
// (Corollary 1), each after local improvement. The model must have no fields.
// If ctx ends, it returns ctx's error, and beside it a clustering if the solver had a state.
func Cluster(ctx context.Context, solver string, m *couplings.Model, o Options) (Clustering, error) {
	start := time.Now()
	if err := m.Validate(); err != nil {
		return Clustering{}, err
	}
	if slices.ContainsFunc(m.H, func(h float64) bool { return h != 0 }) {
		return Clustering{}, fault.Inputf("the model has fields or self-loops, which mean nothing in a clustering: give only bonds between different sites")
	}
	state, err := Solve(ctx, solver, m, o)
	if err != nil && state.Spins == nil {
		return Clustering{}, err
	}
	sides := make([]int32, m.N())
	for v, s := range state.Spins {
		sides[v] = int32(1+s) / 2
	}
	c, apart := Clustering{Correlation: math.Inf(-1), TwoClusters: state}, cluster.Singletons(m.N())
	p, u := problemOf(m)
	for _, first := range [][]int32{sides, apart} {
		of, count := cluster.Improve(ctx, p, first)
		if correlation := cluster.Correlation(m.Graph, m.J, of); correlation > c.Correlation {
			c.Correlation, c.Clusters = correlation, listClusters(of, count)
		}
	}
	// Give each cluster a random spin: the expected val is the weight inside
	// clusters, which is half of what the correlation gains over all sites apart.
	c.Bound = min(m.Magnitude(), cluster.Correlation(m.Graph, m.J, apart)-2*state.Bound)
	if c.Optimal = u.meets(p, -c.Correlation, -c.Bound); c.Optimal {
		c.Bound = c.Correlation
	}
	alpha := 1.0
	if !state.Optimal {
		alpha = max(state.Guarantee, state.Energy/state.Bound, 0)
	}
	c.Guarantee, c.Seconds = alpha/(2+alpha), time.Since(start).Seconds()
	return c, ctx.Err()
}

func listClusters(of []int32, count int) [][]int {
	clusters := make([][]int, count)
	for i, sites := range qp.Groups(of, count) {
		clusters[i] = make([]int, len(sites))
		for j, v := range sites {
			clusters[i][j] = int(v)
		}
	}
	slices.SortStableFunc(clusters, func(a, b []int) int { return len(b) - len(a) })
	return clusters
}
