package interworking

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("interworking/table-6b", "GSM 09.07 table 6B: general notes", func() {
	rejects("general-1/unlisted-rate", V110(isdn.Rate24000))
	rejects("general-1/unlisted-modem", Modem(isdn.V27ter, isdn.Rate4800))
	rejects("general-1/reserved-parity", v110.Set(isdn.FieldParity, 0b001))
	rejects("general-1/unlisted-layer-1", SpeechCall.Set(isdn.FieldLayer1, uint8(isdn.G721)))

	It("general-2/nothing-from-bare-audio", on6B("no-service"), func(f *Interworking) {
		f.Has(profile.Table6B)
		Expect(f.ToGSM(AudioCall.Call()).Bearers).To(BeFor())
	})
	// Octet 5 is the last of its group, so what follows is not a user rate.
	It("general-3/no-octet-5a", on6B("no-service"), func(f *Interworking) {
		f.Has(profile.Table6B)
		Expect(f.ToGSM(Info{ISDN: element("04 03 88 90 a1")}).Bearers).To(BeFor())
		Expect(f.ToGSM(Info{ISDN: element("04 04 88 90 a1 c2")}).Bearers).To(BeFor())
	})
	It("general-3/octet-6-is-not-5b", on6B("format mapped"), func(f *Interworking) {
		Expect(f.Maps(Info{ISDN: element("04 05 88 90 21 c8 c2")})).To(Have(bearer.FieldAsync, 1))
	})

	It("general-4/llc-applies", on6B("llc"), func(f *Interworking) {
		bc := f.Maps(UDICall.Call().WithLLC(v110.Set(isdn.FieldParity, uint8(isdn.ParityOdd))))
		Expect(bc).To(Have(bearer.FieldRateAdaption, bearer.AdaptionV110))
		Expect(bc).To(Have(bearer.FieldParity, bearer.ParityOdd))
	})
	It("general-4/llc-with-octet-3a", on6B("llc"), func(f *Interworking) {
		Expect(f.Maps(UDICall.Call().WithLLC(v110.Set(isdn.FieldOutBandNegotiation, 0)))).To(Have(bearer.FieldAsync, 1))
	})
	It("general-4/bc-comes-first", on6B("format"), func(f *Interworking) {
		Expect(f.Maps(v110.Call().WithLLC(v110.Set(isdn.FieldParity, uint8(isdn.ParityOdd))))).To(Have(bearer.FieldParity, bearer.ParityNone))
	})
	It("general-4/unsupported-in-llc", on6B("unsupported"), func(f *Interworking) {
		Expect(f.ToGSM(UDICall.Call().WithLLC(V110(isdn.Rate600)))).To(BeRejected())
	})
	It("general-5/modem-in-llc", on6B("llc"), func(f *Interworking) {
		Expect(f.Maps(AudioCall.Call().WithLLC(v22bis))).To(Have(bearer.FieldModem, bearer.ModemV22bis))
	})
	It("general-5/not-for-fax", on6B("capability"), func(f *Interworking) {
		f.Subscription = &ts62
		Expect(f.Maps(faxCall.WithLLC(v22bis))).To(Have(bearer.FieldITC, bearer.ITCFax, bearer.ITCSpeechFax))
	})
	It("general-6/complete-bc", "bc.data-octets", func(f *Interworking) {
		Expect(f.Maps(v110.UpTo(isdn.Octet5a).Call())).To(Include(bearer.Octet6c))
	})
})

