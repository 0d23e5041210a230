package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spinglass/spinglass/couplings"
	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/machine"
	"github.com/spinglass/spinglass/lattice"
)

type generateCommand struct {
	latticeKind, couplingsKind string
	setLattice, setCouplings   func(set func(name, text string) error) error
	seed                       uint64
	input                      inputFlags // for the graph of lattice file
	output                     string
	format                     instance.Format
}

func newGenerateCommand() *cobra.Command {
	var c generateCommand
	cmd := &cobra.Command{
		Use:   "generate --lattice KIND --size L",
		Short: "Write a random instance",
		Long: `Write a random instance as an edge list in the ising convention.

A seed gives the same instance on every platform and in every release. With the
parameters and the seed of a row of results.csv, it rebuilds that row's sample.

The lattice file takes solve's flags for reading, such as --header and --columns.
To keep that file's site labels, pass --to-format csv.` +
			helpTable("Lattices", lattice.Kinds(), func(k lattice.Kind) (string, string) { return k.Name, k.Summary }) +
			helpTable("Couplings", couplings.Kinds(), func(k couplings.Kind) (string, string) { return k.Name, k.Summary }),
		Example: `  spinglass generate --lattice square --size 64 --couplings gaussian -o grid.txt
  spinglass generate --lattice cubic --size 10 --boundary periodic --p 0.2 --seed 7
  spinglass generate --lattice complete --size 100 --couplings gaussian --divide-by sqrt_n
  spinglass generate --lattice file --path pegasus.txt --to-format csv -o chip.csv`,
		Args: arguments(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error { return c.run(cmd) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&c.latticeKind, "lattice", "square", "the `KIND` of lattice")
	c.setLattice = parameterFlags(flags, lattice.Parameters())
	flags.StringVar(&c.couplingsKind, "couplings", "pmj", "the `KIND` of couplings")
	c.setCouplings = parameterFlags(flags, couplings.Parameters())
	seedFlag(flags, &c.seed, "seed of the lattice and the couplings")
	flags.StringVarP(&c.output, "output", "o", standardStream, "write to `FILE`, not to standard output")
	nameFlag(flags, &c.format, instance.ParseFormat, "to-format", "FORMAT", "write another format, as convert does")
	var reading pflag.FlagSet
	c.input.register(&reading)
	reading.VisitAll(func(f *pflag.Flag) { f.Hidden = true })
	flags.AddFlagSet(&reading)
	return cmd
}

func (c *generateCommand) run(cmd *cobra.Command) error {
	in, err := c.draw(cmd)
	if err != nil {
		return err
	}
	format := cmp.Or(c.format, instance.Edges)
	if !in.CountsFrom(1) && format != instance.CSV {
		fmt.Fprintln(cmd.ErrOrStderr(), "spinglass: the sites are renumbered, by increasing label; --to-format csv keeps the graph's labels")
	}
	if held := format.Convention(in.Convention); held != in.Convention {
		if in, err = in.Convert(held); err != nil {
			return err
		}
		printWarnings(cmd, in)
	}
	return writeOutput(cmd, c.output, func(w io.Writer) error { return instance.Write(w, in, format) })
}

// draw makes the instance that the flags describe.
func (c *generateCommand) draw(cmd *cobra.Command) (*instance.Instance, error) {
	shape, badShape := lattice.NewSpec(c.latticeKind)
	disorder, badDisorder := couplings.NewSpec(c.couplingsKind)
	err := cmp.Or(badShape, badDisorder, c.setLattice(shape.Set), c.setCouplings(disorder.Set))
	if err != nil {
		return nil, err
	}
	var source *instance.Instance
	if shape.Kind == "file" && shape.Path != "" {
		if source, err = instance.ReadGraph(shape.Path, c.input.options); err != nil {
			return nil, err
		}
		printWarnings(cmd, source)
		if shape, err = shape.WithGraph(source.Model.Graph); err != nil {
			return nil, err
		}
	}
	sites, bonds, badShape := shape.Extent()
	if _, badDisorder := disorder.Resolve(); badShape != nil || badDisorder != nil {
		return nil, cmp.Or(badShape, badDisorder)
	}
	bytesPerItem := 48.0
	if shape.SiteDilution > 0 { // the filled lattice is built too
		bytesPerItem *= 2
	}
	if need := bytesPerItem * float64(sites+bonds); need > float64(machine.Memory()) {
		return nil, fault.Inputf("%s would need about %s of memory, and the machine has %s: lower the size",
			shape, machine.FormatBytes(need), machine.FormatBytes(float64(machine.Memory())))
	}
	l, err := shape.Build(c.seed)
	if err != nil {
		return nil, err
	}
	return instance.Draw(l, disorder, c.seed, source)
}
