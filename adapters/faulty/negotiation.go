package faulty

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// over changes the connection element together with what depends on it.
func over(c *bearer.Capability, connection bearer.Connection) {
	c.Connection, c.Structure, c.IntermediateRate = connection, bearer.SDUIntegrity, bearer.Intermediate16k
	if connection == bearer.Transparent {
		*c = c.Without(bearer.Octet6f, bearer.Octet6g, bearer.Octet7)
		c.Structure, c.Compression, c.NIRR = bearer.Unstructured, false, false
		if c.UserRate < bearer.UserRate9600 {
			c.IntermediateRate = bearer.Intermediate8k
		}
	}
}

// Faults in TS 27.001 annex B that either side can have.
func init() {
	type (
		role = profile.Role
		bc   = bearer.Capability
	)
	negotiate := func(change func(offer bc, answer *bc)) func(role) wrapper {
		return func(r role) wrapper { return negotiating(r, change) }
	}

	eitherSide("audio-becomes-udi", "negotiation.fixed-fields", "answers a modem call with V.110", negotiate(func(_ bc, a *bc) {
		if a.Service() == bearer.AsyncModem {
			a.ITC, a.RateAdaption, a.Modem, a.OtherModem = bearer.ITCUnrestricted, bearer.AdaptionV110, bearer.ModemNone, bearer.NoOtherModem
		}
	}))
	eitherSide("always-transparent", "connection.as-requested", "answers non-transparent V.110 with transparent", negotiate(func(_ bc, a *bc) {
		if a.Service() == bearer.AsyncV110 {
			over(a, bearer.Transparent)
		}
	}))
	fault("network-overrules-preference", "network.connection.preferred", "selects transparent, although it has what the MS prefers", negotiating(network, func(o bc, a *bc) {
		if o.Connection == bearer.BothPreferNonTransparent && a.Service() == bearer.AsyncV110 && !a.Has(bearer.Octet6d) && !a.NIRR && !a.Compression {
			over(a, bearer.Transparent)
		}
	}))
	eitherSide("connection-left-open", "connection.selected", "repeats \"both\" in its answer", negotiate(func(o bc, a *bc) {
		if o.Connection.IsChoice() && o.Service() == a.Service() {
			over(a, o.Connection)
		}
	}))
	eitherSide("compression-added", "compression.not-added", "allows compression that was not offered",
		func(r role) wrapper { return setting(r, nonTransparent, bearer.FieldCompression, 1) })
	eitherSide("compression-undeclared", "compression.supported", "agrees to compression, which it does not declare",
		func(role) wrapper { return claiming(func(p *profile.Profile) { p.Data.Compression = false }) })
	eitherSide("autobauding-always", "modem.selected", "answers any modem with autobauding", negotiate(func(_ bc, a *bc) {
		if a.Service() == bearer.AsyncModem && nonTransparent(*a) {
			a.Modem, a.OtherModem = bearer.ModemAutobauding, bearer.NoOtherModem
		}
	}))
	eitherSide("nirr-added", "nirr.not-added", "grants NIRR that was not asked for", negotiate(func(_ bc, a *bc) {
		if nonTransparent(*a) && a.UserRate <= bearer.UserRate4800 {
			a.NIRR, a.IntermediateRate = true, bearer.Intermediate8k
		}
	}))
	eitherSide("nirr-declined", "nirr.answered", "declares NIRR, and declines it", negotiate(func(_ bc, a *bc) {
		if a.NIRR {
			a.NIRR, a.IntermediateRate = false, bearer.Intermediate16k
		}
	}))
	eitherSide("nirr-at-16k", "nirr.intermediate-rate", "grants NIRR, and keeps 16 kbit/s", func(r role) wrapper {
		return setting(r, func(c bc) bool { return c.NIRR }, bearer.FieldIntermediateRate, bearer.Intermediate16k)
	})
	eitherSide("fnur-raised", "fnur.not-raised", "answers V.110 with its own best FNUR", func(r role) wrapper {
		return setting(r, func(c bc) bool { return c.HasFixedRate() && is(bearer.AsyncV110)(c) }, bearer.FieldFixedRate, bearer.FixedRate38400)
	})
	eitherSide("fnur-added", "fnur.not-added", "adds an FNUR to a single-slot V.110 bearer", negotiate(func(_ bc, a *bc) {
		if !a.Has(bearer.Octet6d) && is(bearer.AsyncV110)(*a) {
			a.Octets |= bearer.OctetsOf(bearer.Octet6d, bearer.Octet6e, bearer.Octet6f)
			a.FixedRate = bearer.FixedRate9600
		}
	}))
	fault("network-upgrade-not-authorized", "network.modify.service-level", "rejects a MODIFY for more channels with #57", reacting(network, func(x *exchange) {
		if x.sent(cc.ModifyComplete, 0) && x.in.Bearers().BC[0].MaxChannels > 0 {
			x.out[0] = x.message(cc.ModifyReject).With(x.out[0].Elements[0]).WithCause(cc.BearerNotAuthorized)
		}
	}))
	eitherSide("uimi-raised", "uimi.not-raised", "always answers with a UIMI of 4", func(r role) wrapper {
		return setting(r, func(c bc) bool { return nonTransparent(c) && c.Has(bearer.Octet6f) }, bearer.FieldUIMI, 4)
	})
}

