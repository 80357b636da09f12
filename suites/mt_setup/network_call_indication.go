package mtsetup

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("mt_setup/network/indication", "TS 24.008 5.2.2.1: call indication", func() {
	It("sends-setup", "network.offer.sent", func(network *Network) {
		Expect(network.IsCalled(One(network.AnyService()))).To(Send(cc.Setup))
		Expect(network).To(BeIn(cc.CallPresent))
	})

	It("mm-connection-pending", "network.offer.sent", func(network *Network) {
		network.MM(false)
		Expect(network.IsCalled(One(network.AnyService()))).To(BeSilent())
		Expect(network.MM(true)).To(Send(cc.Setup))
	})

	It("second-call-on-its-own-transaction", "network.offer.sent", func(network *Network) {
		network.Given(cc.Active)
		first := network.TI
		if network.IsCalled(One(network.AnyService())).First().Type != cc.Setup {
			network.NotApplicable("the network has no call waiting")
		}
		Expect(network.TI).NotTo(Equal(first))
	})

	It("multicall", "network.multicall.announced", func(network *Network) {
		setup := network.Offers(One(network.AnyService()))
		Expect(setup.NetworkCapabilities().Multicall).To(Equal(network.Profile.Multicall))
	})

	It("multicall-again-after-clearing", "network.multicall.announced", func(network *Network) {
		network.Needs(network.Profile.Multicall, "multicall")
		network.Given(cc.TerminatingConfirmed)
		network.Receives(network.Typical(cc.ReleaseComplete))
		Expect(network.Offers(One(network.AnyService()))).To(Carry(cc.IENetworkCapabilities))
	})

	It("multicall-in-call-proceeding", "network.multicall.announced", func(network *Network) {
		network.Needs(network.Profile.Multicall, "multicall")
		if first := network.IsAsked(One(network.AnyService().FromMS())).First(); first.Type == cc.CallProceeding {
			Expect(first).To(Carry(cc.IENetworkCapabilities))
		}
	})
})

var _ = Describe("mt_setup/network/setup", "TS 24.008 9.3.23.1: what a SETUP holds", func() {
	for _, service := range bearer.Services() {
		It(Name(service), "network.offer.bearer bc.spare bc.ignored-speech-list", func(network *Network) {
			setup := network.Offers(One(network.Service(service)))
			Expect(setup.Bearers().BC[0].Service()).To(Equal(service))
		})
	}

	for _, connection := range []bearer.Connection{bearer.Transparent, bearer.NonTransparent} {
		It(Name(connection), "network.offer.bearer bc.structure-fits-connection", func(network *Network) {
			wanted := Offer(bearer.AsyncV110).Over(connection)
			network.Supporting(wanted)
			Expect(network.Offers(One(wanted)).Bearers().BC[0]).To(
				Have(bearer.FieldConnection, connection, bearer.BothPreferTransparent, bearer.BothPreferNonTransparent))
		})
	}

	It("character-format", "network.offer.bearer", func(network *Network) {
		wanted := network.Service(bearer.AsyncV110).Set(bearer.FieldTwoStopBits, 1).Set(bearer.FieldEightDataBits, 0).Set(bearer.FieldParity, uint8(bearer.ParityEven))
		Expect(network.Offers(One(wanted)).Bearers().BC[0]).To(
			And(Have(bearer.FieldTwoStopBits, 1), Have(bearer.FieldEightDataBits, 0), Have(bearer.FieldParity, bearer.ParityEven)))
	})

	It("speech-and-fax", "network.offer.bearer presence.repeat-indicator presence.dual-service", func(network *Network) {
		Expect(network.Offers(network.Dual(cc.Alternate)).Bearers()).To(BeFor(bearer.Speech, bearer.Fax))
	})

	It("llc", "network.offer.llc-hlc", func(network *Network) {
		wanted := network.AnyService()
		Expect(network.Offers(One(wanted), LLCFor(wanted))).To(Carry(cc.IELLC1, LLCFor(wanted).Value...))
	})

	It("llc-of-a-data-call", "network.offer.llc-hlc", func(network *Network) {
		llc := Octets("88 90 21 48 40 bb") // V.110, asynchronous, 9.6 kbit/s, 8N1
		wanted := Offer(bearer.AsyncV110)
		network.Supporting(wanted)
		Expect(network.Offers(One(wanted), cc.IELLC1.Of(llc...))).To(Carry(cc.IELLC1, llc...))
	})

	It("hlc", "network.offer.llc-hlc", func(network *Network) {
		Expect(network.Offers(One(network.Service(bearer.Speech)), TelephonyHLC)).To(Carry(cc.IEHLC1, TelephonyHLC.Value...))
	})

	It("llc-of-a-dual-service", "presence.llc-repeat-indicator presence.second-llc", func(network *Network) {
		setup := network.Offers(network.Dual(cc.Alternate), cc.IELLC1.Of(), cc.IELLC2.Of(LLCFor(Offer(bearer.Fax)).Value...))
		Expect(setup).To(And(Carry(cc.IELLCRepeat), Carry(cc.IELLC2)))
	})

	It("hlc-of-a-dual-service", "presence.hlc-repeat-indicator presence.second-hlc", func(network *Network) {
		setup := network.Offers(network.Dual(cc.Alternate), TelephonyHLC, cc.IEHLC2.Of(FaxHLC.Value...))
		Expect(setup).To(And(Carry(cc.IEHLCRepeat), Carry(cc.IEHLC2)))
	})

	It("called-subaddress", "network.offer.subaddress", func(network *Network) {
		subaddress := Octets("a0 12 34")
		Expect(network.Offers(One(network.AnyService()), cc.IECalledSubaddress.Of(subaddress...))).To(Carry(cc.IECalledSubaddress, subaddress...))
	})

	It("numbers", "presence.cause-of-no-cli presence.called-number-length progress.coding-standard", func(network *Network) {
		Expect(network.IsCalled(One(network.AnyService()), CallingNumber("15550100"))).To(Send(cc.Setup))
	})

	bareUDI := cc.IEBackupBearer.Of(Octets("a1 b8 81")...)

	It("backup-bc", "network.offer.backup-bc backup-bc.octets", func(network *Network) {
		network.Needs(network.Profile.Network.SendsBackupBC, "sends_backup_bc")
		Expect(network.OffersWithoutBC(bareUDI)).To(Carry(cc.IEBackupBearer))
	})

	It("no-backup-bc-beside-a-bc", "presence.backup-bc", func(network *Network) {
		Expect(network.Offers(One(network.AnyService()), bareUDI)).NotTo(Carry(cc.IEBackupBearer))
	})

	for _, itc := range []cc.ITCIndication{cc.IndicatesSpeech, cc.IndicatesAudio, cc.IndicatesUnrestricted} {
		It(Name(Text("itc-indication"), itc), "network.offer.itc-indication", func(network *Network) {
			network.Needs(network.Profile.Options.ITCIndication, "the option itc_indication")
			Expect(network.OffersWithoutBC(cc.NetworkCapabilities{ITC: itc}.Element()).NetworkCapabilities().ITC).To(Equal(itc))
		})
	}

	It("itc-bits-stay-spare", "element.spare", func(network *Network) {
		network.Lacks(network.Profile.Options.ITCIndication, "the option itc_indication")
		setup := network.OffersWithoutBC(cc.NetworkCapabilities{ITC: cc.IndicatesUnrestricted}.Element())
		Expect(setup.NetworkCapabilities().ITC).To(Equal(cc.NoITCIndication))
	})
})
