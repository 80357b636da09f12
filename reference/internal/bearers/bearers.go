// Package bearers is what the reference procedures know about which Bearer
// Capabilities make sense. It is written apart from package rules on purpose:
// each is a check on the other.
package bearers

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
)

// Settle sets the fields of a complete BC that follow from its service, its
// connection element and its user rate.
func Settle(c bearer.Capability) bearer.Capability {
	if c.ITC == bearer.ITCSpeech {
		return bearer.Capability{Octets: bearer.OctetsOf(bearer.Octet3), RadioChannel: c.RadioChannel, PacketMode: c.PacketMode, Speech: c.Speech}
	}
	if c.ITC == bearer.ITCFax || (c.ITC == bearer.ITCAudio && !c.Adapts(bearer.AdaptionH223)) {
		c.RateAdaption, c.OtherRateAdaption = bearer.AdaptionNone, 0
	}
	if !c.Adapts(bearer.AdaptionV120) {
		c = c.Without(bearer.Octet5b)
	}
	if c.ITC != bearer.ITCOther && c.RateAdaption != bearer.AdaptionOther {
		c = c.Without(bearer.Octet5a)
	}
	if c.ITC != bearer.ITCAudio {
		c.Modem = bearer.ModemNone
	}
	if !c.Modem.IsVSeries() && c.Service() != bearer.AnalogueMultimedia {
		c.OtherModem = bearer.NoOtherModem
	}
	if !c.AcceptsEDGE() {
		c.Asymmetry = bearer.Symmetric
	}
	if c.Service() == bearer.FTM {
		c = c.Without(bearer.Octet7)
	}
	return settleConnection(c)
}

// GSM 09.07 table 6B notes 5, 6 and 9; TS 27.001 tables B.1 and B.4b.
func settleConnection(c bearer.Capability) bearer.Capability {
	c.Structure = bearer.SDUIntegrity
	if c.Connection == bearer.Transparent {
		if c.Layer2 != bearer.Layer2X25 {
			c = c.Without(bearer.Octet7)
		}
		c.Structure, c.IntermediateRate = bearer.Unstructured, bearer.Intermediate8k
		c.Compression, c.NIRR, c.UIMI, c.AirRate, c.Asymmetry = false, false, 0, bearer.NoAirRate, bearer.Symmetric
	}
	if c.UserRate.BitsPerSecond() >= 9600 {
		c.IntermediateRate, c.NIRR = bearer.Intermediate16k, false
	}
	return c
}

// Coherent reports whether the fields of a complete, interpreted BC agree with
// each other, as they must at call setup.
func Coherent(c bearer.Capability) bool {
	if c != Settle(c) || c.FixedRate == bearer.FixedRate31200 || (c.Modem == bearer.ModemAutobauding && c.Connection == bearer.Transparent) {
		return false
	}
	if c.TwoStopBits && !c.Async { // TS 24.008 table 10.5.109
		return false
	}
	multimedia := !c.Async && c.Connection == bearer.Transparent && c.UserRate == bearer.UserRate9600 && !c.Accepts4k8 && !c.Accepts43k2
	switch c.Service() {
	case bearer.AsyncModem, bearer.SyncModem:
		return !c.Modem.IsVSeries() || slices.Contains(c.Modem.UserRates(), c.UserRate)
	case bearer.FTM:
		return c.Connection == bearer.NonTransparent
	case bearer.DigitalMultimedia: // TS 27.001 B.1.3.1.6
		return multimedia && c.MaxChannels != 2 && c.MaxChannels <= 5 &&
			slices.Contains([]bearer.FixedRate{bearer.FixedRate32000, bearer.FixedRate56000, bearer.FixedRate64000}, c.FixedRate)
	case bearer.AnalogueMultimedia: // B.1.3.2.3
		return multimedia && c.MaxChannels <= 2 && !c.Accepts32k && c.OtherModem == bearer.ModemV34 &&
			(c.Modem == bearer.ModemNone || c.Modem.IsVSeries()) && (c.FixedRate == bearer.FixedRate28800 || c.FixedRate == bearer.FixedRate33600)
	default:
		return true
	}
}

// Split returns the place of speech in a dual service, and of the other mode.
func Split(b *cc.Bearers) (speech, other int) {
	if b.BC[0].ITC == bearer.ITCSpeech {
		return 0, 1
	}
	return 1, 0
}

// Paired reports whether two BCs and their repeat indication make one of the
// three dual services.
func Paired(b *cc.Bearers) bool {
	speech, other := Split(b)
	partner := map[cc.Repeat]bearer.Service{cc.Alternate: bearer.Fax, cc.Fallback: bearer.AnalogueMultimedia, cc.ServiceChange: bearer.DigitalMultimedia}
	return b.BC[speech].ITC == bearer.ITCSpeech && b.BC[other].Service() == partner[b.Repeat] && (b.Repeat != cc.Fallback || other == 0)
}

// Conversions lists the services that an MS may select instead of the offered one
// (TS 27.001 tables B.4e and B.4f).
func Conversions(offer bearer.Capability) []bearer.Service {
	var services []bearer.Service
	rate := func(rates ...bearer.FixedRate) bool { return slices.Contains(rates, offer.FixedRate) }
	v110 := offer.IsDigital() && offer.RateAdaption == bearer.AdaptionV110
	if v110 && rate(bearer.FixedRate56000, bearer.FixedRate64000) && offer.Connection != bearer.Transparent {
		services = append(services, bearer.FTM)
	}
	if v110 && offer.ITC == bearer.ITCUnrestricted && rate(bearer.FixedRate32000) && offer.Connection.IsChoice() {
		services = append(services, bearer.PIAFS)
	}
	if offer.Async || offer.Connection == bearer.NonTransparent {
		return services
	}
	if v110 && rate(bearer.FixedRate32000, bearer.FixedRate56000) {
		services = append(services, bearer.DigitalMultimedia)
	}
	if offer.Service() == bearer.SyncModem && rate(bearer.FixedRate28800) && offer.OtherModem == bearer.ModemV34 {
		services = append(services, bearer.AnalogueMultimedia)
	}
	return services
}

// FitsModem reports whether the modem of c works at its rates.
func FitsModem(c bearer.Capability) bool {
	const fastestWithoutV34 = 14400
	return !c.Modem.IsVSeries() || (slices.Contains(c.Modem.UserRates(), c.UserRate) &&
		(c.OtherModem == bearer.ModemV34 || c.FixedRate.BitsPerSecond() <= fastestWithoutV34))
}
