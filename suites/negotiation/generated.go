package negotiation

import (
	"slices"
	"strings"

	"github.com/ccspec/ccspec/generators"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/rules"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("negotiation/ms/generated", "TS 27.001 8.3.3.1: generated offers", func() {
	for _, access := range []profile.Access{profile.GSM, profile.UMTS} {
		It("offers-in-"+string(access), "ms.setup.confirmed", func(ms *MS) {
			ms.On(access)
			ForAll(ms.Probe, generators.Setup(generators.Scope{Access: access}), func(setup cc.Message) {
				ms.Restart()
				ms.Receives(setup)
			})
		})
	}

	It("near-misses", "ms.element.malformed-is-absent", func(ms *MS) {
		ForAll(ms.Probe, generators.NearMiss(cc.Downlink, missesOf(cc.Downlink, "bc.", "backup-bc.")...), func(miss generators.Miss) {
			ms.Restart()
			ms.ReceivesOctets(miss.Message...)
		})
	})
})

var _ = Describe("negotiation/network/generated", "TS 27.001 table B.1: generated requests and answers", func() {
	for _, access := range []profile.Access{profile.GSM, profile.UMTS} {
		It("requests-in-"+string(access), "network.compat.accepted", func(n *Network) {
			ForAll(n.Probe, generators.Setup(declared(n, cc.Uplink, access)), func(setup cc.Message) {
				n.Restart()
				n.IsAsked(setup.Bearers()) // with a number that the network can route
			})
		})

		It("answers-in-"+string(access), "network.answer.accepted", func(n *Network) {
			ForAll(n.Probe, generators.AnsweredSetup(declared(n, cc.Downlink, access)), func(e generators.Exchange) {
				answerTo(n, e.Setup, e.Answer)
			})
		})
	}

	It("illegal-answers", "network.answer.illegal", func(n *Network) {
		ForAll(n.Probe, generators.NearMiss(cc.Uplink, missesOf(cc.Uplink, "ms.")...), func(miss generators.Miss) {
			setup, _ := cc.Parse(miss.Setup, cc.Downlink) // each is valid by itself
			answer, _ := cc.Parse(miss.Message, cc.Uplink)
			answerTo(n, setup, answer)
		})
	})
})

// answerTo has a call arrive with the bearers of a SETUP and, if the network offers
// just those, confirms it with the bearers of the answer.
func answerTo(n *Network, setup, answer cc.Message) {
	n.Restart()
	if sent := n.IsCalled(setup.Bearers()).First(); sent.Type == cc.Setup && sent.Bearers() == setup.Bearers() {
		n.Receives(n.Confirmation(answer.Bearers()))
	}
}

// declared moves to a radio access, and returns the profile's services there.
func declared(n *Network, d cc.Direction, access profile.Access) generators.Scope {
	services := slices.DeleteFunc(bearer.Services(), func(s bearer.Service) bool {
		return !n.Profile.Services.Has(s) || (s == bearer.PIAFS && access == profile.GSM)
	})
	n.Needs(len(services) > 0, "a service that this access can carry")
	n.On(access)
	return generators.Scope{Direction: d, Access: access, Services: services}
}

// missesOf lists the requirements that have a near miss, and one of the prefixes.
func missesOf(d cc.Direction, prefixes ...string) []rules.ID {
	return slices.DeleteFunc(generators.NearMissRules(d), func(id rules.ID) bool {
		return !slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(string(id), prefix) })
	})
}
