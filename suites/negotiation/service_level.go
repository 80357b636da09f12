package negotiation

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("negotiation/network/service-level", "TS 24.008 5.3.5, TS 27.001 B.1.1.1: up- and downgrading", func() {
	It("more-channels", "network.modify.service-level", func(n *Network) {
		n.Needs(n.Profile.InCallModification, "in_call_modification")
		offer := multislot.UpTo(2)
		n.On(profile.GSM)
		n.Supporting(offer)
		n.InCall(One(offer))
		reaction := n.Receives(n.Naming(cc.Modify, offer.Set(bearer.FieldMaxChannels, 1)))
		Expect(reaction).To(Send(cc.ModifyComplete).Or(Send(cc.ModifyReject, cc.BearerNotAvailable)))
		Expect(n).To(BeIn(cc.Active))
	})
})
