package main

import (
	"github.com/spf13/cobra"

	"github.com/spinglass/spinglass/experiments"
)

func newPlotCommand() *cobra.Command {
	var overrides []string
	var file string
	cmd := &cobra.Command{
		Use:   "plot DIR",
		Short: "Write a sweep's tables and figures again from its stored results",
		Long: `Write a sweep's tables and figures again from its stored results.

It merges the results of all shards, and solves nothing. With --set or --config
it draws other figures and fits; the config that the folder keeps stays as it is.`,
		Example: `  spinglass plot results/square
  spinglass plot results/square --set 'figures=[{x: size, y: seconds}]'`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			load, name := experiments.Open, args[0]
			if file != "" {
				load, name = experiments.Load, file
			}
			c, err := load(name, overrides...)
			if err != nil {
				return err
			}
			report, err := experiments.Plot(cmd.Context(), c, experiments.Options{Dir: args[0], Warn: warner(cmd)})
			if report != nil {
				printReport(cmd.OutOrStdout(), report)
			}
			return err
		},
	}
	setFlag(cmd.Flags(), &overrides)
	cmd.Flags().StringVar(&file, "config", "", "use this `CONFIG`, not the one that the folder keeps")
	return cmd
}
