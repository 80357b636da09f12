package compat

import (
	"slices"

	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

// unavailable matches the ways in which a network refuses a service (5.2.1.2 ii, 5.3.4.2.1).
func unavailable() *Matcher[Reaction] {
	causes := []cc.Cause{
		cc.OperatorBarring, cc.BearerNotAuthorized, cc.BearerNotAvailable, cc.ServiceNotAvailable, cc.BearerNotImplemented, cc.OnlyRestrictedDigital,
	}
	return Matching("clearing with #8, #57, #58, #63, #65 or #70", func(r Reaction) (bool, string) {
		cause, _ := r.Last().Cause() // it may proceed first, and then find out
		return slices.Contains(causes, cause), r.String()
	})
}

// allBut is a subscription that lacks one service. It keeps another, so that the
// subscriber may still make calls.
func allBut(network *Network, service bearer.Service) profile.Services {
	rest := network.Profile.Services &^ profile.ServicesOf(service)
	if service == bearer.Speech || service == bearer.Fax {
		rest &^= profile.SpeechFax
	}
	if rest == 0 {
		rest = profile.ServicesOf(bearer.Speech, bearer.Fax) &^ profile.ServicesOf(service)
	}
	return rest
}

var _ = Describe("compat/network/service-request", "TS 24.008 B.2.1: checking the CM SERVICE REQUEST", func() {
	request := adapters.Request{Op: adapters.OpService}

	It("permitted", "network.compat.service-request", func(network *Network) {
		Expect(network.Do(request).Refused).To(BeFalse())
	})

	It("not-permitted", "network.compat.service-request", func(network *Network) {
		network.Subscribes(0)
		Expect(network.Do(request).Refused).To(BeTrue())
	})
})

var _ = Describe("compat/network/setup", "TS 24.008 B.2.2: checking a mobile originated SETUP", func() {
	for _, service := range bearer.Services() {
		It(Name(service)+"/subscribed", "network.compat.accepted", func(network *Network) {
			Expect(network.IsAsked(One(network.Service(service).FromMS()))).To(Proceed())
		})

		It(Name(service)+"/not-subscribed", "network.compat.mismatch network.compat.cause", func(network *Network) {
			wanted := network.Service(service)
			network.Subscribes(allBut(network, service))
			Expect(network.IsAsked(One(wanted.FromMS()))).To(unavailable())
		})

		It(Name(service)+"/not-implemented", "network.compat.mismatch network.compat.cause", func(network *Network) {
			network.Lacks(network.Profile.Services.Has(service), service.String())
			Expect(network.IsAsked(One(Offer(service).FromMS()))).To(unavailable())
		})
	}

	It("piafs-in-gsm", "network.compat.mismatch", func(network *Network) {
		network.On(profile.GSM)
		Expect(network.IsAsked(One(Offer(bearer.PIAFS).FromMS()))).To(unavailable())
	})

	for _, repeat := range []cc.Repeat{cc.Alternate, cc.Fallback, cc.ServiceChange} {
		It(Name(repeat)+"/subscribed", "network.compat.accepted network.dual.answered", func(network *Network) {
			Expect(network.IsAsked(Answer(network.Dual(repeat)))).To(Proceed())
		})

		for i := range 2 {
			pair := TypicalDual(repeat)
			lacks, has := pair.BC[i].Service(), pair.BC[1-i].Service()
			It(Name(repeat)+"/"+Name(Text("without"), lacks), "network.compat.mismatch network.dual.answered", func(network *Network) {
				wanted := Answer(network.Dual(repeat))
				network.Subscribes(allBut(network, lacks))
				if lacks == bearer.Fax { // TS61 may become fax, but not speech
					Expect(network.IsAsked(wanted)).To(unavailable())
				} else {
					Expect(network.IsAsked(wanted)).To(unavailable().Or(agreeTo(wanted, has)))
				}
			})
		}
	}

	It("ts62-subscriber-asks-for-ts61", "network.compat.mismatch network.dual.answered", func(network *Network) {
		wanted := Answer(network.Dual(cc.Alternate))
		network.Subscribes(profile.ServicesOf(bearer.Speech, bearer.Fax))
		Expect(network.IsAsked(wanted)).To(unavailable().Or(agreeTo(wanted, bearer.Fax)))
	})
})

// agreeTo matches a reaction that takes the call with one service.
func agreeTo(wanted cc.Bearers, service bearer.Service) *Matcher[Reaction] {
	return Matching(service.String()+" alone", func(r Reaction) (bool, string) {
		agreed := r.Agreed(wanted)
		return agreed.Count == 1 && agreed.BC[0].Service() == service, r.String()
	})
}

var _ = Describe("compat/network/terminating", "TS 24.008 5.3.6.2.2, B.2.2: checking a mobile terminated call", func() {
	for _, service := range bearer.Services() {
		It(Name(service)+"/confirmed-and-subscribed", "network.answer.accepted", func(network *Network) {
			answer := network.Service(service).FromMS()
			network.OffersWithoutBC()
			if reaction := network.Receives(network.Confirmation(One(answer))); answer.HasFixedRate() { // which it may refuse (TS 27.001 8.3.3.1)
				Expect(reaction).To(BeSilent().Or(StartClearing()))
			} else {
				Expect(reaction).To(BeSilent())
			}
		})

		It(Name(service)+"/confirmed-but-not-available", "network.answer.subscribed", func(network *Network) {
			if network.Profile.Services.Has(service) {
				network.Subscribes(allBut(network, service))
			}
			network.OffersWithoutBC()
			Expect(network.Receives(network.Confirmation(One(Offer(service).FromMS())))).To(StartClearing())
		})
	}

	It("offer-not-subscribed", "network.offer.subscribed", func(network *Network) {
		wanted := network.AnyService()
		network.Subscribes(allBut(network, wanted.Service()))
		Expect(network.IsCalled(One(wanted))).To(BeSilent())
	})

	It("offer-not-implemented", "network.offer.subscribed", func(network *Network) {
		Expect(network.IsCalled(One(lacking(&network.Peer)))).To(BeSilent())
	})

	It("ts61-offered-to-a-ts62-subscriber", "network.offer.subscribed", func(network *Network) {
		wanted := network.Dual(cc.Alternate)
		network.Subscribes(profile.ServicesOf(bearer.Speech, bearer.Fax))
		Expect(network.IsCalled(wanted).First()).NotTo(Carry(cc.IEBearer2))
	})
})
