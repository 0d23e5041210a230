package main

import "github.com/spf13/cobra"

func newGenerateCommand() *cobra.Command { return nil }
