// Package gate runs the suites under Ginkgo, and collects what its report says.
package gate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/extensions/globals"
	"github.com/onsi/ginkgo/v2/formatter"
	"github.com/onsi/ginkgo/v2/types"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/reference"
	"github.com/ccspec/ccspec/internal/known"
	"github.com/ccspec/ccspec/internal/verdict"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/suites"
)

// Config is one run.
type Config struct {
	suites.Config
	Known    *known.File
	FailFast bool
	Finished func(*verdict.Case) // called after each case, if not nil
}

// Result is what a run found.
type Result struct {
	Cases []verdict.Case
	// Stopped says why the remaining cases did not run, if some did not.
	Stopped string
}

// A stack that hangs on everything would otherwise cost a timeout for every case.
const mostHangsInARow = 5

// Ginkgo keeps its suite in global variables.
var oneAtATime sync.Mutex

// Run carries out the selected cases in order, until ctx ends.
func Run(ctx context.Context, config Config) Result {
	oneAtATime.Lock()
	defer oneAtATime.Unlock()
	globals.Reset()
	formatter.ColorableStdOut = io.Discard // we report in our own way

	r := runner{Config: config}
	// Ginkgo shuffles only the outermost containers, so one keeps the order.
	ginkgo.Describe("ccspec", func() {
		ginkgo.BeforeEach(func() {
			if ctx.Err() != nil {
				r.stop(interrupted)
			}
			if r.Stopped != "" {
				ginkgo.Skip(r.Stopped)
			}
		})
		ginkgo.ReportAfterEach(r.note)
		suites.Register(config.Config)
	})
	ginkgo.RunSpecs(ignored{}, "ccspec", types.NewDefaultSuiteConfig(), types.NewDefaultReporterConfig())
	if r.skipped == 0 {
		r.Stopped = ""
	}
	return r.Result
}

const interrupted = "the run was interrupted"

// ignored stands in for the *testing.T. The verdict comes from the results.
type ignored struct{}

func (ignored) Fail() {}

type runner struct {
	Config
	Result
	hangs, skipped int
}

func (r *runner) stop(reason string) {
	if r.Stopped == "" {
		r.Stopped = reason
	}
}

func (r *runner) note(report ginkgo.SpecReport) {
	result := resultOf(&report)
	if result == nil {
		r.skipped++
		r.stop(interrupted) // by a signal that Ginkgo has seen first
		return
	}
	r.Known.Excuse(result)
	switch {
	case errors.Is(result.Err, adapters.ErrHang):
		r.hangs++
	case result.Outcome != verdict.NotApplicable:
		r.hangs = 0
	}
	switch {
	case errors.Is(result.Err, adapters.ErrUnreachable):
		r.stop("the stack could not be reached again")
	case r.hangs == mostHangsInARow:
		r.stop(fmt.Sprintf("the stack hung in %d cases in a row", r.hangs))
	case r.FailFast && (result.Outcome == verdict.Fail || result.Outcome == verdict.Error):
		r.stop("--fail-fast stopped the run")
	}
	r.Cases = append(r.Cases, *result)
	if r.Finished != nil {
		r.Finished(result)
	}
}

// resultOf returns nil for a spec that did not get to run to its end.
func resultOf(report *ginkgo.SpecReport) *verdict.Case {
	for _, entry := range report.ReportEntries {
		if result, ok := entry.GetRawValue().(*verdict.Case); ok {
			return result
		}
	}
	if report.State.Is(types.SpecStateSkipped | types.SpecStateInterrupted) {
		return nil
	}
	reason := fmt.Sprintf("ccspec itself failed: %s %s\n%s", report.Failure.Message, report.Failure.ForwardedPanic, report.Failure.Location.FullStackTrace)
	return &verdict.Case{ID: report.LeafNodeText, Outcome: verdict.Error, Reason: reason}
}

// Transcripts returns a conversation from each case that applies to a profile, as
// the requests that replay it. They are recorded against the reference.
func Transcripts(p *profile.Profile) (transcripts [][]adapters.Request) {
	stack := func() (adapters.Stack, error) { return reference.New(reference.Config{Profile: p}), nil }
	for _, result := range Run(context.Background(), Config{Config: suites.Config{Stack: stack}}).Cases {
		for _, dialogue := range result.Dialogues {
			if len(dialogue.Lines) > 0 {
				transcripts = append(transcripts, dialogue.Requests)
			}
		}
	}
	return transcripts
}
