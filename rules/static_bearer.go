package rules

import (
	"fmt"
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
)

var (
	bcStructure = shall("bc.structure", ts24008, "10.5.4.5",
		"A Bearer Capability has octet 3 and every octet that an extension bit announces.").onReceipt(malformed)
	bcSurplus = shall("bc.undefined-octets", ts24008, "figure 10.5.88",
		"A Bearer Capability has only the octets that its figure defines.").onReceipt(harmless)
	bcReserved = shall("bc.reserved", ts24008, "tables 10.5.101a to 10.5.115a",
		"No field of a Bearer Capability or a Backup BC has a reserved value.").onReceipt(malformed)
	bcSpare = shall("bc.spare", ts24008, "tables 10.5.101a to 10.5.115a",
		"Spare bits have their set value: 01 for the radio channel bits from the network, and 0 elsewhere.").onReceipt(harmless)
	bcSpeechOctets = shall("bc.speech-octets", ts24008, "10.5.4.5.1",
		"A Bearer Capability for speech has none of octets 4 to 7.")
	bcSpeechListNeeded = shall("bc.speech-list-needed", ts24008, "10.5.4.5.1",
		"Octet 3a is there only for CTM or for a speech version beyond version 1.").onReceipt(harmless)
	bcSpeechList = shall("bc.speech-list", ts24008, "tables 10.5.102, 10.5.103",
		"The speech versions include full rate version 1 and agree with the radio channel requirement; \"none\" is only for CTM without GSM.")
	bcIgnoredList = should("bc.ignored-speech-list", ts24008, "table 10.5.103",
		"Octets 3a etc. are sent only by an MS and only for speech, as a receiver ignores them otherwise.").onReceipt(harmless)
	bcDataOctets = shall("bc.data-octets", ts24008, "10.5.4.5.1",
		"A Bearer Capability other than speech has octets 4, 5, 6, 6a, 6b and 6c.").onReceipt(malformed)
	bcOctet6e = shall("bc.octet-6e", ts24008, "10.5.4.5.1",
		"An MS that includes octet 6d includes octet 6e.").onReceipt(malformed)
	bcOctet5a = shall("bc.octet-5a", ts24008, "10.5.4.5.1",
		"Octet 5a is there when the transfer capability or the rate adaption is \"other\".").onReceipt(malformed)
	bcOctet5b = shall("bc.octet-5b", ts24008, "10.5.4.5.1",
		"Octet 5b is there for V.120.").onReceipt(malformed)
	bcUnneeded5 = shall("bc.unneeded-5a-5b", ts27001, "table B.2 notes 3, 7",
		"Octet 5a is there only for RDI or another rate adaption, and octet 5b only for V.120.")
	bcFaxModem = shall("bc.fax-modem", ts24008, "10.5.4.5.1",
		"The modem type of a fax bearer is \"none\".")
	bcAutobauding = shall("bc.autobauding", ts24008, "10.5.4.5.1",
		"Autobauding goes only with a connection that is, or in an offer may become, non-transparent.")
	bcRate31200 = shall("bc.rate-31200", ts24008, "table 10.5.112",
		"The rate of 31.2 kbit/s appears only in the in-call modification of an analogue multimedia call.")
	backupOctets = shall("backup-bc.octets", ts24008, "10.5.4.4a.1",
		"A Backup BC other than speech has octets 4 and 5, has 6a to 6c if it has octet 6, and has neither 3a nor 5b.").onReceipt(malformed)
)

// bearer checks a Bearer Capability or a Backup BC in a message of type t.
func (f *findings) bearer(e *cc.Element, v bearer.Variant, t cc.Type) {
	coded, err := bearer.Parse(e.Value)
	if err != nil {
		offset, reason := located(err)
		f.value(bcStructure, *e, offset, reason, "")
		return
	}
	before := len(f.list)
	f.readings = coded.AppendReadings(f.readings[:0], v)
	f.values(e, bcReserved, bcSpare)
	if n := coded.Surplus(); n > 0 {
		f.value(bcSurplus, *e, firstSurplus(coded), fmt.Sprintf("%d octet(s) that the figure does not define", n), "none")
	}
	b := bc{Capability: coded.Interpret(v), variant: v, element: *e}
	f.octets(&b, &coded)
	unusable := slices.ContainsFunc(f.list[before:], func(v Violation) bool { return v.Requirement.receipt == malformed })
	switch {
	case unusable: // the fields cannot be weighed against each other
	case b.ITC == bearer.ITCSpeech:
		f.speechList(&b, &coded)
	case b.Has(bearer.Octet6c):
		f.staticConditions(&b, t)
		if v != bearer.Backup { // which may be incomplete, and is never checked for compatibility
			f.combinations(&b)
		}
	}
}

// firstSurplus finds the first octet that no field of c was read from.
func firstSurplus(c bearer.Capability) int {
	next := 0
	for _, r := range c.AppendReadings(nil, bearer.FromMS) {
		if r.Offset > next {
			break
		}
		next = r.Offset + 1
	}
	return next
}

