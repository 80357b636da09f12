package interworking

import (
	"iter"
	"slices"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

// These cases leave the verdict to package rules.

// everyCall is one call of each kind that 10.2.2 tells apart: ISDN BC, LLC and HLC
// in every combination.
func everyCall() (calls []Info) {
	bcs := []Info{
		Nothing, SpeechCall.Call(), AudioCall.Call(), v22bis.UpTo(isdn.Octet5c).Call(), v22bis.Call(), Autobauding().Call(),
		UDICall.Call(), v110.UpTo(isdn.Octet5).Call(), v110.Call(), RestrictedCall.Call(), V110(isdn.Rate600).Call(),
	}
	for _, bc := range bcs {
		for _, call := range []Info{bc, bc.WithLLC(UDICall), bc.WithLLC(V110(isdn.Rate4800)), bc.WithLLC(V120(isdn.Rate9600)), bc.WithLLC(v22bis)} {
			calls = append(calls, call, call.WithHLC(isdn.FaxGroup3), call.WithHLC(isdn.Telephony))
		}
	}
	return calls
}

var everyStoredBC = []Info{Nothing, GSM(speech), GSM(storedModem), GSM(storedV110), GSM(fax), GSM(TS61(fax)), GSM(speech, fax)}

// decisions is every call with every stored value and every kind of subscriber.
func decisions(f *Interworking, op adapters.Op, stored []Info, phase1 bool) iter.Seq[[]adapters.Request] {
	return func(yield func([]adapters.Request) bool) {
		for _, subscription := range []*profile.Services{nil, &ts61, &ts62} {
			f.Subscription = subscription
			for _, call := range everyCall() {
				for _, s := range stored {
					request := f.Request(op, call, s)
					if request.Phase1VLR = phase1; !yield([]adapters.Request{request}) {
						return
					}
				}
			}
		}
	}
}

var _ = Describe("interworking/hlr", "GSM 09.07 10.2.2: the HLR's decision table", func() {
	for scheme, stored := range [][]Info{everyStoredBC[:1], everyStoredBC[1:]} {
		numbering := []profile.Numbering{profile.SingleNumbering, profile.MultiNumbering}[scheme]
		requirements := onHLR([]string{"nothing-stored deduced fax-subscribed", "stored deduced fax-stored"}[scheme] + " forwarded")
		It("sweep/"+string(numbering)+"-numbering/phase-2", requirements, func(f *Interworking) {
			f.Numbers(numbering)
			f.Sweep(decisions(f, adapters.OpHLR, stored, false))
		})
		It("sweep/"+string(numbering)+"-numbering/phase-1", onHLR("phase-1 ")+" "+requirements, func(f *Interworking) {
			f.Numbers(numbering)
			f.Needs(f.Profile.Interworking.Phase1VLR, "a VLR of phase 1")
			f.Sweep(decisions(f, adapters.OpHLR, stored, true))
		})
	}
})

var _ = Describe("interworking/vmsc", "GSM 09.07 10.2.2: the VMSC's decision table", func() {
	It("sweep/gsm-bc-in-the-vlr", onVMSC("retrieved no-bc deduced fax ts61 compatibility"), func(f *Interworking) {
		f.Has(profile.VMSC)
		f.Sweep(decisions(f, adapters.OpVMSC, everyStoredBC, false))
	})
	It("sweep/isdn-bc-in-the-vlr", onVMSC("retrieved no-bc deduced fax llc-hlc"), func(f *Interworking) {
		f.Has(profile.VMSC)
		stored := []Info{AudioCall.Call(), UDICall.Call(), v110.Call(), UDICall.Call().WithLLC(v110), v22bis.Call(), faxCall}
		f.Sweep(decisions(f, adapters.OpVMSC, stored, false))
	})
})

// everyValue is each code of each field, in calls of every service, with the octets in
// the BC and in the LLC.
func everyValue(yield func(Info) bool) {
	for _, base := range []ISDN{v110, v110.Sync(), v22bis, v32.Sync(), Autobauding(), V120(isdn.Rate9600)} {
		for field := range isdn.Fields() {
			if field.Spec().IsSpare() || !base.Set(field, 0).Holds(field) || field.Spec().Bits.Max() > 63 {
				continue
			}
			for code := range field.Spec().Bits.Max() + 1 {
				changed := base.Set(field, code)
				inLLC := ISDN{Capability: base.Without(isdn.Octet5)}.Call().WithLLC(changed)
				if !yield(changed.Call()) || (field >= isdn.FieldLayer1 && field <= isdn.FieldModem && !yield(inLLC)) {
					return
				}
			}
		}
	}
}

// everyRateAndModem is the two fields that table 6B weighs against each other.
func everyRateAndModem(yield func(Info) bool) {
	for rate := range isdn.UserRate(32) {
		for modem := range isdn.Modem(32) {
			if !yield(Modem(modem, rate).Call()) || !yield(Modem(modem, rate).Sync().Call()) {
				return
			}
		}
	}
}

func sweep6B(f *Interworking, op adapters.Op, calls iter.Seq[Info]) {
	f.Has(op.Part())
	stored := Nothing
	if op == adapters.OpHLR {
		stored = anyNumber(f)
	}
	f.Sweep(func(yield func([]adapters.Request) bool) {
		for call := range calls {
			if !yield([]adapters.Request{f.Request(op, call, stored)}) {
				return
			}
		}
	})
}

// Each part has its own copy of table 6B.
var _ = func() bool {
	for _, op := range []adapters.Op{adapters.OpToGSM, adapters.OpHLR, adapters.OpVMSC} {
		Describe("interworking/"+string(op.Part()), "GSM 09.07 table 6B: every value", func() {
			It("sweep/every-value", on6B("unsupported capability rate-adaption user-rate fixed-rate format nic llc v120"), func(f *Interworking) {
				sweep6B(f, op, everyValue)
			})
			It("sweep/every-rate-and-modem", on6B("modem modem-coding unsupported"), func(f *Interworking) { sweep6B(f, op, everyRateAndModem) })
		})
	}
	return true
}()

var _ = Describe("interworking/table-6a", "GSM 09.07 table 6A: every combination", func() {
	for _, service := range []bearer.Service{bearer.AsyncV110, bearer.SyncV110, bearer.AsyncModem, bearer.SyncModem, bearer.V120} {
		It(named("sweep", service), on6A("user-rate intermediate-rate format modem flow-control restricted"), func(f *Interworking) {
			f.Has(profile.Table6A)
			f.Provides(profile.ServicesOf(service))
			f.Sweep(func(yield func([]adapters.Request) bool) {
				for p := range f.Points(5, 9, 5, 4, 2, 4, 2, 2) {
					if !yield([]adapters.Request{f.Request(adapters.OpToISDN, GSM(originating(service, p)), Nothing)}) {
						return
					}
				}
			})
		})
	}
})

// originating builds the BC at a point of the sweep of table 6A.
func originating(service bearer.Service, p []int) BC {
	rate, fixed, parity, format, transparent, flow, compression, restricted := p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]
	b := Offer(service).At(bearer.UserRate(1 + rate))
	if fixed > 0 {
		b = b.AtFixed(bearer.FixedRate(fixed))
	}
	if b.Async {
		b.Parity = []bearer.Parity{bearer.ParityOdd, bearer.ParityEven, bearer.ParityNone, bearer.ParityZero, bearer.ParityOne}[parity]
		b.TwoStopBits, b.EightDataBits = format&1 != 0, format&2 != 0
	}
	if b = b.FromMS(); transparent == 1 || !b.Async {
		b = b.Over(bearer.Transparent)
	} else if b.Compression = compression == 1; flow < 2 {
		b = b.Using([]bearer.Layer2{bearer.Layer2ISO6429, bearer.Layer2NoFlowControl}[flow])
	} else {
		b.Capability = b.Without(bearer.Octet7)
	}
	if restricted == 1 && slices.Contains([]bearer.Service{bearer.AsyncV110, bearer.SyncV110, bearer.V120}, service) {
		b = b.Restricted()
	}
	return b
}
