// Package ainterface plays a BSS, and the lower layers of one MS, towards any MSC
// that speaks BSSAP (TS 48.006, TS 48.008) over SCCPlite. It does what lies below
// call control: location updating, paging, service requests, assignment and the
// clearing of the radio connection. Call control messages pass through it.
package ainterface

import (
	"bytes"
	"fmt"
	"io"
	"net/netip"

	"github.com/ccspec/ccspec/adapters/osmomsc/internal/ipa"
)

// Config places a BSS in the network.
type Config struct {
	BSS, MSC PointCode
	RTP      netip.AddrPort // where the BSS says that it takes speech
}

// BSS is a base station system with one cell and one MS. It has no goroutine, and
// hears the MSC only in [BSS.Sync]. After an error from Sync it is of no more use.
type BSS struct {
	config     Config
	link       *ipa.Conn
	err        error  // the first one in writing
	references uint32 // how many have been used
	sent       bool   // something has been sent since the last Sync began
	inService  bool
	mobile
}

// mobile is what is known of the MS.
type mobile struct {
	imsi              IMSI
	attached, granted bool
	paged, outOfReach bool
	radio             *connection // nil while the MS is idle
	received          [][]byte
}

// connection is the SCCP connection that stands for a radio connection.
type connection struct {
	local, remote reference
	sequence      sequence
}

// New starts a BSS on a connection that an MSC has made.
func New(transport io.ReadWriter, config Config) (*BSS, error) {
	link, err := ipa.Open(transport)
	return &BSS{config: config, link: link}, err
}

// Reset tells the MSC that the BSS has started (TS 48.008 3.1.4.1.1).
func (b *BSS) Reset() {
	b.inService = false
	b.sendUnitdata(encodeBSSMAP(reset, element(ieCause, equipmentFailure)))
}

// InService reports whether the MSC has acknowledged the reset.
func (b *BSS) InService() bool { return b.inService }

// Attach puts a new MS in the place of the last, and starts its location update.
func (b *BSS) Attach(imsi IMSI) {
	b.mobile = mobile{imsi: imsi}
	b.connect(encodeAttach(imsi))
}

// Attached reports whether the location update was accepted.
func (b *BSS) Attached() bool { return b.attached }

// Connected reports whether the MS has a radio connection.
func (b *BSS) Connected() bool { return b.radio != nil }

// LoseRadio takes the MS out of reach, and reports the loss of its connection.
func (b *BSS) LoseRadio() {
	if b.outOfReach = true; b.radio != nil {
		b.send(encodeData(b.radio.remote, encodeBSSMAP(clearRequest, element(ieCause, radioInterfaceFailure))))
	}
}

// SetReachable says whether the MS answers paging. If it has been paged, it
// answers as soon as it can.
func (b *BSS) SetReachable(reachable bool) {
	b.outOfReach = !reachable
	b.answerPaging()
}

// RequestService asks for an MM connection for a call.
func (b *BSS) RequestService() {
	if b.granted = false; b.radio == nil {
		b.connect(encodeServiceRequest(b.imsi))
	} else {
		b.transfer(encodeServiceRequest(b.imsi))
	}
}

// Granted reports whether the last request for service was accepted, and no
// message has used it since.
func (b *BSS) Granted() bool { return b.granted && b.radio != nil }

// Send passes on a layer 3 message from the MS, changing only its N(SD).
func (b *BSS) Send(message []byte) error {
	switch {
	case len(message) > MaxMessage:
		return fmt.Errorf("the message has %d octets, and the A interface carries at most %d", len(message), MaxMessage)
	case b.radio == nil:
		return fmt.Errorf("the MSC keeps no connection on which to send %x", message)
	}
	b.granted = false
	b.transfer(message)
	return nil
}

// Received returns the call control messages that the MS has had since it was last asked.
func (b *BSS) Received() [][]byte {
	messages := b.received
	b.received = nil
	return messages
}

