package adapters

import (
	"context"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/mattn/go-shellwords"
)

// opener returns the function that makes a new link to a target.
func opener(target string, timeout time.Duration) (func() (link, error), error) {
	if command, ok := strings.CutPrefix(target, "exec:"); ok {
		parser := shellwords.NewParser()
		words, err := parser.Parse(command)
		switch {
		case err != nil:
			return nil, fmt.Errorf("target %q: a quote or a bracket is left open", target)
		case parser.Position >= 0:
			return nil, fmt.Errorf("target %q: no shell runs the command; for pipes and redirections use exec:sh -c '...'", target)
		case len(words) == 0:
			return nil, fmt.Errorf("target %q names no command", target)
		}
		return func() (link, error) { return startChild(words) }, nil
	}
	network, address, _ := strings.Cut(target, "://")
	if (network != "tcp" && network != "unix") || address == "" {
		return nil, fmt.Errorf("target %q is not tcp://HOST:PORT, unix://PATH or exec:COMMAND", target)
	}
	return func() (link, error) {
		connection, err := (&net.Dialer{Timeout: timeout}).DialContext(context.Background(), network, address)
		return socket{connection}, err
	}, nil
}

// Listen opens HOST:PORT, tcp://HOST:PORT or unix://PATH. Without a host it binds
// to loopback. It also returns the target by which a [Client] reaches it.
func Listen(ctx context.Context, address string) (listener net.Listener, target string, err error) {
	network, place, found := strings.Cut(address, "://")
	if !found {
		network, place = "tcp", address
	}
	if network != "tcp" && network != "unix" {
		return nil, "", fmt.Errorf("address %q is not HOST:PORT, tcp://HOST:PORT or unix://PATH", address)
	}
	if port := strings.TrimPrefix(place, ":"); network == "tcp" && !strings.Contains(port, ":") {
		place = "127.0.0.1:" + port
	}
	if listener, err = new(net.ListenConfig).Listen(ctx, network, place); err != nil {
		return nil, "", err
	}
	return listener, network + "://" + listener.Addr().String(), nil
}

type socket struct{ net.Conn }

func (s socket) abort() { _ = s.Close() }

func (s socket) finish(bool) (status, stderr string) {
	s.abort()
	return "", ""
}
