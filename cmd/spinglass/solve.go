package main

import "github.com/spf13/cobra"

func newSolveCommand() *cobra.Command { return nil }
