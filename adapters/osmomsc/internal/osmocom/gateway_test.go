//go:build linux

package osmocom

import (
	"net"
	"testing"
)

// pair returns a socket of the gateway's, and the one at which it points.
func pair(t *testing.T) (near, far *net.UDPConn) {
	t.Helper()
	far, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err == nil {
		address, _ := far.LocalAddr().(*net.UDPAddr)
		near, err = net.DialUDP("udp4", nil, address)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = near.Close(), far.Close() })
	return near, far
}

// The MSC acts on a response only after Sync has returned, so the next round is no quiet one.
func TestGatewayIsActiveForARoundAfterItsResponse(t *testing.T) {
	var g Gateway
	var msc, mgw *net.UDPConn
	g.msc, msc = pair(t)
	g.mgw, mgw = pair(t)
	if active, err := g.Sync(); active || err != nil {
		t.Fatalf("with no command, Sync = %v, %v", active, err)
	}
	_, _ = mgw.WriteTo([]byte("200 1 OK"), g.mgw.LocalAddr())
	_, _ = msc.WriteTo([]byte("CRCX 1"), g.msc.LocalAddr())
	for i, want := range []bool{true, true, false} {
		if active, err := g.Sync(); active != want || err != nil {
			t.Fatalf("Sync %d = %v, %v; want %v", i, active, err, want)
		}
	}
	for end, want := range map[*net.UDPConn]string{mgw: "CRCX 1", msc: "200 1 OK"} {
		buffer := make([]byte, 100)
		if n, err := (patient{end}).Read(buffer); string(buffer[:n]) != want {
			t.Errorf("relayed %q, %v; want %q", buffer[:n], err, want)
		}
	}
}
