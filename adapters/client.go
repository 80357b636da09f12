package adapters

import (
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"
)

// DefaultTimeout is how long a [Client] waits for a reply unless told otherwise.
const DefaultTimeout = 5 * time.Second

// A Client is a [Stack] at the other end of a connection. After the connection
// is lost, the next request opens a new one, which for a child process starts it
// again. Only Close may be called while another call is running.
type Client struct {
	open    func() (link, error)
	timeout time.Duration

	mutex  sync.Mutex // guards link and closed
	link   link
	closed bool

	identity Identity
	in       *lineReader
	out      []byte
	lastID   uint64
	watchdog *time.Timer
	expired  *atomic.Bool
}

// A link is one connection to a stack.
type link interface {
	io.ReadWriter
	// abort makes reads and writes fail. It is safe to call at any time.
	abort()
	// finish ends the link, and returns what the stack left to explain a failure.
	finish(gently bool) (status, stderr string)
}

// LinkError says why a [Client] has lost its connection. It wraps [ErrCrash] or
// [ErrHang] if the stack is to blame.
type LinkError struct {
	Err    error
	Stderr string // the last 8 KiB that a child process wrote there
}

// Error returns the cause.
func (e *LinkError) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *LinkError) Unwrap() error { return e.Err }

var errClosed = errors.New("the connection has been closed")

