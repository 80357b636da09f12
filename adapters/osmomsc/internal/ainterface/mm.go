package ainterface

import (
	"fmt"
	"slices"

	"github.com/ccspec/ccspec/reference/cc"
)

// The protocol discriminators of TS 24.007 table 11.2.
const (
	callControl           = 0x3
	mobilityManagement    = 0x5
	radioResources        = 0x6
	supplementaryServices = 0xb
)

// The message types of TS 24.008 table 10.2, and one of TS 44.018.
const (
	locationUpdatingAccept  = 0x02
	locationUpdatingRequest = 0x08
	serviceAccept           = 0x21
	serviceRequest          = 0x24
	pagingResponse          = 0x27

	typeBits = 0x3f // the rest of the octet is N(SD)
)

const noKey = 7 // as a ciphering key sequence number

var (
	// locationArea is area 1 of the test network 001-01.
	locationArea = [...]byte{0x00, 0xf1, 0x10, 0x00, 0x01}
	// classmark is that of an MS of release 99 or later without ciphering (10.5.1.6).
	// Its first octet is classmark 1.
	classmark = [...]byte{0x4b, 0x10, 0x00}
)

// IMSI is a subscriber's identity, as decimal digits.
type IMSI string

// TestIMSI returns the nth identity of the test network 001-01.
func TestIMSI(n uint32) IMSI { return IMSI(fmt.Sprintf("00101%010d", n)) }

// identity is the Mobile Identity (10.5.1.4).
func (i IMSI) identity() []byte {
	const imsi = 1
	digits, _ := cc.ParseDigits(string(i[1:])) // they are decimal
	return append([]byte{(i[0]-'0')<<4 | byte(len(i)%2)<<3 | imsi}, digits...)
}

// encodeAttach makes a LOCATION UPDATING REQUEST (9.2.15).
func encodeAttach(i IMSI) []byte {
	const imsiAttach = 2
	return slices.Concat([]byte{mobilityManagement, locationUpdatingRequest, noKey<<4 | imsiAttach},
		locationArea[:], classmark[:1], counted(i.identity()))
}

// encodeServiceRequest makes a CM SERVICE REQUEST for a call (9.2.9).
func encodeServiceRequest(i IMSI) []byte {
	const originatingCall = 1
	return slices.Concat([]byte{mobilityManagement, serviceRequest, noKey<<4 | originatingCall}, counted(classmark[:]), counted(i.identity()))
}

// encodePagingResponse follows TS 44.018 9.1.25.
func encodePagingResponse(i IMSI) []byte {
	return slices.Concat([]byte{radioResources, pagingResponse, noKey}, counted(classmark[:]), counted(i.identity()))
}

// sequence is V(SD), the send state variable that MM, CC and SS share on one radio
// connection (TS 24.007 11.2.3.2.3). A network drops a message with another number
// as a duplicate.
type sequence uint8

// number returns the message with its N(SD) set, if it has one.
func (s *sequence) number(message []byte) []byte {
	if len(message) < 2 {
		return message
	}
	switch message[0] & 0x0f {
	case callControl, mobilityManagement, supplementaryServices:
	default:
		return message
	}
	at := 1
	if extended := message[0]>>4&7 == cc.ExtendedTI && message[0]&0x0f != mobilityManagement; extended {
		at++
	}
	if at == len(message) {
		return message
	}
	message = slices.Clone(message)
	message[at] = message[at]&typeBits | byte(*s)<<6
	*s = (*s + 1) % 4
	return message
}
