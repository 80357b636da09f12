//go:build unix

package docs

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Each line of an sh block is a command, which exits 0 unless its comment says
// "exits N". A text block straight after it shows part of what the commands print.
var example = regexp.MustCompile("(?s)```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?")

var (
	statedStatus = regexp.MustCompile(`# exits (\d)`)
	needsPeer    = regexp.MustCompile(`ccspec-osmo|tshark|python3|example-c`)
	figure       = regexp.MustCompile(`\bdevel\b|\bv\d+\.[\w.+-]*|\b\d[\d.]*(s\b)?`)
	octets       = regexp.MustCompile(`\b[0-9a-f]{2} [0-9a-f]{2}\b|\^\^`)
)

func TestCommands(t *testing.T) {
	runExamples(t, func(commands string) bool { return !needsPeer.MatchString(commands) })
}

// runExamples runs go and make in the checkout. All else runs in a folder for each
// page, from which the checkout's programs and files can be seen.
func runExamples(t *testing.T, selected func(commands string) bool) {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	shell(t, root, root, "go build -o bin/ ./cmd/ccspec")
	ran := 0
	for name, text := range pages(t) {
		folder := t.TempDir()
		for _, entry := range []string{"bin", "adapters", "fixtures"} {
			if err := os.Symlink(filepath.Join(root, entry), filepath.Join(folder, entry)); err != nil {
				t.Fatal(err)
			}
		}
		for _, block := range example.FindAllStringSubmatch(text, -1) {
			if !selected(block[1]) {
				continue
			}
			var printed strings.Builder
			for command := range strings.Lines(block[1]) {
				printed.WriteString(shell(t, root, folder, command))
				ran++
			}
			for line := range strings.Lines(block[2]) {
				if !shows(printed.String(), line) {
					t.Errorf("%s shows %q, but its commands print:\n%s", name, line, &printed)
					break
				}
			}
		}
	}
	if ran == 0 {
		t.Error("no command was found")
	}
}

// shows compares the octets of a line exactly, and lets counts, times and versions vary.
func shows(printed, line string) bool {
	blur := func(text string) string { return strings.Join(strings.Fields(figure.ReplaceAllString(text, "N")), " ") }
	if octets.MatchString(line) {
		return strings.Contains(printed, line)
	}
	return strings.TrimSpace(line) == "..." || strings.Contains(blur(printed), blur(line))
}

// The targets that take minutes, or run this test, are only looked up.
var slowTarget = regexp.MustCompile(`^make (test|lint|bench|fuzz|dist|docs)`)

func shell(t *testing.T, root, folder, line string) string {
	t.Helper()
	want := 0
	if stated := statedStatus.FindStringSubmatch(line); stated != nil {
		want = int(stated[1][0] - '0')
	}
	if strings.HasPrefix(line, "go ") || strings.HasPrefix(line, "make ") {
		folder = root
	}
	command := exec.CommandContext(t.Context(), "bash", "-c", slowTarget.ReplaceAllString(line, "make -n $1"))
	command.Dir, command.Env = folder, append(os.Environ(), "PATH="+filepath.Join(root, "bin")+":"+os.Getenv("PATH"))
	output, err := command.CombinedOutput()
	if command.ProcessState.ExitCode() != want {
		t.Errorf("%s: %v; want status %d\n%s", strings.TrimSpace(line), err, want, output)
	}
	return string(output)
}
