//go:build linux

package osmocom

import (
	"errors"
	"fmt"
	"net"
	"syscall"
)

// Gateway relays MGCP between osmo-msc and osmo-mgw. It changes nothing; standing
// in between tells it whether the MSC still waits for the media gateway.
type Gateway struct {
	msc, mgw *net.UDPConn
	buffer   [4096]byte
	sent     bool // the last Sync gave the MSC a response, which it may not have read
}

// Sync carries out one command, if the MSC has sent any. It reports whether anything
// has passed, either way, since the last Sync began.
func (g *Gateway) Sync() (active bool, err error) {
	n, err := g.poll()
	if active, g.sent = g.sent, !errors.Is(err, syscall.EAGAIN); !g.sent {
		return active, nil
	}
	if err == nil {
		n, err = g.ask(g.buffer[:n])
	}
	if err == nil {
		_, err = g.msc.Write(g.buffer[:n])
	}
	return true, err
}

// poll reads a datagram from the MSC without waiting for one.
func (g *Gateway) poll() (n int, err error) {
	raw, rawErr := g.msc.SyscallConn()
	if rawErr == nil {
		rawErr = raw.Control(func(fd uintptr) { n, err = syscall.Read(int(fd), g.buffer[:]) })
	}
	return n, errors.Join(rawErr, err)
}

// ask sends a command to osmo-mgw, and puts its response in the buffer.
func (g *Gateway) ask(command []byte) (n int, err error) {
	if _, err = (patient{g.mgw}).Write(command); err == nil {
		n, err = patient{g.mgw}.Read(g.buffer[:])
	}
	if err != nil { // with %v, as this is no crash or hang of the stack under test
		return 0, fmt.Errorf("osmo-mgw does not answer: %v", err) //nolint:errorlint // see above
	}
	return n, nil
}
