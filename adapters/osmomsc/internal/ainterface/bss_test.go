package ainterface

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
)

// script is an MSC that says what the test has queued, and answers the probe of Sync.
type script struct {
	*testing.T
	bytes.Buffer // for the BSS to read
	bss          *BSS
	heard        []string
}

func (s *script) Write(frame []byte) (int, error) {
	switch m, _ := parseSCCP(frame[3:]); {
	case frame[2] != 0xfd:
	case m.kind == released:
		s.queue(encodeReleaseComplete(m.source, m.destination))
	default:
		s.heard = append(s.heard, fmt.Sprintf("%x", frame[3:]))
	}
	return len(frame), nil
}

func (s *script) queue(message []byte) {
	s.Buffer.Write(append([]byte{0, byte(len(message)), 0xfd}, message...))
}

// says sends messages to the BSS, and expects it to have sent ones that hold the given octets.
func (s *script) says(messages [][]byte, want ...string) {
	s.Helper()
	for _, m := range messages {
		s.queue(m)
	}
	if _, err := s.bss.Sync(); err != nil {
		s.Fatal(err)
	}
	if !slices.EqualFunc(s.heard, want, strings.Contains) {
		s.Fatalf("the BSS sent %s; want %s", s.heard, want)
	}
	s.heard = nil
}

func (s *script) confirm() []byte {
	return slices.Concat([]byte{2}, s.bss.radio.local[:], []byte{7, 7, 7, 2, 0})
}

func (s *script) data(text string) []byte { return encodeData(s.bss.radio.local, octets(s.T, text)) }

func (s *script) page(imsi IMSI) [][]byte {
	return [][]byte{encodeUnitdata(2, 1, encodeBSSMAP(paging, element(ieIMSI, imsi.identity()...)))}
}

func attached(t *testing.T) *script {
	s := &script{T: t}
	s.bss, _ = New(s, Config{BSS: 2, MSC: 1, RTP: netip.MustParseAddrPort("127.0.0.1:2")})
	s.bss.Reset()
	s.says([][]byte{encodeUnitdata(2, 1, encodeBSSMAP(resetAcknowledge))}, "000430040120")
	s.bss.Attach(TestIMSI(1))
	s.says([][]byte{s.confirm(), s.data("01 00 07 0502 00f1100001"), s.data("00 04 20 040109")}, "050872", "060707070001030001"+"21")
	if !s.bss.InService() || !s.bss.Attached() || s.bss.Connected() {
		t.Fatalf("after a location update the BSS is %+v", s.bss)
	}
	return s
}

func TestTerminatingCall(t *testing.T) {
	s := attached(t)
	s.says(s.page(TestIMSI(2)))
	s.bss.SetReachable(false)
	s.says(s.page(TestIMSI(1)))
	s.bss.SetReachable(true)
	s.says([][]byte{s.confirm(), s.data("01 00 02 0532"), s.data("01 00 02 0305")}, "062707")
	if got := s.bss.Received(); len(got) != 1 || !bytes.Equal(got[0], []byte{3, 5}) {
		t.Errorf("the MS received %x; want the SETUP alone", got)
	}
	if err := s.bss.Send([]byte{0x83, 0x08}); err != nil {
		t.Fatal(err)
	}
	s.says([][]byte{s.data("00 06 01 0b 03 010801")}, "0100028308", "0221984001")
}

func TestServiceRequest(t *testing.T) {
	s := attached(t)
	if err := s.bss.Send([]byte{3, 5}); err == nil {
		t.Error("a message is sent with no connection")
	}
	s.bss.RequestService()
	if s.says([][]byte{s.confirm(), s.data("01 00 03 052204")}, "052471"); s.bss.Granted() {
		t.Error("a CM SERVICE REJECT counts as a grant")
	}
	s.bss.RequestService()
	if s.says([][]byte{s.data("01 00 02 0521")}, "056471"); !s.bss.Granted() {
		t.Error("a CM SERVICE ACCEPT does not count as a grant")
	}
	if err := s.bss.Send(make([]byte, MaxMessage+1)); err == nil {
		t.Error("a message too long for SCCP is sent")
	}
}

// A message that Sync sends in answer may be unread when Sync returns.
func TestSyncIsQuietOnlyAfterAWholeRoundOfSilence(t *testing.T) {
	s := attached(t) // whose last Sync sent a Clear Complete
	for _, want := range []bool{true, false, false} {
		if active, err := s.bss.Sync(); active != want || err != nil {
			t.Fatalf("Sync = %v, %v; want %v", active, err, want)
		}
	}
}
