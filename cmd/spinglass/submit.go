package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/spinglass/spinglass/cmd/spinglass/internal/slurm"
	"github.com/spinglass/spinglass/experiments"
)

type submitFlags struct {
	sweepFlags
	slurm.Sweep
	wait bool
}

func newSubmitCommand() *cobra.Command {
	var f submitFlags
	cmd := &cobra.Command{
		Use:   "submit CONFIG --jobs N [flags] [-- SBATCH-FLAGS]",
		Short: "Run a sweep on a Slurm cluster",
		Long: `Run a sweep on a Slurm cluster: a job array of N shards, and then a job that
writes the tables and figures. Workers and memory follow each job's allocation.

The nodes must see the output folder and this program at the same paths as here.
If jobs are cancelled or run out of time, submitting again finishes what is left.`,
		Example: "  spinglass submit mine.yaml --jobs 100 -- --time=4:00:00 --cpus-per-task=8 --mem=16G",
		Args: func(cmd *cobra.Command, args []string) error {
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args, f.Flags = args[:dash], args[dash:]
			}
			return arguments(1, 1)(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	countFlag(cmd.Flags(), &f.Jobs, "jobs", "the number of jobs in the array")
	countFlag(cmd.Flags(), &f.AtOnce, "at-once", "run at most this many of them at a time")
	cmd.Flags().BoolVar(&f.wait, "wait", false, "wait for the jobs to end, and print the summary")
	f.register(cmd.Flags(), "print the scripts, and neither submit nor write anything")
	cobra.CheckErr(cmd.MarkFlagRequired("jobs"))
	return cmd
}

func (f *submitFlags) run(cmd *cobra.Command, name string) error {
	c, err := experiments.Load(name, f.overrides...)
	if err != nil {
		return err
	}
	o := f.options
	if o.Workers > 0 {
		f.RunFlags = append(f.RunFlags, "--workers", strconv.Itoa(o.Workers))
	}
	if o.Memory > 0 {
		f.RunFlags = append(f.RunFlags, "--memory", strconv.FormatInt(o.Memory, 10))
	}
	// The sweep is checked against the memory that the jobs will have, on one core of the login node.
	o.Dir, o.Workers, o.Memory, o.Warn = cmp.Or(o.Dir, c.Dir()), 1, cmp.Or(o.Memory, slurm.Requested(f.Flags).Memory/2), warner(cmd)
	if f.Dir, err = filepath.Abs(o.Dir); err != nil {
		return err
	}
	if f.Program, err = os.Executable(); err != nil {
		return err
	}
	if err := f.Check(); err != nil {
		return err
	}
	if f.dryRun {
		if _, err := experiments.Estimate(cmd.Context(), c, o); err != nil {
			return err
		}
		fmt.Fprintf(cmd.OutOrStdout(), "# submit would store the config in the output folder, and then call:\n\n%s\n%s", f.Array(), f.Plot("ARRAY_ID"))
		return nil
	}
	if err := f.CheckCluster(cmd.Context()); err != nil {
		return err
	}
	plan, err := experiments.Prepare(cmd.Context(), c, o)
	if err != nil {
		return err
	}
	last, err := f.submit(cmd, plan)
	if errors.Is(err, context.Canceled) && last != "" {
		return interruption("stopped waiting; the jobs go on, and 'scancel " + last + "' ends them")
	}
	if err != nil || !f.wait {
		return err
	}
	return f.conclude(cmd, c, o.Dir)
}

// submit submits the jobs, and returns their IDs. After waiting, it prints the last one's output.
func (f *submitFlags) submit(cmd *cobra.Command, plan *experiments.Plan) (ids string, err error) {
	if err := os.MkdirAll(f.Logs(), 0o777); err != nil {
		return "", err
	}
	out := cmd.OutOrStdout()
	var array, plot string
	if plan.Solves == 0 {
		fmt.Fprintln(out, "Nothing is left to compute.")
	} else if err := f.Array().Submit(cmd.Context(), false, cmd.ErrOrStderr(), func(id string) {
		array, ids = id, id+" "
		fmt.Fprintf(out, "Submitted job %s: %s in %s.\n", id, counted(plan.Solves, "solve"), counted(f.Jobs, "shard"))
	}); err != nil {
		return array, err
	}
	dir := slurm.Quote(asPath(plan.Dir))
	err = f.Plot(array).Submit(cmd.Context(), f.wait, cmd.ErrOrStderr(), func(id string) {
		plot, ids = id, ids+id
		fmt.Fprintf(out, "Submitted job %s: tables and figures. To see the progress: spinglass status %s\n", id, dir)
	})
	if err != nil && cmd.Context().Err() == nil {
		return ids, fmt.Errorf("%w; when the shards have ended, merge them with: spinglass plot %s", err, dir)
	}
	if log, unread := os.ReadFile(f.PlotLog(plot)); f.wait && unread == nil { // the user may have sent it elsewhere
		fmt.Fprintf(out, "\n%s", log)
	}
	return ids, err
}

// conclude judges by the journal, since jobs can end in ways that leave no trace in the last one's status.
func (f *submitFlags) conclude(cmd *cobra.Command, c *experiments.Config, dir string) error {
	state, err := experiments.Status(cmd.Context(), c, experiments.Options{Dir: dir})
	if err == nil && state.Done < state.Planned {
		err = fmt.Errorf("the jobs ended with %d of %d solves done and %d failed: see %s, and submit again to finish",
			state.Done, state.Planned, state.Failed, f.Logs())
	}
	return err
}
