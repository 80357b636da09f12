package bearer

import "github.com/ccspec/ccspec/reference/field"

// SpeechList is octets 3a etc.: the speech versions of an MS, best first, and
// whether it supports CTM text telephony (table 10.5.103).
type SpeechList struct {
	length uint8
	octets [maxSpeechOctets]byte // without their extension bits
}

// The element has at most 16 octets, three of which precede octet 3a.
const maxSpeechOctets = 13

const (
	otherExtension = 0x40
	ctmSupported   = 0x20
)

// NewSpeechList lists up to 13 versions, best first. CTM needs at least one.
func NewSpeechList(ctm bool, versions ...SpeechVersion) SpeechList {
	var l SpeechList
	for _, v := range versions {
		l.add(speechVersion.Bits.Put(0, uint8(v)))
	}
	if ctm && l.length > 0 {
		l.octets[0] |= ctmSupported
	}
	return l
}

func (l *SpeechList) add(octet byte) bool {
	if l.length == maxSpeechOctets {
		return false
	}
	l.octets[l.length] = octet &^ lastOfGroup
	l.length++
	return true
}

// Len counts the octets, those that a receiver ignores included.
func (l SpeechList) Len() int { return int(l.length) }

// CTM reports whether octet 3a announces CTM text telephony.
func (l SpeechList) CTM() bool {
	return l.length > 0 && l.octets[0]&(otherExtension|ctmSupported) == ctmSupported
}

// Versions returns the listed versions, less those that a receiver ignores.
func (l SpeechList) Versions() []SpeechVersion {
	var versions []SpeechVersion
	for _, octet := range l.octets[:l.length] {
		code := speechVersion.Bits.Get(octet)
		if octet&otherExtension == 0 && speechVersion.Status(code) == field.Defined {
			versions = append(versions, SpeechVersion(code))
		}
	}
	return versions
}

func (l SpeechList) interpret() SpeechList {
	if l.length == 0 {
		return l
	}
	versions := l.Versions()
	if len(versions) == 0 && l.CTM() {
		versions = append(versions, NoSpeechVersion)
	}
	return NewSpeechList(l.CTM(), versions...)
}

// SpeechVersions returns what a speech BC from an MS says that it supports, best
// first. Without octet 3a the radio channel requirement says it (table 10.5.102).
func (c Capability) SpeechVersions() []SpeechVersion {
	if c.ITC != ITCSpeech {
		return nil
	}
	if listed := c.Speech.Versions(); len(listed) > 0 {
		return listed
	}
	switch c.RadioChannel {
	case FullRateOnly:
		return []SpeechVersion{FullRateV1}
	case DualHalfPreferred:
		return []SpeechVersion{HalfRateV1, FullRateV1}
	case DualFullPreferred:
		return []SpeechVersion{FullRateV1, HalfRateV1}
	default:
		return nil
	}
}

func (l *SpeechList) appendReadings(readings []field.Reading, heeded bool) []field.Reading {
	const labels = "3a3b3c3d3e3f3g3h3i3j3k3l3m"
	for i, octet := range l.octets[:l.length] {
		specs := []*field.Spec{speechCoding, speechSpare3b, speechVersion}
		if i == 0 {
			specs = []*field.Spec{speechCoding, speechCTM, speechSpare3a, speechVersion}
		}
		for _, spec := range specs {
			readings = append(readings, field.Reading{
				Spec: spec, Octet: labels[2*i : 2*i+2], Offset: 1 + i, Value: spec.Bits.Get(octet),
				Unused: !heeded || (spec != speechCoding && octet&otherExtension != 0),
			})
		}
	}
	return readings
}

var (
	speechCoding = &field.Spec{
		Key: "coding", Name: "coding", Table: "10.5.103", Bits: bit(7),
		Codes: flag("extension of the transfer capability", "other extension"),
	}
	speechCTM = &field.Spec{
		Key: "ctm", Name: "CTM text telephony", Table: "10.5.103", Bits: bit(6),
		Codes: flag("not supported", "supported"),
	}
	speechSpare3a = field.Spare(bit(5), 0, "10.5.103")
	speechSpare3b = field.Spare(span(6, 5), 0, "10.5.103")
	speechVersion = &field.Spec{
		Key: "speech_version", Name: "speech version", Table: "10.5.103", Bits: span(4, 1),
		Codes: codes(names[SpeechVersion]{
			FullRateV1: "FR v1", FullRateV2: "FR v2", FullRateV3: "FR v3", FullRateV4: "FR v4", FullRateV5: "FR v5",
			HalfRateV1: "HR v1", HalfRateV3: "HR v3", HalfRateV4: "HR v4", HalfRateV6: "HR v6",
			NoSpeechVersion: "none for GSM",
		}),
		Other: &field.Code{Name: "undefined, ignored", Status: field.Ignored},
	}
)
