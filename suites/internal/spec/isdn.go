package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
)

// ISDN builds an ISDN BC or an LLC in the words of the specification. Each method
// returns a copy.
type ISDN struct{ isdn.Capability }

// The BCs that say little or nothing beyond the transfer capability.
var (
	SpeechCall = ISDN{isdn.Circuit(isdn.Speech)}.Set(isdn.FieldLayer1, uint8(isdn.ALaw))
	AudioCall  = ISDN{isdn.Circuit(isdn.Audio)}.Set(isdn.FieldLayer1, uint8(isdn.ALaw))
	UDICall    = ISDN{isdn.Circuit(isdn.Unrestricted)}
	// RestrictedCall comes from a restricted network (GSM 09.07 table 6B note 23).
	RestrictedCall = UDICall.Set(isdn.FieldLayer1, uint8(isdn.V110)).Set(isdn.FieldUserRate, uint8(isdn.Rate56000))
)

// V110 is an asynchronous V.110 call with 8 data bits, no parity and 1 stop bit.
func V110(rate isdn.UserRate) ISDN {
	return UDICall.Set(isdn.FieldLayer1, uint8(isdn.V110)).async().At(rate)
}

// V120 is the same with V.120, in its usual settings.
func V120(rate isdn.UserRate) ISDN {
	i := UDICall.Set(isdn.FieldLayer1, uint8(isdn.V120)).async().At(rate)
	i.AdaptionHeader, i.MultipleFrame, i.ProtocolSensitive, i.InBand = true, true, true, true
	return i
}

// Modem is the same with a full duplex modem.
func Modem(modem isdn.Modem, rate isdn.UserRate) ISDN {
	return AudioCall.async().At(rate).Set(isdn.FieldFullDuplex, 1).Set(isdn.FieldModem, uint8(modem))
}

// Autobauding is an audio call whose rate is negotiated in band.
func Autobauding() ISDN {
	return AudioCall.async().At(isdn.RateInBand).Set(isdn.FieldInBandNegotiation, 1)
}

func (i ISDN) async() ISDN {
	i.Async, i.StopBits, i.DataBits = true, isdn.OneStopBit, isdn.EightDataBits
	return i.Set(isdn.FieldParity, uint8(isdn.ParityNone))
}

// Set changes one field, and includes the octets that lead up to it.
func (i ISDN) Set(f isdn.Field, code uint8) ISDN { return ISDN{i.With(f, code)} }

// UpTo leaves out the octets of the group that come after o.
func (i ISDN) UpTo(o isdn.Octet) ISDN { return ISDN{i.Without(o + 1)} }

// At sets the user rate, and the intermediate rate that goes with it.
func (i ISDN) At(rate isdn.UserRate) ISDN {
	switch i.UserRate = rate; {
	case i.Layer1 == isdn.V120:
	case rate == isdn.Rate9600:
		i.IntermediateRate = isdn.Intermediate16k
	case rate == isdn.Rate14400 || rate == isdn.Rate19200:
		i.IntermediateRate = isdn.Intermediate32k
	case rate > isdn.Rate19200 && rate <= isdn.Rate24000:
		i.IntermediateRate = isdn.IntermediateUnused
	default:
		i.IntermediateRate = isdn.Intermediate8k
	}
	return i
}

// Sync makes the call synchronous.
func (i ISDN) Sync() ISDN { return i.Set(isdn.FieldAsync, 0) }

// Call is the compatibility information that has i as its ISDN BC.
func (i ISDN) Call() Info { return Info{ISDN: adapters.Element(isdn.IEIBearer, i.Bytes())} }

// Info is the compatibility information of a call. Each method returns a copy.
type Info adapters.Compatibility

// Nothing is no compatibility information at all.
var Nothing Info

// WithLLC adds an LLC.
func (c Info) WithLLC(llc ISDN) Info {
	c.LLC = adapters.Element(isdn.IEILowLayer, llc.Bytes())
	return c
}

// WithHLC adds an HLC.
func (c Info) WithHLC(teleservice isdn.Characteristics) Info {
	c.HLC = adapters.Element(isdn.IEIHighLayer, teleservice.HighLayer().Bytes())
	return c
}

// GSM is the compatibility information that has one GSM BC, or the two of TS61.
func GSM(bcs ...BC) Info {
	if len(bcs) == 2 {
		return Info(*adapters.Compatibility{}.WithBearers(Two(cc.Alternate, bcs[0], bcs[1])))
	}
	return Info(*adapters.Compatibility{}.WithBearers(One(bcs[0])))
}

// TS61 turns a fax BC into the one that states alternate speech and fax in MAP.
func TS61(fax BC) BC { return fax.Set(bearer.FieldITC, uint8(bearer.ITCSpeechFax)) }

// Hold matches an ISDN BC or an LLC in which a field has one of the codes.
func Hold[C ~uint8 | ~int](f isdn.Field, codes ...C) *Matcher[isdn.Capability] {
	var names []string
	for _, code := range codes {
		names = append(names, f.Spec().Meaning(uint8(code)))
	}
	return Matching(strings.Join(names, " or "), func(c isdn.Capability) (bool, string) {
		if !c.Holds(f) {
			return false, fmt.Sprintf("octet %s, %s: absent", f.Octet(), f)
		}
		return slices.Contains(codes, C(c.Get(f))), fmt.Sprintf("octet %s, %s: %s", f.Octet(), f, c.Reading(f).Meaning())
	})
}

// Omit matches an ISDN BC or an LLC that lacks the octet.
func Omit(o isdn.Octet) *Matcher[isdn.Capability] {
	return Matching("no octet "+o.String(), func(c isdn.Capability) (bool, string) { return !c.Has(o), fmt.Sprintf("% x", c.Bytes()) })
}
