package rules

import (
	"errors"
	"fmt"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/field"
	"github.com/ccspec/ccspec/reference/profile"
)

var (
	messageHeader = shall("message.header", ts24008, "10.2, 10.3.2, 10.4",
		"A message starts with a whole call control header, whose type octet has bits 8-7 clear in the downlink.")
	messageType = shall("message.type", ts24008, "table 10.3",
		"The message type is one that is defined for the direction.").onReceipt(harmless)
	messageMandatory = shall("message.mandatory", ts24008, "9.3",
		"A message has every element that its table makes mandatory.").onReceipt(malformed)
	messageOrder = shall("message.order", ts24008, "9",
		"Elements follow the order of the message's table.").onReceipt(harmless)
	messageRepetition = shall("message.repetition", ts24008, "9",
		"No element occurs more often than the message's table lists it.").onReceipt(harmless)
	messageUnknownIE = should("message.unknown-element", ts24008, "9",
		"A message holds only the elements of its table; another may belong to a later release.").onReceipt(harmless)
	messageComprehension = shall("message.comprehension-required", ts24008, "8.5",
		"A message holds no unknown element that the receiver is required to comprehend.").onReceipt(harmless)
	messageTruncated = shall("message.truncated", ts24008, "10.5",
		"The length of each element stays within the message.")
)

// CheckMessage judges one message by the static rules: those that need neither
// the state of a call nor the sender's services.
func CheckMessage(octets []byte, d cc.Direction, options profile.Options) []Violation {
	f := findings{options: options}
	f.decode(new(cc.Message), octets, d)
	return f.list
}

// decode reads a message into m and checks it. It reports whether there is a header.
func (f *findings) decode(m *cc.Message, octets []byte, d cc.Direction) bool {
	if err := m.Decode(octets, d); err != nil {
		offset, reason := located(err)
		f.add(Violation{Requirement: messageHeader, Seen: reason, Offset: offset})
		return false
	}
	if m.TI.Value == cc.ExtendedTI && m.TI.Extension&0x80 == 0 {
		f.add(Violation{Requirement: messageHeader, Place: "Transaction identifier", Field: "EXT", Seen: "0", Expected: "1", Offset: 1})
	}
	if d == cc.Downlink && m.Sequence != 0 {
		f.header(messageHeader, m, fmt.Sprintf("bits 8-7 of the message type are %02b", m.Sequence), "00")
	}
	if !m.Type.DefinedFor(d) {
		f.header(messageType, m, m.Type.String()+" is not defined "+[...]string{"from the network", "from the MS"}[d], "")
		return true
	}
	slots := m.Type.Slots(d)
	for i := range m.Elements {
		f.placement(m, &m.Elements[i], slots)
	}
	for i := range slots {
		if slots[i].Presence == cc.Mandatory && !holds(m, slots[i].IE) {
			f.absent(messageMandatory, m, slots[i].IE, "the element")
		}
	}
	f.presence(m)
	return true
}

// holds reports whether the element is there at all, heeded or not.
func holds(m *cc.Message, ie cc.IE) bool {
	for i := range m.Elements {
		if m.Elements[i].IE == ie {
			return true
		}
	}
	return false
}

func (f *findings) placement(m *cc.Message, e *cc.Element, slots []cc.Slot) {
	switch e.Standing {
	case cc.InSequence:
		for i := range slots {
			if slots[i].IE == e.IE {
				f.contents(e, m.Direction, m.Type, slots[i].Max)
			}
		}
	case cc.OutOfSequence:
		f.element(messageOrder, *e, "out of sequence", "the order of the table of "+m.Type.String())
	case cc.Repeated:
		f.element(messageRepetition, *e, "repeated", "no repetition")
	case cc.Unknown:
		if e.ComprehensionRequired() {
			f.element(messageComprehension, *e, "unknown in "+m.Type.String()+", and comprehension is required", "")
		} else {
			f.element(messageUnknownIE, *e, "unknown in "+m.Type.String(), "")
		}
	case cc.Truncated:
		f.element(messageTruncated, *e, "the message ends inside the element", "")
	case cc.Shift, cc.OtherCodeset, cc.Undecoded:
	}
}

func located(err error) (offset int, reason string) {
	var syntax *field.SyntaxError
	if errors.As(err, &syntax) {
		offset = syntax.Offset
	}
	return offset, err.Error()
}
