package rules

import (
	"slices"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// What a receiver must overlook. A wrong reaction to a message that has one of
// these oddities is put down to it.
var (
	ruleUnknownIE = bothShall("element.unknown-ignored", ts24008, "8.6.1, 10.5.4.1", "8.6.1",
		"An unknown element, or one of another codeset, is skipped unless its comprehension is required.")
	ruleOutOfSequence = msShall("element.out-of-sequence-ignored", "8.6.2",
		"An element that is out of sequence is skipped unless its comprehension is required.")
	ruleRepeatedIE = msShall("element.repetition-ignored", "8.6.3",
		"Of an element that occurs too often, only the first occurrences count.")
	ruleMalformedIE = bothShall("element.malformed-is-absent", ts24008, "8.7.1", "8.7.1",
		"An optional element that is syntactically incorrect counts as absent.")
	ruleSpareIgnored = bothShall("element.spare-ignored", ts24008, "10.5", "10.5",
		"Spare bits are ignored on receipt.")
	ruleOverLong = bothShall("element.extra-octets-ignored", ts24008, "8.1, table 10.5.103", "8.1, table 10.5.103",
		"Octets of an element beyond those that the receiver heeds are ignored, and are no error.")
	ruleLayerRepeat = bothShall("element.layer-repeat-ignored", ts24008, "5.3.4.2.2", "5.3.4.2.1",
		"In a dual service, the presence and the value of the LLC and HLC repeat indicators are ignored.")
)

var oddities = map[*Requirement]*mutual{
	messageUnknownIE: &ruleUnknownIE, messageOrder: &ruleOutOfSequence, messageRepetition: &ruleRepeatedIE,
	elementSpare: &ruleSpareIgnored, bcSpare: &ruleSpareIgnored,
	elementLength: &ruleOverLong, bcSurplus: &ruleOverLong, bcIgnoredList: &ruleOverLong,
	presenceLLCRepeat: &ruleLayerRepeat, presenceLLC2: &ruleLayerRepeat,
	presenceHLCRepeat: &ruleLayerRepeat, presenceHLC2: &ruleLayerRepeat,
}

// received is a message from the peer, and what clause 8 makes of it.
type received struct {
	cc.Message
	hasHeader      bool
	mandatoryError bool   // 8.5 applies
	doubtful       bool   // it can be read in ways that call for different reactions
	unusable       uint64 // by cc.IE: syntactically incorrect, and so absent
	unsure         uint64 // by cc.IE: either heeded or absent
	oddity         *mutual

	static findings
}

func (in *received) read(octets []byte, d cc.Direction, options profile.Options) {
	in.mandatoryError, in.doubtful, in.unusable, in.unsure, in.oddity = false, false, 0, 0, nil
	in.static.list, in.static.options = in.static.list[:0], options
	if in.hasHeader = in.static.decode(&in.Message, octets, d); !in.hasHeader {
		return
	}
	for i := range in.static.list {
		in.weigh(&in.static.list[i])
	}
	locked := false
	for i, e := range in.Elements {
		const firstCodeset, nonLocking = 5, 0x08
		switch {
		case e.ComprehensionRequired():
			in.mandatoryError = true
		case e.Standing == cc.InSequence && (e.IE == cc.IECause || e.IE == cc.IEProgress) && oddInGSMCoding(e, d):
			in.doubtful = true
		case e.Standing == cc.Repeated && e.IEI&0xf0 == 0 && in.Elements[i-1].IEI != e.IEI:
			in.doubtful = true // repeated, or out of sequence with comprehension required
		case e.Standing == cc.Shift:
			in.doubtful = in.doubtful || locked || e.IEI&7 < firstCodeset || (i > 0 && in.Elements[i-1].Standing == cc.Shift)
			locked, in.oddity = e.IEI&nonLocking == 0, &ruleUnknownIE
		case e.IE == cc.IERepeat || e.IE == cc.IELLCRepeat || e.IE == cc.IEHLCRepeat:
			// The three share an IEI, so one that is out of place can be taken for another.
			introduces := i+1 < len(in.Elements) && in.Elements[i+1].IE == e.IE+1
			in.doubtful = in.doubtful || e.Standing != cc.InSequence || (!introduces && (e.IE != cc.IERepeat || in.Has(cc.IEBearer1)))
		}
	}
}

// oddInGSMCoding reports whether an element in another coding standard would be
// wrong in the GSM one. A receiver may check its location all the same, or not.
func oddInGSMCoding(e cc.Element, d cc.Direction) bool {
	const gsm = byte(cc.CodingGSM) << 5
	if len(e.Value) < 2 || e.Value[0]&gsm == gsm {
		return false
	}
	return !Conforms(CheckElement(e.IE, []byte{e.Value[0]&^0x10 | gsm, e.Value[1]}, d, profile.Options{}))
}

func (in *received) weigh(v *Violation) {
	r, ie := v.Requirement, v.ie
	mandatory := slices.ContainsFunc(in.Type.Slots(in.Direction), func(s cc.Slot) bool { return s.IE == ie && s.Presence == cc.Mandatory })
	switch {
	case mandatory && (r.receipt == malformed || (r == messageTruncated && !in.Has(ie))):
		in.mandatoryError = true
	case mandatory && r == messageOrder, r == messageTruncated, r == messageHeader, r.receipt == malformed && (ie == cc.IELLC2 || ie == cc.IEHLC2):
		in.doubtful = true
	case ie == cc.IEBackupBearer: // whatever it holds, it must not change the outcome
		in.unsure |= 1 << ie
	case r.receipt == malformed && (ie == cc.IELLCRepeat || ie == cc.IEHLCRepeat):
		in.oddity = &ruleLayerRepeat
	case r.receipt == malformed:
		in.unusable |= 1 << ie
		in.oddity = &ruleMalformedIE
	case r.receipt == harmless:
		if oddity := oddities[r]; oddity != nil {
			in.oddity = oddity
			in.doubtful = in.doubtful || (oddity == &ruleLayerRepeat && !in.Has(cc.IEBearer2))
		}
	case mandatory, ie == cc.IEBearer1, ie == cc.IEBearer2, ie == cc.IERepeat, r == presenceCLIR:
		in.doubtful = true
	default:
		in.unsure |= 1 << ie
	}
}

// has tells whether a receiver heeds the element.
func (in *received) has(ie cc.IE) certainty {
	switch {
	case !in.Has(ie) || in.unusable>>ie&1 != 0:
		return no
	case in.unsure>>ie&1 != 0:
		return perhaps
	}
	return yes
}

// bearers returns the usable Bearer Capabilities, as the receiver interprets them.
func (in *received) bearers() (b cc.Bearers) {
	for _, ie := range [...]cc.IE{cc.IEBearer1, cc.IEBearer2} {
		if e, ok := in.Get(ie); ok && in.has(ie) != no {
			c, _ := newBC(e, in.Direction.BearerVariant())
			b.BC[b.Count] = c.Capability
			b.Count++
		}
	}
	if e, ok := in.Get(cc.IERepeat); ok {
		b.Repeat = cc.Repeat(e.Octet())
	}
	return b
}

// conditionalError reports whether the BC repeat indicator is missing, unexpected
// or malformed (8.7.2), given the usable Bearer Capabilities.
func (in *received) conditionalError(b *cc.Bearers) bool {
	return in.Has(cc.IERepeat) != (b.Count == 2) || in.unusable>>cc.IERepeat&1 != 0
}

// badBearer reports whether a Bearer Capability is syntactically incorrect.
func (in *received) badBearer() bool { return in.unusable&(1<<cc.IEBearer1|1<<cc.IEBearer2) != 0 }

// blame returns the requirement that a wrong reaction to the message breaks.
func (m *Monitor) blame(usual *Requirement) *Requirement {
	if m.in.oddity != nil {
		return m.in.oddity.of(m.role)
	}
	return usual
}
