//go:build unix

package ci_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func buildCcspec(t *testing.T) string {
	t.Helper()
	ccspec := filepath.Join(t.TempDir(), "ccspec")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-o", ccspec, "../cmd/ccspec").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return ccspec
}

func TestGateGivesTheVerdictAndEveryReport(t *testing.T) {
	ccspec, known := buildCcspec(t), filepath.Join(t.TempDir(), "known failures.txt")
	const id = "negotiation/ms/compression/not-added"
	if err := os.WriteFile(known, []byte(id+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	faulty := "exec:'" + ccspec + "' serve --stdio --fault ms-compression-added"
	for _, c := range []struct {
		target, setting string
		status          int
		want            string
	}{
		{"reference", "CCSPEC_SHARD=1/1", 0, "1 passed"},
		{faulty, "CCSPEC_PROFILE=full", 1, "FAIL " + id},
		{faulty, "CCSPEC_KNOWN_FAILURES=" + known, 0, "1 known failure"},
		{"reference", "CCSPEC_PROFILE=speech-only", 2, "no case ran"},
	} {
		reports := filepath.Join(t.TempDir(), "my reports")
		command := exec.CommandContext(t.Context(), "./gate.sh", c.target, "--case", id)
		command.Env = []string{"CCSPEC=" + ccspec, "CCSPEC_REPORTS=" + reports, c.setting}
		if output, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != c.status || !strings.Contains(string(output), c.want) {
			t.Errorf("%s: %v; want status %d and %q in:\n%s", c.setting, command.ProcessState, c.status, c.want, output)
		}
		if files, err := os.ReadDir(reports); len(files) != 4 {
			t.Errorf("%s: the reports are %v, %v", c.setting, files, err)
		}
	}
}
