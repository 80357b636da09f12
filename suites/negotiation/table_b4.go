package negotiation

import (
	"fmt"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var (
	vSeries      = []bearer.Modem{bearer.ModemV21, bearer.ModemV22, bearer.ModemV22bis, bearer.ModemV23, bearer.ModemV26ter, bearer.ModemV32}
	anyModem     = append(slices.Clone(vSeries), bearer.ModemAutobauding)
	autobauding  = modem.Via(bearer.ModemAutobauding)
	multislot    = async.AtFixed(bearer.FixedRate28800)
	slowAndNIRR  = async.At(bearer.UserRate4800).WithNIRR()
	connections4 = append([]bearer.Connection{bearer.Transparent, bearer.NonTransparent}, choice...)
)

var _ = Describe("negotiation/ms/modem", "TS 27.001 table B.4a: the modem type", func() {
	for _, connection := range connections4 {
		It(Name(Text("v-series"), connection), "ms.modem.selected", func(ms *MS) {
			if answer := ms.Answers(modem.Over(connection)); connection == bearer.NonTransparent {
				Expect(answer).To(Have(bearer.FieldModem, anyModem...))
			} else {
				Expect(answer).To(Have(bearer.FieldModem, vSeries...))
			}
		})
	}

	for _, connection := range connections4[1:] {
		It(Name(Text("autobauding"), connection), "ms.modem.selected bc.autobauding", func(ms *MS) {
			if answer := ms.Answers(autobauding.Over(connection)); answer.Connection == bearer.Transparent { // note 5
				Expect(answer).To(Have(bearer.FieldModem, vSeries...))
			} else {
				Expect(answer).To(Have(bearer.FieldModem, anyModem...))
			}
		})
	}

	It("no-other-modem-beside-autobauding", "bc.other-modem", func(ms *MS) {
		if answer := ms.Answers(autobauding.AtFixed(bearer.FixedRate14400)); answer.Modem == bearer.ModemAutobauding {
			Expect(answer).To(Have(bearer.FieldOtherModem, bearer.NoOtherModem))
		}
	})

	for _, offered := range []bearer.Modem{bearer.ModemV22bis, bearer.ModemV32} { // table B.1 note 5
		It(Name(Text("user-rate-with"), offered), "ms.user-rate.with-modem bc.modem-rate", func(ms *MS) {
			if answer := ms.Answers(modem.Via(offered).Over(bearer.BothPreferNonTransparent)); answer.Modem.IsVSeries() {
				Expect(answer.UserRate.BitsPerSecond()).To(BeNumerically("<=", answer.Modem.UserRates()[0].BitsPerSecond()))
			}
		})
	}

	It("fixed-rate-with-v.34", "ms.fnur.with-modem", func(ms *MS) { // table B.1 note 6
		if answer := ms.Answers(modem.AtFixed(bearer.FixedRate28800)); answer.Modem.IsVSeries() && answer.FixedRate.BitsPerSecond() > 14400 {
			Expect(answer).To(Have(bearer.FieldOtherModem, bearer.ModemV34))
		}
	})
})

var _ = Describe("negotiation/ms/nirr", "TS 27.001 table B.4b: the intermediate rate", func() {
	It("granted", "ms.nirr.answered ms.nirr.intermediate-rate", func(ms *MS) {
		ms.Needs(ms.Profile.Data.NIRR, "nirr")
		if answer := ms.Answers(slowAndNIRR); answer.UserRate == bearer.UserRate4800 {
			Expect(answer).To(And(Have(bearer.FieldNIRR, 1), Have(bearer.FieldIntermediateRate, bearer.Intermediate8k)))
		}
	})

	It("declined", "ms.nirr.answered ms.nirr.intermediate-rate", func(ms *MS) {
		ms.Lacks(ms.Profile.Data.NIRR, "nirr")
		Expect(ms.Answers(slowAndNIRR)).To(And(Have(bearer.FieldNIRR, 0), Have(bearer.FieldIntermediateRate, bearer.Intermediate16k)))
	})

	It("not-added", "ms.nirr.not-added ms.intermediate-rate.full-rate", func(ms *MS) {
		Expect(ms.Answers(async.At(bearer.UserRate4800))).To(Have(bearer.FieldNIRR, 0))
	})

	It("not-at-9.6k", "bc.nirr-rate", func(ms *MS) {
		Expect(ms.Answers(async.Over(bearer.BothPreferNonTransparent))).To(Have(bearer.FieldNIRR, 0))
	})

	It("not-without-offer", "ms.nirr.not-added", func(ms *MS) {
		ms.Service(bearer.AsyncV110)
		Expect(ms.IsOffered(cc.Bearers{}, Backup(async.At(bearer.UserRate4800))).First().Bearers().BC[0]).To(Have(bearer.FieldNIRR, 0))
	})

	It("not-with-transparent", "bc.transparent-parameters", func(ms *MS) {
		if answer := ms.Answers(async.At(bearer.UserRate4800).Over(bearer.BothPreferTransparent).WithNIRR()); answer.Connection == bearer.Transparent {
			Expect(answer).To(Have(bearer.FieldNIRR, 0))
		}
	})
})

var _ = Describe("negotiation/ms/fnur", "TS 27.001 table B.4c, 8.3.3.1: the fixed network user rate", func() {
	notRaised := func(name string, offer BC) {
		It(name, "ms.fnur.not-raised", func(ms *MS) {
			Expect(ms.Answers(offer).FixedRate.BitsPerSecond()).To(BeNumerically("<=", offer.FixedRate.BitsPerSecond()))
		})
	}
	notRaised("not-raised", async.AtFixed(bearer.FixedRate14400))
	// Here the order of the codes is not that of the rates.
	notRaised("32k-not-raised-to-a-lower-code", Offer(bearer.DigitalMultimedia).AtFixed(bearer.FixedRate32000))
	notRaised("28.8k-not-raised-to-33.6k", Offer(bearer.AnalogueMultimedia))

	It("not-added", "ms.fnur.not-added", func(ms *MS) {
		Expect(ms.Answers(async)).NotTo(Include(bearer.Octet6d))
	})

	It("answer-has-a-bc", "ms.bc.required", func(ms *MS) {
		Expect(ms.IsOffered(One(ms.Service(bearer.BitTransparent))).First()).To(Carry(cc.IEBearer1))
	})

	It("kept-in-umts", "ms.fnur.kept-in-umts", func(ms *MS) {
		ms.On(profile.UMTS)
		Expect(ms.Answers(multislot)).To(Include(bearer.Octet6d))
	})

	It("single-slot-ms-falls-back", "ms.compat.mismatch", func(ms *MS) {
		ms.Supporting(async)
		ms.Lacks(len(ms.Profile.Data.FixedRates) > 0, "fixed network rates")
		if reaction := ms.IsOffered(One(multislot)); reaction.First().Type == cc.CallConfirmed {
			Expect(reaction.Agreed(One(multislot)).BC[0]).NotTo(Include(bearer.Octet6d))
		} else {
			Expect(reaction).To(Refuse(cc.IncompatibleDestination))
		}
	})

	It("without-offer", "ms.bc.chosen-without-offer", func(ms *MS) {
		ms.Lacks(ms.Profile.Options.NoFNURWithoutOffer, "the option no_fnur_without_offer")
		Expect(ms.IsOffered(cc.Bearers{}, Backup(ms.Service(bearer.DigitalMultimedia)))).To(Confirm())
	})

	It("not-without-offer", "ms.fnur.not-without-offer", func(ms *MS) {
		ms.Needs(ms.Profile.Options.NoFNURWithoutOffer, "the option no_fnur_without_offer")
		Expect(ms.IsOffered(cc.Bearers{}, Backup(multislot)).First().Bearers().BC[0]).NotTo(Include(bearer.Octet6d))
	})
})

var _ = Describe("negotiation/ms/channels", "TS 27.001 8.3.3.1 notes 4 to 7, table B.4d: channels and codings", func() {
	keeps := func(ms *MS, offer BC) bearer.Capability {
		answer := ms.Answers(offer)
		if !answer.HasFixedRate() {
			ms.NotApplicable("the stack discards the fixed network user rate, as it may in GSM")
		}
		return answer
	}

	It("come-with-fnur", "bc.octet-6e ms.channels.supported", func(ms *MS) {
		answer := keeps(ms, multislot)
		Expect(answer).To(Include(bearer.Octet6e))
		Expect(int(answer.MaxChannels) + 1).To(BeNumerically("<=", ms.Profile.MS.MaxChannels))
	})

	It("air-rate-when-non-transparent", "ms.channels.air-rate", func(ms *MS) {
		Expect(keeps(ms, multislot)).To(Include(bearer.Octet6f))
	})

	It("no-air-rate-when-transparent", "bc.transparent-parameters", func(ms *MS) {
		Expect(keeps(ms, multislot.Over(bearer.Transparent))).To(And(Have(bearer.FieldAirRate, bearer.NoAirRate), Have(bearer.FieldUIMI, 0)))
	})

	It("no-asymmetry-when-transparent", "bc.asymmetry", func(ms *MS) {
		Expect(keeps(ms, Offer(bearer.BitTransparent))).To(Have(bearer.FieldAsymmetry, bearer.Symmetric))
	})

	It("uimi-not-offered", "ms.uimi.not-raised", func(ms *MS) {
		Expect(keeps(ms, multislot)).To(Have(bearer.FieldUIMI, 0))
	})

	for offered := range bearer.UIMI(6) { // 5 stands for the values that are taken as 4
		It(fmt.Sprint("uimi-", uint8(offered)), "ms.uimi.not-raised", func(ms *MS) {
			Expect(keeps(ms, multislot.UpTo(offered)).Interpret(bearer.FromMS).UIMI).To(BeNumerically("<=", offered))
		})
	}

	It("zero-without-gsm", "ms.channels.zero-without-gsm", func(ms *MS) {
		ms.Lacks(ms.Profile.Has(profile.GSM), "the access gsm")
		Expect(keeps(ms, ms.Service(bearer.DigitalMultimedia))).To(And(Have(bearer.FieldMaxChannels, 0), Have(bearer.FieldAccepts9k6, 0)))
	})

	It("full-rate-only", "ms.radio-channel.supported", func(ms *MS) {
		ms.Lacks(ms.Profile.MS.HalfRateData, "half_rate_data")
		halfRate := []bearer.SpeechVersion{bearer.HalfRateV1, bearer.HalfRateV3, bearer.HalfRateV4, bearer.HalfRateV6}
		ms.Lacks(slices.ContainsFunc(halfRate, func(v bearer.SpeechVersion) bool { return slices.Contains(ms.Profile.MS.SpeechVersions, v) }), "half rate speech")
		Expect(ms.Answers(async.At(bearer.UserRate4800).Over(bearer.BothPreferNonTransparent))).To(Have(bearer.FieldRadioChannel, bearer.FullRateOnly))
	})
})

// Each row is an offer and the other services that tables B.4e and B.4f let an MS select from it.
var _ = Describe("negotiation/ms/conversion", "TS 27.001 tables B.4e, B.4f: FTM, PIAFS and multimedia", func() {
	v110, both := Offer(bearer.SyncV110), bearer.BothPreferNonTransparent
	v34 := Offer(bearer.SyncModem).AtFixed(bearer.FixedRate28800)
	type services = []bearer.Service
	for _, row := range []struct {
		name  string
		offer BC
		other services
	}{
		{"64k-both", v110.AtFixed(bearer.FixedRate64000).Over(both), services{bearer.FTM}},
		{"64k-non-transparent", v110.AtFixed(bearer.FixedRate64000).Over(bearer.NonTransparent), services{bearer.FTM}},
		{"64k-transparent", v110.AtFixed(bearer.FixedRate64000), nil},
		{"56k-both", v110.AtFixed(bearer.FixedRate56000).Over(both), services{bearer.FTM, bearer.DigitalMultimedia}},
		{"56k-both-restricted", v110.AtFixed(bearer.FixedRate56000).Over(both).Restricted(), services{bearer.FTM, bearer.DigitalMultimedia}},
		{"56k-transparent", v110.AtFixed(bearer.FixedRate56000), services{bearer.DigitalMultimedia}},
		{"48k-both", v110.AtFixed(bearer.FixedRate48000).Over(both), nil},
		{"32k-both", v110.AtFixed(bearer.FixedRate32000).Over(both), services{bearer.PIAFS, bearer.DigitalMultimedia}},
		{"32k-both-restricted", v110.AtFixed(bearer.FixedRate32000).Over(both).Restricted(), services{bearer.DigitalMultimedia}},
		{"32k-non-transparent", v110.AtFixed(bearer.FixedRate32000).Over(bearer.NonTransparent), nil},
		{"32k-transparent", v110.AtFixed(bearer.FixedRate32000), services{bearer.DigitalMultimedia}},
		{"bit-transparent", Offer(bearer.BitTransparent), nil},
		{"v.34-28.8k-transparent", v34, services{bearer.AnalogueMultimedia}},
		{"v.34-28.8k-both", v34.Over(both), services{bearer.AnalogueMultimedia}},
		{"v.34-19.2k", v34.AtFixed(bearer.FixedRate19200), nil},
	} {
		It(row.name, "ms.rate-adaption.as-requested ms.synchronism.as-requested", func(ms *MS) {
			for _, access := range ms.Profile.Access {
				ms.Restart()
				ms.On(access)
				if reaction := ms.IsOffered(One(row.offer)); reaction.First().Type == cc.CallConfirmed {
					Expect(reaction.Agreed(One(row.offer)).BC[0].Service()).To(BeElementOf(append(row.other, row.offer.Service())))
				} else {
					Expect(reaction).To(Refuse(cc.IncompatibleDestination))
				}
			}
		})
	}
})
