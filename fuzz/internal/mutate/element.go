package mutate

import (
	"bytes"
	"slices"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/field"
)

const extensionBit = 0x80

// contents returns other contents for an element.
func (m *Mutator) contents(e cc.Element, d cc.Direction) []byte {
	switch draw := m.Rand.IntN(16); {
	case draw < 2 || len(e.Value) == 0:
		return m.example(e.IE, d)
	case draw < 8:
		return m.definedField(e, d)
	case draw < 10:
		return m.setField(e, d, m.undefined)
	case draw < 12:
		return m.extend(e.Value)
	case draw < 15:
		return m.resize(e.Value)
	}
	return m.blindly(slices.Clone(e.Value))
}

// definedField gives one field a value that has a meaning. In a Bearer Capability
// that may add the field's octet.
func (m *Mutator) definedField(e cc.Element, d cc.Direction) []byte {
	if e.IE == cc.IEBearer1 || e.IE == cc.IEBearer2 {
		if c, err := bearer.Parse(e.Value); err == nil && c.ITC != bearer.ITCSpeech {
			f := pick(m, bearerFields)
			return c.With(f, m.defined(f.Spec(d.BearerVariant()))).Bytes()
		}
	}
	return m.setField(e, d, m.defined)
}

var bearerFields = slices.Collect(bearer.Fields())

func (m *Mutator) defined(spec *field.Spec) uint8 {
	if len(spec.Codes) == 0 {
		return m.octet()
	}
	return pick(m, spec.Codes).Value
}

// undefined looks for a value without a meaning of its own: one that is reserved,
// retired, an alias, or in spare bits.
func (m *Mutator) undefined(spec *field.Spec) (value uint8) {
	for range 8 {
		if value = m.octet() & spec.Bits.Max(); spec.Status(value) != field.Defined {
			break
		}
	}
	return value
}

func (m *Mutator) setField(e cc.Element, d cc.Direction, value func(*field.Spec) uint8) []byte {
	m.readings, _ = e.AppendReadings(m.readings[:0], d) // the fields before an error will do
	return m.setReading(e.Value, value)
}

// setReading changes one of the fields that have last been read.
func (m *Mutator) setReading(old []byte, value func(*field.Spec) uint8) []byte {
	contents := slices.Clone(old)
	if len(m.readings) > 0 {
		if r := pick(m, m.readings); r.Offset < len(contents) {
			contents[r.Offset] = r.Spec.Bits.Put(contents[r.Offset], value(r.Spec))
			return contents
		}
	}
	return m.blindly(contents)
}

// extend works on the groups that extension bits make: it flips a bit, lengthens a
// group, or ends one early.
func (m *Mutator) extend(old []byte) []byte {
	contents, at := slices.Clone(old), m.Rand.IntN(len(old))
	switch last := contents[at] & extensionBit; {
	case m.oneIn(3):
		contents[at] ^= extensionBit
	case last != 0 || at+1 == len(contents):
		more := m.random(pick(m, []int{1, 1, 1, 2, 8, 32}))
		for i := range more {
			more[i] &^= extensionBit
		}
		contents[at] &^= extensionBit
		more[len(more)-1] |= last
		contents = slices.Insert(contents, at+1, more...)
	default:
		contents[at] |= contents[at+1] & extensionBit
		contents = slices.Delete(contents, at+1, at+2)
	}
	return contents
}

// resize makes the contents empty, short or over-long. The length octet will agree.
func (m *Mutator) resize(old []byte) []byte {
	size := len(old)
	size = pick(m, []int{0, 1, size - 1, m.Rand.IntN(size), size + 1, size + m.Rand.IntN(16), m.Rand.IntN(48), m.Rand.IntN(256), 255})
	if size <= len(old) {
		return old[:size:size]
	}
	if m.oneIn(2) {
		return slices.Concat(old, m.random(size-len(old)))
	}
	return slices.Concat(old, bytes.Repeat([]byte{pick(m, notableOctets)}, size-len(old)))
}

