package campaign

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/reference"
	"github.com/ccspec/ccspec/fuzz/internal/store"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// inProcess is a target without a socket, whose crashes and hangs cost no time.
func inProcess(newStack func() adapters.Stack) Target {
	return Target{Connect: func(*profile.Profile) (adapters.Stack, func(), error) { return newStack(), func() {}, nil }}
}

// overSocket serves stacks on loopback until the test ends.
func overSocket(tb testing.TB, timeout time.Duration, newStack func() adapters.Stack) Target {
	tb.Helper()
	ctx, stop := context.WithCancel(context.Background())
	listener, address, err := adapters.Listen(ctx, "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	served := make(chan error)
	go func() { served <- adapters.ServeListener(ctx, listener, newStack) }()
	tb.Cleanup(func() {
		stop()
		if err := <-served; err != nil {
			tb.Error(err)
		}
	})
	return Target{Comeback: timeout, Connect: func(*profile.Profile) (adapters.Stack, func(), error) {
		client, err := adapters.Dial(address, timeout)
		return client, func() { _ = client.Close() }, err
	}}
}

func sound() adapters.Stack { return reference.New(reference.Config{}) }

// A flaw stands between a request and the sound reference.
type flaw func(adapters.Request, adapters.Stack) (adapters.Reply, error)

func (f flaw) stack() adapters.Stack {
	inner := sound()
	return adapters.StackFunc(func(r adapters.Request) (adapters.Reply, error) { return f(r, inner) })
}

// downlink reports whether a request is a message of a type, and returns it.
func downlink(r adapters.Request, t cc.Type) (cc.Message, bool) {
	m, err := cc.Parse(r.Hex, cc.Downlink)
	return m, r.Op == adapters.OpL3 && err == nil && m.Type == t
}

// lostOnEmptyBC fails on a SETUP whose BC has no contents.
func lostOnEmptyBC(how error) flaw {
	return func(r adapters.Request, inner adapters.Stack) (adapters.Reply, error) {
		if m, ok := downlink(r, cc.Setup); ok {
			if e, ok := m.Get(cc.IEBearer1); ok && len(e.Value) == 0 {
				return adapters.Reply{}, how
			}
		}
		return inner.Do(r)
	}
}

// deafToEnquiry does not answer the STATUS ENQUIRY of an active call.
func deafToEnquiry() flaw {
	return func(r adapters.Request, inner adapters.Stack) (adapters.Reply, error) {
		reply, err := inner.Do(r)
		if _, ok := downlink(r, cc.StatusEnquiry); ok && len(reply.L3) == 1 {
			if status, _ := cc.Parse(reply.L3[0], cc.Uplink); status.Type == cc.Status {
				cause, _ := status.Cause()
				if state, _ := status.State(); cause == cc.ResponseToEnquiry && state == cc.Active {
					reply.L3 = nil
				}
			}
		}
		return reply, err
	}
}

// deafWhenIdle does not refuse a STATUS ENQUIRY that comes straight after a reset,
// whenever now says so.
func deafWhenIdle(now func() bool) flaw {
	var previous adapters.Op
	return func(r adapters.Request, inner adapters.Stack) (adapters.Reply, error) {
		idle := previous == adapters.OpReset
		previous = r.Op
		if m, ok := downlink(r, cc.StatusEnquiry); ok && idle && m.Sequence == 0 && m.TI.Value != cc.ExtendedTI && now() {
			return adapters.Reply{}, nil
		}
		return inner.Do(r)
	}
}

func always() bool { return true }

// result is all that a campaign leaves.
type result struct {
	summary
	dir, report string
	conforms    bool
	err         error
}

// fuzzMS runs a seeded campaign on the MS role, from the plain seeds.
func fuzzMS(ctx context.Context, tb testing.TB, config Config) result {
	tb.Helper()
	config.Roles = []profile.Role{profile.RoleMS}
	if config.Executions == 0 {
		config.Executions = 4000
	}
	return fuzz(ctx, tb, config)
}

func fuzz(ctx context.Context, tb testing.TB, config Config) result {
	tb.Helper()
	if config.Dir == "" {
		config.Dir = tb.TempDir()
	}
	var report strings.Builder
	config.Report = &report
	r := result{dir: config.Dir}
	r.conforms, r.err = Run(ctx, config)
	r.report = report.String()
	summaries, _ := filepath.Glob(filepath.Join(config.Dir, "summary*.json"))
	if len(summaries) == 0 {
		tb.Fatalf("no summary; the campaign ended with %v", r.err)
	}
	if err := json.Unmarshal(read(tb, summaries[0]), &r.summary); err != nil {
		tb.Fatal(err)
	}
	return r
}

// finding returns the finding with an id, and its file.
func (r *result) finding(tb testing.TB, id string) (findingSummary, store.File) {
	tb.Helper()
	i := slices.IndexFunc(r.Findings, func(f findingSummary) bool { return f.ID == id })
	if i < 0 {
		tb.Fatalf("%s is not found:\n%s", id, r.report)
	}
	file, err := store.Read(filepath.Join(r.dir, r.Findings[i].File))
	if err != nil {
		tb.Fatal(err)
	}
	return r.Findings[i], file
}

func read(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// script writes requests on one line, without the first reset.
func script(requests []adapters.Request) string {
	var words []string
	for _, r := range requests[1:] {
		text, _ := r.Hex.MarshalText()
		words = append(words, string(bytes.TrimSpace(slices.Concat([]byte(r.Op+" "), text, []byte(r.Action)))))
	}
	return strings.Join(words, "; ")
}