// Sync handles all that the MSC has queued for the BSS, and returns once the MSC
// has read all that was sent before. It reports whether anything has passed, either
// way, since the last Sync began.
//
// It releases a connection that does not exist, which SCCP must confirm (ITU-T
// Q.714 annex B). That answer waits in line with the signalling; an IPA pong need not.
func (b *BSS) Sync() (active bool, err error) {
	probe := b.newReference()
	active = b.sent
	b.send(encodeReleased(reference{0xfe, 0xff, 0xff}, probe))
	for b.sent = false; b.err == nil; active = true {
		octets, err := b.link.Read(ipa.SCCP)
		if err != nil {
			return false, err
		}
		m, err := parseSCCP(octets)
		if err == nil && m.kind == releaseComplete && m.destination == probe {
			return active, nil
		} else if err == nil {
			err = b.handleSCCP(m)
		}
		if err != nil {
			return false, err
		}
	}
	return false, b.err
}

func (b *BSS) handleSCCP(m sccpMessage) error {
	switch current := b.radio != nil && m.destination == b.radio.local; {
	case m.kind == released:
		if b.send(encodeReleaseComplete(m.source, m.destination)); current {
			b.disconnected()
		}
	case m.kind == unitdata:
	case !current:
		return nil
	case m.kind == connectionConfirm:
		b.radio.remote = m.source
	case m.kind == connectionRefused:
		b.disconnected()
	}
	if m.data == nil {
		return nil
	}
	message, err := parseBSSAP(m.data)
	switch {
	case err != nil:
		return err
	case message.direct:
		b.deliver(message.body)
	case m.kind == unitdata:
		return b.handleGlobal(message)
	case b.radio != nil:
		return b.handleDedicated(message)
	}
	return nil
}

func (b *BSS) handleGlobal(m bssapMessage) error {
	switch m.kind {
	case reset:
		b.sendUnitdata(encodeBSSMAP(resetAcknowledge))
		b.radio = nil
	case resetAcknowledge:
		b.inService = true
	case paging:
		identity, err := m.first(ieIMSI)
		b.paged = b.paged || (b.attached && bytes.Equal(identity, b.imsi.identity()))
		b.answerPaging()
		return err
	default:
	}
	return nil
}

func (b *BSS) handleDedicated(m bssapMessage) error {
	switch m.kind {
	case assignmentRequest:
		channelType, err := m.first(ieChannelType)
		b.send(encodeData(b.radio.remote, encodeAssignmentComplete(channelType, b.config.RTP)))
		return err
	case clearCommand:
		b.send(encodeData(b.radio.remote, encodeBSSMAP(clearComplete)))
		b.disconnected()
	default:
	}
	return nil
}

func (b *BSS) deliver(message []byte) {
	switch {
	case len(message) > 0 && message[0]&0x0f == callControl:
		b.received = append(b.received, message)
	case len(message) < 2 || message[0] != mobilityManagement:
	case message[1]&typeBits == locationUpdatingAccept:
		b.attached = true
	case message[1]&typeBits == serviceAccept:
		b.granted = true
	}
}

func (b *BSS) disconnected() {
	b.radio = nil
	b.answerPaging()
}

func (b *BSS) answerPaging() {
	if b.paged && !b.outOfReach && b.radio == nil {
		b.paged = false
		b.connect(encodePagingResponse(b.imsi))
	}
}

func (b *BSS) connect(first []byte) {
	b.radio, b.granted = &connection{local: b.newReference()}, false
	b.send(encodeRequest(b.radio.local, b.config.MSC, b.config.BSS, encodeCompleteLayer3(b.radio.sequence.number(first))))
}

func (b *BSS) transfer(message []byte) {
	b.send(encodeData(b.radio.remote, encodeDTAP(b.radio.sequence.number(message))))
}

func (b *BSS) sendUnitdata(data []byte) { b.send(encodeUnitdata(b.config.MSC, b.config.BSS, data)) }

func (b *BSS) send(message []byte) {
	if b.sent = true; b.err == nil {
		b.err = b.link.Write(ipa.SCCP, message)
	}
}

func (b *BSS) newReference() reference {
	const usable = 1<<24 - 2 // all ones is reserved (Q.713 3.2)
	b.references = b.references%usable + 1
	return referenceOf(b.references)
}
