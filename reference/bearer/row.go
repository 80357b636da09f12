package bearer

import (
	"maps"
	"slices"

	"github.com/ccspec/ccspec/reference/field"
)

// row is one field of the table. This file is the notation that it is written in.
type row struct {
	octet      Octet
	bits       field.Bits
	member     uintptr
	key, name  string
	codes      [Backup + 1][]field.Code // nil where the bits are spare
	spareValue uint8
}

func def(o Octet, bits field.Bits, member uintptr, key, name string, values ...[]field.Code) row {
	all := slices.Concat(values...)
	return row{octet: o, bits: bits, member: member, key: key, name: name, codes: [...][]field.Code{all, all, all}}
}

func spare(o Octet, bits field.Bits, member uintptr) row {
	return row{octet: o, bits: bits, member: member}
}

// uplinkOnly makes the bits spare when the network sends them.
func (r row) uplinkOnly(spareValue uint8) row {
	r.codes[FromNetwork], r.codes[Backup], r.spareValue = nil, nil, spareValue
	return r
}

func (r row) spareInBackup() row { return r.backupCodes(nil) }

func (r row) downlinkCodes(values []field.Code) row {
	r.codes[FromNetwork] = values
	return r
}

func (r row) backupCodes(values []field.Code) row {
	r.codes[Backup] = values
	return r
}

func (r row) spec(v Variant) *field.Spec {
	number := tableNumbers[r.octet].bc
	if v == Backup {
		number = tableNumbers[r.octet].backup
	}
	if r.codes[v] != nil {
		return &field.Spec{Key: r.key, Name: r.name, Table: number, Bits: r.bits, Codes: r.codes[v]}
	}
	spec := field.Spare(r.bits, r.spareValue, number)
	if r.name != "" {
		spec.Name = "spare (" + r.name + ")"
	}
	return spec
}

func bit(n uint8) field.Bits          { return field.Bits{High: n, Low: n} }
func span(high, low uint8) field.Bits { return field.Bits{High: high, Low: low} }

type names[T ~uint8] map[T]string

func codes[T ~uint8](values names[T]) []field.Code { return marked(field.Defined, values) }

func marked[T ~uint8](status field.Status, values names[T]) []field.Code {
	var rows []field.Code
	for _, v := range slices.Sorted(maps.Keys(values)) {
		rows = append(rows, field.Code{Value: uint8(v), Name: values[v], Status: status})
	}
	return rows
}

func flag(zero, one string) []field.Code { return codes(names[uint8]{0: zero, 1: one}) }

func aliases[T ~uint8](as T, values ...T) []field.Code {
	var rows []field.Code
	for _, v := range values {
		rows = append(rows, field.Code{Value: uint8(v), Status: field.Alias, As: uint8(as)})
	}
	return rows
}
