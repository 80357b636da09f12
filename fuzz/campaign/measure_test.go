//go:build measure

package campaign

import (
	"flag"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/faulty"
)

var (
	huntFor   = flag.Duration("for", 30*time.Second, "the length of each campaign")
	huntSeed  = flag.Int64("seed", 1, "the seed of each campaign")
	plainOnly = flag.Bool("plain-seeds", false, "start without the suites' conversations, to see what mutation finds alone")
)

// TestMeasureFaults runs a campaign on every role of each faulty stack, over a socket
// and with the default timeout. docs/performance.md has the figures.
func TestMeasureFaults(t *testing.T) {
	var (
		missed  []string
		seconds []float64
		sizes   = map[int]int{}
	)
	for _, f := range faulty.Catalogue() {
		t.Run(f.Name, func(t *testing.T) {
			config := Config{Target: overSocket(t, adapters.DefaultTimeout, withFault(f)), For: *huntFor, Seed: *huntSeed, Seeds: transcripts}
			if *plainOnly {
				config.Seeds = nil
			}
			requests, r := hunt(t, f, config)
			if requests == nil || r.Seconds > huntFor.Seconds() {
				missed = append(missed, f.Name)
				if t.Logf("missed; the campaign reports %+v", r.Findings); strings.HasPrefix(string(f.Breaks), "stack.") {
					t.Error("a planted crash or hang must be found")
				}
				return
			}
			seconds = append(seconds, r.Seconds)
			sizes[len(requests)]++
			if t.Logf("found in %.1f s and %d executions; %d request(s)", r.Seconds, r.Executions, len(requests)); len(requests) > fewRequests {
				t.Errorf("not minimised to a few requests: %s", script(slices.Insert(requests, 0, adapters.Request{})))
			}
		})
	}
	if slices.Sort(seconds); len(seconds) == 0 {
		t.Fatal("nothing was found")
	}
	total := len(seconds) + len(missed)
	t.Logf("found %d of %d; median %.1f s, slowest %.1f s; missed %q", len(seconds), total, seconds[len(seconds)/2], seconds[len(seconds)-1], missed)
	for _, size := range slices.Sorted(maps.Keys(sizes)) {
		t.Logf("minimised to %d request(s): %d", size, sizes[size])
	}
	if 10*len(missed) > total {
		t.Error("less than 90% is found")
	}
}
