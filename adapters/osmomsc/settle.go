//go:build linux

package main

import (
	"fmt"
	"time"

	"github.com/ccspec/ccspec/adapters/osmomsc/internal/osmocom"
)

// An endpoint is our end of one of the MSC's interfaces. Sync handles what the MSC
// has sent there, and reports whether anything has passed since the last Sync began.
type endpoint interface {
	Sync() (active bool, err error)
}

// maxRounds is far more than the dozen that a call with its assignment takes.
const maxRounds = 1000

// settle returns when the MSC's reaction is over, however slow the machine is.
//
// osmo-msc is one event loop, which handles a message to the end and sends on each
// interface in order. A round sends a probe down the A interface and one down MNCC,
// reads each up to the answer, and then looks for an MGCP command. If nothing else
// passes in a whole round, the MSC had read all of our messages before it began,
// and has nothing queued. Only a timer can move it again.
func settle(endpoints ...endpoint) error {
	for range maxRounds {
		quiet := true
		for _, e := range endpoints {
			active, err := e.Sync()
			if err != nil {
				return err
			}
			quiet = quiet && !active
		}
		if quiet {
			return nil
		}
	}
	return fmt.Errorf("the MSC still sends after %d rounds", maxRounds)
}

func (s *stack) settle() error { return settle(s.msc.BSS, s.msc.Remote, s.msc.Gateway) }

// settleUntil is settle for a reaction that involves the HLR, which runs on its own.
func (s *stack) settleUntil(what string, done func() bool) error {
	for deadline := time.Now().Add(osmocom.Patience); time.Now().Before(deadline); {
		if err := s.settle(); err != nil || done() {
			return err
		}
	}
	return fmt.Errorf("the MSC did not %s within %s", what, osmocom.Patience)
}

// wait lets time pass, and meanwhile answers what the MSC's timers bring about.
func (s *stack) wait(d time.Duration) error {
	const step = 50 * time.Millisecond
	for end := time.Now().Add(d); time.Now().Before(end); {
		time.Sleep(min(step, time.Until(end)))
		if err := s.settle(); err != nil {
			return err
		}
	}
	return nil
}
