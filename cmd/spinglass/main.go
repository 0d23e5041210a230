// Command spinglass finds ground states of Ising spin glasses and runs parameter sweeps.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/spinglass/spinglass/internal/fault"
	"github.com/spinglass/spinglass/internal/version"
)

// Exit statuses.
const (
	exitFailure     = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(execute(ctx, newRootCommand()))
}

// execute runs the command line, prints its error and returns the exit status.
func execute(ctx context.Context, root *cobra.Command) int {
	// Whatever fails before a command starts is a mistake in its usage.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		if err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups()); err != nil {
			return err
		}
		started = true
		return loadSettings(cmd)
	}
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !started:
		fmt.Fprintf(os.Stderr, "spinglass: %v (see '%s --help')\n", suggestCommand(cmd, err), cmd.CommandPath())
		return exitBadInput
	case err.Error() == context.Canceled.Error():
		fmt.Fprintln(os.Stderr, "spinglass: interrupted")
	default:
		fmt.Fprintf(os.Stderr, "spinglass: %v\n", err)
	}
	switch {
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case errors.Is(err, fault.ErrInput):
		return exitBadInput
	}
	return exitFailure
}

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "spinglass",
		Short: "Ground states and thermodynamics of Ising spin glasses",
		Long: `Ground states and thermodynamics of Ising spin glasses, and of max-cut and QUBO
problems. Solve one instance, with a proof or a bound, or take a sweep from its
config to tables, fits and figures: with our solvers or your own, on one machine
or a cluster.

The energy is H = −Σ J s s − Σ h s, each bond counted once.
Start with 'spinglass run', which runs the bundled quickstart sweep.`,
		Version:            version.String(),
		SilenceUsage:       true,
		SilenceErrors:      true,
		DisableSuggestions: true,
	}
	root.SetFlagErrorFunc(suggestFlag)
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, cmd := range commands {
			cmd.GroupID = title
			root.AddCommand(cmd)
		}
	}
	group("Sweeps:",
		newRunCommand(), newConfigsCommand(), newPlotCommand(), newExportCommand(), newSubmitCommand(), newStatusCommand())
	group("One instance:",
		newSolveCommand(), newThermalCommand(), newGenerateCommand(), newCheckCommand(), newConvertCommand(), newClusterCommand(), newDrawCommand())
	root.AddCommand(newSettingsCommand())
	return root
}
