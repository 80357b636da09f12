//go:build unix

package ci_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func nightly(t *testing.T, environment []string, args ...string) (*exec.Cmd, *bytes.Buffer) {
	t.Helper()
	command, output := exec.CommandContext(t.Context(), "./nightly.sh", args...), new(bytes.Buffer)
	command.Env = append([]string{"PATH=" + os.Getenv("PATH")}, environment...)
	command.Stdout, command.Stderr = output, output
	return command, output
}

func TestNightlyPassesItsSettingsOn(t *testing.T) {
	show := filepath.Join(t.TempDir(), "show")
	if err := os.WriteFile(show, []byte("#!/bin/sh\nprintf '[%s]' \"$@\"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	const target = "CCSPEC_TARGET=exec:./my adapter"
	for _, c := range []struct {
		environment []string
		status      int
		want        string
	}{
		{[]string{target}, 0, "[fuzz][--target][exec:./my adapter][--for][1h][--out][ccspec-fuzz][--role][ms]"},
		{[]string{target, "CCSPEC_SHARD=2/4", "CI_NODE_INDEX=1"}, 0, "[--shard][2/4]"},
		{[]string{target, "CI_NODE_INDEX=3", "CI_NODE_TOTAL=4"}, 0, "[--shard][3/4]"},
		{[]string{target, "JOB_COMPLETION_INDEX=0", "CCSPEC_SHARDS=4"}, 0, "[--shard][1/4]"},
		{[]string{target, "CCSPEC_PROFILE=a *", "CCSPEC_KNOWN_FINDINGS=b c", "CCSPEC_RESTART=d $e"}, 0, "[--profile][a *][--known-failures][b c][--restart][d $e]"},
		{[]string{target, "JOB_COMPLETION_INDEX=0"}, 2, "set CCSPEC_SHARDS"},
		{[]string{target, "JOB_COMPLETION_INDEX=x"}, 2, "not a number"},
		{[]string{target, "CCSPEC=" + show + "-missing"}, 2, "is not there"},
		{nil, 2, "set CCSPEC_TARGET"},
	} {
		command, output := nightly(t, append([]string{"CCSPEC=" + show}, c.environment...), "--role", "ms")
		if _ = command.Run(); command.ProcessState.ExitCode() != c.status || !strings.Contains(output.String(), c.want) {
			t.Errorf("%q: %v and %q; want status %d and %q", c.environment, command.ProcessState, output, c.status, c.want)
		}
	}
}

func TestCancelledNightKeepsItsFindingsAndFails(t *testing.T) {
	ccspec, out := buildCcspec(t), t.TempDir()
	command, output := nightly(t, []string{
		"CCSPEC=" + ccspec, "CCSPEC_TARGET=exec:'" + ccspec + "' serve --stdio --fault ms-compression-added", "CCSPEC_OUT=" + out, "CCSPEC_SHARD=1/2",
	}, "--role", "ms", "--executions", "2000000")
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	finding := filepath.Join(out, "findings", "ms_ms.compression.not-added.txt")
	for text := []byte(nil); !bytes.Contains(text, []byte(`"confirmed"`)); text, _ = os.ReadFile(finding) {
		select {
		case err := <-ended:
			t.Fatalf("it has ended without the finding: %v\n%s", err, output)
		case <-time.After(10 * time.Millisecond):
		}
	}
	if err := command.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	ending := <-ended
	summary, _ := os.ReadFile(filepath.Join(out, "summary-1-of-2.json"))
	if command.ProcessState.ExitCode() != 1 || !bytes.Contains(summary, []byte(`"stopped": "interrupted"`)) || !strings.Contains(output.String(), "FAIL ms/ms.compression.not-added") {
		t.Errorf("%v\n%s\n%s", ending, output, summary)
	}
}
