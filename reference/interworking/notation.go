package interworking

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// This file is the notation in which the two tables are written.

// row pairs a field of one Bearer Capability with a field of the other.
type row struct {
	isdn  isdn.Field
	gsm   bearer.Field
	cells []cell

	partial bool  // a value without a cell is the business of another row
	missing *cell // applies when there is no value to map
}

// "No comparable field".
const (
	noISDN = isdn.Field(0xff)
	noGSM  = bearer.Field(0xff)
)

type outcome uint8

const (
	mapped       outcome = iota
	noValue              // "no comparable value"
	notSupported         // the call is rejected
)

// cell is one line of a row: a value, and what becomes of it.
type cell struct {
	from, to uint8
	outcome  outcome
	note     string
	needs    *option
}

func is[F, T ~uint8](from F, to T) cell { return cell{from: uint8(from), to: uint8(to)} }

func uncompared[F ~uint8](from F) cell { return cell{from: uint8(from), outcome: noValue} }

func refused[F ~uint8](from F) cell { return cell{from: uint8(from), outcome: notSupported} }

func (c cell) by(note string) cell {
	c.note = note
	return c
}

// given makes the cell count only for a profile with the option.
func (c cell) given(o *option) cell {
	c.needs = o
	return c
}

// The two values of a one-bit field.
const no, yes uint8 = 0, 1

var sameBit = []cell{is(no, no), is(yes, yes)}

func fromISDN(from isdn.Field, to bearer.Field, cells ...cell) row {
	return row{isdn: from, gsm: to, cells: cells}
}

func fromGSM(from bearer.Field, to isdn.Field, cells ...cell) row {
	return row{gsm: from, isdn: to, cells: cells}
}

// inserted is a GSM field that has no comparable ISDN field.
func inserted[T ~uint8](to bearer.Field, value T, note string) row {
	return fromISDN(noISDN, to).orElse(uint8(value), note)
}

// dropped is a GSM field that is not carried into the ISDN BC.
func dropped(from bearer.Field) row { return fromGSM(from, noISDN).amongOthers() }

func (r row) orElse(value uint8, note string) row {
	r.missing = &cell{to: value, note: note}
	return r
}

func (r row) amongOthers() row {
	r.partial = true
	return r
}

// lookup finds what becomes of a value. If the call is to be rejected, it says why.
func (r *row) lookup(value uint8, p *profile.Profile) (c cell, refusal string) {
	i := slices.IndexFunc(r.cells, func(c cell) bool { return c.from == value })
	switch {
	case i < 0 && r.partial:
		return uncompared(value), ""
	case i < 0:
		return cell{note: "general note 1"}, "not in the table"
	case r.cells[i].outcome == notSupported:
		return r.cells[i], "not supported"
	case r.cells[i].needs != nil && !r.cells[i].needs.declared(p):
		return r.cells[i], "not supported unless the profile has " + r.cells[i].needs.name
	}
	return r.cells[i], ""
}

// option is something that a profile may declare.
type option struct {
	name     string
	declared func(*profile.Profile) bool
}

var (
	legacy     = &option{"legacy_code_points", func(p *profile.Profile) bool { return p.Options.LegacyCodePoints }}
	muLaw      = &option{"mu_law", func(p *profile.Profile) bool { return p.Interworking.MuLaw }}
	restricted = &option{"restricted_digital", func(p *profile.Profile) bool { return p.Data.RestrictedDigital }}
	multimedia = &option{"a multimedia service", func(p *profile.Profile) bool {
		return p.Services.Has(bearer.DigitalMultimedia) || p.Services.Has(bearer.AnalogueMultimedia)
	}}
	rate32k = &option{"the fixed network rate 32 and no legacy_code_points", func(p *profile.Profile) bool {
		return slices.Contains(p.Data.FixedRates, bearer.FixedRate32000) && !p.Options.LegacyCodePoints
	}}
)

// later marks what the tables lack and TS 27.001 relies on.
const later = "as extended by later releases"

// v120Octet pairs the two forms of octet 5b for V.120, whose bit 2 has opposite
// senses. It serves note 17 of table 6A and note 24 of table 6B.
var v120Octet = []row{
	fromISDN(isdn.FieldAdaptionHeader, bearer.FieldAdaptionHeader, sameBit...).orElse(yes, ""),
	fromISDN(isdn.FieldMultipleFrame, bearer.FieldMultipleFrame, sameBit...).orElse(yes, ""),
	fromISDN(isdn.FieldProtocolSensitive, bearer.FieldProtocolSensitive, sameBit...).orElse(yes, ""),
	fromISDN(isdn.FieldLLINegotiation, bearer.FieldLLINegotiation, sameBit...).orElse(no, ""),
	fromISDN(isdn.FieldAssignorOnly, bearer.FieldAssignorOnly, sameBit...).orElse(no, ""),
	fromISDN(isdn.FieldInBand, bearer.FieldOutOfBand, is(no, yes), is(yes, no)).orElse(no, ""),
}

// source names a row, by the octet and the field that it starts from, and a note.
func source(table, octet, name, note string) string {
	text := table + " row " + octet + " " + name
	if note != "" {
		text += ", " + note
	}
	return text
}