var _ = Describe("interworking/table-6b", "GSM 09.07 table 6B: notes 1 to 15", func() {
	It("note-star/full-duplex", on6B("format"), func(f *Interworking) {
		Expect(f.Maps(v110.Call())).To(Have(bearer.FieldFullDuplex, 1))
	})
	// Any connection element passes, as long as the fields that depend on it follow.
	It("note-1/network-preferences", "bc.transparent-parameters", func(f *Interworking) {
		if bc := f.Maps(v110.Sync().Call()); bc.Connection == bearer.Transparent {
			Expect(bc).To(Have(bearer.FieldUIMI, 0))
		}
	})
	It("note-2/audio-needs-a-modem", on6B("no-service"), func(f *Interworking) {
		f.Has(profile.Table6B)
		Expect(f.ToGSM(v22bis.UpTo(isdn.Octet5c).Call()).Bearers).To(BeFor())
	})
	It("note-3/fax", on6B("capability mapped"), func(f *Interworking) {
		f.Subscription = &ts62
		Expect(f.Maps(faxCall)).To(Have(bearer.FieldITC, bearer.ITCFax, bearer.ITCSpeechFax))
	})
	It("note-3/only-for-audio", on6B("capability"), func(f *Interworking) {
		Expect(f.Maps(v110.Call().WithHLC(isdn.FaxGroup3))).To(Have(bearer.FieldITC, bearer.ITCUnrestricted))
	})
	It("note-3/only-for-group-3", on6B("capability"), func(f *Interworking) {
		Expect(f.Maps(v22bis.Call().WithHLC(isdn.FaxGroup4))).To(Have(bearer.FieldITC, bearer.ITCAudio))
	})
	It("note-4/without-octet-4a", on6B("mapped"), func(f *Interworking) {
		bc := f.Maps(anyData(f).Call())
		Expect(bc).To(Have(bearer.FieldConfiguration, bearer.PointToPoint))
		Expect(bc).To(Have(bearer.FieldEstablishment, bearer.OnDemand))
	})
	It("note-5/transparent-is-unstructured", "bc.structure-fits-connection", func(f *Interworking) {
		bc := f.Maps(v110.Sync().Set(isdn.FieldStructure, uint8(isdn.SDUIntegrity)).Call())
		Expect(bc).To(Have(bearer.FieldStructure, structureFor(bc.Connection)))
	})
	It("note-6/not-transparent", on6B("intermediate-rate"), func(f *Interworking) {
		bc := nonTransparent(f, V110(isdn.Rate2400))
		Expect(bc).To(Have(bearer.FieldIntermediateRate, bearer.Intermediate16k).Or(Have(bearer.FieldRadioChannel, 0)))
	})
	It("note-6/transparent-ignores-isdn-rate", "bc.intermediate-rate", func(f *Interworking) {
		Expect(f.Maps(v110.Sync().Set(isdn.FieldIntermediateRate, uint8(isdn.Intermediate8k)).Call())).
			To(Have(bearer.FieldIntermediateRate, bearer.Intermediate16k).Or(Have(bearer.FieldRadioChannel, 0)).Or(fallsBack()))
	})
	It("note-7/no-modem-for-udi", "bc.digital-modem", func(f *Interworking) {
		Expect(f.Maps(v110.Set(isdn.FieldFullDuplex, 1).Set(isdn.FieldModem, uint8(isdn.V32)).Call())).To(Have(bearer.FieldModem, bearer.ModemNone))
	})
	It("note-7/no-modem-for-fax", "bc.fax-modem", func(f *Interworking) {
		f.Subscription = &ts62
		Expect(f.Maps(v22bis.Call().WithHLC(isdn.FaxGroup3))).To(Have(bearer.FieldModem, bearer.ModemNone))
	})
	It("note-8/no-layer-2", on6B("layer-2"), func(f *Interworking) {
		Expect(nonTransparent(f, anyData(f))).NotTo(Include(bearer.Octet7))
	})
	It("note-9/sdu-integrity", "bc.structure-fits-connection", func(f *Interworking) {
		Expect(nonTransparent(f, anyData(f).Set(isdn.FieldStructure, uint8(isdn.Unstructured)))).To(Have(bearer.FieldStructure, bearer.SDUIntegrity))
	})
	It("note-10/x.25-is-not-mapped", on6B("layer-2"), func(f *Interworking) {
		Expect(nonTransparent(f, v110.Set(isdn.FieldLayer2, uint8(isdn.Layer2X25)))).NotTo(Include(bearer.Octet7))
	})
	It("note-11/no-adaption-for-fax", "bc.audio-adaption", func(f *Interworking) {
		f.Subscription = &ts62
		Expect(f.Maps(faxCall)).To(Have(bearer.FieldRateAdaption, bearer.AdaptionNone))
	})
	for _, row := range modems {
		It(named("note-12/first-edition", row.isdn), on6B("modem-coding"), func(f *Interworking) {
			Expect(f.Maps(Modem(row.isdn.FirstEdition(), row.rate).Call())).To(Have(bearer.FieldModem, row.gsm))
		})
	}
	It("note-12/every-code-of-v.32", on6B("modem-coding"), func(f *Interworking) {
		for _, code := range []isdn.Modem{isdn.V32, isdn.V32Alternative, isdn.V32.FirstEdition()} {
			Expect(f.Maps(Modem(code, isdn.Rate9600).Call())).To(Have(bearer.FieldModem, bearer.ModemV32))
		}
	})
	It("note-13/unused-is-not-replaced", on6B("user-rate"), func(f *Interworking) {
		if r := f.ToGSM(V110(isdn.Rate12000).Sync().Call()); !r.Rejected {
			Expect(r.Bearers.BC[0]).To(Have(bearer.FieldUserRate, bearer.UserRate12000).Or(compressed()))
		}
	})
	It("note-14/no-nic-elsewhere", on6B("nic"), func(f *Interworking) {
		for _, call := range []ISDN{v110.Sync(), v110, v22bis} {
			for _, field := range []isdn.Field{isdn.FieldNICOnRx, isdn.FieldNICOnTx} {
				bc := f.ToGSM(call.Set(field, 1).Call()).Bearers.BC[0]
				Expect(bc).To(Have(bearer.FieldNICOnTx, 0))
				Expect(bc).To(Have(bearer.FieldNICOnRx, 0))
			}
		}
	})
	// Note 15 is among the cases of the VMSC.
})

// nonTransparent ends the case if the network chooses a transparent connection.
func nonTransparent(f *Interworking, call ISDN) bearer.Capability {
	bc := f.Maps(call.Call())
	if bc.Connection == bearer.Transparent {
		f.NotApplicable("the network offers a transparent connection")
	}
	return bc
}

