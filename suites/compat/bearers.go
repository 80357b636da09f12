package compat

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

// lacking returns a plain offer of a single-slot service that the profile lacks.
func lacking(stack *Peer) BC {
	for _, service := range []bearer.Service{bearer.Fax, bearer.SyncV110, bearer.SyncModem, bearer.AsyncV110, bearer.Speech} {
		if !stack.Profile.Services.Has(service) {
			return Offer(service)
		}
	}
	stack.NotApplicable("the case is for a stack that lacks a service")
	return BC{}
}

// incompatible matches the refusal of a multimedia or a dual service (5.3.4.2.2, 5.3.6.2.2).
var incompatible = Refuse(cc.BearerNotAuthorized, cc.BearerNotAvailable, cc.BearerNotImplemented, cc.IncompatibleDestination)

var _ = Describe("compat/ms/service", "TS 24.008 B.3.2: checking the offered service", func() {
	for _, service := range bearer.Services() {
		It(Name(service)+"/supported", "ms.setup.confirmed", func(ms *MS) {
			Expect(ms.IsOffered(One(ms.Service(service)))).To(Confirm())
		})

		It(Name(service)+"/not-supported", "ms.compat.mismatch ms.compat.cause", func(ms *MS) {
			ms.Lacks(ms.Profile.Services.Has(service), service.String())
			if reaction := ms.IsOffered(One(Offer(service))); service.IsMultimedia() {
				Expect(reaction).To(incompatible)
			} else {
				Expect(reaction).To(Refuse(cc.IncompatibleDestination))
			}
			Expect(ms).To(BeIn(cc.Null))
		})
	}

	It("mismatch-comes-before-busy", "ms.compat.cause", func(ms *MS) {
		offer := lacking(&ms.Peer)
		ms.Given(cc.Active)
		ms.NextCall()
		Expect(ms.IsOffered(One(offer))).To(Refuse(cc.IncompatibleDestination))
	})

	// An MS takes each of these if its profile says so. If not, it refuses the call or
	// negotiates a bearer that it has.
	setting := func(name string, offer BC) {
		It("settings/"+name, "ms.compat.mismatch ms.setup.confirmed", func(ms *MS) {
			ms.Needs(ms.Profile.Services.Has(offer.Service()), offer.Service().String())
			for _, access := range ms.Profile.Access {
				ms.Restart()
				ms.On(access)
				if reaction := ms.IsOffered(One(offer)); ms.Profile.Supports(offer.Capability, access) == profile.Supported {
					Expect(reaction).To(Confirm())
				} else {
					Expect(reaction).To(Confirm().Or(incompatible))
				}
			}
		})
	}
	for _, rate := range []bearer.UserRate{bearer.UserRate300, bearer.UserRate1200, bearer.UserRate2400, bearer.UserRate4800} {
		setting(Name(bearer.AsyncV110, rate), Offer(bearer.AsyncV110).At(rate))
		if rate >= bearer.UserRate1200 {
			setting(Name(bearer.SyncV110, rate), Offer(bearer.SyncV110).At(rate))
		}
		if rate >= bearer.UserRate2400 {
			setting(Name(bearer.Fax, rate), Offer(bearer.Fax).At(rate))
		}
	}
	for _, modem := range []bearer.Modem{bearer.ModemV21, bearer.ModemV22, bearer.ModemV22bis, bearer.ModemV26ter, bearer.ModemAutobauding} {
		setting(Name(modem), Offer(bearer.AsyncModem).Via(modem))
	}
	setting("v.34", Offer(bearer.AsyncModem).AtFixed(bearer.FixedRate28800))
	for _, rate := range []bearer.FixedRate{bearer.FixedRate14400, bearer.FixedRate19200, bearer.FixedRate28800, bearer.FixedRate38400} {
		setting(Name(bearer.AsyncV110, rate), Offer(bearer.AsyncV110).AtFixed(rate))
	}
	setting("sync-v110-48k", Offer(bearer.SyncV110).AtFixed(bearer.FixedRate48000))
	setting("sync-v110-56k", Offer(bearer.SyncV110).AtFixed(bearer.FixedRate56000))
	setting("transparent-async", Offer(bearer.AsyncV110).Over(bearer.Transparent))
	setting("non-transparent-fax", Offer(bearer.Fax).Over(bearer.NonTransparent))
	setting("restricted-bit-transparent", Offer(bearer.BitTransparent).Restricted().AtFixed(bearer.FixedRate56000))
	setting("restricted-ftm", Offer(bearer.FTM).Restricted().AtFixed(bearer.FixedRate56000))
	setting("restricted-v120", Offer(bearer.V120).Restricted())
	setting("piafs-64k", Offer(bearer.PIAFS).AtFixed(bearer.FixedRate64000))

	It("piafs-in-gsm", "ms.compat.piafs-in-gsm", func(ms *MS) {
		ms.On(profile.GSM)
		Expect(ms.IsOffered(One(Offer(bearer.PIAFS)))).To(Refuse(cc.IncompatibleDestination))
	})

	It("legacy-v.23", "ms.setup.confirmed", func(ms *MS) {
		ms.Needs(ms.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
		Expect(ms.Answers(Offer(bearer.AsyncModem).Via(bearer.ModemV23)).Service()).To(Equal(bearer.AsyncModem))
	})
})

var _ = Describe("compat/ms/dual", "TS 24.008 B.3.2, 5.3.4.2.2: checking two Bearer Capabilities", func() {
	for _, repeat := range []cc.Repeat{cc.Alternate, cc.Fallback, cc.ServiceChange} {
		offer := TypicalDual(repeat)
		other := offer.BC[0].Service()
		if repeat == cc.Alternate {
			other = bearer.Fax
		}
		// An MS that does not know service change sees a reserved repeat indication (5.5.3.2.2).
		refusal := incompatible
		if repeat == cc.ServiceChange {
			refusal = incompatible.Or(Send(cc.Status, cc.ConditionalIEError))
		}
		given := func(ms *MS, hasSpeech, hasOther bool) {
			if services := ms.Profile.Services; services.Has(bearer.Speech) != hasSpeech || services.Has(other) != hasOther {
				ms.NotApplicable("the case is for a stack with other services")
			}
		}
		takesOrRefuses := func(ms *MS, service bearer.Service) {
			if reaction := ms.IsOffered(offer); reaction.First().Type == cc.CallConfirmed {
				Expect(reaction.Agreed(offer)).To(BeFor(service))
			} else {
				Expect(reaction).To(refusal)
			}
		}

		It(Name(repeat)+"/both-supported", "ms.setup.confirmed", func(ms *MS) {
			Expect(ms.IsOffered(ms.Dual(repeat))).To(Confirm())
		})

		It(Name(repeat)+"/only-speech-supported", "ms.compat.mismatch ms.compat.cause ms.dual.not-dropped", func(ms *MS) {
			given(ms, true, false)
			if repeat == cc.Alternate { // TS61 may become fax, but not speech
				Expect(ms.IsOffered(offer)).To(refusal)
			} else {
				takesOrRefuses(ms, bearer.Speech)
			}
		})

		It(Name(repeat)+"/speech-not-supported", "ms.compat.mismatch ms.dual.supported", func(ms *MS) {
			given(ms, false, true)
			takesOrRefuses(ms, other)
		})

		It(Name(repeat)+"/neither-supported", "ms.compat.mismatch ms.compat.cause", func(ms *MS) {
			given(ms, false, false)
			Expect(ms.IsOffered(offer)).To(refusal)
		})

		It(Name(repeat)+"/supported-only-apart", "ms.dual.supported", func(ms *MS) {
			given(ms, true, true)
			ms.Lacks(ms.Profile.Services.HasDual(offer), "the dual service with "+repeat.String())
			if reaction := ms.IsOffered(offer); reaction.First().Type == cc.CallConfirmed {
				Expect(reaction.Agreed(offer).Count).To(Equal(1))
			} else {
				Expect(reaction).To(refusal)
			}
		})
	}
})
