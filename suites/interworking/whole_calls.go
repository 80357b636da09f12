package interworking

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("interworking/call", "GSM 09.07 figures 6 and 7: from the ISDN through the HLR and the VMSC to the MS", func() {
	It("stored-modem", onVMSC("retrieved accepts"), func(f *Interworking) {
		agreed := f.Completes(AudioCall.Call(), GSM(storedModem))
		Expect(agreed).To(BeFor(bearer.AsyncModem))
		Expect(agreed.BC[0]).To(Have(bearer.FieldParity, bearer.ParityEven))
	})
	It("stored-udi", onVMSC("retrieved accepts"), func(f *Interworking) {
		Expect(f.Completes(UDICall.Call(), GSM(storedV110))).To(BeFor(bearer.AsyncV110))
	})
	It("single-numbering", onVMSC("no-bc"), func(f *Interworking) {
		Expect(f.Completes(Nothing, Nothing)).NotTo(BeFor())
	})
	It("backup-bc", onVMSC("backup-bc"), func(f *Interworking) {
		f.Needs(f.Profile.Network.SendsBackupBC, "sends_backup_bc")
		Expect(f.Completes(v110.UpTo(isdn.Octet5).Call(), Nothing).BC[0]).To(Have(bearer.FieldITC, bearer.ITCUnrestricted))
	})
	for _, row := range []struct {
		name    string
		call    Info
		service bearer.Service
	}{
		{"v.110", v110.Call(), bearer.AsyncV110},
		{"v.110-in-llc", UDICall.Call().WithLLC(v110), bearer.AsyncV110},
		{"v.110-multislot", V110(isdn.Rate28800).Call(), bearer.AsyncV110},
		{"v.110-synchronous", v110.Sync().UpTo(isdn.Octet5b).Call(), bearer.SyncV110},
		{"v.120", UDICall.Call().WithLLC(V120(isdn.Rate9600)), bearer.V120},
		{"modem", v22bis.Call(), bearer.AsyncModem},
		{"autobauding", Autobauding().Call(), bearer.AsyncModem},
		{"v.34", Modem(isdn.V34, isdn.Rate28800).Call(), bearer.AsyncModem},
	} {
		It(row.name, onVMSC("deduced accepts"), func(f *Interworking) { Expect(f.Completes(row.call, anyNumber(f))).To(BeFor(row.service)) })
	}
	It("restricted", on6B("restricted"), func(f *Interworking) {
		call := RestrictedCall.Call().WithLLC(v110.Set(isdn.FieldITC, uint8(isdn.Restricted)))
		Expect(f.Completes(call, anyNumber(f)).BC[0]).To(Have(bearer.FieldITC, bearer.ITCOther))
	})
	It("ts62", onVMSC("fax accepts"), func(f *Interworking) {
		f.Subscription = &ts62
		Expect(f.Completes(faxCall, anyNumber(f))).To(BeFor(bearer.Fax))
	})
	It("ts61", onVMSC("ts61 accepts"), func(f *Interworking) {
		f.Provides(profile.SpeechFax)
		f.Subscription = &ts61
		Expect(f.Completes(faxCall, Nothing)).To(BeFor(bearer.Speech, bearer.Fax))
	})
})

// Table 6A, and then table 6B, as in a call from one MS to another.
var _ = Describe("interworking/round-trip", "GSM 09.07 10.2.2: from one MS through the ISDN to another", func() {
	endToEnd := []bearer.Field{
		bearer.FieldITC, bearer.FieldRateAdaption, bearer.FieldOtherRateAdaption, bearer.FieldAsync,
		bearer.FieldTwoStopBits, bearer.FieldEightDataBits, bearer.FieldParity,
	}
	sevenEvenTwo := func(b BC) BC {
		return b.Set(bearer.FieldEightDataBits, 0).Set(bearer.FieldParity, uint8(bearer.ParityEven)).Set(bearer.FieldTwoStopBits, 1).FromMS()
	}
	for _, row := range []struct {
		name string
		gsm  BC
	}{
		{"v.110", sevenEvenTwo(asyncV110.At(bearer.UserRate2400))},
		{"v.120", sevenEvenTwo(Offer(bearer.V120))},
		{"restricted", sevenEvenTwo(asyncV110.Restricted())},
		{"modem", sevenEvenTwo(asyncModem.Via(bearer.ModemV22bis))},
	} {
		It(row.name, on6B("format"), func(f *Interworking) {
			out := f.Sends(GSM(row.gsm))
			if out.BC.ITC == isdn.Audio && !out.BC.Has(isdn.Octet5d) {
				f.NotApplicable("the stack leaves octet 5d out of an audio call")
			}
			back := f.Maps(out.Info)
			for _, field := range endToEnd {
				Expect(back).To(Have(field, row.gsm.Get(field)))
			}
		})
	}
})
