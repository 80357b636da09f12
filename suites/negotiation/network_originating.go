package negotiation

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("negotiation/network/originating", "TS 27.001 tables B.1 and B.4a to B.4d, mobile originated", func() {
	// The choice of connection element makes the network answer with a BC.
	open := async.Over(bearer.BothPreferNonTransparent)
	kept := func(name string, wanted BC, f bearer.Field) {
		It(name, "network.negotiation.as-requested", func(network *Network) {
			Expect(network.Grants(wanted.FromMS())).To(Have(f, wanted.Get(f)))
		})
	}
	kept("data-bits", open.Set(bearer.FieldEightDataBits, 0), bearer.FieldEightDataBits)
	kept("parity", open.Set(bearer.FieldParity, uint8(bearer.ParityEven)), bearer.FieldParity)
	kept("stop-bits", open.Set(bearer.FieldTwoStopBits, 1), bearer.FieldTwoStopBits)
	kept("user-rate", open.At(bearer.UserRate2400), bearer.FieldUserRate)
	kept("synchronism", Offer(bearer.SyncV110).AtFixed(bearer.FixedRate56000).Over(bearer.BothPreferTransparent), bearer.FieldAsync)
	kept("rate-adaption", Offer(bearer.SyncV110).AtFixed(bearer.FixedRate56000), bearer.FieldRateAdaption)

	It("transfer-capability", "network.negotiation.fixed-fields", func(network *Network) {
		Expect(network.Grants(modem.Over(bearer.BothPreferNonTransparent).FromMS())).To(Have(bearer.FieldITC, bearer.ITCAudio))
	})

	It("v.120-options", "network.negotiation.fixed-fields", func(network *Network) {
		Expect(network.Grants(network.Service(bearer.V120).AtFixed(bearer.FixedRate14400).FromMS())).To(And(Have(bearer.FieldAdaptionHeader, 1), Have(bearer.FieldMultipleFrame, 1)))
	})

	for _, requested := range []bearer.Connection{bearer.Transparent, bearer.NonTransparent} {
		It(Name(requested), "network.connection.as-requested", func(network *Network) {
			Expect(network.Grants(async.Over(requested).AtFixed(bearer.FixedRate9600).FromMS())).To(Have(bearer.FieldConnection, requested))
		})
	}

	for _, both := range choice {
		It(Name(both), "network.connection.selected network.connection.preferred network.bc.required", func(network *Network) {
			Expect(network.Grants(async.Over(both).FromMS())).To(Have(bearer.FieldConnection, bearer.Transparent, bearer.NonTransparent))
		})
	}

	for _, protocol := range []bearer.Layer2{bearer.Layer2ISO6429, bearer.Layer2NoFlowControl} {
		It(Name(Text("layer-2"), protocol), "network.layer2.as-requested", func(network *Network) {
			if granted := network.Grants(open.Using(protocol)); granted.Has(bearer.Octet7) {
				Expect(granted).To(Have(bearer.FieldLayer2, protocol))
			}
		})
	}

	It("layer-2-out-band", "network.layer2.as-requested", func(network *Network) {
		network.Supporting(open)
		Expect(network.IsAsked(One(open)).First().Bearers().BC[0]).NotTo(Include(bearer.Octet7))
	})

	It("compression-not-added", "network.compression.not-added", func(network *Network) {
		Expect(network.Grants(open.FromMS())).To(Have(bearer.FieldCompression, 0))
	})

	It("compression-requested", "network.compat.accepted network.compression.supported", func(network *Network) {
		if granted := network.Grants(async.Compressed().FromMS()); !network.Profile.Data.Compression {
			Expect(granted).To(Have(bearer.FieldCompression, 0))
		}
	})

	for _, connection := range connections4[1:] {
		It(Name(Text("v-series"), connection), "network.modem.selected", func(network *Network) {
			Expect(network.Grants(modem.Over(connection).FromMS())).To(Have(bearer.FieldModem, vSeries...))
		})

		It(Name(Text("autobauding"), connection), "network.modem.selected bc.autobauding", func(network *Network) {
			Expect(network.Grants(autobauding.Over(connection).FromMS())).To(Have(bearer.FieldModem, anyModem...))
		})
	}

	It("nirr-requested", "network.nirr.answered network.nirr.intermediate-rate", func(network *Network) {
		if granted := network.Grants(slowAndNIRR.FromMS()); network.Profile.Data.NIRR {
			Expect(granted).To(And(Have(bearer.FieldNIRR, 1), Have(bearer.FieldIntermediateRate, bearer.Intermediate8k)))
		} else {
			Expect(granted).To(And(Have(bearer.FieldNIRR, 0), Have(bearer.FieldIntermediateRate, bearer.Intermediate16k)))
		}
	})

	It("nirr-not-added", "network.nirr.not-added", func(network *Network) {
		Expect(network.Grants(open.At(bearer.UserRate4800).FromMS())).To(Have(bearer.FieldNIRR, 0))
	})

	It("fnur-answered", "network.bc.required", func(network *Network) {
		Expect(network.IsAsked(One(network.Service(bearer.BitTransparent).FromMS())).First()).To(Carry(cc.IEBearer1))
	})

	It("fnur-not-raised", "network.fnur.not-raised", func(network *Network) {
		Expect(network.Grants(async.AtFixed(bearer.FixedRate14400).FromMS()).FixedRate.BitsPerSecond()).To(BeNumerically("<=", 14400))
	})

	It("fnur-not-added", "network.fnur.not-added", func(network *Network) {
		Expect(network.Grants(open.FromMS())).To(Have(bearer.FieldFixedRate, bearer.NoFixedRate))
	})

	It("other-modem", "network.modem.selected bc.other-modem", func(network *Network) {
		Expect(network.Grants(modem.AtFixed(bearer.FixedRate28800).FromMS())).To(Have(bearer.FieldModem, vSeries...))
	})

	It("uimi-not-raised", "network.uimi.not-raised", func(network *Network) {
		Expect(network.Grants(multislot.UpTo(2).FromMS()).UIMI).To(BeNumerically("<=", 2))
	})

	for _, service := range []bearer.Service{bearer.DigitalMultimedia, bearer.AnalogueMultimedia} {
		It(Name(service, Text("alone")), "network.dual.answered", func(network *Network) {
			Expect(network.IsAsked(One(network.Service(service).FromMS())).First().Bearers()).To(BeFor(service))
		})
	}

	It("service-change-at-32k", "network.dual.no-service-change-at-32k", func(network *Network) {
		slow, speech := digital.AtFixed(bearer.FixedRate32000), Offer(bearer.Speech)
		network.Supporting(slow, speech)
		reaction := network.IsAsked(Two(cc.ServiceChange, slow.FromMS(), speech))
		Expect(reaction).To(Send(cc.CallProceeding))
		Expect(reaction.First().Bearers()).To(BeFor(bearer.DigitalMultimedia).Or(BeFor(bearer.Speech)))
	})
})
