package network

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/internal/bearers"
	"github.com/ccspec/ccspec/reference/profile"
)

// negotiated returns the bearers that a CALL CONFIRMED agrees to, whether it
// proposes something that the network may refuse, and whether TS 27.001 8.3.3.1
// allows it at all.
func (n *Network) negotiated(offer, answer *cc.Bearers) (agreed cc.Bearers, proposal, legal bool) {
	if answer.Count == 0 { // the offer applies, less what an MS has to take up (tables B.1 note 7, B.4b note 1)
		agreed = *offer
		for i := range agreed.Count {
			agreed.BC[i].Compression, agreed.BC[i].NIRR = false, false
		}
		open := func(c bearer.Capability) bool { return c.Connection.IsChoice() || c.HasFixedRate() }
		return agreed, false, offer.Count > 0 && !slices.ContainsFunc(offer.All(), open)
	}
	switch {
	case offer.Count == 0:
		legal = true
	case answer.Count == 2:
		legal = offer.Count == 2 && answer.Repeat == offer.Repeat
	default:
		legal = offer.Repeat != cc.Alternate || answer.BC[0].ITC == bearer.ITCFax
	}
	for _, a := range answer.All() {
		var o bearer.Capability
		if i := slices.IndexFunc(offer.All(), func(c bearer.Capability) bool { return c.ITC == a.ITC }); i >= 0 {
			o = offer.BC[i]
			legal = legal && n.follows(o, a)
			proposal = proposal || a.Service() != o.Service() || a.UserRate != o.UserRate || a.Modem != o.Modem || a.FixedRate != o.FixedRate
		} else {
			legal = legal && offer.Count == 0 && (!a.Has(bearer.Octet6d) || !n.core.Profile.Options.NoFNURWithoutOffer)
		}
		legal = legal && completes(o, a)
	}
	return *answer, proposal, legal
}

// completes reports whether an answer leaves nothing open and takes up nothing
// that was not offered.
func completes(offer, a bearer.Capability) bool {
	if a.Connection.IsChoice() || (a.Compression && !offer.Compression) || (a.NIRR && !offer.NIRR) {
		return false
	}
	if a.Connection != bearer.NonTransparent {
		return true
	}
	slow := a.IntermediateRate == bearer.Intermediate8k
	switch {
	case a.HasFixedRate() && !a.Has(bearer.Octet6f):
		return false
	case a.Modem == bearer.ModemV21 && a.OtherModem == bearer.NoOtherModem && profile.FlowControlOf(a) == profile.OutBand: // table B.3a
		return false
	case a.NIRR: // table B.4b
		return slow && a.UserRate == offer.UserRate
	}
	return !slow || ((a.RadioChannel != bearer.FullRateOnly || a.Accepts4k8) && (!offer.NIRR || a.Has(bearer.Octet6d)))
}

// follows reports whether an answer changes only what table B.1 lets an MS change.
func (n *Network) follows(offer, a bearer.Capability) bool {
	sameService := a.Async == offer.Async && a.RateAdaption == offer.RateAdaption && a.OtherRateAdaption == offer.OtherRateAdaption
	switch {
	case a.PacketMode != offer.PacketMode, a.FullDuplex != offer.FullDuplex, a.Signalling != offer.Signalling:
		return false
	case a.Service() == bearer.V120 && sameService && v120Options(a) != v120Options(offer):
		return false
	case a.Connection != offer.Connection && !offer.Connection.IsChoice():
		return false
	case !sameService && (!slices.Contains(bearers.Conversions(offer), a.Service()) || a.Async == a.Service().IsMultimedia()):
		return false
	case a.ITC == bearer.ITCFax && (a.UserRate > offer.UserRate || a.TwoStopBits != offer.TwoStopBits ||
		a.EightDataBits != offer.EightDataBits || a.Parity != offer.Parity):
		return false
	case a.Has(bearer.Octet6d) && !offer.Has(bearer.Octet6d), a.FixedRate.BitsPerSecond() > offer.FixedRate.BitsPerSecond(), a.UIMI > offer.UIMI:
		return false
	case offer.HasFixedRate() && !a.HasFixedRate() && n.core.Access == profile.UMTS:
		return false
	}
	return modemFollows(offer, a)
}

func v120Options(c bearer.Capability) [5]bool {
	return [...]bool{c.AdaptionHeader, c.MultipleFrame, c.ProtocolSensitive, c.LLINegotiation, c.OutOfBand}
}

// modemFollows applies table B.4a, and notes 5 and 6 of table B.1.
func modemFollows(offer, a bearer.Capability) bool {
	if a.Modem != offer.Modem && !a.Modem.IsVSeries() && !a.Service().IsMultimedia() &&
		(offer.Modem.IsVSeries() || offer.Modem == bearer.ModemAutobauding) {
		return a.Modem == bearer.ModemAutobauding && offer.Connection == bearer.NonTransparent
	}
	if offer.Modem == bearer.ModemV32 && a.Modem != offer.Modem && a.HasFixedRate() && a.OtherModem != bearer.ModemV34 && a.Modem.IsVSeries() {
		return false // no modem slower than V.32 reaches a fixed network user rate
	}
	single, fast := a.Without(bearer.Octet6d), a.With(bearer.FieldModem, uint8(bearer.ModemV32)).With(bearer.FieldUserRate, uint8(bearer.UserRate9600))
	return ((a.UserRate == offer.UserRate && a.Modem == offer.Modem) || bearers.FitsModem(single)) &&
		((a.FixedRate == offer.FixedRate && a.OtherModem == offer.OtherModem) || !a.Modem.IsVSeries() || bearers.FitsModem(fast))
}
