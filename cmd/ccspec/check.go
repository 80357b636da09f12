package main

import (
	"fmt"
	"io"
	"maps"
	"os"

	"github.com/spf13/cobra"

	"github.com/ccspec/ccspec/internal/capture"
	"github.com/ccspec/ccspec/internal/report"
	"github.com/ccspec/ccspec/reference/profile"
)

func init() { subcommands = append(subcommands, checkCommand) }

type checkFlags struct {
	profile profileFlag
	role    profile.Role
	reports reportFlags
}

func checkCommand() *cobra.Command {
	var f checkFlags
	c := &cobra.Command{
		Use:   "check CAPTURE",
		Short: "Judge every call in a pcap or pcapng file",
		Long: "Judge every call in a pcap or pcapng file, gzipped or not: each message alone, each reply\n" +
			"against its offer, and the order of the messages. A CAPTURE of - is standard input.\n\n" +
			"GSMTAP and the output of run --pcap are read directly. RANAP, BSSAP, UMTS RRC and\n" +
			"whatever else Wireshark dissects down to call control need tshark on the PATH.",
		Example: "  ccspec check calls.pcap\n  ccspec check --role ms --profile acme.yaml --html-report calls.html calls.pcapng.gz",
		RunE: func(c *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("check takes one capture, and was given %d; mergecap joins several", len(args))
			}
			return f.check(c, args[0])
		},
	}
	f.profile.add(c, "hold the side that --role names, or else the MS, to this profile `FILE` or built-in name")
	choiceFlag(c, &f.role, "role", "judge only this side (default: both)", profile.RoleMS, profile.RoleNetwork)
	f.reports.add(c)
	return c
}

func (f *checkFlags) check(c *cobra.Command, path string) error {
	p, err := f.profile.load()
	if err != nil {
		return err
	}
	var file io.Reader = c.InOrStdin()
	if path != "-" {
		opened, err := os.Open(path) //nolint:gosec // the user's own file
		if err != nil {
			return err
		}
		defer opened.Close() //nolint:errcheck // it was only read
		file = opened
	}
	if err := f.reports.prepare(path, f.profile.name); err != nil {
		return err
	}
	run := report.New("check", path)
	run.Profile = p
	result, err := capture.Check(c.Context(), file, capture.Options{Role: f.role, Profile: p})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	run.Cases, run.Stopped, run.Partial = result.Cases, result.Stopped, result.Unread > 0
	run.Notes = append(result.Notes, fmt.Sprintf("%d frame(s), %d message(s) of call control; each call is a case", result.Frames, result.Messages))
	maps.Copy(run.Counts, result.Unlisted)
	return f.reports.finish(c, run)
}
