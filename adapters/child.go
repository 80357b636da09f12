package adapters

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

// child is a link to a process over its standard input and output.
type child struct {
	command *exec.Cmd
	stdin   io.WriteCloser
	stdout  *os.File
	stderr  tail
	exited  chan struct{}
}

func startChild(words []string) (link, error) {
	c := &child{command: exec.Command(words[0], words[1:]...), exited: make(chan struct{})} //nolint:gosec,noctx // the user names the command, and finish ends it
	// With a pipe of our own, replies can still be read after Wait has returned.
	stdout, childEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childEnd.Close() //nolint:errcheck // the child has its own copy
	c.stdout, c.command.Stdout, c.command.Stderr = stdout, childEnd, &c.stderr
	c.command.WaitDelay = 200 * time.Millisecond // a grandchild may hold the standard error open
	isolate(c.command)
	if c.stdin, err = c.command.StdinPipe(); err == nil {
		err = c.command.Start()
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("start the adapter: %w", err), stdout.Close())
	}
	go func() {
		_ = c.command.Wait() // finish reports the status
		killAll(c.command.Process)
		close(c.exited)
	}()
	return c, nil
}

func (c *child) Read(b []byte) (int, error)  { return c.stdout.Read(b) }
func (c *child) Write(b []byte) (int, error) { return c.stdin.Write(b) }

func (c *child) abort() {
	select {
	case <-c.exited: // its process id may be another's by now
	default:
		killAll(c.command.Process)
	}
	_, _ = c.stdin.Close(), c.stdout.Close()
}

func (c *child) finish(gently bool) (status, stderr string) {
	if _ = c.stdin.Close(); gently {
		select {
		case <-c.exited:
			status = c.command.ProcessState.String()
		case <-time.After(time.Second):
		}
	}
	c.abort()
	<-c.exited
	return status, c.stderr.take()
}

// tail keeps the end of what is written to it.
type tail struct {
	mutex sync.Mutex
	text  []byte
}

func (t *tail) Write(b []byte) (int, error) {
	const kept = 8 << 10
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.text = append(t.text, b...)
	if excess := len(t.text) - kept; excess > 0 {
		t.text = append(t.text[:0], t.text[excess:]...)
	}
	return len(b), nil
}

func (t *tail) take() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	text := string(t.text)
	t.text = t.text[:0]
	return text
}
