package compat

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("compat/ms/layers", "TS 24.008 B.3.3, B.4: checking the LLC and the HLC", func() {
	It("llc-not-checked", "ms.compat.llc-hlc-accepted", func(ms *MS) {
		ms.Lacks(len(ms.Profile.MS.IncompatibleLLC) > 0, "a check of the LLC")
		Expect(ms.Receives(ms.Setup(LLCFor(ms.AnyService())))).To(Confirm())
	})

	// Where the two disagree, the BC counts (annex C).
	It("llc-contradicts-bc", "ms.compat.llc-hlc-accepted", func(ms *MS) {
		ms.Lacks(len(ms.Profile.MS.IncompatibleLLC) > 0, "a check of the LLC")
		Expect(ms.IsOffered(One(ms.Service(bearer.Speech)), LLCFor(Offer(bearer.AsyncV110)))).To(Confirm())
	})

	for _, c := range []struct{ name, modem string }{{"q.931", "dc"}, {"ets-300-102", "cc"}} { // 10.5.4.18
		It("llc-modem-coding-of-"+c.name, "ms.compat.llc-hlc-accepted", func(ms *MS) {
			ms.Lacks(len(ms.Profile.MS.IncompatibleLLC) > 0, "a check of the LLC")
			offer := Offer(bearer.AsyncModem)
			ms.Supporting(offer)
			Expect(ms.IsOffered(One(offer), cc.IELLC1.Of(Octets("90 90 23 48 40 3b "+c.modem)...))).To(Confirm())
		})
	}

	for _, c := range []struct {
		service bearer.Service
		hlc     cc.Element
	}{{bearer.Speech, TelephonyHLC}, {bearer.Fax, FaxHLC}} {
		It(Name(Text("hlc-for"), c.service), "ms.compat.llc-hlc-accepted", func(ms *MS) {
			ms.Lacks(len(ms.Profile.MS.IncompatibleHLC) > 0, "a check of the HLC")
			Expect(ms.IsOffered(One(ms.Service(c.service)), c.hlc)).To(Confirm())
		})
	}

	It("llc-incompatible", "ms.compat.llc-hlc-checked", func(ms *MS) {
		ms.Needs(len(ms.Profile.MS.IncompatibleLLC) > 0, "an incompatible LLC")
		Expect(ms.Receives(ms.Setup(cc.IELLC1.Of(ms.Profile.MS.IncompatibleLLC...)))).To(Refuse(cc.IncompatibleDestination))
	})

	It("hlc-incompatible", "ms.compat.llc-hlc-checked", func(ms *MS) {
		ms.Needs(len(ms.Profile.MS.IncompatibleHLC) > 0, "an incompatible HLC")
		Expect(ms.Receives(ms.Setup(cc.IEHLC1.Of(ms.Profile.MS.IncompatibleHLC...)))).To(Refuse(cc.IncompatibleDestination))
	})

	It("one-for-each-mode", "ms.compat.llc-hlc-accepted", func(ms *MS) {
		ms.Lacks(len(ms.Profile.MS.IncompatibleHLC) > 0, "a check of the HLC")
		Expect(ms.IsOffered(ms.Dual(cc.Alternate), cc.IEHLCRepeat.Of(byte(cc.Alternate)), TelephonyHLC, cc.IEHLC2.Of(FaxHLC.Value...))).To(Confirm())
	})
})
