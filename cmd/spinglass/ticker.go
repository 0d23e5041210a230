package main

import (
	"fmt"
	"math"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/groundstate"
)

// solveWithProgress solves, and meanwhile shows how it goes on standard error:
// in one line that a terminal redraws, or in occasional lines of a log.
func solveWithProgress(cmd *cobra.Command, solver groundstate.Solver, in *instance.Instance, options groundstate.Options) (groundstate.Result, error) {
	var latest atomic.Pointer[groundstate.Progress]
	options.Progress = func(p groundstate.Progress) { latest.Store(&p) }

	const clearLine = "\r\x1b[K"
	stderr, period, before, after := cmd.ErrOrStderr(), 30*time.Second, "", "\n"
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		period, before, after = 500*time.Millisecond, clearLine, ""
	}
	var showing sync.WaitGroup
	done, start := make(chan struct{}), time.Now()
	showing.Go(func() {
		for ticks := time.Tick(period); ; {
			select {
			case <-done:
				fmt.Fprint(stderr, before)
				return
			case now := <-ticks:
				fmt.Fprint(stderr, before, solver.Name, ": ", now.Sub(start).Truncate(time.Second), describeProgress(in, latest.Load()), after)
			}
		}
	})
	defer showing.Wait()
	defer close(done)
	return solver.Solve(cmd.Context(), in.Model, options)
}

func describeProgress(in *instance.Instance, p *groundstate.Progress) (text string) {
	if p != nil && !math.IsNaN(p.Done) {
		text += fmt.Sprintf(", %.0f%% done", 100*p.Done)
	}
	if p != nil && !math.IsNaN(p.Energy) {
		text += ", best objective " + decimal(in.ObjectiveAt(p.Energy))
	}
	return text
}
