package interworking

import (
	"slices"

	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

// rejects declares a case on a value that table 6B does not let through.
func rejects(name string, call ISDN) {
	It(name, on6B("unsupported"), func(f *Interworking) {
		Expect(f.ToGSM(call.Call())).To(BeRejected())
	})
}

// Note 18 frees the rates of a BC that offers compression.
func compressed() *Matcher[bearer.Capability] { return Have(bearer.FieldCompression, 1) }

// Note 20 frees the user rate, and with it the intermediate rate, of a BC that gives
// 9.6 kbit/s as the fixed network user rate.
func fallsBack() *Matcher[bearer.Capability] {
	return Have(bearer.FieldFixedRate, bearer.FixedRate9600)
}

var _ = Describe("interworking/table-6b", "GSM 09.07 table 6B: octets 3 to 5", func() {
	It("coding-standard/ccitt", on6B("mapped"), func(f *Interworking) {
		Expect(f.Maps(anyData(f).Call())).To(Have(bearer.FieldCodingStandard, bearer.CodingGSM))
	})
	rejects("coding-standard/other", v110.Set(isdn.FieldCodingStandard, 2))

	for _, row := range []struct {
		call ISDN
		gsm  bearer.ITC
	}{{SpeechCall, bearer.ITCSpeech}, {v110, bearer.ITCUnrestricted}, {v22bis, bearer.ITCAudio}} {
		It(named("capability", row.call.ITC), on6B("capability mapped"), func(f *Interworking) {
			if row.call.ITC == isdn.Speech {
				f.Has(profile.Table6B) // the procedures have no rule for speech
			}
			Expect(f.Maps(row.call.Call())).To(Have(bearer.FieldITC, row.gsm))
		})
	}
	rejects("capability/7-khz-audio", UDICall.Set(isdn.FieldITC, uint8(isdn.Audio7kHz)))
	rejects("capability/video", UDICall.Set(isdn.FieldITC, uint8(isdn.Video)))

	for _, mode := range []isdn.Mode{isdn.CircuitMode, isdn.PacketMode} {
		It(named("transfer-mode", mode), on6B("capability"), func(f *Interworking) {
			Expect(f.Maps(anyData(f).Set(isdn.FieldMode, uint8(mode)).Call())).To(Have(bearer.FieldPacketMode, 0))
		})
	}
	rejects("transfer-rate/384k", v110.Set(isdn.FieldTransferRate, 0x13))
	rejects("transfer-rate/multirate", v110.Set(isdn.FieldTransferRate, uint8(isdn.Multirate)).Set(isdn.FieldMultiplier, 2))

	for _, structure := range []isdn.Structure{isdn.DefaultStructure, isdn.Integrity8kHz, isdn.SDUIntegrity, isdn.Unstructured} {
		It(named("structure", structure), on6B("bc.structure-fits-connection mapped"), func(f *Interworking) {
			bc := f.Maps(anyData(f).Set(isdn.FieldStructure, uint8(structure)).Call())
			Expect(bc).To(Have(bearer.FieldStructure, structureFor(bc.Connection)))
		})
	}
	It("configuration/point-to-point", on6B("mapped"), func(f *Interworking) {
		Expect(f.Maps(anyData(f).Set(isdn.FieldConfiguration, 0).Call())).To(Have(bearer.FieldConfiguration, bearer.PointToPoint))
	})
	rejects("configuration/other", v110.Set(isdn.FieldConfiguration, 2))
	It("establishment/demand", on6B("mapped"), func(f *Interworking) {
		Expect(f.Maps(anyData(f).Set(isdn.FieldEstablishment, 0).Call())).To(Have(bearer.FieldEstablishment, bearer.OnDemand))
	})
	rejects("establishment/other", v110.Set(isdn.FieldEstablishment, 1))

	symmetric := v110.Set(isdn.FieldReverseRate, uint8(isdn.Transfer64k))
	It("symmetry/bidirectional", on6B("mapped"), func(f *Interworking) {
		Expect(f.Maps(symmetric.Call())).To(Have(bearer.FieldRateAdaption, bearer.AdaptionV110))
	})
	rejects("symmetry/other", symmetric.Set(isdn.FieldSymmetry, 1))
	rejects("reverse-rate/384k", symmetric.Set(isdn.FieldReverseRate, 0x13))

	for _, row := range []struct {
		call ISDN
		gsm  bearer.RateAdaption
	}{
		{v110, bearer.AdaptionV110},
		{v22bis, bearer.AdaptionNone},
		{V110(isdn.Rate56000).Set(isdn.FieldLayer1, uint8(isdn.X31)), bearer.AdaptionX31},
	} {
		It(named("layer-1", row.call.Layer1), on6B("rate-adaption"), func(f *Interworking) {
			bc := f.Maps(row.call.Call())
			Expect(bc).To(Have(bearer.FieldRateAdaption, row.gsm))
			Expect(bc).To(Have(bearer.FieldLayer1, bearer.DefaultLayer1))
		})
	}
	muLaw := v22bis.Set(isdn.FieldLayer1, uint8(isdn.MuLaw)).Call()
	It("layer-1/mu-law", on6B("unsupported"), func(f *Interworking) {
		f.Lacks(f.Profile.Interworking.MuLaw, "mu_law")
		Expect(f.ToGSM(muLaw)).To(BeRejected())
	})
	It("layer-1/mu-law-declared", on6B("capability mapped"), func(f *Interworking) {
		f.Needs(f.Profile.Interworking.MuLaw, "mu_law")
		Expect(f.Maps(muLaw)).To(Have(bearer.FieldITC, bearer.ITCAudio))
	})
	It("layer-1/h.223", on6B("multimedia"), func(f *Interworking) {
		f.Needs(f.Profile.Supports(bearer.DigitalMultimedia.Typical(), f.Profile.Access[0]) == profile.Supported, "digital-multimedia at 64 kbit/s")
		Expect(f.ToGSM(UDICall.Set(isdn.FieldLayer1, uint8(isdn.H223)).Call()).Bearers).To(BeFor(bearer.DigitalMultimedia))
	})
	It("signalling-access-protocol", "bc.reserved", func(f *Interworking) {
		f.Lacks(f.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
		Expect(f.Maps(anyData(f).Call())).To(Have(bearer.FieldSignalling, bearer.SignallingI440))
	})
})

func structureFor(c bearer.Connection) bearer.Structure {
	if c == bearer.Transparent {
		return bearer.Unstructured
	}
	return bearer.SDUIntegrity
}

var _ = Describe("interworking/table-6b", "GSM 09.07 table 6B: octets 5a and 5b", func() {
	It("timing/asynchronous", on6B("format"), func(f *Interworking) {
		Expect(f.Maps(anyData(f).Call())).To(Have(bearer.FieldAsync, 1))
	})
	It("timing/synchronous", on6B("format"), func(f *Interworking) {
		Expect(f.Maps(v110.Sync().UpTo(isdn.Octet5b).Call())).To(Have(bearer.FieldAsync, 0))
	})
	It("negotiation/not-possible", on6B("mapped"), func(f *Interworking) {
		Expect(f.Maps(anyData(f).Call())).To(Have(bearer.FieldInBandNegotiation, 0))
	})

	for _, row := range []struct {
		isdn isdn.UserRate
		gsm  bearer.UserRate
	}{
		{isdn.Rate300, bearer.UserRate300}, {isdn.Rate1200, bearer.UserRate1200}, {isdn.Rate2400, bearer.UserRate2400},
		{isdn.Rate4800, bearer.UserRate4800}, {isdn.Rate9600, bearer.UserRate9600}, {isdn.Rate12000, bearer.UserRate12000},
	} {
		It(named("user-rate", row.isdn), on6B("user-rate"), func(f *Interworking) {
			Expect(f.Maps(V110(row.isdn).Call())).To(Have(bearer.FieldUserRate, row.gsm).Or(compressed()).Or(fallsBack()))
		})
	}
	for _, rate := range []isdn.UserRate{
		isdn.Rate600, isdn.Rate3600, isdn.Rate7200, isdn.Rate8000, isdn.Rate16000, isdn.Rate64000,
		isdn.Rate134, isdn.Rate100, isdn.Rate1200And75, isdn.Rate110, isdn.Rate150, isdn.Rate200,
	} {
		rejects(named("user-rate", rate), V110(rate))
	}
	It("user-rate/0.075-1.2k", on6B("unsupported"), func(f *Interworking) {
		f.Lacks(f.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
		Expect(f.ToGSM(V110(isdn.Rate75And1200).Call())).To(BeRejected())
	})
	It("user-rate/32k", on6B("unsupported"), func(f *Interworking) {
		f.Lacks(slices.Contains(f.Profile.Data.FixedRates, bearer.FixedRate32000) && !f.Profile.Options.LegacyCodePoints, "the fixed network rate 32")
		Expect(f.ToGSM(V110(isdn.Rate32000).Sync().Call())).To(BeRejected())
	})

	for _, row := range []struct {
		call ISDN
		gsm  bearer.IntermediateRate
	}{
		{V110(isdn.Rate4800), bearer.Intermediate8k}, {V110(isdn.Rate9600), bearer.Intermediate16k},
		{v22bis.Set(isdn.FieldIntermediateRate, uint8(isdn.IntermediateUnused)), bearer.Intermediate8k},
	} {
		It(named("intermediate-rate", row.call.IntermediateRate), "bc.intermediate-rate", func(f *Interworking) {
			bc := f.Maps(row.call.Sync().Call())
			Expect(bc).To(Have(bearer.FieldIntermediateRate, row.gsm).Or(Have(bearer.FieldStructure, bearer.SDUIntegrity)).Or(fallsBack()))
		})
	}
	It("intermediate-rate/32k", on6B("bc.reserved mapped"), func(f *Interworking) {
		Expect(f.Maps(V110(isdn.Rate19200).Call())).To(Have(bearer.FieldIntermediateRate, bearer.Intermediate8k, bearer.Intermediate16k))
	})

	for _, row := range []struct {
		name string
		isdn isdn.Field
		gsm  bearer.Field
	}{{"nic-on-tx", isdn.FieldNICOnTx, bearer.FieldNICOnTx}, {"nic-on-rx", isdn.FieldNICOnRx, bearer.FieldNICOnRx}} {
		It(row.name, on6B("nic"), func(f *Interworking) {
			for set := range uint8(2) {
				Expect(f.Maps(v22bis.Sync().Set(row.isdn, set).Call())).To(Have(row.gsm, set))
			}
		})
	}
	It("flow-control", on6B("mapped"), func(f *Interworking) {
		outBand := anyData(f).Set(isdn.FieldFlowControlOnTx, 1).Set(isdn.FieldFlowControlOnRx, 1)
		Expect(f.Maps(outBand.Call())).To(Have(bearer.FieldAsync, 1))
	})
})

var _ = Describe("interworking/table-6b", "GSM 09.07 table 6B: octets 5c to 7", func() {
	keeps := func(row string, from isdn.Field, code uint8, to bearer.Field, codes ...uint8) {
		It(named(row, Text(from.Spec().Meaning(code))), on6B("format"), func(f *Interworking) {
			Expect(f.Maps(anyData(f).Set(from, code).Call())).To(Have(to, codes...))
		})
	}
	keeps("stop-bits", isdn.FieldStopBits, uint8(isdn.OneStopBit), bearer.FieldTwoStopBits, 0)
	keeps("stop-bits", isdn.FieldStopBits, uint8(isdn.TwoStopBits), bearer.FieldTwoStopBits, 1)
	keeps("stop-bits", isdn.FieldStopBits, uint8(isdn.StopBitsUnused), bearer.FieldTwoStopBits, 0, 1)
	rejects("stop-bits/1.5-bits", v110.Set(isdn.FieldStopBits, uint8(isdn.OneAndAHalfStopBits)))
	keeps("data-bits", isdn.FieldDataBits, uint8(isdn.SevenDataBits), bearer.FieldEightDataBits, 0)
	keeps("data-bits", isdn.FieldDataBits, uint8(isdn.EightDataBits), bearer.FieldEightDataBits, 1)
	keeps("data-bits", isdn.FieldDataBits, uint8(isdn.DataBitsUnused), bearer.FieldEightDataBits, 0, 1)
	rejects("data-bits/5-bits", v110.Set(isdn.FieldDataBits, uint8(isdn.FiveDataBits)))
	keeps("parity", isdn.FieldParity, uint8(isdn.ParityOdd), bearer.FieldParity, uint8(bearer.ParityOdd))
	keeps("parity", isdn.FieldParity, uint8(isdn.ParityEven), bearer.FieldParity, uint8(bearer.ParityEven))
	keeps("parity", isdn.FieldParity, uint8(isdn.ParityNone), bearer.FieldParity, uint8(bearer.ParityNone))
	keeps("parity", isdn.FieldParity, uint8(isdn.ParityZero), bearer.FieldParity, uint8(bearer.ParityZero))
	keeps("parity", isdn.FieldParity, uint8(isdn.ParityOne), bearer.FieldParity, uint8(bearer.ParityOne))

	for duplex, name := range []string{"duplex/half", "duplex/full"} {
		It(name, on6B("format"), func(f *Interworking) {
			Expect(f.Maps(v22bis.Set(isdn.FieldFullDuplex, uint8(duplex)).Call())).To(Have(bearer.FieldFullDuplex, duplex))
		})
	}

	It("modem/reserved", on6B("bc.digital-modem mapped"), func(f *Interworking) {
		Expect(f.Maps(v110.Set(isdn.FieldFullDuplex, 1).Call())).To(Have(bearer.FieldModem, bearer.ModemNone))
	})
	for _, row := range modems {
		It(named("modem", row.isdn), on6B("modem"), func(f *Interworking) {
			Expect(f.Maps(Modem(row.isdn, row.rate).Call())).To(Have(bearer.FieldModem, row.gsm))
		})
	}
	It("modem/v.32", on6B("modem"), func(f *Interworking) {
		f.Needs(f.Profile.Services.Has(bearer.AsyncModem) && slices.Contains(f.Profile.Data.Modems, bearer.ModemV32) &&
			slices.Contains(f.Profile.Data.UserRates, bearer.UserRate9600) && f.Profile.Access[0] == profile.GSM, "V.32 at 9.6 kbit/s in GSM")
		r := f.ToGSM(v32.Call())
		if r.Rejected { // implementations differ on its code, and one of the two has to work
			r = f.ToGSM(Modem(isdn.V32Alternative, isdn.Rate9600).Call())
		}
		Expect(r.Bearers.BC[0]).To(Have(bearer.FieldModem, bearer.ModemV32))
	})
	v23 := Modem(isdn.V23, isdn.Rate75And1200)
	It("modem/v.23", on6B("unsupported"), func(f *Interworking) {
		f.Lacks(f.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
		Expect(f.ToGSM(v23.At(isdn.Rate1200).Call())).To(BeRejected())
	})
	It("modem/v.23-legacy", on6B("modem"), func(f *Interworking) {
		f.Needs(f.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
		Expect(f.Maps(v23.Call())).To(Have(bearer.FieldModem, bearer.ModemV23))
	})
	for _, modem := range []isdn.Modem{isdn.V26, isdn.V26bis, isdn.V27, isdn.V27bis, isdn.V29} {
		rejects(named("modem", modem), Modem(modem, isdn.Rate2400))
	}
	It("modem/v.35", on6B("modem-coding"), func(f *Interworking) {
		Expect(f.ToGSM(Modem(isdn.V35, isdn.Rate9600).Call())).To(BeRejected())
	})

	It("fixed-rate/9.6k", on6B("fixed-rate"), func(f *Interworking) {
		Expect(f.Maps(anyData(f).Call())).To(Have(bearer.FieldFixedRate, bearer.NoFixedRate, bearer.FixedRate9600).Or(compressed()))
	})
	for _, row := range fixedRates {
		It(named("fixed-rate", row.isdn), on6B("fixed-rate"), func(f *Interworking) {
			call := V110(row.isdn)
			if row.gsm.BitsPerSecond() > 38400 || row.gsm == bearer.FixedRate32000 {
				call = call.Sync().UpTo(isdn.Octet5b)
			}
			Expect(f.Maps(call.Call())).To(Have(bearer.FieldFixedRate, row.gsm).Or(compressed()))
		})
	}
	It("other-modem/v.34", on6B("modem"), func(f *Interworking) {
		Expect(f.Maps(Modem(isdn.V34, isdn.Rate28800).Call())).To(Have(bearer.FieldOtherModem, bearer.ModemV34))
	})

	It("layer-2/q.921", on6B("mapped"), func(f *Interworking) {
		Expect(f.Maps(v110.Sync().Set(isdn.FieldLayer2, uint8(isdn.Layer2Q921)).Call())).To(Have(bearer.FieldRateAdaption, bearer.AdaptionV110))
	})
	rejects("layer-2/other", v110.Set(isdn.FieldLayer2, 0x0c))
	for _, protocol := range []isdn.Layer3{isdn.Layer3Q931, isdn.Layer3X25} {
		It(named("layer-3", protocol), on6B("format"), func(f *Interworking) {
			if r := f.ToGSM(anyData(f).Set(isdn.FieldLayer3, uint8(protocol)).Call()); !r.Rejected {
				Expect(r.Bearers.BC[0]).To(Have(bearer.FieldAsync, 1))
			}
		})
	}
	rejects("layer-3/other", v110.Set(isdn.FieldLayer3, 0x0b))
})

// modems and fixedRates are rows that the two tables share.
var (
	modems = []struct {
		isdn isdn.Modem
		rate isdn.UserRate
		gsm  bearer.Modem
	}{
		{isdn.V21, isdn.Rate300, bearer.ModemV21}, {isdn.V22, isdn.Rate1200, bearer.ModemV22},
		{isdn.V22bis, isdn.Rate2400, bearer.ModemV22bis}, {isdn.V26ter, isdn.Rate2400, bearer.ModemV26ter},
	}
	fixedRates = []struct {
		isdn isdn.UserRate
		gsm  bearer.FixedRate
	}{
		{isdn.Rate14400, bearer.FixedRate14400}, {isdn.Rate19200, bearer.FixedRate19200}, {isdn.Rate28800, bearer.FixedRate28800},
		{isdn.Rate32000, bearer.FixedRate32000}, {isdn.Rate38400, bearer.FixedRate38400}, {isdn.Rate48000, bearer.FixedRate48000},
		{isdn.Rate56000, bearer.FixedRate56000},
	}
)
