package main

import "github.com/spf13/cobra"

func newDrawCommand() *cobra.Command { return nil }
