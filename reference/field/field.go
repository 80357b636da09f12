// Package field describes the bit fields of information elements as data.
//
// Each codec writes its fields once, as [Spec] values. Printing, the rules on
// reserved values and spare bits, generators and mutators all work from the
// [Reading] values that a codec makes of them.
package field

import (
	"fmt"
	"strconv"
)

// Bits is a run of bits in one octet, numbered as in the specifications: 8 is
// the most significant and 1 the least.
type Bits struct{ High, Low uint8 }

// Max returns the largest value that fits.
func (b Bits) Max() uint8 { return 0xff >> ((7 - b.High + b.Low) & 7) }

// Get extracts the field from an octet.
func (b Bits) Get(octet byte) uint8 { return octet >> ((b.Low - 1) & 7) & b.Max() }

// Put returns the octet with the field replaced.
func (b Bits) Put(octet byte, value uint8) byte {
	shift := (b.Low - 1) & 7
	return octet&^(b.Max()<<shift) | value&b.Max()<<shift
}

// Picture draws the field's bits within its octet, as in ".01. ....".
func (b Bits) Picture(value uint8) string {
	octet := b.Put(0, value)
	picture := []byte(".... ....")
	for bit := b.Low; bit <= b.High; bit++ {
		column := 8 - bit
		picture[column+column/4] = '0' + octet>>(bit-1)&1
	}
	return string(picture)
}

// String returns "bit 7" or "bits 7-6".
func (b Bits) String() string {
	if b.High == b.Low {
		return fmt.Sprintf("bit %d", b.High)
	}
	return fmt.Sprintf("bits %d-%d", b.High, b.Low)
}

// Status is what the specification makes of a value.
type Status uint8

// The statuses of a value.
const (
	Defined  Status = iota // has a meaning
	Alias                  // is to be interpreted as another value
	Ignored                // is to be ignored by the receiver
	Retired                // reserved now, allocated in an earlier phase
	Reserved               // must not be sent
	BadSpare               // spare bits that the sender did not set as prescribed
)

// String returns the status in a word or two.
func (s Status) String() string {
	return [...]string{"defined", "alias", "ignored", "retired", "reserved", "bad spare"}[s]
}

// Usable reports whether a receiver can act on such a value. One of an earlier
// phase is usable only to a legacy receiver.
func (s Status) Usable(legacy bool) bool { return s != Reserved && (s != Retired || legacy) }

// Code is one row of a table of values.
type Code struct {
	Value  uint8
	Name   string
	Status Status
	As     uint8 // the value that an Alias stands for
}

// Spec is one field: where it lies in its octet and what its values mean.
type Spec struct {
	Key   string // stable name in the adapter protocol and in JSON; empty for spare bits
	Name  string
	Table string // where the specification lists the values
	Bits  Bits
	Codes []Code
	Other *Code // stands for every unlisted value; nil makes them reserved
}

// Spare describes bits that the sender sets to value and the receiver ignores.
func Spare(bits Bits, value uint8, table string) *Spec {
	return &Spec{
		Name: "spare", Table: table, Bits: bits,
		Codes: []Code{{Value: value}}, Other: &Code{Status: BadSpare},
	}
}

// IsSpare reports whether the field is spare bits.
func (s *Spec) IsSpare() bool { return s.Other != nil && s.Other.Status == BadSpare }

var reserved = Code{Status: Reserved}

func (s *Spec) row(value uint8) *Code {
	for i := range s.Codes {
		if s.Codes[i].Value == value {
			return &s.Codes[i]
		}
	}
	if s.Other != nil {
		return s.Other
	}
	return &reserved
}

// Status returns what the specification makes of a value.
func (s *Spec) Status(value uint8) Status { return s.row(value).Status }

// Interpret returns the value that a receiver acts on.
func (s *Spec) Interpret(value uint8) uint8 {
	if row := s.row(value); row.Status == Alias {
		return row.As
	}
	return value
}

// Meaning names a value. One without a name is given as a number.
func (s *Spec) Meaning(value uint8) string {
	row, number := s.row(value), strconv.Itoa(int(value))
	switch {
	case row.Status == Alias:
		return number + ", taken as " + s.Meaning(row.As)
	case row.Name != "":
		return row.Name
	case row.Status == Reserved:
		return "reserved value " + number
	}
	return number
}

// Values lists the values that have the given status, in ascending order.
func (s *Spec) Values(status Status) []uint8 {
	var values []uint8
	for v := range int(s.Bits.Max()) + 1 {
		if s.Status(uint8(v)) == status {
			values = append(values, uint8(v))
		}
	}
	return values
}

// Reading is a field as found in an information element.
type Reading struct {
	Spec   *Spec
	Octet  string // as the specification labels it, such as "6c"
	Offset int    // of the octet, from the start of the element's contents
	Value  uint8
	Unused bool // other fields tell the receiver to ignore this one
}

// Status returns what the specification makes of the value in its place.
func (r Reading) Status() Status {
	if r.Unused {
		return Ignored
	}
	return r.Spec.Status(r.Value)
}

// Meaning names the value.
func (r Reading) Meaning() string {
	if r.Unused {
		return strconv.Itoa(int(r.Value)) + ", ignored"
	}
	return r.Spec.Meaning(r.Value)
}

// SyntaxError says why octets have no readable structure.
type SyntaxError struct {
	Offset int // of the octet at fault, from the start of the input
	Reason string
}

// Error returns the reason.
func (e *SyntaxError) Error() string { return e.Reason }
