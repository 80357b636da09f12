// Package cc reads and writes the call control messages of TS 24.008 9.3 and
// their information elements (10.5.4).
//
// A [Message] is a header and a list of elements in wire order. Nothing is
// dropped: unknown, repeated, misordered and cut-off elements stay in the list,
// marked with their [Standing], and encode to the octets they came from.
package cc

import (
	"slices"
)

const protocolDiscriminator = 0b0011

// Message is one call control message.
type Message struct {
	Direction Direction
	TI        TI
	Sequence  uint8 // bits 8-7 of the type octet: N(SD) uplink, zero downlink
	Type      Type
	Elements  []Element
}

// New builds a message with the elements in the order of its table.
func New(d Direction, t Type, ti TI, elements ...Element) Message {
	return Message{Direction: d, Type: t, TI: ti}.With(elements...)
}

// With returns a copy that has each element at its place in the message's
// table, in the format given there, replacing one that is there already. An
// element that the table lacks goes to the end.
func (m Message) With(elements ...Element) Message {
	m.Elements = append(make([]Element, 0, len(m.Elements)+len(elements)), m.Elements...)
	slots := m.Type.Slots(m.Direction)
	rank := func(ie IE) int { return slices.IndexFunc(slots, func(s Slot) bool { return s.IE == ie }) }
	for _, e := range elements {
		place := rank(e.IE)
		if place < 0 {
			m.Elements = append(m.Elements, e)
			continue
		}
		e.Format = slots[place].Format
		switch at := slices.IndexFunc(m.Elements, func(x Element) bool { return rank(x.IE) >= place }); {
		case at < 0:
			m.Elements = append(m.Elements, e)
		case m.Elements[at].IE == e.IE:
			m.Elements[at] = e
		default:
			m.Elements = slices.Insert(m.Elements, at, e)
		}
	}
	return m
}

// Followed returns a copy with the elements at the end, exactly as given. It is
// how a test misorders or repeats an element.
func (m Message) Followed(elements ...Element) Message {
	m.Elements = slices.Concat(m.Elements, elements)
	return m
}

// Without returns a copy that lacks the named elements.
func (m Message) Without(ies ...IE) Message {
	m.Elements = slices.DeleteFunc(slices.Clone(m.Elements), func(e Element) bool { return slices.Contains(ies, e.IE) })
	return m
}

// Get returns the element that a receiver heeds for ie: the one in sequence.
func (m Message) Get(ie IE) (Element, bool) {
	for i := range m.Elements {
		if e := &m.Elements[i]; e.IE == ie && e.Standing == InSequence {
			return *e, true
		}
	}
	return Element{}, false
}

// Has reports whether [Message.Get] finds the element.
func (m Message) Has(ie IE) bool {
	_, ok := m.Get(ie)
	return ok
}

// HeaderLen counts the octets up to and including the message type.
func (m Message) HeaderLen() int { return m.TI.headerLen() }

// Append appends the encoded message to b.
func (m Message) Append(b []byte) []byte {
	first := m.TI.Value&7<<4 | protocolDiscriminator
	if m.TI.Flag {
		first |= 0x80
	}
	b = append(b, first)
	if m.TI.Value == ExtendedTI {
		b = append(b, m.TI.Extension)
	}
	b = append(b, m.Sequence<<6|byte(m.Type)&typeMask)
	for i := range m.Elements {
		b = m.Elements[i].Append(b)
	}
	return b
}

// Bytes returns the encoded message.
func (m Message) Bytes() []byte { return m.Append(make([]byte, 0, 48)) }
