package ainterface

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
)

// MaxMessage is the length of the longest layer 3 message: the 255 octets of an
// SCCP data parameter, less the DTAP header.
const MaxMessage = 252

// The discriminators of TS 48.006 9.3.
const (
	bssmapDiscriminator = 0
	dtapDiscriminator   = 1
)

// bssmapType is a message type of TS 48.008 3.2.2.1.
type bssmapType uint8

const (
	assignmentRequest  bssmapType = 0x01
	assignmentComplete bssmapType = 0x02
	clearCommand       bssmapType = 0x20
	clearComplete      bssmapType = 0x21
	clearRequest       bssmapType = 0x22
	reset              bssmapType = 0x30
	resetAcknowledge   bssmapType = 0x31
	paging             bssmapType = 0x52
	completeLayer3     bssmapType = 0x57
)

// The element identifiers of TS 48.008 3.2.2.
const (
	ieCause             = 0x04
	ieCellIdentifier    = 0x05
	ieIMSI              = 0x08
	ieChannelType       = 0x0b
	ieLayer3            = 0x17
	ieChosenChannel     = 0x21
	ieSpeechVersion     = 0x40
	ieTransportAddress  = 0x7c
	ieSpeechCodecChosen = 0x7e
)

// The causes of TS 48.008 3.2.2.5.
const (
	radioInterfaceFailure = 0x01
	equipmentFailure      = 0x20
)

// bssapMessage is a layer 3 message for the MS, or a BSSMAP message for the BSS.
type bssapMessage struct {
	direct bool
	kind   bssmapType
	body   []byte // the layer 3 message, or the elements
}

func parseBSSAP(octets []byte) (m bssapMessage, err error) {
	c := cursor{rest: octets}
	if m.direct = c.octet()&1 == dtapDiscriminator; m.direct {
		c.octet() // the data link: the protocol discriminator says enough
		m.body = c.counted()
	} else {
		c.rest = c.counted()
		m.kind, m.body = bssmapType(c.octet()), c.rest
	}
	if c.short {
		return m, fmt.Errorf("the BSSAP message %x is cut short", octets)
	}
	return m, nil
}

// first returns the value of the element that must come first in the message.
func (m bssapMessage) first(identifier byte) ([]byte, error) {
	c := cursor{rest: m.body}
	if found, value := c.octet(), c.counted(); found == identifier && !c.short {
		return value, nil
	}
	return nil, fmt.Errorf("the BSSMAP message %02x%x does not begin with the element %02x", m.kind, m.body, identifier)
}

func encodeDTAP(message []byte) []byte {
	const sapi0 = 0
	return append([]byte{dtapDiscriminator, sapi0}, counted(message)...)
}

func encodeBSSMAP(kind bssmapType, elements ...[]byte) []byte {
	return element(bssmapDiscriminator, append([]byte{byte(kind)}, slices.Concat(elements...)...)...)
}

// encodeCompleteLayer3 wraps the first message on a connection (3.2.1.32).
func encodeCompleteLayer3(message []byte) []byte {
	const wholeCGI, cell = 0, 1
	identity := slices.Concat([]byte{wholeCGI}, locationArea[:], []byte{0, cell})
	return encodeBSSMAP(completeLayer3, element(ieCellIdentifier, identity...), element(ieLayer3, message...))
}

// speechCodecs gives the Speech Codec (3.2.2.104) that carries a permitted speech
// version (3.2.2.11) compressed over RTP. AMR has the modes of configuration 1.
var speechCodecs = map[byte][]byte{
	0x01: {0x80},             // GSM FR
	0x05: {0x81},             // GSM HR
	0x11: {0x82},             // GSM EFR
	0x21: {0x83, 0x02, 0x00}, // FR AMR
	0x25: {0x84, 0x02, 0x00}, // HR AMR
}

// encodeAssignmentComplete grants a Channel Type (3.2.2.11): for speech, with the
// first version that the BSS has.
func encodeAssignmentComplete(channelType []byte, rtp netip.AddrPort) []byte {
	const speech, fullRate, halfRate, speechMode, halfRateVersion = 1, 0x08, 0x09, 0x90, 0x04
	transport := element(ieTransportAddress, binary.BigEndian.AppendUint16(rtp.Addr().AsSlice(), rtp.Port())...)
	if len(channelType) < 3 || channelType[0]&0x0f != speech {
		return encodeBSSMAP(assignmentComplete, transport)
	}
	for _, octet := range channelType[2:] {
		version, channel := octet&0x7f, byte(fullRate)
		if version&halfRateVersion != 0 {
			channel = halfRate
		}
		if codec, ok := speechCodecs[version]; ok {
			return encodeBSSMAP(assignmentComplete, []byte{ieChosenChannel, speechMode | channel}, []byte{ieSpeechVersion, version},
				transport, element(ieSpeechCodecChosen, codec...))
		}
	}
	return encodeBSSMAP(assignmentComplete, transport)
}
