package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spinglass/spinglass/cmd/spinglass/internal/slurm"
	"github.com/spinglass/spinglass/experiments"
)

func newStatusCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "status DIR",
		Short: "Show how far a sweep has come",
		Long:  "Show how far a sweep has come, even while it runs, and its jobs in Slurm's queue.\nA solve is one solver on one sample.",
		Args:  arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := experiments.Open(args[0])
			if err != nil {
				return err
			}
			// The queue is asked first, so that a job that ends in between has its results counted.
			queued, unasked := slurm.Queue(cmd.Context(), args[0])
			state, err := experiments.Status(cmd.Context(), c, experiments.Options{Warn: warner(cmd)})
			if err != nil {
				return err
			}
			if unasked != nil && state.Done < state.Planned {
				warner(cmd)(fmt.Sprintf("jobs of this folder may be in Slurm's queue (%v)", unasked))
			}
			printState(cmd.OutOrStdout(), state, queued, args[0])
			return nil
		},
	}
}

func printState(w io.Writer, s *experiments.State, queued []slurm.Queued, dir string) {
	rows := [][]string{{"point", "done", "failed", "left"}}
	for _, p := range s.Points {
		rows = append(rows, []string{p.Point, strconv.Itoa(p.Done), strconv.Itoa(p.Failed), strconv.Itoa(p.Planned - p.Done - p.Failed)})
	}
	printTable(w, rows)
	fmt.Fprintf(w, "\n%s: %d of %d solves done (%d%%), %d failed\n", s.Name, s.Done, s.Planned, int64(s.Done)*100/int64(s.Planned), s.Failed)
	if s.Failure != "" {
		printWrapped(w, "One failure: "+s.Failure)
	}
	for _, job := range queued {
		fmt.Fprintln(w, describeJob(job))
	}
	switch dir = slurm.Quote(asPath(dir)); {
	case len(s.Running) == 1 && s.Running[0] == "0/1":
		fmt.Fprintln(w, "It is running now.")
	case len(s.Running) > 0:
		printWrapped(w, "Running now: shard "+strings.Join(s.Running, ", "))
	case len(queued) > 0:
		fmt.Fprintln(w, "To end the jobs:", cancelCommand(queued))
	case s.Done < s.Planned:
		fmt.Fprintln(w, "Nothing is running. To go on: spinglass run", dir)
	default:
		fmt.Fprintln(w, "It is finished. For current tables and figures: spinglass plot", dir)
	}
}

func describeJob(job slurm.Queued) string {
	reason := ""
	if job.Reason != "" {
		reason = " (" + job.Reason + ")"
	}
	switch {
	case job.Shards > 0:
		return fmt.Sprintf("Slurm job %s, of %s: %d running, %d queued%s", job.ID, counted(job.Shards, "shard"), job.Running, job.Waiting, reason)
	case job.Running > 0:
		return fmt.Sprintf("Slurm job %s, for tables and figures: running", job.ID)
	}
	return fmt.Sprintf("Slurm job %s, for tables and figures: queued%s", job.ID, reason)
}
