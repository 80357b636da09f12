// Command ccspec-osmomsc makes OsmoMSC a target in the network role. It starts an
// unmodified osmo-msc and osmo-mgw on loopback, and speaks the adapter protocol on
// its standard input and output:
//
//	ccspec run --target exec:bin/ccspec-osmomsc
//
// It runs on Linux only. See docs/osmomsc.md.
package main

import (
	"flag"
	"fmt"
	"os"
)

func main() {
	verbose := flag.Bool("verbose", false, "write the logs of osmo-msc and osmo-mgw to standard error")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: ccspec run --target 'exec:ccspec-osmomsc [--verbose]'\n\n"+
			"Starts the osmo-msc and osmo-mgw on the PATH, and speaks ccspec's adapter protocol on standard input and output.")
		flag.PrintDefaults()
	}
	if flag.Parse(); flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := serve(os.Stdin, os.Stdout, *verbose); err != nil {
		fmt.Fprintln(os.Stderr, "ccspec-osmomsc:", err)
		os.Exit(2)
	}
}