var _ = Describe("interworking/table-6b", "GSM 09.07 table 6B: notes 16 to 24", func() {
	negotiates := func(f *Interworking, call ISDN) {
		if bc := f.Maps(call.Call()); bc.Connection != bearer.Transparent {
			Expect(bc).To(Have(bearer.FieldModem, bearer.ModemAutobauding))
		} else {
			Expect(bc.Modem.UserRates()).To(ContainElement(bc.UserRate))
		}
	}
	It("note-16/autobauding", on6B("autobauding"), func(f *Interworking) { negotiates(f, Autobauding()) })
	It("note-16/synchronous", on6B("autobauding"), func(f *Interworking) { negotiates(f, Autobauding().Sync()) })
	It("note-16/modem-type-is-ignored", on6B("autobauding mapped"), func(f *Interworking) {
		negotiates(f, Autobauding().Set(isdn.FieldFullDuplex, 1).Set(isdn.FieldModem, uint8(isdn.V29)))
	})
	It("note-16/not-for-udi", on6B("autobauding"), func(f *Interworking) {
		Expect(f.ToGSM(V110(isdn.RateInBand).Set(isdn.FieldInBandNegotiation, 1).Call())).To(BeRejected())
	})

	for _, row := range []struct {
		name     string
		field    bearer.Field
		declared func(*profile.Data) bool
	}{
		{"note-17/nirr", bearer.FieldNIRR, func(d *profile.Data) bool { return d.NIRR }},
		{"note-18/compression", bearer.FieldCompression, func(d *profile.Data) bool { return d.Compression }},
	} {
		It(row.name, on6B("options"), func(f *Interworking) {
			f.Lacks(row.declared(&f.Profile.Data), row.field.String())
			f.Needs(f.Table6B().Part() != profile.HLR, "a part that is in the MSC")
			Expect(f.Maps(V110(isdn.Rate4800).Call())).To(Have(row.field, 0))
		})
	}

	It("note-19/above-19.2k", on6B("mapped"), func(f *Interworking) {
		Expect(f.Maps(V110(isdn.Rate38400).Call())).To(Have(bearer.FieldRateAdaption, bearer.AdaptionV110))
	})
	It("note-20/any-fall-back-rate", on6B("bc.reserved fixed-rate"), func(f *Interworking) {
		Expect(f.Maps(V110(isdn.Rate14400).Call())).To(Have(bearer.FieldUserRate,
			bearer.UserRate300, bearer.UserRate1200, bearer.UserRate2400, bearer.UserRate4800, bearer.UserRate9600, bearer.UserRate12000))
	})
	It("note-21/no-other-modem", on6B("modem"), func(f *Interworking) {
		Expect(f.Maps(Modem(isdn.V32, isdn.Rate14400).Call())).To(Have(bearer.FieldOtherModem, bearer.NoOtherModem))
	})

	It("note-22/bare-udi", on6B("bare-udi"), func(f *Interworking) {
		f.Has(profile.Table6B)
		f.Needs(f.Profile.Supports(bearer.BitTransparent.Typical(), f.Profile.Access[0]) == profile.Supported, "bit-transparent at 64 kbit/s")
		bc := f.Maps(UDICall.Call())
		Expect(bc).To(Have(bearer.FieldFixedRate, bearer.FixedRate64000))
		Expect(bc).To(Have(bearer.FieldConnection, bearer.Transparent))
	})
	It("note-22/not-with-an-llc", on6B("no-service"), func(f *Interworking) {
		f.Has(profile.Table6B)
		Expect(f.ToGSM(UDICall.Call().WithLLC(UDICall)).Bearers).To(BeFor())
	})

	rdi := v110.Set(isdn.FieldITC, uint8(isdn.Restricted))
	It("note-23/indirect", on6B("restricted"), func(f *Interworking) {
		Expect(f.Maps(RestrictedCall.Call())).To(Have(bearer.FieldITC, bearer.ITCOther))
	})
	It("note-23/fields-from-llc", on6B("llc restricted"), func(f *Interworking) {
		bc := f.Maps(RestrictedCall.Call().WithLLC(rdi))
		Expect(bc).To(Have(bearer.FieldITC, bearer.ITCOther))
		Expect(bc).To(Have(bearer.FieldAsync, 1))
	})
	It("note-23/direct", on6B("restricted"), func(f *Interworking) {
		Expect(f.Maps(rdi.Call())).To(Have(bearer.FieldITC, bearer.ITCOther))
	})

	v120 := V120(isdn.Rate9600)
	It("note-24/v.120", on6B("v120"), func(f *Interworking) {
		Expect(f.Maps(UDICall.Call().WithLLC(v120)).Service()).To(Equal(bearer.V120))
	})
	It("note-24/overrides-the-bc", on6B("v120"), func(f *Interworking) {
		Expect(f.Maps(v110.Call().WithLLC(v120)).Service()).To(Equal(bearer.V120))
	})
	It("note-24/in-band-is-inverted", on6B("v120"), func(f *Interworking) {
		for inBand := range uint8(2) {
			Expect(f.Maps(UDICall.Call().WithLLC(v120.Set(isdn.FieldInBand, 1-inBand)))).To(Have(bearer.FieldOutOfBand, inBand))
		}
	})
})
