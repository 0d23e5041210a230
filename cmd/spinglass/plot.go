package main

import "github.com/spf13/cobra"

func newPlotCommand() *cobra.Command { return nil }
