//go:build linux

package osmocom

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
)

// process is a child that cannot outlive this program, however that ends.
type process struct {
	command *exec.Cmd
	exited  chan struct{}
}

// spawn runs a command. If prepare is not nil, it runs first, on the thread from
// which the child inherits.
func spawn(command *exec.Cmd, prepare func() error) (*process, error) {
	p := &process{command, make(chan struct{})}
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	started := make(chan error)
	go func() {
		// The signal comes when this thread ends, so it is kept until the child has.
		// It is never unlocked, so nothing else runs on it once it is prepared.
		runtime.LockOSThread()
		var err error
		if prepare != nil {
			err = prepare()
		}
		if err == nil {
			err = command.Start()
		}
		if started <- err; err == nil {
			_ = command.Wait() // ended reports the status
		}
		close(p.exited)
	}()
	return p, <-started
}

// ended returns an error if the process has ended.
func (p *process) ended() error {
	select {
	case <-p.exited:
		return fmt.Errorf("%s has ended (%s)", filepath.Base(p.command.Path), p.command.ProcessState)
	default:
		return nil
	}
}

// Close kills the process, which has nothing to save, and waits for it.
func (p *process) Close() error {
	_ = p.command.Process.Kill() // it may have ended
	<-p.exited
	return nil
}

// scratch is a folder that is needed only while the programs start. If this program
// is killed meanwhile, a shell outside its process group removes the folder.
type scratch struct {
	path    string
	janitor *exec.Cmd
	held    *os.File // the janitor acts when every process that holds this has ended
}

func newScratch() (*scratch, error) {
	path, err := filepath.Abs(filepath.Join(os.TempDir(), "ccspec-osmomsc-"+rand.Text()[:10]))
	if err != nil {
		return nil, err
	}
	watched, held, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer watched.Close() //nolint:errcheck // the janitor has its own copy

	janitor := exec.Command("/bin/sh", "-c", `read -r line; rm -rf -- "$0"`, path) //nolint:gosec,noctx // a fixed script, which must outlive us
	janitor.Stdin, janitor.SysProcAttr = watched, &syscall.SysProcAttr{Setsid: true}
	if err := janitor.Start(); err != nil {
		return nil, errors.Join(err, held.Close())
	}
	s := &scratch{path, janitor, held}
	if err := os.Mkdir(path, 0o700); err != nil {
		return nil, errors.Join(err, s.dismiss())
	}
	return s, nil
}

func (s *scratch) remove() error { return errors.Join(os.RemoveAll(s.path), s.dismiss()) }

func (s *scratch) dismiss() error {
	_ = s.janitor.Process.Kill()
	_ = s.janitor.Wait() // it says that it was killed
	return s.held.Close()
}