// Faults of the MS in TS 27.001 8.3.3.1 and annex B.
func init() {
	type bc = bearer.Capability
	speech := bearer.Speech.Typical()
	keepOnly := func(repeat cc.Repeat, fits func(bc) bool) wrapper {
		return answering(ms, func(_ cc.Bearers, a *cc.Bearers) {
			if a.Repeat == repeat {
				*a = cc.OneBearer(a.BC[slices.IndexFunc(a.All(), fits)])
			}
		})
	}

	fault("ms-no-bc-without-offer", "ms.bc.chosen-without-offer", "confirms a SETUP without BC with no BC", reacting(ms, func(x *exchange) {
		if x.sent(cc.CallConfirmed, 0) && !x.in.Has(cc.IEBearer1) {
			x.out[0] = x.out[0].WithBearers(cc.Bearers{})
		}
	}))
	fault("ms-never-answers-with-bc", "ms.bc.required", "takes every offer without a BC of its own", reacting(ms, func(x *exchange) {
		if x.sent(cc.CallConfirmed, 0) && x.in.Has(cc.IEBearer1) {
			x.out[0] = x.out[0].WithBearers(cc.Bearers{})
		}
	}))
	fault("ms-repeats-the-offer", "ms.bc.needless", "repeats a speech BC that it has nothing to add to",
		adding(ms, cc.CallConfirmed, cc.IEBearer1.Of(speech.Bytes()...))).under("speech-only")
	fault("ms-fax-becomes-ts61", "ms.dual.not-added", "answers fax with speech and fax", answering(ms, func(o cc.Bearers, a *cc.Bearers) {
		if o.Count == 1 && a.BC[0].ITC == bearer.ITCFax {
			*a = cc.TwoBearers(cc.Alternate, a.BC[0], speech)
		}
	}))
	fault("ms-ts61-becomes-speech", "ms.dual.not-dropped", "answers speech and fax with speech alone", keepOnly(cc.Alternate, is(bearer.Speech)))
	fault("ms-drops-fallback", "ms.dual.fallback-kept", "declares fallback, and answers with multimedia alone", keepOnly(cc.Fallback, is(bearer.AnalogueMultimedia)))
	fault("ms-fallback-becomes-service-change", "ms.dual.repeat-indicator", "answers fallback with digital multimedia and service change",
		answering(ms, func(_ cc.Bearers, a *cc.Bearers) {
			if a.Repeat == cc.Fallback {
				a.Repeat, a.BC[0].ITC, a.BC[0].Modem, a.BC[0].OtherModem = cc.ServiceChange, bearer.ITCUnrestricted, bearer.ModemNone, bearer.NoOtherModem
			}
		}))
	fault("ms-dual-undeclared", "ms.dual.supported", "takes speech and fax, which it does not declare as a dual service",
		claiming(func(p *profile.Profile) { p.Services &^= profile.SpeechFax }))
	fault("ms-always-asynchronous", "ms.synchronism.as-requested", "answers synchronous V.110 with asynchronous", setting(ms, is(bearer.SyncV110), bearer.FieldAsync, 1))
	fault("ms-64k-becomes-video", "ms.rate-adaption.as-requested", "answers bit transparent 64 kbit/s with multimedia", negotiating(ms, func(_ bc, a *bc) {
		if a.Service() == bearer.BitTransparent {
			*a = a.With(bearer.FieldRateAdaption, uint8(bearer.AdaptionOther)).With(bearer.FieldOtherRateAdaption, uint8(bearer.AdaptionH223))
			a.RadioChannel, a.Accepts4k8, a.Accepts43k2 = bearer.FullRateOnly, false, false
		}
	}))
	fault("ms-fax-parity", "ms.fax.only-connection", "changes the parity of a fax bearer", setting(ms, is(bearer.Fax), bearer.FieldParity, bearer.ParityEven))
	fault("ms-fax-slower", "ms.fax.user-rate", "lowers fax to 2.4 kbit/s", negotiating(ms, func(_ bc, a *bc) {
		if a.ITC == bearer.ITCFax && !a.NIRR {
			a.UserRate = bearer.UserRate2400
			over(a, a.Connection)
		}
	}))
	fault("ms-rate-without-modem", "ms.user-rate.with-modem", "lowers the user rate and keeps V.32", negotiating(ms, func(_ bc, a *bc) {
		if a.Service() == bearer.AsyncModem && nonTransparent(*a) && !a.NIRR {
			a.UserRate = bearer.UserRate1200
		}
	}))
	fault("ms-drops-v34", "ms.fnur.with-modem", "drops V.34 and keeps its rate", setting(ms, func(c bc) bool { return is(bearer.AsyncModem)(c) && c.HasFixedRate() }, bearer.FieldOtherModem, 0))
	fault("ms-discards-fnur-in-umts", "ms.fnur.kept-in-umts", "discards the FNUR of V.110 on any access",
		dropping(is(bearer.AsyncV110), bearer.Octet6d, bearer.Octet6e, bearer.Octet6f, bearer.Octet6g))
	fault("ms-fnur-without-offer", "ms.fnur.not-without-offer", "declares the older rule, and adds an FNUR when there is no offer", negotiating(ms, func(o bc, a *bc) {
		if o.Octets == 0 {
			*a = a.With(bearer.FieldFixedRate, uint8(bearer.FixedRate9600)).With(bearer.FieldAccepts9k6, 1).With(bearer.FieldUIMI, 0)
		}
	})).declaring(func(p *profile.Profile) { p.Options.NoFNURWithoutOffer = true })
	fault("ms-8k-on-full-rate", "ms.intermediate-rate.full-rate", "says 8 kbit/s on a slow non-transparent bearer without NIRR",
		setting(ms, func(c bc) bool { return c.UserRate <= bearer.UserRate4800 }, bearer.FieldIntermediateRate, bearer.Intermediate8k)).under("data-fax")
	fault("ms-rate-change-rejected", "ms.modify.modem-rate", "declares 31.2 kbit/s, and rejects a MODIFY to it", claiming(func(p *profile.Profile) {
		p.Data.FixedRates = append(slices.Clone(p.Data.FixedRates), bearer.FixedRate31200)
	})).under("umts-multimedia")
}

