package main

import (
	"github.com/spf13/cobra"

	"github.com/ccspec/ccspec/reference/profile"
)

func init() { subcommands = append(subcommands, profileCommand) }

func profileCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "profile [NAME]",
		Short:     "Print a built-in profile, as a start for your own",
		Example:   "  ccspec profile full > acme.yaml",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: profile.Builtins(),
		RunE: func(c *cobra.Command, args []string) error {
			text, err := profile.Source(append(args, profile.Builtins()[0])[0])
			if err == nil {
				_, err = c.OutOrStdout().Write(text)
			}
			return err
		},
	}
}
