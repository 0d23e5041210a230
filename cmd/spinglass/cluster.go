package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/groundstate"
	"github.com/spinglass/spinglass/internal/fault"
)

func newClusterCommand() *cobra.Command {
	var input inputFlags
	cmd := &cobra.Command{
		Use:   "cluster FILE",
		Short: "Find the correlation clustering of a signed graph",
		Long: `Divide the sites of the signed graph in FILE, or on standard input if FILE is -,
into any number of clusters.

A positive weight says that two sites belong together and a negative one that they
belong apart; --as maxcut and --as ising-plus say the reverse. The correlation is
the weight that agrees with the clusters less the weight that does not.

The solver finds two clusters. If it proves a ratio α, the answer has at least
α/(2+α) of the best correlation; its bound often proves much more.`,
		Example: `  spinglass cluster friends.txt
  spinglass cluster votes.csv --solver easypack --json`,
		Args: arguments(1, 1),
	}
	asJSON := cmd.Flags().Bool("json", false, "print one JSON object")
	chosen := solverFlags(cmd)
	input.register(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		solver, options, err := chosen()
		if err != nil {
			return err
		}
		input.options.DropFields = input.options.DropLoops
		in, err := input.read(cmd, args[0])
		if err != nil {
			return err
		}
		if in.Model.H != nil && !in.Convention.Binary() {
			return fault.Inputf("%s: the model has fields or self-loops, which mean nothing in a clustering: pass --drop-loops to skip them", inputName(args[0]))
		}
		stopProgress := showProgress(cmd, solver.Name, in, &options)
		found, err := groundstate.Cluster(cmd.Context(), solver.Name, in.Model, options)
		stopProgress()
		if err != nil && found.Clusters == nil {
			if cmd.Context().Err() == nil {
				err = fmt.Errorf("%s: %w", inputName(args[0]), err)
			}
			return err
		}
		if *asJSON {
			return errors.Join(json.NewEncoder(cmd.OutOrStdout()).Encode(newClusterAnswer(in, found)), err)
		}
		return errors.Join(newClusterAnswer(in, found).writeText(cmd.OutOrStdout()), err)
	}
	return cmd
}

// clusterAnswer is what cluster prints. Scripts rely on its JSON names.
type clusterAnswer struct {
	Solver      string              `json:"solver"`
	N           int                 `json:"n"`
	M           int                 `json:"m"`
	Convention  instance.Convention `json:"convention"`
	Correlation float64             `json:"correlation"`
	Bound       float64             `json:"bound"`
	Optimal     bool                `json:"optimal"`
	Guarantee   *float64            `json:"guarantee"`
	Seconds     float64             `json:"seconds"`
	Stopped     groundstate.Stop    `json:"stopped,omitempty"`
	Note        string              `json:"note,omitempty"`
	Clusters    [][]string          `json:"clusters"`   // of labels, the largest first
	Membership  []int               `json:"membership"` // by increasing label: a place in Clusters, from 0
}

func newClusterAnswer(in *instance.Instance, c groundstate.Clustering) clusterAnswer {
	a := clusterAnswer{
		Solver: c.TwoClusters.Solver, N: in.Model.N(), M: in.Model.M(), Convention: in.Convention,
		Correlation: c.Correlation, Bound: c.Bound, Optimal: c.Optimal,
		Seconds: c.Seconds, Stopped: c.TwoClusters.Stopped, Note: c.TwoClusters.Note,
		Clusters: make([][]string, len(c.Clusters)), Membership: make([]int, in.Model.N()),
	}
	if c.Guarantee > 0 {
		a.Guarantee = &c.Guarantee
	}
	for i, sites := range c.Clusters {
		for _, site := range sites {
			a.Clusters[i], a.Membership[site] = append(a.Clusters[i], in.Label(site)), i
		}
	}
	return a
}

func (a clusterAnswer) writeText(w io.Writer) error {
	var b textRows
	b.row(true, "graph", fmt.Sprintf("%d sites, %d bonds", a.N, a.M))
	b.row(true, "solver", a.Solver)
	b.row(true, "correlation", decimal(a.Correlation)+"  (weight in agreement less weight in disagreement)")
	b.row(a.Optimal, "optimal", "yes, proved")
	if !a.Optimal {
		b.row(true, "optimal", "not proved")
		b.row(true, "bound", fmt.Sprintf("correlation ≤ %s  (so the ratio is at least %g)", decimal(a.Bound), roundedDown(a.Correlation/a.Bound)))
	}
	if a.Guarantee != nil {
		b.row(true, "guarantee", fmt.Sprintf("correlation / best correlation ≥ %g  (Corollary 1)", roundedDown(*a.Guarantee)))
	}
	b.row(a.Stopped != "", "stopped by", string(a.Stopped))
	b.row(a.Note != "", "note", a.Note)
	b.row(true, "time", duration(a.Seconds))
	b.row(true, "clusters", strconv.Itoa(len(a.Clusters)))
	for i, labels := range a.Clusters {
		fmt.Fprintf(&b, "%d:", i+1)
		for _, label := range labels {
			if strings.ContainsFunc(label, unicode.IsSpace) {
				label = strconv.Quote(label)
			}
			b.WriteString(" " + label)
		}
		b.WriteByte('\n')
	}
	_, err := io.WriteString(w, b.String())
	return err
}
