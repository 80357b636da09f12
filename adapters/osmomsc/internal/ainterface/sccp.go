package ainterface

import (
	"fmt"
	"slices"
)

// PointCode is a signalling point code of 14 bits.
type PointCode uint16

// address routes on the point code and the subsystem BSSAP (ITU-T Q.713 3.4).
func (p PointCode) address() []byte {
	const withPointCodeAndSubsystem, bssap = 0x43, 254
	return []byte{withPointCodeAndSubsystem, byte(p), byte(p >> 8), bssap}
}

// reference is a local reference: the name that one end gives a connection.
type reference [3]byte

func referenceOf(n uint32) reference { return reference{byte(n), byte(n >> 8), byte(n >> 16)} }

// sccpType is a message type of Q.713 table 1.
type sccpType uint8

const (
	connectionRequest sccpType = 0x01
	connectionConfirm sccpType = 0x02
	connectionRefused sccpType = 0x03
	released          sccpType = 0x04
	releaseComplete   sccpType = 0x05
	dataForm1         sccpType = 0x06
	unitdata          sccpType = 0x09
)

// The names of parameters (Q.713 table 2), and the protocol classes.
const (
	endOfOptional = 0x00
	callingParty  = 0x04
	userData      = 0x0f

	connectionless     = 0
	connectionOriented = 2
)

// sccpMessage is what a BSS needs to know of a message that it receives.
type sccpMessage struct {
	kind                sccpType
	destination, source reference
	data                []byte
}

// parseSCCP reads the messages of Q.713 4.3 to 4.7 and 4.10. Of any other it
// returns only the type.
func parseSCCP(octets []byte) (m sccpMessage, err error) {
	c := cursor{rest: octets}
	switch m.kind = sccpType(c.octet()); m.kind {
	case connectionConfirm:
		m.destination, m.source = c.reference(), c.reference()
		c.octet() // protocol class
		m.data = c.optionalData()
	case connectionRefused:
		m.destination = c.reference()
		c.octet() // cause
		m.data = c.optionalData()
	case released, releaseComplete:
		m.destination, m.source = c.reference(), c.reference()
	case dataForm1:
		m.destination = c.reference()
		c.octet() // segmenting, which BSSAP does not use
		c.follow()
		m.data = c.counted()
	case unitdata:
		c.take(3) // protocol class, and the pointers to the two addresses
		c.follow()
		m.data = c.counted()
	default:
	}
	if c.short {
		return m, fmt.Errorf("the SCCP message %x is cut short", octets)
	}
	return m, nil
}

func encodeRequest(source reference, called, calling PointCode, data []byte) []byte {
	to := counted(called.address())
	return slices.Concat([]byte{byte(connectionRequest)}, source[:], []byte{connectionOriented, 2, byte(1 + len(to))}, to,
		element(callingParty, calling.address()...), element(userData, data...), []byte{endOfOptional})
}

func encodeReleased(destination, source reference) []byte {
	const endUserOriginated, noOptionalPart = 0, 0
	return slices.Concat([]byte{byte(released)}, destination[:], source[:], []byte{endUserOriginated, noOptionalPart})
}

func encodeReleaseComplete(destination, source reference) []byte {
	return slices.Concat([]byte{byte(releaseComplete)}, destination[:], source[:])
}

func encodeData(destination reference, data []byte) []byte {
	return slices.Concat([]byte{byte(dataForm1)}, destination[:], []byte{0, 1}, counted(data))
}

func encodeUnitdata(called, calling PointCode, data []byte) []byte {
	to, from := counted(called.address()), counted(calling.address())
	pointers := []byte{3, byte(2 + len(to)), byte(1 + len(to) + len(from))}
	return slices.Concat([]byte{byte(unitdata), connectionless}, pointers, to, from, counted(data))
}

// counted puts the length before a value of at most 255 octets.
func counted(value []byte) []byte { return append([]byte{byte(len(value))}, value...) }

func element(tag byte, value ...byte) []byte { return append([]byte{tag}, counted(value)...) }

// A cursor reads zeros beyond the end, and notes that it has.
type cursor struct {
	rest  []byte
	short bool
}

func (c *cursor) take(n int) []byte {
	if n > len(c.rest) {
		c.rest, c.short = nil, true
		return make([]byte, n)
	}
	taken := c.rest[:n:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) octet() byte          { return c.take(1)[0] }
func (c *cursor) counted() []byte      { return c.take(int(c.octet())) }
func (c *cursor) reference() reference { return reference(c.take(len(reference{}))) }

// follow moves to where the pointer at the cursor points (Q.713 2.3), and reports
// whether it points anywhere.
func (c *cursor) follow() bool {
	pointer := int(c.octet())
	c.take(max(pointer-1, 0))
	return pointer != 0
}

func (c *cursor) optionalData() (data []byte) {
	if !c.follow() {
		return nil
	}
	for name := c.octet(); name != endOfOptional; name = c.octet() {
		if value := c.counted(); name == userData {
			data = value
		}
	}
	return data
}
