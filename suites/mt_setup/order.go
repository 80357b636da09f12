package mtsetup

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/user"
	"github.com/ccspec/ccspec/rules"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("mt_setup/ms/order", "TS 24.008 5.2.2, 5.4.3: the steps of a whole call", func() {
	It("answered-and-cleared", "ms.order.of-steps", func(ms *MS) {
		inOrder := followOrder(&ms.Peer)
		Expect(inOrder(ms.Receives(ms.Setup(cc.RingBackTone.Element())))).To(Confirm())
		inOrder(ms.User(user.Answer))
		inOrder(ms.Receives(ms.Message(cc.ConnectAcknowledge)))
		inOrder(ms.User(user.Hangup))
		inOrder(ms.Receives(ms.Message(cc.Release)))
	})
})

var _ = Describe("mt_setup/network/order", "TS 24.008 5.2.1, 5.4.4: the steps of a whole call", func() {
	It("answered-and-cleared", "network.order.of-steps", func(n *Network) {
		inOrder := followOrder(&n.Peer)
		Expect(inOrder(n.IsAsked(One(n.AnyService().FromMS())))).To(Proceed())
		inOrder(n.User(user.Answer))
		inOrder(n.Receives(n.Message(cc.ConnectAcknowledge)))
		inOrder(n.User(user.Hangup))
		inOrder(n.Receives(n.Message(cc.Release)))
	})
})

// followOrder returns a step that holds each reaction to the order of those before
// it, as the judge of captures would.
func followOrder(p *Peer) func(Reaction) Reaction {
	var call rules.RecordedCall
	playback := rules.NewPlayback(p.Requirement().Role, nil)
	return func(r Reaction) Reaction {
		for _, m := range r.Messages {
			playback.Read(m.Bytes(), m.Direction)
			violations, _ := playback.Follow(&call, rules.Setting{})
			for _, v := range violations {
				if v.Message = rules.NoMessage; v.Requirement == p.Requirement() {
					p.Report(v)
				}
			}
		}
		return r
	}
}