// wrongLength returns the element with a length that is not that of its contents,
// or cut off.
func (m *Mutator) wrongLength(e cc.Element) cc.Element {
	octets := e.Append(nil)
	if (e.Format != cc.FormatTLV && e.Format != cc.FormatLV) || m.oneIn(4) {
		return cc.Raw(octets[:m.Rand.IntN(max(1, len(octets)))]...)
	}
	length := &octets[0]
	if e.Format == cc.FormatTLV {
		length = &octets[1]
	}
	*length = pick(m, []byte{0, *length - 1, *length + 1, *length + 2, 0x7f, 0x80, 0xff, m.octet()})
	return cc.Raw(octets...)
}

var notableOctets = []byte{0x00, 0x01, 0x0f, 0x11, 0x7f, 0x80, 0x81, 0xf0, 0xff}

// blindly changes octets in place, without regard to their structure.
func (m *Mutator) blindly(octets []byte) []byte {
	if len(octets) == 0 {
		return m.random(1 + m.Rand.IntN(3))
	}
	switch at := m.Rand.IntN(len(octets)); m.Rand.IntN(6) {
	case 0:
		octets[at] ^= 1 << m.Rand.IntN(8)
	case 1:
		octets[at] = pick(m, notableOctets)
	case 2:
		octets[at] = m.octet()
	case 3:
		return octets[:at]
	case 4:
		return slices.Delete(octets, at, at+1)
	default:
		return slices.Insert(octets, at+1, m.octet())
	}
	return octets
}

func (m *Mutator) random(size int) []byte {
	octets := make([]byte, size)
	for i := range octets {
		octets[i] = m.octet()
	}
	return octets
}

// exampleKey joins the elements that share an IEI, such as the two BCs of a SETUP.
type exampleKey struct {
	iei       byte
	direction cc.Direction
}

// Learn keeps the contents of a conversation's elements, to use them elsewhere.
func (m *Mutator) Learn(c Conversation) {
	const kept = 256 // of each element
	if m.examples == nil {
		m.examples = map[exampleKey][][]byte{}
	}
	for i := range c {
		message := m.messageIn(&c[i])
		for _, e := range message.Elements {
			key := exampleKey{e.IE.IEI(), message.Direction}
			switch known := m.examples[key]; {
			case e.IE == 0 || e.Standing != cc.InSequence:
			case slices.ContainsFunc(known, func(k []byte) bool { return bytes.Equal(k, e.Value) }):
			case len(known) < kept:
				m.examples[key] = append(known, e.Value)
			default:
				known[kept/2+m.Rand.IntN(kept/2)] = e.Value // the first come from the seeds, and stay
			}
		}
	}
}

func (m *Mutator) messageIn(r *adapters.Request) (message cc.Message) {
	switch {
	case r.Op == adapters.OpL3:
		message, _ = cc.Parse(r.Hex, m.direction())
	case r.Op == adapters.OpCall:
		message, _ = r.Call.Setup()
	case r.Op == adapters.OpToISDN && r.Incoming != nil && len(r.Incoming.GSM) > 0:
		message = cc.New(cc.Uplink, cc.Setup, cc.TI{}, cc.IEBearer1.Of(r.Incoming.GSM[0].Contents()...))
	case r.Incoming != nil && r.Incoming.HLC != nil:
		message = cc.New(cc.Downlink, cc.Setup, cc.TI{}, cc.IEHLC1.Of(r.Incoming.HLC.Contents()...))
	case r.Direction == nil:
	case r.As.IE() == 0:
		message, _ = cc.Parse(r.Hex, *r.Direction)
	case len(r.Hex) > 2:
		message = cc.Message{Direction: *r.Direction, Elements: []cc.Element{r.As.IE().Of(r.Hex.Contents()...)}}
	}
	return message // without elements if there was an error
}

// example returns contents that an element has had, or else makes some up.
func (m *Mutator) example(ie cc.IE, d cc.Direction) []byte {
	if (ie == cc.IEBearer1 || ie == cc.IEBearer2 || ie == cc.IEBackupBearer) && m.oneIn(4) {
		return pick(m, bearer.Services()).Typical().Bytes()
	}
	if known := m.examples[exampleKey{ie.IEI(), d}]; len(known) > 0 && !m.oneIn(16) {
		return pick(m, known)
	}
	contents := m.random(1 + m.Rand.IntN(3))
	for i := range contents {
		contents[i] |= extensionBit
	}
	for range 4 {
		contents = m.setField(ie.Of(contents...), d, m.defined)
	}
	return contents
}
