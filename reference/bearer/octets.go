package bearer

import "strings"

// Octet names an octet of figure 10.5.88. Octets 3a etc. are a [SpeechList].
type Octet uint8

// The octets, in wire order.
const (
	Octet3 Octet = iota
	Octet4
	Octet5
	Octet5a
	Octet5b
	Octet6
	Octet6a
	Octet6b
	Octet6c
	Octet6d
	Octet6e
	Octet6f
	Octet6g
	Octet7
	octetCount
)

var octetLabels = [octetCount]string{
	"3", "4", "5", "5a", "5b", "6", "6a", "6b", "6c", "6d", "6e", "6f", "6g", "7",
}

// String returns the label, such as "6c".
func (o Octet) String() string { return octetLabels[o] }

// Octets is a set of octets.
type Octets uint16

// DataOctets are those that every Bearer Capability other than speech includes.
const DataOctets Octets = 1<<Octet3 | 1<<Octet4 | 1<<Octet5 | 1<<Octet6 | 1<<Octet6a | 1<<Octet6b | 1<<Octet6c

// OctetsOf makes a set.
func OctetsOf(octets ...Octet) Octets {
	var set Octets
	for _, o := range octets {
		set |= 1 << o
	}
	return set
}

// Has reports whether the set holds the octet.
func (s Octets) Has(o Octet) bool { return s>>(o&15)&1 != 0 }

// String lists the labels, such as "3, 4, 5".
func (s Octets) String() string {
	var labels []string
	for o := range octetCount {
		if s.Has(o) {
			labels = append(labels, o.String())
		}
	}
	return strings.Join(labels, ", ")
}

// A group is a run of octets chained by bit 8, which is set in the last one.
type group struct {
	first, last Octet
	identified  bool // bits 7-6 of the first octet hold the identity
	identity    byte
}

const (
	lastOfGroup  = 0x80
	identityMask = 0x60
)

var groups = [...]group{
	{first: Octet3, last: Octet3},
	{first: Octet4, last: Octet4},
	{first: Octet5, last: Octet5b, identified: true, identity: 0b00 << 5},
	{first: Octet6, last: Octet6g, identified: true, identity: 0b01 << 5},
	{first: Octet7, last: Octet7, identified: true, identity: 0b10 << 5},
}

// afterGroups is the place of surplus octets that belong to no group.
const afterGroups = byte(len(groups))
