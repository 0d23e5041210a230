package main

import "github.com/spf13/cobra"

func newClusterCommand() *cobra.Command { return nil }
