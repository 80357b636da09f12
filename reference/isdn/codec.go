package isdn

import (
	"math/bits"

	"github.com/ccspec/ccspec/reference/field"
)

// Parse reads the contents of a BC or an LLC, from octet 3 on. It follows the
// extension bits, and finds octets 5, 6 and 7 by their layer identifiers. It fails,
// with a [*field.SyntaxError], only when the contents are empty or end inside a
// group of octets.
func Parse(contents []byte) (c Capability, err error) {
	if len(contents) == 0 {
		return c, &field.SyntaxError{Reason: "octet 3 is missing"}
	}
	var surplus []byte
	next := 0
	for place, g := range groups {
		if next == len(contents) || !c.starts(g, contents[next]) {
			continue
		}
		for o := g.first; ; o = min(o, g.last) + 1 {
			octet := contents[next]
			if o <= g.last {
				c.store(o, octet)
			} else {
				surplus = append(surplus, byte(place), octet)
			}
			if next++; octet&lastOfGroup != 0 {
				break
			}
			if next == len(contents) {
				return Capability{}, unfinished(next-1, min(o, g.last).String())
			}
		}
	}
	for _, octet := range contents[next:] {
		surplus = append(surplus, afterGroups, octet)
	}
	c.surplus = string(surplus)
	return c, nil
}

func unfinished(offset int, label string) error {
	return &field.SyntaxError{Offset: offset, Reason: "the extension bit promises an octet after octet " + label + ", but the element ends"}
}

// starts reports whether the octet that comes next is the first of a group.
func (c *Capability) starts(g group, octet byte) bool {
	if g.first == Octet4p1 {
		return c.TransferRate == Multirate
	}
	return g.layer == 0 || octet&layerMask == g.layer
}

// Append appends the contents of the element, from octet 3 on, to b.
func (c Capability) Append(b []byte) []byte {
	for place, g := range groups {
		start := len(b)
		for o := g.first; o <= g.last; o++ {
			if c.Has(o) {
				b = append(b, c.load(o))
			}
		}
		if len(b) > start {
			b[start] |= g.layer
			b = c.appendSurplus(b, byte(place))
			b[len(b)-1] |= lastOfGroup
		}
	}
	return c.appendSurplus(b, afterGroups)
}

// Bytes returns the contents of the element, from octet 3 on.
func (c Capability) Bytes() []byte { return c.Append(make([]byte, 0, 16)) }

func (c *Capability) appendSurplus(b []byte, place byte) []byte {
	for i := 0; i < len(c.surplus); i += 2 {
		if c.surplus[i] == place {
			b = append(b, c.surplus[i+1])
		}
	}
	return b
}

// Offset returns where the octet stands in the contents, or would stand if it
// were included.
func (c Capability) Offset(o Octet) int {
	offset := bits.OnesCount32(uint32(c.Octets) & (1<<o - 1))
	for i := 0; i < len(c.surplus); i += 2 {
		if place := c.surplus[i]; place < afterGroups && groups[place].last < o {
			offset++
		}
	}
	return offset
}

// Reading returns one field with its place and its table.
func (c Capability) Reading(f Field) field.Reading {
	return field.Reading{Spec: f.Spec(), Octet: f.Octet().String(), Offset: c.Offset(f.Octet()), Value: c.Get(f)}
}

// AppendReadings appends every field that the element holds, in wire order.
func (c Capability) AppendReadings(readings []field.Reading) []field.Reading {
	for f := range fieldCount {
		if c.Holds(f) {
			readings = append(readings, c.Reading(f))
		}
	}
	return readings
}
