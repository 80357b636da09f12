package bearer

import (
	"math/bits"

	"github.com/ccspec/ccspec/reference/field"
)

// Parse reads the contents of the element, from octet 3 on. It fails, with a
// [*field.SyntaxError], only when they are empty or end inside a group of
// octets. It allocates only for octets that the figure does not define.
func Parse(contents []byte) (c Capability, err error) {
	if len(contents) == 0 {
		return c, &field.SyntaxError{Reason: "octet 3 is missing"}
	}
	var surplus []byte
	next := 0
	for place := 0; place < len(groups) && next < len(contents); place++ {
		g := &groups[place]
		if g.identified && contents[next]&identityMask != g.identity {
			continue
		}
		for o := g.first; ; o = min(o, g.last) + 1 {
			octet := contents[next]
			switch {
			case o <= g.last:
				c.Octets |= 1 << o
				c.store(o, octet)
			case g.first != Octet3 || !c.Speech.add(octet):
				surplus = append(surplus, byte(place), octet)
			}
			next++
			if octet&lastOfGroup != 0 {
				break
			}
			if next == len(contents) {
				return Capability{}, &field.SyntaxError{
					Offset: next - 1,
					Reason: "the extension bit promises an octet after octet " + min(o, g.last).String() + ", but the element ends",
				}
			}
		}
	}
	for _, octet := range contents[next:] {
		surplus = append(surplus, afterGroups, octet)
	}
	if surplus != nil {
		c.surplus = string(surplus)
	}
	return c, nil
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
		if len(b) == start {
			continue
		}
		if c.Has(g.first) {
			b[start] |= g.identity
		}
		if g.first == Octet3 {
			b = append(b, c.Speech.octets[:c.Speech.length]...)
		}
		b = c.appendSurplus(b, byte(place))
		b[len(b)-1] |= lastOfGroup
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
	if o == Octet3 {
		return 0
	}
	offset := bits.OnesCount16(uint16(c.Octets)&(1<<o-1)) + c.Speech.Len()
	for i := 0; i < len(c.surplus); i += 2 {
		if place := c.surplus[i]; place < afterGroups && groups[place].last < o {
			offset++
		}
	}
	return offset
}

// Reading returns one field with its place and its table.
func (c Capability) Reading(f Field, v Variant) field.Reading {
	return c.reading(f, v, c.Offset(f.Octet()))
}

func (c *Capability) reading(f Field, v Variant, offset int) field.Reading {
	return field.Reading{
		Spec: f.Spec(v), Octet: f.Octet().String(), Offset: offset,
		Value: *c.at(f), Unused: c.ignores(f, v),
	}
}

// AppendReadings appends every field of the included octets, in wire order.
func (c Capability) AppendReadings(readings []field.Reading, v Variant) []field.Reading {
	for o := range octetCount {
		if !c.Has(o) {
			continue
		}
		offset := c.Offset(o)
		for f := firstField[o]; f < firstField[o+1]; f++ {
			readings = append(readings, c.reading(f, v, offset))
		}
		if o == Octet3 {
			readings = c.Speech.appendReadings(readings, v == FromMS && c.ITC == ITCSpeech)
		}
	}
	return readings
}
