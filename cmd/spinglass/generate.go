package main

import (
	"cmp"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/machine"
	"github.com/spinglass/spinglass/internal/param"
	"github.com/spinglass/spinglass/lattice"
)

func newGenerateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate --lattice KIND --size L",
		Short: "Write a random instance",
		Long: `Write a random instance as an edge list in the ising convention.

A seed gives the same instance on every platform and in every release. With the
parameters and the seed of a row of results.csv, it rebuilds that row's sample.` +
			helpTable("Lattices", lattice.Kinds(), func(k lattice.Kind) (string, string) { return k.Name, k.Summary }) +
			helpTable("Couplings", couplings.Kinds(), func(k couplings.Kind) (string, string) { return k.Name, k.Summary }),
		Example: `  spinglass generate --lattice square --size 64 --couplings gaussian -o grid.txt
  spinglass generate --lattice cubic --size 10 --boundary periodic --p 0.2 --seed 7`,
		Args: arguments(0, 0),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	latticeKind := flags.String("lattice", "square", "the `KIND` of lattice")
	setLattice := parameterFlags(flags, lattice.Parameters())
	couplingsKind := flags.String("couplings", "pmj", "the `KIND` of couplings")
	setCouplings := parameterFlags(flags, couplings.Parameters())
	var seed uint64
	seedFlag(flags, &seed, "seed of the lattice and the couplings")
	output := flags.StringP("output", "o", standardStream, "write to `FILE`, not to standard output")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		shape, badShape := lattice.NewSpec(*latticeKind)
		disorder, badDisorder := couplings.NewSpec(*couplingsKind)
		if err := cmp.Or(badShape, badDisorder, setLattice(shape.Set), setCouplings(disorder.Set)); err != nil {
			return err
		}
		in, err := generateInstance(shape, disorder, seed)
		if err != nil {
			return err
		}
		return writeOutput(cmd, *output, func(w io.Writer) error { return instance.Write(w, in, instance.Edges) })
	}
	return cmd
}

// generateInstance records the instance's origin in notes, from which draw rebuilds its lattice.
func generateInstance(shape lattice.Spec, disorder couplings.Spec, seed uint64) (*instance.Instance, error) {
	sites, bonds, badShape := shape.Extent()
	if _, badDisorder := disorder.Resolve(); badShape != nil || badDisorder != nil {
		return nil, cmp.Or(badShape, badDisorder)
	}
	const bytesPerItem = 48
	if need := bytesPerItem * float64(sites+bonds); need > float64(machine.Memory()) {
		return nil, fault.Inputf("%s would need about %s of memory, and the machine has %s: lower the size",
			shape, machine.FormatBytes(need), machine.FormatBytes(float64(machine.Memory())))
	}
	l, err := shape.Build(seed)
	if err != nil {
		return nil, err
	}
	m, err := disorder.Draw(l, seed)
	if err != nil {
		return nil, err
	}
	notes := []instance.Note{
		{Key: "lattice", Value: shape.String()},
		{Key: "couplings", Value: disorder.String()},
		{Key: "seed", Value: strconv.FormatUint(seed, 10)},
	}
	if m.Planted != nil {
		notes = append(notes, instance.Note{Key: "planted_energy", Value: param.FormatFloat(m.Energy(m.Planted))})
	}
	return instance.FromModel(m, notes...), nil
}
