package adapters

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"
)

// maxClients is how many connections [ServeListener] serves at once.
const maxClients = 512

// Serve answers the requests from r on w until r ends. A line that is no request
// gets an error reply, and one of more than 1 MiB also ends the connection.
func Serve(r io.Reader, w io.Writer, stack Stack) error {
	in, out := newLineReader(r), bufio.NewWriterSize(w, 16<<10)
	for {
		// Replies are sent when there is nothing else to do, so a batch costs few writes.
		if !in.ready() {
			if err := out.Flush(); err != nil {
				return err
			}
		}
		line, readErr := in.next()
		switch {
		case errors.Is(readErr, errLongLine):
			return errors.Join(readErr, write(out, &Reply{Error: readErr.Error()}), out.Flush())
		case len(line) > 0:
			reply, err := answer(stack, line, out)
			if err != nil {
				return lose(err, in, out)
			}
			if err := write(out, &reply); err != nil {
				return err
			}
		}
		if errors.Is(readErr, io.EOF) {
			return out.Flush()
		} else if readErr != nil {
			return readErr
		}
	}
}

// answer fails only if the stack is lost.
func answer(stack Stack, line []byte, out *bufio.Writer) (Reply, error) {
	request, err := parseRequest(line)
	if err != nil {
		var only struct {
			ID uint64 `json:"id"`
		}
		_ = json.Unmarshal(line, &only)                                      // the id may be all that can be read, or not even that
		return Reply{ID: only.ID, Error: "bad request: " + err.Error()}, nil //nolint:nilerr // the client is told
	}
	if request.Op == OpAdvance { // which may take real time
		_ = out.Flush() // an error shows again at the next write
	}
	reply, err := stack.Do(request)
	if errors.Is(err, ErrCrash) || errors.Is(err, ErrHang) {
		return Reply{}, err
	} else if err != nil {
		reply = Reply{Error: err.Error()}
	}
	reply.ID = request.ID
	return reply, nil
}

func write(out *bufio.Writer, reply *Reply) error {
	line, err := appendReply(out.AvailableBuffer(), reply)
	if err == nil {
		_, err = out.Write(line)
	}
	return err
}

// lose acts out a crash or a hang.
func lose(how error, in io.Reader, out *bufio.Writer) error {
	err := out.Flush()
	if err == nil && errors.Is(how, ErrHang) {
		_, err = io.Copy(io.Discard, in)
	}
	return errors.Join(how, err)
}

// ServeListener gives each connection a stack of its own, up to 512 at once, until
// ctx ends. It closes the listener and the connections before it returns.
func ServeListener(ctx context.Context, listener net.Listener, newStack func() Stack) error {
	var clients sync.WaitGroup
	defer clients.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	closed := make(chan struct{})
	context.AfterFunc(ctx, func() { _ = listener.Close(); close(closed) })
	places := make(chan struct{}, maxClients)
	for {
		connection, err := listener.Accept()
		switch {
		case err == nil:
		case ctx.Err() != nil:
			<-closed
			return nil
		case errors.Is(err, net.ErrClosed):
			return fmt.Errorf("accept: %w", err)
		default: // out of file descriptors, say, until a client leaves
			time.Sleep(50 * time.Millisecond)
			continue
		}
		select {
		case places <- struct{}{}:
			clients.Go(func() {
				stop := context.AfterFunc(ctx, func() { _ = connection.Close() })
				_ = Serve(connection, connection, newStack()) // a client's trouble is its own
				stop()
				_ = connection.Close()
				<-places
			})
		default:
			_, _ = fmt.Fprintf(connection, "{\"id\":1,\"error\":\"%d clients are connected already\"}\n", maxClients)
			_ = connection.Close()
		}
	}
}