// Faults in what an MS says about itself.
func init() {
	fault("ms-hides-speech-versions", "ms.speech.versions", "lists only some of its speech versions",
		speaking(func(c *bearer.Capability) {
			c.Speech = bearer.NewSpeechList(true, bearer.FullRateV2, bearer.FullRateV1, bearer.HalfRateV1)
		}))
	fault("ms-gsm-speech-without-gsm", "ms.speech.versions", "has CTM and no GSM, and names FR v1",
		speaking(func(c *bearer.Capability) { c.Speech = bearer.NewSpeechList(true, bearer.FullRateV1) })).
		under("umts-multimedia").declaring(func(p *profile.Profile) { p.MS.CTM = true })
	fault("ms-hides-ctm", "ms.speech.ctm", "does not announce CTM",
		speaking(func(c *bearer.Capability) { c.Speech = bearer.NewSpeechList(false, c.Speech.Versions()...) }))
	fault("ms-dual-rate-undeclared", "ms.radio-channel.supported", "calls itself dual rate, and declares no half rate",
		setting(ms, always, bearer.FieldRadioChannel, bearer.DualFullPreferred)).under("data-fax")
	fault("ms-forgets-octet-7", "ms.flow-control.selected", "leaves out octet 7, which selects out-band flow control", dropping(always, bearer.Octet7)).under("data-fax")
	fault("ms-out-band-on-v21", "ms.flow-control.v21", "selects out-band flow control with any modem", dropping(is(bearer.AsyncModem), bearer.Octet7))
	fault("ms-no-air-rate", "ms.channels.air-rate", "ends a non-transparent multislot BC at octet 6e", dropping(nonTransparent, bearer.Octet6f, bearer.Octet6g))
	fault("ms-eight-channels", "ms.channels.supported", "claims eight channels for V.110",
		setting(ms, func(c bearer.Capability) bool { return is(bearer.AsyncV110)(c) && c.Has(bearer.Octet6e) }, bearer.FieldMaxChannels, 7))
	fault("ms-codings-without-gsm", "ms.channels.zero-without-gsm", "accepts TCH/F9.6 although it has no GSM",
		setting(ms, having(bearer.Octet6e), bearer.FieldAccepts9k6, 1)).under("umts-multimedia")
	fault("ms-ignores-backup-bc", "ms.bc.follows-backup", "declares use of the Backup BC, and ignores it", blindTo(cc.IEBackupBearer))
	fault("ms-ignores-itc-bits", "ms.bc.follows-itc", "declares the ITC indication, and ignores it", blindTo(cc.IENetworkCapabilities)).
		declaring(func(p *profile.Profile) { p.Options.ITCIndication = true })
}
