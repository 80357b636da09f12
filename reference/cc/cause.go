package cc

import (
	"fmt"

	"github.com/ccspec/ccspec/reference/field"
)

// Cause is a cause value (table 10.5.123).
type Cause uint8

// The causes that call setup uses.
const (
	OperatorBarring         Cause = 8
	NormalClearing          Cause = 16
	UserBusy                Cause = 17
	NoUserResponding        Cause = 18
	NoAnswer                Cause = 19
	CallRejected            Cause = 21
	ResponseToEnquiry       Cause = 30
	NormalUnspecified       Cause = 31
	ResourcesUnavailable    Cause = 47
	BearerNotAuthorized     Cause = 57
	BearerNotAvailable      Cause = 58
	ServiceNotAvailable     Cause = 63
	BearerNotImplemented    Cause = 65
	OnlyRestrictedDigital   Cause = 70
	InvalidTI               Cause = 81
	IncompatibleDestination Cause = 88
	SemanticallyIncorrect   Cause = 95
	InvalidMandatoryIE      Cause = 96
	UnknownMessageType      Cause = 97
	TypeNotForState         Cause = 98
	UnknownIE               Cause = 99
	ConditionalIEError      Cause = 100
	MessageNotForState      Cause = 101
	TimerExpiry             Cause = 102
	ProtocolError           Cause = 111
	Interworking            Cause = 127
)

// String gives the number and the name, as in "#17 user busy".
func (c Cause) String() string { return causeValue.Meaning(uint8(c)) }

// Listed reports whether table 10.5.123 has the value.
func (c Cause) Listed() bool { return causeValue.Status(uint8(c)) == field.Defined }

// Coding is the coding standard of a Cause, a Progress indicator or a Call state.
type Coding uint8

// CodingGSM is the only coding standard that a receiver has to support.
const CodingGSM Coding = 0b11

// Location is where a Cause or a Progress indicator comes from.
type Location uint8

// The locations that the two ends of the radio interface use.
const (
	LocationUser         Location = 0b0000
	LocationLocalNetwork Location = 0b0010 // public network serving the local user
)

// CauseInfo is the contents of a Cause element (10.5.4.11).
type CauseInfo struct {
	Coding      Coding
	Location    Location
	Has3a       bool // the recommendation octet is there
	Cause       Cause
	Diagnostics []byte
}

// ParseCause reads the contents of a Cause element.
func ParseCause(contents []byte) (CauseInfo, error) {
	if len(contents) == 0 {
		return CauseInfo{}, missing(0, "3")
	}
	info := CauseInfo{
		Coding:   Coding(codingStandard.Bits.Get(contents[0])),
		Location: Location(causeLocation.Bits.Get(contents[0])),
		Has3a:    contents[0]&lastOctet == 0,
	}
	at := 1
	if info.Has3a {
		at++
	}
	switch {
	case at < len(contents):
		info.Cause, info.Diagnostics = Cause(causeValue.Bits.Get(contents[at])), contents[at+1:]
		return info, nil
	case info.Has3a:
		return CauseInfo{}, &field.SyntaxError{Reason: "the extension bit of octet 3 promises an octet 3a, which leaves no cause value"}
	}
	return CauseInfo{}, missing(1, "4")
}

// From returns the contents of a Cause element in the GSM coding.
func (c Cause) From(l Location) []byte { return gsmCoded(l, uint8(c)) }

func gsmCoded(l Location, value uint8) []byte {
	return []byte{lastOctet | byte(CodingGSM)<<5 | byte(l), lastOctet | value}
}

// Cause returns the value of the message's first Cause element, if it has a
// readable one.
func (m Message) Cause() (Cause, bool) {
	e, ok := m.Get(IECause)
	if !ok {
		return 0, false
	}
	info, err := ParseCause(e.Value)
	return info.Cause, err == nil
}

// WithCause returns a copy with a Cause element located at the sender.
func (m Message) WithCause(c Cause) Message {
	location := LocationUser
	if m.Direction == Downlink {
		location = LocationLocalNetwork
	}
	return m.With(IECause.Of(c.From(location)...))
}

func readCause(readings []field.Reading, contents []byte, _ Direction) ([]field.Reading, error) {
	info, err := ParseCause(contents)
	if err != nil {
		return readings, err
	}
	readings = causeOctet3.read(readings, contents, 0)
	if info.Has3a {
		readings = causeOctet3a.read(readings, contents, 1)
	}
	return causeOctet4.read(readings, contents, len(contents)-len(info.Diagnostics)-1), nil
}

var (
	codingNames    = names{0: "Q.931", 1: "other international", 2: "national", 3: "GSM"}
	codingStandard = enum("coding_standard", "coding standard", "10.5.122", bits(7, 6), codingNames)
	causeLocation  = enum("location", "location", "10.5.122", bits(4, 1), names{
		0: "user", 1: "local private network", 2: "local public network", 3: "transit network",
		4: "remote public network", 5: "remote private network", 7: "international network", 10: "beyond interworking",
	})
	causeOctet3  = fields("3", codingStandard, field.Spare(bits(5, 5), 0, "10.5.122"), causeLocation)
	causeOctet3a = fields("3a", number("recommendation", "recommendation", "10.5.122", bits(7, 1)))
	causeOctet4  = fields("4", causeValue)
	causeValue   = causeTable(names{
		1: "unassigned number", 3: "no route to destination", 6: "channel unacceptable", 8: "operator determined barring",
		13: "call completed elsewhere", 16: "normal call clearing", 17: "user busy", 18: "no user responding",
		19: "user alerting, no answer", 21: "call rejected", 22: "number changed", 24: "rejected due to feature at destination",
		25: "pre-emption", 26: "non-selected user clearing", 27: "destination out of order", 28: "invalid number format",
		29: "facility rejected", 30: "response to STATUS ENQUIRY", 31: "normal, unspecified", 34: "no circuit available",
		38: "network out of order", 41: "temporary failure", 42: "switching equipment congestion",
		43: "access information discarded", 44: "requested circuit not available", 47: "resources unavailable",
		49: "quality of service unavailable", 50: "facility not subscribed", 55: "incoming calls barred within the CUG",
		57: "bearer capability not authorized", 58: "bearer capability not presently available",
		63: "service or option not available", 65: "bearer service not implemented", 68: "ACM at or above ACMmax",
		69: "facility not implemented", 70: "only RDI available", 79: "service or option not implemented",
		81: "invalid transaction identifier", 87: "user not member of CUG", 88: "incompatible destination",
		91: "invalid transit network selection", 95: "semantically incorrect message", 96: "invalid mandatory information",
		97: "message type non-existent", 98: "message type not compatible with state", 99: "information element non-existent",
		100: "conditional IE error", 101: "message not compatible with state", 102: "recovery on timer expiry",
		111: "protocol error", 127: "interworking, unspecified",
	})
)

// causeTable makes each unlisted value an alias of the last one of its class.
func causeTable(listed names) *field.Spec {
	spec := enum("cause", "cause value", "10.5.123", bits(7, 1), nil)
	for v := range uint8(128) {
		code := field.Code{Value: v, Status: field.Alias, As: max(v|0x0f, uint8(NormalUnspecified))}
		if name, ok := listed[v]; ok {
			code = field.Code{Value: v, Name: fmt.Sprintf("#%d %s", v, name)}
		}
		spec.Codes = append(spec.Codes, code)
	}
	return spec
}