// octets checks which octets are there.
func (f *findings) octets(b *bc, coded *bearer.Capability) {
	need := func(r *Requirement, octets ...bearer.Octet) {
		if i := slices.IndexFunc(octets, func(o bearer.Octet) bool { return !b.Has(o) }); i >= 0 {
			f.octet(r, b, octets[i], "octets "+bearer.OctetsOf(octets...).String())
		}
	}
	if coded.Speech.Len() > 0 {
		if b.variant == bearer.Backup {
			f.value(backupOctets, b.element, 1, "has an octet 3a", "none")
		} else if b.variant != bearer.FromMS || b.ITC != bearer.ITCSpeech {
			f.value(bcIgnoredList, b.element, 1, "has an octet 3a, which the receiver ignores", "none")
		}
	}
	switch {
	case b.ITC == bearer.ITCSpeech:
		if b.Has(bearer.Octet4) {
			f.octet(bcSpeechOctets, b, bearer.Octet4, "none for speech")
		}
		return
	case b.variant != bearer.Backup:
		need(bcDataOctets, bearer.Octet4, bearer.Octet5, bearer.Octet6, bearer.Octet6a, bearer.Octet6b, bearer.Octet6c)
	case coded.Has(bearer.Octet5b):
		f.octet(backupOctets, b, bearer.Octet5b, "none")
	case b.Has(bearer.Octet6):
		need(backupOctets, bearer.Octet4, bearer.Octet5, bearer.Octet6a, bearer.Octet6b, bearer.Octet6c)
	default:
		need(backupOctets, bearer.Octet4, bearer.Octet5)
	}
	if b.variant == bearer.FromMS && b.Has(bearer.Octet6d) && !b.Has(bearer.Octet6e) {
		f.octet(bcOctet6e, b, bearer.Octet6e, "one after octet 6d")
	}
	other, v120 := b.ITC == bearer.ITCOther || b.RateAdaption == bearer.AdaptionOther, b.Adapts(bearer.AdaptionV120)
	switch {
	case other && b.Has(bearer.Octet5) && !b.Has(bearer.Octet5a):
		f.octet(bcOctet5a, b, bearer.Octet5a, "one that says which other capability or adaption")
	case b.variant == bearer.Backup:
	case v120 && !b.Has(bearer.Octet5b):
		f.octet(bcOctet5b, b, bearer.Octet5b, "one for V.120")
	case !other && b.Has(bearer.Octet5a):
		f.octet(bcUnneeded5, b, bearer.Octet5a, "none")
	case !v120 && b.Has(bearer.Octet5b):
		f.octet(bcUnneeded5, b, bearer.Octet5b, "none")
	}
}

func (f *findings) staticConditions(b *bc, t cc.Type) {
	if b.ITC == bearer.ITCFax {
		f.want(bcFaxModem, b, bearer.FieldModem, uint8(bearer.ModemNone))
	}
	// TS 27.001 table B.4a and GSM 09.07 table 6B note 16 offer it with "both".
	if b.Modem == bearer.ModemAutobauding && b.Connection == bearer.Transparent {
		f.field(bcAutobauding, b, bearer.FieldModem, "a V-series modem on a transparent connection")
	}
	inCall := t == 0 || t == cc.Modify || t == cc.ModifyComplete || t == cc.ModifyReject
	if b.FixedRate == bearer.FixedRate31200 && (!inCall || b.variant == bearer.Backup || b.Service() != bearer.AnalogueMultimedia) {
		f.field(bcRate31200, b, bearer.FieldFixedRate, "another rate")
	}
}

func (f *findings) speechList(b *bc, coded *bearer.Capability) {
	if b.variant != bearer.FromMS || coded.Speech.Len() == 0 {
		return
	}
	versions := b.Speech.Versions()
	// An octet that we must ignore may name a version of a later release.
	onlyV1 := len(versions) == coded.Speech.Len() && !slices.ContainsFunc(versions, func(v bearer.SpeechVersion) bool { return v > bearer.HalfRateV1 })
	full, half := slices.Index(versions, bearer.FullRateV1), slices.Index(versions, bearer.HalfRateV1)
	wrong := func(r *Requirement, expected string) {
		f.add(Violation{
			Requirement: r, Place: b.element.Name() + " octet 3a", Field: "speech versions",
			Seen: fmt.Sprint(describe(versions)), Expected: expected, Offset: b.element.Offset + 1, ie: b.element.IE,
		})
	}
	switch {
	case len(versions) == 0:
	case slices.Contains(versions, bearer.NoSpeechVersion):
		if len(versions) > 1 || !b.Speech.CTM() {
			wrong(bcSpeechList, "\"none for GSM\" alone, and with CTM")
		}
	case onlyV1 && !b.Speech.CTM():
		wrong(bcSpeechListNeeded, "no octet 3a")
	case full < 0:
		wrong(bcSpeechList, "FR v1 among them")
	case half < 0:
		f.want(bcSpeechList, b, bearer.FieldRadioChannel, uint8(bearer.FullRateOnly))
	case half < full:
		f.want(bcSpeechList, b, bearer.FieldRadioChannel, uint8(bearer.DualHalfPreferred))
	default:
		f.want(bcSpeechList, b, bearer.FieldRadioChannel, uint8(bearer.DualFullPreferred))
	}
}
