//go:build peers && linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/onsi/gomega"
)

// With this variable set, the test binary is the adapter.
const asAdapter = "CCSPEC_TEST_AS_ADAPTER"

func TestMain(m *testing.M) {
	if os.Getenv(asAdapter) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

// adapter is a running adapter with a temporary folder of its own, by which its
// descendants are known.
type adapter struct {
	*gomega.WithT
	command *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
	folder  string
}

func startAdapter(t *testing.T, environment ...string) *adapter {
	t.Helper()
	a := &adapter{WithT: gomega.NewWithT(t), command: exec.CommandContext(t.Context(), os.Args[0])}
	// Longer than the path of a socket may be.
	a.folder = filepath.Join(t.TempDir(), strings.Repeat("long name ", 12))
	a.Expect(os.Mkdir(a.folder, 0o700)).To(gomega.Succeed())
	a.command.Env = append(os.Environ(), append(environment, asAdapter+"=1", "TMPDIR="+a.folder)...)
	a.command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	a.in, _ = a.command.StdinPipe()
	out, _ := a.command.StdoutPipe()
	a.out = bufio.NewReader(out)
	a.Expect(a.command.Start()).To(gomega.Succeed())
	t.Cleanup(func() { _ = a.command.Wait() })
	return a
}

func (a *adapter) send(members string) { fmt.Fprintf(a.in, "{\"id\":1,%s}\n", members) }

func (a *adapter) reply() string {
	line, _ := a.out.ReadString('\n')
	return line
}

func (a *adapter) ask(members string) string {
	a.send(members)
	return a.reply()
}

// family returns the ids of the processes that the adapter has started and that live, by name.
func (a *adapter) family() map[string]int {
	found := map[string]int{}
	paths, _ := filepath.Glob("/proc/[0-9]*/cwd")
	for _, path := range paths {
		process := filepath.Dir(path)
		cwd, _ := os.Readlink(path)
		arguments, _ := os.ReadFile(process + "/cmdline")
		if strings.HasPrefix(cwd, a.folder) || strings.Contains(string(arguments), a.folder) {
			name, _ := os.ReadFile(process + "/comm")
			found[strings.TrimSpace(string(name))], _ = strconv.Atoi(filepath.Base(process))
		}
	}
	return found
}

func (a *adapter) signal(name string, signal syscall.Signal) {
	id := a.family()[name]
	a.Expect(id).To(gomega.BeNumerically(">", 1), name+" runs")
	a.Expect(syscall.Kill(id, signal)).To(gomega.Succeed())
}

func (a *adapter) files() ([]os.DirEntry, error) { return os.ReadDir(a.folder) }

func (a *adapter) leavesNothing() {
	a.Eventually(a.family, time.Minute).Should(gomega.BeEmpty())
	a.Expect(a.files()).To(gomega.BeEmpty())
}

const (
	helloRequest = `"op":"hello","protocol":1`
	speechCall   = `"op":"call","call":{"bc":["0401a0"]}`
	speechSetup  = `"l3":["03050401a0"]`
)

func TestNothingIsLeftBehind(t *testing.T) {
	for name, end := range map[string]func(*adapter) error{
		"end of input":      func(a *adapter) error { return a.in.Close() },
		"SIGTERM":           func(a *adapter) error { return a.command.Process.Signal(syscall.SIGTERM) },
		"SIGKILL":           func(a *adapter) error { return a.command.Process.Kill() },
		"SIGKILL its group": func(a *adapter) error { return syscall.Kill(-a.command.Process.Pid, syscall.SIGKILL) },
	} {
		t.Run(name, func(t *testing.T) {
			a := startAdapter(t)
			a.Expect(a.ask(speechCall)).To(gomega.ContainSubstring(speechSetup))
			a.Expect(a.family()).To(gomega.And(gomega.HaveKey("osmo-msc"), gomega.HaveKey("osmo-mgw")))
			a.Expect(end(a)).To(gomega.Succeed())
			a.leavesNothing()
		})
	}
}

// withProgram returns a PATH on which a shell script stands in for a program.
func withProgram(t *testing.T, name, script string) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return "PATH=" + folder + ":" + os.Getenv("PATH")
}

