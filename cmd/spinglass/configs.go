package main

import "github.com/spf13/cobra"

func newConfigsCommand() *cobra.Command { return nil }
