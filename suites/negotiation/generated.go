package negotiation

import (
	"slices"
	"strings"

	"github.com/leanovate/gopter"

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
			forAllAnswers(n, generators.AnsweredSetup(declared(n, cc.Downlink, access)), func(e generators.Exchange) generators.Exchange { return e })
		})
	}

	It("illegal-answers", "network.answer.illegal", func(n *Network) {
		forAllAnswers(n, generators.NearMiss(cc.Uplink, missesOf(cc.Uplink, "ms.")...), func(miss generators.Miss) (e generators.Exchange) {
			e.Setup, _ = cc.Parse(miss.Setup, cc.Downlink) // each is valid by itself
			e.Answer, _ = cc.Parse(miss.Message, cc.Uplink)
			return e
		})
	})
})

// forAllAnswers has calls arrive with the bearers of generated SETUPs that the profile
// supports. If the network offers just those, the MS confirms with the answer's.
func forAllAnswers[T any](n *Network, values gopter.Gen, exchange func(T) generators.Exchange) {
	lacks := func(c bearer.Capability) bool { return n.Profile.Supports(c, n.Access) == profile.Unsupported }
	answered := false
	ForAll(n.Probe, values, func(value T) {
		e := exchange(value)
		wanted := e.Setup.Bearers()
		if slices.ContainsFunc(wanted.All(), lacks) {
			return
		}
		n.Restart()
		if sent := n.IsCalled(wanted).First(); sent.Type == cc.Setup && sent.Bearers() == wanted {
			answered = true
			n.Receives(n.Confirmation(e.Answer.Bearers()))
		}
	})
	if !answered {
		n.NotApplicable("the network offers none of the generated calls as they are")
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
