package cc

import (
	"fmt"

	"github.com/ccspec/ccspec/reference/field"
)

// Parse decodes one message. See [Message.Decode].
func Parse(octets []byte, d Direction) (Message, error) {
	var m Message
	err := m.Decode(octets, d)
	return m, err
}

// Decode reads one message into m, reusing its list of elements, whose values
// then point into octets. It fails, with a [*field.SyntaxError], only when there
// is no call control header.
func (m *Message) Decode(octets []byte, d Direction) error {
	m.Direction, m.TI, m.Sequence, m.Type, m.Elements = d, TI{}, 0, 0, m.Elements[:0]
	if len(octets) > 0 {
		if pd := octets[0] & 0x0f; pd != protocolDiscriminator {
			return &field.SyntaxError{Reason: fmt.Sprintf("protocol discriminator %d is not call control (3)", pd)}
		}
		m.TI.Flag, m.TI.Value = octets[0]&0x80 != 0, octets[0]>>4&7
	}
	at := m.HeaderLen()
	if len(octets) < at {
		return &field.SyntaxError{Offset: len(octets), Reason: "too short to hold a message type"}
	}
	if m.TI.Value == ExtendedTI {
		m.TI.Extension = octets[1]
	}
	m.Sequence, m.Type = octets[at-1]>>6, Type(octets[at-1]&typeMask)

	definition := &messages[m.Type]
	if l := definition.layouts[d]; l != nil && !definition.opaque {
		m.decodeOptional(l, octets, m.decodeImperative(l, octets, at))
	} else if at < len(octets) {
		m.Elements = append(m.Elements, Element{Format: FormatV, Standing: Undecoded, Offset: at, Value: octets[at:]})
	}
	return nil
}

// decodeImperative reads the elements that have no IEI, and returns where they end.
func (m *Message) decodeImperative(l *layout, octets []byte, at int) int {
	for _, slot := range l.slots[:l.imperative] {
		if at == len(octets) {
			break
		}
		e := m.grow()
		e.IE, e.Format = slot.IE, slot.Format
		at = e.cut(octets, at)
	}
	return at
}

// decodeOptional reads the elements that have an IEI.
func (m *Message) decodeOptional(l *layout, octets []byte, at int) {
	var (
		order    sequence
		codesets shifts
	)
	for at < len(octets) {
		iei := octets[at]
		e := m.grow()
		e.IEI, e.Format, e.Standing = iei, FormatTLV, Unknown
		if iei&0x80 != 0 { // one octet long (TS 24.007 11.2.4)
			e.Format = FormatT
		}
		switch index := int(l.firstSlot[iei]) - 1; {
		case iei&0xf0 == shiftIEI:
			codesets.apply(iei)
			e.Standing = Shift
		case codesets.take() != 0:
			e.Standing = OtherCodeset
		case index >= 0:
			if iei&0xf0 == repeatIEI {
				index = l.repeatSlot(octets[at:], order.next)
			}
			index, e.Standing = order.admit(l, index)
			e.IE, e.Format = l.slots[index].IE, l.slots[index].Format
		}
		at = e.cut(octets, at)
	}
}

func (m *Message) grow() *Element {
	m.Elements = append(m.Elements, Element{})
	return &m.Elements[len(m.Elements)-1]
}

// cut gives the element its value, by its format, and returns where it ends.
func (e *Element) cut(octets []byte, at int) int {
	start, end := at+e.Format.headerLen(), at+1
	switch {
	case e.Format == FormatTV:
		end++
	case e.Format == FormatLV || e.Format == FormatTLV:
		end = start
		if start <= len(octets) {
			end += int(octets[start-1])
		}
	}
	if end > len(octets) {
		e.Format, e.Standing, start, end = FormatV, Truncated, at, len(octets)
	}
	e.Offset, e.Value = start, octets[start:end:end]
	return end
}

// sequence tracks which slots of a table have been passed or filled.
type sequence struct {
	next   int
	filled uint32
}

// admit finds the slot for an element whose first possible slot is index.
func (s *sequence) admit(l *layout, index int) (int, Standing) {
	if s.filled>>index&1 != 0 && l.slots[index].hasSecond {
		index++
	}
	switch {
	case s.filled>>index&1 != 0:
		return index, Repeated
	case index < s.next:
		return index, OutOfSequence
	}
	s.filled |= 1 << index
	s.next = index + 1
	return index, InSequence
}

// repeatSlot tells the repeat indicators of a SETUP apart. They share an IEI,
// and each stands just before the element that it is about (10.5.4.22).
func (l *layout) repeatSlot(rest []byte, next int) int {
	const furthest = 4 // bounds the work on a message of nothing but repeat indicators
	for _, iei := range rest[:min(len(rest), furthest)] {
		if index := int(l.firstSlot[iei]) - 1; index > 0 && elements[l.slots[index-1].IE].iei == repeatIEI {
			return index - 1
		}
		if iei&0xf0 != repeatIEI {
			break
		}
	}
	for index := next; index < len(l.slots); index++ {
		if elements[l.slots[index].IE].iei == repeatIEI {
			return index
		}
	}
	return int(l.firstSlot[repeatIEI]) - 1
}

// shifts tracks the active codeset (10.5.4.2, 10.5.4.3).
type shifts struct{ locked, current uint8 }

const (
	shiftIEI   = 0x90
	nonLocking = 0x08
)

func (s *shifts) apply(iei byte) {
	s.current = iei & 7
	if iei&nonLocking == 0 {
		s.locked = s.current
	}
}

// take returns the codeset of the next element.
func (s *shifts) take() uint8 {
	codeset := s.current
	s.current = s.locked
	return codeset
}
