package bearer

import (
	"math/bits"
	"slices"

	"github.com/ccspec/ccspec/reference/field"
)

// Parse reads the contents of one element. See [Capability.Decode].
func Parse(contents []byte) (c Capability, err error) {
	err = c.Decode(contents)
	return c, err
}

// Decode reads the contents of the element, from octet 3 on, into c. It fails, with
// a [*field.SyntaxError] and c zero, only when they are empty or end inside a group
// of octets. It allocates only for octets that the figure does not define.
func (c *Capability) Decode(contents []byte) error {
	*c = Capability{}
	if len(contents) == 0 {
		return &field.SyntaxError{Reason: "octet 3 is missing"}
	}
	var present Octets
	next := 0
	for place := 0; place < len(groups) && next < len(contents); place++ {
		g := groups[place]
		if g.identified && contents[next]&identityMask != g.identity {
			continue
		}
		var octet byte
		for o := g.first; o <= g.last && octet&lastOfGroup == 0; o++ {
			if next == len(contents) {
				return c.endsAfter(o-1, contents)
			}
			octet = contents[next]
			next++
			present |= 1 << (o & 15)
			c.unpack(o, octet)
		}
		if octet&lastOfGroup == 0 { // the group goes on beyond the figure
			more := slices.IndexFunc(contents[next:], func(octet byte) bool { return octet&lastOfGroup != 0 }) + 1
			if more == 0 {
				return c.endsAfter(g.last, contents)
			}
			c.extend(byte(place), contents[next:next+more])
			next += more
		}
	}
	if c.Octets = present; next < len(contents) {
		c.extend(afterGroups, contents[next:])
	}
	return nil
}

func (c *Capability) endsAfter(o Octet, contents []byte) error {
	*c = Capability{}
	return &field.SyntaxError{
		Offset: len(contents) - 1,
		Reason: "the extension bit promises an octet after octet " + o.String() + ", but the element ends",
	}
}

// extend keeps the octets that follow the last one of a group in the figure.
func (c *Capability) extend(place byte, octets []byte) {
	var surplus []byte
	for _, octet := range octets {
		if place != 0 || !c.Speech.add(octet) {
			surplus = append(surplus, place, octet)
		}
	}
	c.surplus += string(surplus)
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