// Dial connects to tcp://HOST:PORT, unix://PATH or exec:COMMAND ARGS, and says
// hello. The command is split into words as a shell would, but no shell runs it.
// The timeout bounds the connection and each reply; zero is [DefaultTimeout].
func Dial(target string, timeout time.Duration) (*Client, error) {
	if timeout <= 0 {
		timeout = DefaultTimeout
	}
	open, err := opener(target, timeout)
	if err != nil {
		return nil, err
	}
	c := &Client{open: open, timeout: timeout}
	if err := c.connect(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Client) connect() error {
	l, err := c.open()
	if err != nil {
		return &LinkError{Err: err}
	}
	c.mutex.Lock()
	closed := c.closed
	if !closed {
		c.link = l
	}
	c.mutex.Unlock()
	if closed {
		l.finish(false)
		return errClosed
	}
	expired := new(atomic.Bool)
	c.in, c.lastID, c.expired = newLineReader(l), 0, expired
	c.watchdog = time.AfterFunc(c.timeout, func() { expired.Store(true); l.abort() })

	var hello Reply
	err = c.exchange(l, []Request{{Op: OpHello, Protocol: Protocol}}, func(_ int, r Reply) { hello = r })
	if err == nil {
		if err = checkHello(&hello); err != nil {
			err = c.drop(err)
		}
	}
	var lost *LinkError
	if errors.As(err, &lost) { // no stimulus has been given, so the stack is not to blame
		return &LinkError{Err: errors.New("hello: " + lost.Error()), Stderr: lost.Stderr}
	}
	c.identity = *hello.Identity
	return nil
}

func checkHello(hello *Reply) error {
	switch id := hello.Identity; {
	case hello.Error != "":
		return fmt.Errorf("the adapter reports: %.200q", hello.Error)
	case id == nil || id.Protocol == 0:
		return errors.New("the reply has no \"protocol\"")
	case id.Protocol != Protocol:
		return fmt.Errorf("the adapter speaks protocol %d, and this ccspec speaks %d", id.Protocol, Protocol)
	case len(id.Roles) == 0:
		return errors.New("the reply names no \"roles\"")
	case id.Clock != "" && id.Clock != VirtualClock && id.Clock != RealClock:
		return fmt.Errorf("the clock %.40q is neither \"virtual\" nor \"real\"", id.Clock)
	}
	return nil
}

// reconnect gives a stack that is being restarted the timeout to come back.
func (c *Client) reconnect() error {
	for deadline, pause := time.Now().Add(c.timeout), 5*time.Millisecond; ; pause = min(2*pause, 250*time.Millisecond) {
		err := c.connect()
		if err == nil || errors.Is(err, errClosed) {
			return err
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("%w: %w", ErrUnreachable, err)
		}
		time.Sleep(pause)
	}
}

// ErrUnreachable is wrapped by the error of a [Client] that could not get a lost
// connection back.
var ErrUnreachable = errors.New("cannot reach the stack again")

// Do sends one request and returns its reply. It numbers the request itself, and
// answers hello from what the stack said on connecting.
func (c *Client) Do(request Request) (reply Reply, err error) {
	if request.Op == OpHello {
		identity := c.identity
		return Reply{Identity: &identity}, nil
	}
	err = c.DoAll([]Request{request}, func(_ int, r Reply) { reply = r })
	return reply, err
}

// DoAll sends the requests without waiting, and passes each reply to visit, in
// order. If the connection is lost, any request that has had no reply may be the
// cause.
func (c *Client) DoAll(requests []Request, visit func(int, Reply)) error {
	for {
		c.mutex.Lock()
		l, closed := c.link, c.closed
		c.mutex.Unlock()
		if closed {
			return errClosed
		}
		if l != nil {
			return c.exchange(l, requests, visit)
		}
		if err := c.reconnect(); err != nil {
			return err
		}
	}
}

func (c *Client) exchange(l link, requests []Request, visit func(int, Reply)) error {
	first := c.lastID + 1
	c.out = c.out[:0]
	for i := range requests {
		request := requests[i]
		c.lastID++
		request.ID = c.lastID
		var err error
		if c.out, err = appendRequest(c.out, &request); err != nil {
			return c.drop(err)
		}
	}
	// A failed write is not reported: the replies that did come, and then the end
	// of the input, say more. A write that may not fit the buffers must not hold
	// up the reading, or both sides would wait.
	const fitsBuffers = 4096
	if len(c.out) <= fitsBuffers {
		c.watchdog.Reset(c.timeout)
		_, _ = l.Write(c.out)
	} else {
		written := make(chan struct{})
		go func() { _, _ = l.Write(c.out); close(written) }()
		defer func() { c.watchdog.Reset(c.timeout); <-written; c.watchdog.Stop() }()
	}
	defer c.watchdog.Stop()
	for i := range requests {
		reply, err := c.read(first+uint64(i), &requests[i])
		if err != nil {
			return c.drop(err)
		}
		visit(i, reply)
	}
	return nil
}

func (c *Client) read(id uint64, request *Request) (Reply, error) {
	limit := c.timeout
	if !c.in.ready() {
		if c.identity.Clock == RealClock {
			limit += time.Duration(request.Millis) * time.Millisecond
		}
		c.watchdog.Reset(limit)
		defer c.watchdog.Stop()
	}
	line, err := c.in.next()
	switch {
	case errors.Is(err, errLongLine):
		return Reply{}, fmt.Errorf("the reply to %s: %w", request.Op, err)
	case err != nil && c.expired.Load() && len(line) > 0:
		return Reply{}, fmt.Errorf("the reply to %s has no line end after %s: %.80q", request.Op, limit, line)
	case err != nil && c.expired.Load():
		return Reply{}, fmt.Errorf("%w: no reply to %s within %s", ErrHang, request.Op, limit)
	case err != nil:
		return Reply{}, fmt.Errorf("%w: the connection ended before the reply to %s", ErrCrash, request.Op)
	}
	reply, err := parseReply(line)
	switch {
	case err != nil:
		return Reply{}, fmt.Errorf("the reply to %s cannot be read: %w: %.80q", request.Op, err, line)
	case reply.ID != id:
		return Reply{}, fmt.Errorf("a reply is out of order: expected id %d for %s, and got %.80q", id, request.Op, line)
	}
	return reply, nil
}

// drop ends the connection because of an error, and adds what is known of it.
func (c *Client) drop(cause error) error {
	c.watchdog.Stop()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.link == nil {
		return &LinkError{Err: errClosed}
	}
	crashed := errors.Is(cause, ErrCrash)
	status, stderr := c.link.finish(crashed)
	if c.link = nil; crashed && status != "" {
		cause = fmt.Errorf("%w (%s)", cause, status)
	}
	return &LinkError{Err: cause, Stderr: stderr}
}

// Stderr returns what a child process has written to its standard error since the
// last call, at most the last 8 KiB.
func (c *Client) Stderr() string {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if process, ok := c.link.(*child); ok {
		return process.stderr.take()
	}
	return ""
}

// Close ends the connection. A child process gets a second to exit, and is then
// killed together with its own children.
func (c *Client) Close() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.closed = true; c.link != nil {
		c.link.finish(true)
		c.link = nil
	}
	return nil
}
