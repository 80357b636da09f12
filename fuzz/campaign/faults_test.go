package campaign

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/faulty"
	"github.com/ccspec/ccspec/adapters/reference"
	"github.com/ccspec/ccspec/fuzz/internal/store"
)

func withFault(f *faulty.Fault) func() adapters.Stack {
	p := f.Profile()
	return func() adapters.Stack { return f.Wrap(reference.New(reference.Config{Profile: p})) }
}

// hunt runs a campaign that is told nothing of the fault, and ends it at the first
// minimised finding on the requirement that the fault breaks. It returns that
// finding's requests, without the reset, or nil.
func hunt(t *testing.T, f *faulty.Fault, config Config) ([]adapters.Request, result) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var requests []adapters.Request
	config.Found = func(id, path string) {
		if requests == nil && slices.Contains(strings.Split(id, "/"), string(f.Breaks)) {
			file, err := store.Read(path)
			if err != nil {
				t.Fatal(err)
			}
			requests = file.Requests[min(1, len(file.Requests)-1):]
			stop()
		}
	}
	r := fuzz(ctx, t, config)
	return requests, r
}

// fewRequests is what a finding should be minimised to. It is what it takes to make
// a call active, start a second, and see a timer of that one out.
const fewRequests = 8

// A sample of the catalogue, with every crash and hang. The whole of it, over a socket
// and by the clock, is TestMeasureFaults.
func TestCampaignFindsFaults(t *testing.T) {
	var sample, missed []string
	for i, f := range faulty.Catalogue() {
		planted := strings.HasPrefix(string(f.Breaks), "stack.")
		if !planted && i%12 != 0 {
			continue
		}
		sample = append(sample, f.Name)
		switch requests, _ := hunt(t, f, Config{Target: inProcess(withFault(f)), Seeds: transcripts, Executions: 30_000}); {
		case requests == nil && planted:
			t.Errorf("%s is not found", f.Name)
		case requests == nil:
			missed = append(missed, f.Name)
		case len(requests) > fewRequests:
			t.Errorf("%s is minimised to no less than %d requests", f.Name, len(requests))
		}
	}
	if len(sample) == 0 || 10*len(missed) > len(sample) {
		t.Errorf("of %d faults these are not found: %q", len(sample), missed)
	}
}
