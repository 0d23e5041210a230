package main

import "github.com/spf13/cobra"

func newRunCommand() *cobra.Command { return nil }
