package main

import "github.com/spf13/cobra"

func newConvertCommand() *cobra.Command { return nil }
