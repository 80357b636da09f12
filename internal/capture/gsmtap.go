package capture

import (
	"encoding/binary"

	"github.com/ccspec/ccspec/reference/cc"
)

// GSMTAP, version 2, is Osmocom's header for frames of the radio interface.
const (
	gsmtapPort      = 4729
	gsmtapVersion   = 2
	gsmtapHeaderLen = 16

	gsmtapUplink = 0x4000 // a flag in the ARFCN
)

// gsmtapType is what follows a GSMTAP header.
type gsmtapType uint8

const (
	gsmtapUm     gsmtapType = 1 // a LAPDm frame
	gsmtapLayer3 gsmtapType = 2 // a whole message; GSMTAP calls it Abis
)

// gsmtapHeader holds the members that tell one channel from another.
type gsmtapHeader struct {
	payload   gsmtapType
	direction cc.Direction
	arfcn     uint16 // without the uplink flag
	timeslot  uint8
	subslot   uint8
	channel   uint8 // the kind of logical channel, for gsmtapUm
}

func (h gsmtapHeader) append(b []byte) []byte {
	arfcn := h.arfcn
	if h.direction == cc.Uplink {
		arfcn |= gsmtapUplink
	}
	b = append(b, gsmtapVersion, gsmtapHeaderLen/4, byte(h.payload), h.timeslot)
	b = binary.BigEndian.AppendUint16(b, arfcn)
	b = append(b, 0, 0, 0, 0, 0, 0) // signal level, signal to noise ratio, frame number
	return append(b, h.channel, 0, h.subslot, 0)
}