func TestNothingIsLeftBehindWhenKilledWhileStarting(t *testing.T) {
	a := startAdapter(t, withProgram(t, "osmo-mgw", "exec sleep 100"))
	a.send(helloRequest)
	a.Eventually(a.family, time.Minute).Should(gomega.HaveKey("sleep"))
	a.Expect(a.files()).To(gomega.HaveLen(1))
	a.Expect(syscall.Kill(-a.command.Process.Pid, syscall.SIGKILL)).To(gomega.Succeed())
	a.leavesNothing()
}

func TestTroubleInStartingIsNamed(t *testing.T) {
	for want, path := range map[string]string{
		"apt-get install osmo-msc osmo-mgw":  "PATH=" + t.TempDir(),
		"osmo-mgw has ended (exit status 3)": withProgram(t, "osmo-mgw", "exit 3"),
		"osmo-msc has ended (exit status 4)": withProgram(t, "osmo-msc", `[ "$1" = --version ] || exit 4`),
	} {
		a := startAdapter(t, path)
		a.Expect(a.ask(helloRequest)).To(gomega.And(gomega.ContainSubstring(`"error"`), gomega.ContainSubstring(want)))
		a.leavesNothing()
	}
}

func TestTwoRunSideBySide(t *testing.T) {
	a, b := startAdapter(t), startAdapter(t)
	for _, each := range []*adapter{a, b} {
		each.Expect(each.ask(speechCall)).To(gomega.ContainSubstring(speechSetup))
	}
	a.Expect(a.ask(`"op":"user","action":"hangup"`)).To(gomega.ContainSubstring(`"l3":["0325`))
	b.Expect(b.ask(`"op":"l3","hex":"832502e090"`)).To(gomega.ContainSubstring(`"l3":["032d`))
}

// The CALL PROCEEDING comes only after MNCC, MGCP and the assignment have all had
// their turns, so an adapter that took a pause for the end would miss it.
func TestAPauseIsNotTheEndOfAReaction(t *testing.T) {
	for _, name := range []string{"osmo-msc", "osmo-mgw"} {
		a := startAdapter(t)
		a.ask(helloRequest)
		a.signal(name, syscall.SIGSTOP)
		a.send(`"op":"l3","hex":"0305040220805e028121"`)
		time.Sleep(500 * time.Millisecond)
		a.signal(name, syscall.SIGCONT)
		a.Expect(a.reply()).To(gomega.ContainSubstring(`"l3":["8302"]`))
	}
}

func TestOnlyTheDeathOfTheMSCIsACrash(t *testing.T) {
	a := startAdapter(t)
	a.ask(speechCall)
	a.signal("osmo-mgw", syscall.SIGKILL)
	a.Eventually(a.family, time.Minute).ShouldNot(gomega.HaveKey("osmo-mgw"))
	a.Expect(a.ask(`"op":"l3","hex":"8308"`)).To(gomega.ContainSubstring(`"error":"osmo-mgw does not answer`))

	a.Expect(a.ask(speechCall)).To(gomega.ContainSubstring(speechSetup), "both are started again")
	a.signal("osmo-msc", syscall.SIGKILL)
	a.Expect(a.ask(`"op":"l3","hex":"8308"`)).To(gomega.BeEmpty(), "the adapter drops the connection")
	a.leavesNothing()
}

func TestBadRequestsLeaveTheCallAlone(t *testing.T) {
	a := startAdapter(t)
	a.ask(speechCall)
	for request, want := range map[string]string{
		`"op":"l3","hex":"` + strings.Repeat("83", 253) + `"`: "carries at most 252",
		`"op":"call","call":{"bc":["0402a0"]}`:                `"error"`,
		`"op":"call"`:                                         `"error"`,
		`"op":"mm"`:                                           `"error"`,
		`"op":"reset","role":"ms"`:                            `"unsupported"`,
		`"op":"access","access":"umts"`:                       `"unsupported"`,
		`"op":"user","action":"hangup","ti":5`:                `{"id":1}`,
	} {
		a.Expect(a.ask(request)).To(gomega.ContainSubstring(want), request)
	}
	a.Expect(a.ask(`"op":"user","action":"hangup","ti":0`)).To(gomega.ContainSubstring(`"l3":["0325`))
}
