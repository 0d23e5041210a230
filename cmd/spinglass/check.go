package main

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/internal/fault"
)

func newCheckCommand() *cobra.Command {
	var (
		input      inputFlags
		asJSON, up bool
	)
	cmd := &cobra.Command{
		Use:   "check FILE SPINS",
		Short: "Print the objective of a solution from anywhere",
		Long: `Print the objective and the energy of the state in SPINS, for the instance in FILE.

Spins are ±1, 0 and 1 (0 stands for −1), or + and −. Give them by increasing site
label in any layout, or as lines "label value", or as the JSON that solve prints.
With --up, list the labels of the up spins, as the Spin Glass Server returns them.
One of the two files may be -, for standard input.` + conventionsHelp(),
		Example: `  spinglass check G11.txt cut.txt --as maxcut
  echo +--+ | spinglass check small.qubo - --json
  spinglass check torus.txt server.txt --up`,
		Args: arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if args[0] == standardStream && args[1] == standardStream {
				return fault.Inputf("FILE and SPINS cannot both be standard input: put one in a file")
			}
			in, err := input.read(cmd, args[0])
			if err != nil {
				return err
			}
			readSpins := in.ReadSpins
			if up {
				readSpins = in.ReadUpSpins
			}
			spins, err := readInput(cmd, args[1], readSpins)
			if err != nil {
				return err
			}
			return printValue(cmd.OutOrStdout(), in, spins, asJSON)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	cmd.Flags().BoolVar(&up, "up", false, "SPINS lists the labels of the up spins")
	input.register(cmd.Flags())
	return cmd
}

// printValue prints what a state is worth, under the names that solve uses.
func printValue(w io.Writer, in *instance.Instance, spins []int8, asJSON bool) error {
	n, m, objective, energy := in.Model.N(), in.Model.M(), in.Objective(spins), in.Energy(spins)
	perSpin := energy / float64(max(n, 1))
	if asJSON {
		return json.NewEncoder(w).Encode(struct {
			N             int                 `json:"n"`
			M             int                 `json:"m"`
			Energy        float64             `json:"energy"`
			EnergyPerSpin float64             `json:"energy_per_spin"`
			Convention    instance.Convention `json:"convention"`
			Objective     float64             `json:"objective"`
		}{n, m, energy, perSpin, in.Convention, objective})
	}
	_, err := fmt.Fprintf(w, "model       %d spins, %d bonds\nobjective   %s  (%s: %s)\nenergy      %s  (%.7g per spin)\n",
		n, m, decimal(objective), in.Convention, in.Meaning(), decimal(energy), perSpin)
	return err
}
