package isdn

import "slices"

// Octet names an octet of a [Capability].
type Octet uint8

// The octets, in wire order.
const (
	Octet3 Octet = iota
	Octet3a
	Octet4
	Octet4a
	Octet4b
	Octet4p1 // octet 4.1
	Octet5
	Octet5a
	Octet5b
	Octet5c
	Octet5d
	Octet6
	Octet6a
	Octet6b
	Octet7
	Octet7a
	Octet7b
	Octet7c
	octetCount
)

var octetLabels = [octetCount]string{
	"3", "3a", "4", "4a", "4b", "4.1", "5", "5a", "5b", "5c", "5d", "6", "6a", "6b", "7", "7a", "7b", "7c",
}

// String returns the label, such as "5c".
func (o Octet) String() string { return octetLabels[o] }

// Octets is a set of octets.
type Octets uint32

// OctetsOf makes a set.
func OctetsOf(octets ...Octet) Octets {
	var set Octets
	for _, o := range octets {
		set |= 1 << o
	}
	return set
}

// A group is a run of octets chained by bit 8, which is set in the last one.
type group struct {
	first, last Octet
	layer       byte // the identifier in bits 7-6 of the first octet, if it has one
}

const (
	lastOfGroup = 0x80
	layerMask   = 0x60
)

var groups = [...]group{
	{first: Octet3, last: Octet3a},
	{first: Octet4, last: Octet4b},
	{first: Octet4p1, last: Octet4p1},
	{first: Octet5, last: Octet5d, layer: 0b01 << 5},
	{first: Octet6, last: Octet6b, layer: 0b10 << 5},
	{first: Octet7, last: Octet7c, layer: 0b11 << 5},
}

// afterGroups is the place of surplus octets that belong to no group.
const afterGroups = byte(len(groups))

func groupOf(o Octet) group {
	return groups[slices.IndexFunc(groups[:], func(g group) bool { return o <= g.last })]
}
