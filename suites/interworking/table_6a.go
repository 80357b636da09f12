package interworking

import (
	"slices"

	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/isdn"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var (
	asyncV110  = Offer(bearer.AsyncV110).FromMS()
	asyncModem = Offer(bearer.AsyncModem).FromMS()
)

// sendsModem ends the case if the stack keeps the octet out of an audio call, which
// package rules warns of.
func sendsModem(f *Interworking, b BC, needed isdn.Octet) isdn.Capability {
	bc := f.Sends(GSM(b)).BC
	if !bc.Has(needed) && b.ITC == bearer.ITCAudio {
		f.NotApplicable("the stack leaves octet %s out of an audio call", needed)
	}
	return bc
}

// ignores declares a case on a row with no comparable field.
func ignores(name string, b BC, field bearer.Field, codes ...uint8) {
	It(name, on6A("capability mapped"), func(f *Interworking) {
		for _, code := range codes {
			bc := f.Sends(GSM(b.Set(field, code))).BC
			Expect(bc).To(Hold(isdn.FieldLayer1, isdn.V110))
			Expect(bc).To(Omit(isdn.Octet4a))
		}
	})
}

var _ = Describe("interworking/table-6a", "GSM 09.07 table 6A: octets 3 to 5a", func() {
	ignores("radio-channel", asyncV110, bearer.FieldRadioChannel, 1, 2, 3)
	It("coding-standard", on6A("capability interworking.isdn.structure interworking.isdn.reserved"), func(f *Interworking) {
		Expect(f.Sends(GSM(anyAsync(f))).BC).To(Hold(isdn.FieldCodingStandard, isdn.CodingITU))
	})
	It("transfer-mode/circuit", on6A("capability"), func(f *Interworking) {
		Expect(f.Sends(GSM(anyAsync(f))).BC).To(Hold(isdn.FieldMode, isdn.CircuitMode))
	})
	It("transfer-mode/packet", on6A("capability"), func(f *Interworking) {
		Expect(f.Sends(GSM(Offer(bearer.SyncV110).Set(bearer.FieldPacketMode, 1))).BC).To(Hold(isdn.FieldMode, isdn.PacketMode))
	})
	for _, row := range []struct {
		gsm  BC
		isdn isdn.ITC
	}{{speech, isdn.Speech}, {asyncV110, isdn.Unrestricted}, {asyncModem, isdn.Audio}} {
		It(named("capability", row.isdn), on6A("capability mapped"), func(f *Interworking) {
			Expect(f.Sends(GSM(row.gsm)).BC).To(Hold(isdn.FieldITC, row.isdn))
		})
	}
	It("capability/reserved", on6A("unsupported"), func(f *Interworking) {
		Expect(f.ToISDN(GSM(asyncV110.Set(bearer.FieldITC, 0b100)))).To(BeRejected())
	})
	ignores("compression", asyncV110, bearer.FieldCompression, 0, 1)
	for duplex, name := range []string{"duplex/half", "duplex/full"} {
		It(name, on6A("format"), func(f *Interworking) {
			Expect(sendsModem(f, asyncModem.Set(bearer.FieldFullDuplex, uint8(duplex)), isdn.Octet5d)).To(Hold(isdn.FieldFullDuplex, duplex))
		})
	}
	It("rate-adaption/v.110", on6A("capability"), func(f *Interworking) {
		Expect(f.Sends(GSM(asyncV110)).BC).To(Hold(isdn.FieldLayer1, isdn.V110))
	})
	It("rate-adaption/x.31", on6A("capability"), func(f *Interworking) {
		Expect(f.Sends(GSM(Offer(bearer.FTM).AtFixed(bearer.FixedRate56000).FromMS())).BC).To(Hold(isdn.FieldLayer1, isdn.X31))
	})
	It("signalling-access-protocol", on6A("capability"), func(f *Interworking) {
		f.Needs(f.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
		for protocol := bearer.SignallingI440; protocol <= bearer.SignallingX32; protocol++ {
			Expect(f.Sends(GSM(asyncV110.Set(bearer.FieldSignalling, uint8(protocol)))).BC).To(Hold(isdn.FieldLayer1, isdn.V110))
		}
	})
})

var _ = Describe("interworking/table-6a", "GSM 09.07 table 6A: octets 6 to 6c", func() {
	keeps := func(row string, from bearer.Field, code uint8, to isdn.Field, want uint8) {
		It(named(row, Text(from.Spec(bearer.FromMS).Meaning(code))), on6A("format"), func(f *Interworking) {
			Expect(sendsModem(f, anyAsync(f).Set(from, code), to.Octet())).To(Hold(to, want))
		})
	}
	keeps("timing", bearer.FieldAsync, 1, isdn.FieldAsync, 1)
	It("timing/synchronous", on6A("format"), func(f *Interworking) {
		Expect(f.Sends(GSM(Offer(bearer.SyncV110))).BC).To(Hold(isdn.FieldAsync, 0))
	})
	keeps("stop-bits", bearer.FieldTwoStopBits, 0, isdn.FieldStopBits, uint8(isdn.OneStopBit))
	keeps("stop-bits", bearer.FieldTwoStopBits, 1, isdn.FieldStopBits, uint8(isdn.TwoStopBits))
	It("negotiation/not-possible", on6A("autobauding"), func(f *Interworking) {
		Expect(sendsModem(f, anyAsync(f), isdn.Octet5a)).To(Hold(isdn.FieldInBandNegotiation, 0))
	})
	keeps("data-bits", bearer.FieldEightDataBits, 0, isdn.FieldDataBits, uint8(isdn.SevenDataBits))
	keeps("data-bits", bearer.FieldEightDataBits, 1, isdn.FieldDataBits, uint8(isdn.EightDataBits))

	for _, row := range []struct {
		gsm  bearer.UserRate
		isdn isdn.UserRate
	}{
		{bearer.UserRate300, isdn.Rate300}, {bearer.UserRate1200, isdn.Rate1200}, {bearer.UserRate2400, isdn.Rate2400},
		{bearer.UserRate4800, isdn.Rate4800}, {bearer.UserRate9600, isdn.Rate9600}, {bearer.UserRate12000, isdn.Rate12000},
		{bearer.UserRate1200And75, isdn.Rate75And1200},
	} {
		It(named("user-rate", row.gsm), on6A("user-rate"), func(f *Interworking) {
			f.Needs(row.gsm != bearer.UserRate1200And75 || f.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
			Expect(sendsModem(f, anyAsync(f).At(row.gsm), isdn.Octet5a)).To(Hold(isdn.FieldUserRate, row.isdn))
		})
	}
	It("user-rate/reserved", on6A("unsupported"), func(f *Interworking) {
		Expect(f.ToISDN(GSM(asyncV110.Set(bearer.FieldUserRate, 0b1000)))).To(BeRejected())
	})

	for _, row := range []struct {
		name string
		gsm  bearer.Field
		isdn isdn.Field
	}{{"nic-on-tx", bearer.FieldNICOnTx, isdn.FieldNICOnTx}, {"nic-on-rx", bearer.FieldNICOnRx, isdn.FieldNICOnRx}} {
		It(row.name, on6A("nic"), func(f *Interworking) {
			for set := range uint8(2) {
				Expect(sendsModem(f, Offer(bearer.SyncModem).Set(row.gsm, set), isdn.Octet5b)).To(Hold(row.isdn, set))
			}
		})
	}
	keeps("parity", bearer.FieldParity, uint8(bearer.ParityOdd), isdn.FieldParity, uint8(isdn.ParityOdd))
	keeps("parity", bearer.FieldParity, uint8(bearer.ParityEven), isdn.FieldParity, uint8(isdn.ParityEven))
	keeps("parity", bearer.FieldParity, uint8(bearer.ParityNone), isdn.FieldParity, uint8(isdn.ParityNone))
	keeps("parity", bearer.FieldParity, uint8(bearer.ParityZero), isdn.FieldParity, uint8(isdn.ParityZero))
	keeps("parity", bearer.FieldParity, uint8(bearer.ParityOne), isdn.FieldParity, uint8(isdn.ParityOne))
	It("connection-element", on6A("user-rate"), func(f *Interworking) {
		for _, element := range slices.Concat(f.Profile.Data.Connections, []bearer.Connection{bearer.BothPreferTransparent, bearer.BothPreferNonTransparent}) {
			Expect(f.Sends(GSM(Offer(bearer.AsyncV110).Over(element))).BC).To(Hold(isdn.FieldUserRate, isdn.Rate9600))
		}
	})

	// Package rules warns of the earlier coding (note 9).
	namesModem := func(f *Interworking, b BC, want isdn.Modem) {
		bc := sendsModem(f, b, isdn.Octet5d)
		bc.Modem = bc.Modem.Interpret()
		Expect(bc).To(Hold(isdn.FieldModem, want))
	}
	for _, row := range modems {
		It(named("modem", row.gsm), on6A("modem"), func(f *Interworking) { namesModem(f, asyncModem.Via(row.gsm), row.isdn) })
	}
	It("modem/v.32", on6A("modem"), func(f *Interworking) { namesModem(f, asyncModem, isdn.V32) })
	It("modem/v.23", on6A("unsupported"), func(f *Interworking) {
		f.Lacks(f.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
		Expect(f.ToISDN(GSM(asyncModem.Via(bearer.ModemV23)))).To(BeRejected())
	})
	It("modem/v.23-legacy", on6A("modem"), func(f *Interworking) {
		f.Needs(f.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
		namesModem(f, asyncModem.Via(bearer.ModemV23), isdn.V23)
	})
	It("other-modem/v.34", on6A("modem"), func(f *Interworking) {
		namesModem(f, asyncModem.AtFixed(bearer.FixedRate28800).FromMS(), isdn.V34)
	})
	It("other-modem/none", on6A("modem"), func(f *Interworking) {
		namesModem(f, asyncModem.AtFixed(bearer.FixedRate14400).FromMS(), isdn.V32)
	})
})

var _ = Describe("interworking/table-6a", "GSM 09.07 table 6A: octets 6d to 7, and the other field values", func() {
	for _, protocol := range []bearer.Layer2{bearer.Layer2ISO6429, bearer.Layer2NoFlowControl, bearer.Layer2Videotex} {
		It(named("layer-2", protocol), on6A("omitted-octets"), func(f *Interworking) {
			Expect(f.Sends(GSM(asyncV110.Using(protocol))).BC).To(Omit(isdn.Octet6))
		})
	}
	for _, protocol := range []bearer.Layer2{bearer.Layer2X25, bearer.Layer2X75} {
		It(named("layer-2", protocol), on6A("omitted-octets"), func(f *Interworking) {
			f.Needs(f.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
			packets := Offer(bearer.SyncV110).Over(bearer.NonTransparent).Using(protocol)
			Expect(f.Sends(GSM(packets)).BC).To(Hold(isdn.FieldLayer2, isdn.Layer2X25).Or(Omit(isdn.Octet6)))
		})
	}

	It("fixed-rate/not-applicable", on6A("user-rate"), func(f *Interworking) {
		Expect(f.Sends(GSM(asyncV110.At(bearer.UserRate4800).AtFixed(bearer.NoFixedRate).FromMS())).BC).To(Hold(isdn.FieldUserRate, isdn.Rate4800))
	})
	for _, row := range fixedRates {
		if row.gsm != bearer.FixedRate32000 { // which the table lacks
			It(named("fixed-rate", row.gsm), on6A("user-rate"), func(f *Interworking) {
				Expect(f.Sends(GSM(Offer(bearer.SyncV110).AtFixed(row.gsm).FromMS())).BC).To(Hold(isdn.FieldUserRate, row.isdn))
			})
		}
	}
	multislot := asyncV110.AtFixed(bearer.FixedRate19200).FromMS()
	ignores("traffic-channels", multislot, bearer.FieldMaxChannels, 1, 2, 3, 0, 4, 5)
	ignores("air-interface-rate", multislot.Set(bearer.FieldMaxChannels, 3), bearer.FieldAirRate, 1, 3, 5, 6)
	ignores("channel-codings", multislot, bearer.FieldAccepts14k4, 0, 1)
	ignores("user-initiated-modification", multislot, bearer.FieldUIMI, 0, 1, 2, 3, 4)

	It("transfer-rate", on6A("capability"), func(f *Interworking) {
		Expect(f.Sends(GSM(anyAsync(f))).BC).To(Hold(isdn.FieldTransferRate, isdn.Transfer64k))
	})
	for _, row := range []struct {
		name string
		gsm  BC
		set  uint8
	}{
		{"out-band", Offer(bearer.AsyncV110), 1},
		{"in-band", asyncV110.Using(bearer.Layer2ISO6429), 0},
		{"none", asyncV110.Using(bearer.Layer2NoFlowControl), 0},
		{"transparent", asyncV110.Over(bearer.Transparent), 0},
	} {
		It("flow-control/"+row.name, on6A("flow-control"), func(f *Interworking) {
			bc := f.Sends(GSM(row.gsm)).BC
			Expect(bc).To(Hold(isdn.FieldFlowControlOnTx, row.set))
			Expect(bc).To(Hold(isdn.FieldFlowControlOnRx, row.set))
		})
	}
	It("layer-3", on6A("omitted-octets llc-hlc"), func(f *Interworking) {
		Expect(f.Sends(GSM(asyncV110).WithLLC(v110.Set(isdn.FieldLayer3, uint8(isdn.Layer3X25)))).BC).To(Omit(isdn.Octet7))
	})
	It("audio-octets", on6A("audio-octets"), func(f *Interworking) {
		Expect(f.Sends(GSM(asyncModem)).BC).NotTo(Omit(isdn.Octet5d))
	})
})
