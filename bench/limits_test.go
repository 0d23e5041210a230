//go:build unix

package bench

import (
	"context"
	"errors"
	"runtime/debug"
	"testing"
	"time"

	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/testkit"
)

// BenchmarkLimits gives every solver, with a polish, and the clustering a time limit on models
// that are long, wide and dense. Each may overrun it by 10%, 0.2 s and one linear pass,
// which is what greedy takes when it has no time. A share of that above 1 is too much.
func BenchmarkLimits(b *testing.B) {
	for _, c := range []struct {
		name, lattice string
		limit         time.Duration
	}{
		{"path", "square size=1x10000000", time.Second},
		{"torus", "square size=1000 boundary=periodic", time.Second / 2},
		{"complete", "erdos-renyi size=2000 degree=1999", time.Second / 2},
	} {
		b.Run(c.name, func(b *testing.B) {
			m := testkit.Model(b, c.lattice, "gaussian", 1)
			solve := func(solver string, o groundstate.Options) func(context.Context) error {
				return func(ctx context.Context) error {
					_, err := groundstate.Solve(ctx, solver, m, o)
					return err
				}
			}
			pass := secondsOf(b, solve("greedy", groundstate.Options{Time: 1}))
			overrun := func(name string, job func(context.Context) error) {
				b.Run(name, func(b *testing.B) {
					seconds := secondsOf(b, job)
					report(b, seconds, "s")
					report(b, max(seconds-c.limit.Seconds(), 0)/(0.1*c.limit.Seconds()+0.2+pass), "of-allowance")
				})
			}
			o := groundstate.Options{Time: c.limit, Polish: true}
			for _, s := range groundstate.Solvers() {
				overrun(s.Name, solve(s.Name, o))
			}
			overrun("cluster", func(ctx context.Context) error {
				_, err := groundstate.Cluster(ctx, "auto", m, o)
				return err
			})
		})
	}
}

// secondsOf times a job that may refuse its model or run out of time.
func secondsOf(b *testing.B, job func(context.Context) error) float64 {
	debug.FreeOSMemory() // as in a new process
	start := time.Now()
	err := job(b.Context())
	if !errors.Is(err, groundstate.ErrRefused) && !errors.Is(err, groundstate.ErrTimeLimit) && !errors.Is(err, groundstate.ErrUnproved) {
		testkit.Must(b, err)
	}
	return time.Since(start).Seconds()
}
