package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/field"
	"github.com/ccspec/ccspec/reference/profile"
)

// Violation is one breach of a requirement.
type Violation struct {
	Requirement *Requirement `json:"requirement"`
	Place       string       `json:"place,omitempty"` // such as "BC octet 4"
	Field       string       `json:"field,omitempty"` // such as "compression"
	Seen        string       `json:"seen"`
	Expected    string       `json:"expected,omitempty"`

	// Message counts, from 0, the messages of the reaction. It is NoMessage when
	// what is wrong is a silence.
	Message int `json:"message"`
	// Offset counts, from 0, the octets of that message or element. It is the
	// length when something is missing at the end.
	Offset int `json:"offset"`

	ie cc.IE
}

// NoMessage is the Message of a violation that no octet shows.
const NoMessage = -1

// String reads like "BC octet 4, compression: allowed; expected not allowed".
func (v Violation) String() string {
	text := v.Seen
	if where := strings.Trim(v.Place+", "+v.Field, ", "); where != "" {
		text = where + ": " + text
	}
	if v.Expected != "" {
		text += "; expected " + v.Expected
	}
	return text
}

// Conforms reports whether none of the violations is of a Shall.
func Conforms(violations []Violation) bool {
	return !slices.ContainsFunc(violations, func(v Violation) bool { return v.Requirement.Level == Shall })
}

// findings collects the violations in one message at a time.
type findings struct {
	list     []Violation
	message  int
	options  profile.Options
	readings []field.Reading // scratch
}

func (f *findings) add(v Violation) {
	v.Message = f.message
	f.list = append(f.list, v)
}

// header reports the message as a whole, at its type octet.
func (f *findings) header(r *Requirement, m *cc.Message, seen, expected string) {
	f.add(Violation{Requirement: r, Seen: seen, Expected: expected, Offset: m.HeaderLen() - 1})
}

// element reports an element that is there.
func (f *findings) element(r *Requirement, e cc.Element, seen, expected string) {
	f.add(Violation{Requirement: r, Place: e.Name(), Seen: seen, Expected: expected, Offset: e.Start(), ie: e.IE})
}

// value reports the contents of an element, at the given octet of them.
func (f *findings) value(r *Requirement, e cc.Element, offset int, seen, expected string) {
	f.add(Violation{Requirement: r, Place: e.Name(), Seen: seen, Expected: expected, Offset: e.Offset + offset, ie: e.IE})
}

// absent reports an element that is not there, at the place where it belongs.
func (f *findings) absent(r *Requirement, m *cc.Message, ie cc.IE, expected string) {
	offset := m.HeaderLen()
	for _, slot := range m.Type.Slots(m.Direction) {
		if slot.IE == ie {
			break
		}
		if e, ok := m.Get(slot.IE); ok {
			offset = e.Offset + len(e.Value)
		}
	}
	f.add(Violation{Requirement: r, Place: ie.String(), Seen: "absent", Expected: expected, Offset: offset, ie: ie})
}

// reading reports one field of an element.
func (f *findings) reading(r *Requirement, e cc.Element, reading field.Reading, expected string) {
	name, seen := reading.Spec.Name, reading.Meaning()
	if reading.Spec.IsSpare() {
		name, seen = reading.Spec.Bits.String()+", "+name, binary(reading.Spec.Bits, reading.Value)
	}
	f.add(Violation{
		Requirement: r, Place: e.Name() + " octet " + reading.Octet, Field: name,
		Seen: seen, Expected: expected, Offset: e.Offset + reading.Offset, ie: e.IE,
	})
}

func binary(bits field.Bits, value uint8) string {
	return fmt.Sprintf("%0*b", int(bits.High-bits.Low+1), value)
}

// bc is a Bearer Capability together with its place in a message.
type bc struct {
	bearer.Capability // as the receiver interprets it
	variant           bearer.Variant
	element           cc.Element
}

func newBC(e cc.Element, v bearer.Variant) (bc, bool) {
	c, err := bearer.Parse(e.Value)
	return bc{Capability: c.Interpret(v), variant: v, element: e}, err == nil
}

// coded returns the capability as it stands in the message.
func (b *bc) coded() bearer.Capability {
	c, _ := bearer.Parse(b.element.Value) // newBC has read it
	return c
}

// field reports one field of a Bearer Capability.
func (f *findings) field(r *Requirement, b *bc, name bearer.Field, expected string) {
	if !b.Has(name.Octet()) {
		f.octet(r, b, name.Octet(), name.String()+" "+expected)
		return
	}
	f.reading(r, b.element, b.coded().Reading(name, b.variant), expected)
}

// want reports a field of a Bearer Capability unless it has one of the codes.
func (f *findings) want(r *Requirement, b *bc, name bearer.Field, codes ...uint8) {
	if slices.Contains(codes, b.Get(name)) {
		return
	}
	f.field(r, b, name, meanings(name.Spec(b.variant), codes))
}

// octet reports that an octet of a Bearer Capability is there, or is not.
func (f *findings) octet(r *Requirement, b *bc, o bearer.Octet, expected string) {
	coded, seen := b.coded(), "absent"
	if coded.Has(o) {
		seen = "present"
	}
	f.add(Violation{
		Requirement: r, Place: b.element.Name() + " octet " + o.String(), Seen: seen, Expected: expected,
		Offset: b.element.Offset + coded.Offset(o), ie: b.element.IE,
	})
}

func meanings(spec *field.Spec, codes []uint8) string {
	names := make([]string, len(codes))
	for i, code := range codes {
		names[i] = spec.Meaning(code)
	}
	return oneOf(names)
}

// oneOf joins names as in "a, b or c".
func oneOf(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	separator := ", "
	if strings.Contains(strings.Join(names, ""), ",") {
		separator = "; "
	}
	return strings.Join(names[:len(names)-1], separator) + " or " + names[len(names)-1]
}

func describe[T fmt.Stringer](values []T) []string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = v.String()
	}
	return names
}
