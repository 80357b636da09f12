package mtsetup

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = DescribeBoth("mt_setup/*/header-errors", "TS 24.008 8.2 to 8.4: errors in the header", func(role profile.Role) {
	extended := cc.TI{Value: cc.ExtendedTI, Extension: 0x80 | 25}

	It("one-octet", "*.error.too-short stack.survives stack.responds", func(stack *Peer) {
		state := stack.GivenACall()
		Expect(stack.ReceivesOctets(stack.Message(cc.Release).Bytes()[0])).To(BeSilent())
		Expect(stack).To(BeIn(state))
	})

	It("extended-ti-without-type", "*.error.too-short", func(stack *Peer) {
		Expect(stack.ReceivesOctets(0x73, 0x85)).To(BeSilent())
	})

	It("extended-ti-setup", "*.error.extended-ti-setup", func(stack *Peer) {
		stack.TI = extended
		reaction := stack.Receives(stack.Typical(cc.Setup))
		Expect(reaction).To(Refuse(cc.InvalidTI))
		Expect(reaction.First().TI).To(Equal(extended.Reply()))
	})

	It("extended-ti-other-message", "*.error.extended-ti-ignored", func(stack *Peer) {
		stack.TI = extended
		Expect(stack.Receives(stack.Message(cc.StatusEnquiry))).To(BeSilent())
	})

	It("extended-ti-ext-bit-clear", "*.error.extended-ti-ignored", func(stack *Peer) {
		stack.TI = cc.TI{Value: cc.ExtendedTI, Extension: 25}
		Expect(stack.Receives(stack.Typical(cc.Setup))).To(BeSilent())
	})

	It("setup-with-flag-1", "*.error.setup-flag", func(stack *Peer) {
		stack.TI.Flag = true
		Expect(stack.Receives(stack.Typical(cc.Setup))).To(BeSilent())
	})

	It("other-value-than-the-call", "*.error.unknown-ti *.transaction.same", func(stack *Peer) {
		state := stack.GivenACall()
		stray := stack.Typical(cc.Disconnect)
		stray.TI.Value = (stray.TI.Value + 3) % cc.ExtendedTI
		Expect(stack.Receives(stray)).To(Refuse(cc.InvalidTI))
		Expect(stack).To(BeIn(state))
	})

	It("other-flag-than-the-call", "*.error.unknown-ti", func(stack *Peer) {
		state := stack.GivenACall()
		stray := stack.Typical(cc.Release)
		stray.TI = stray.TI.Reply()
		Expect(stack.Receives(stray)).To(Refuse(cc.InvalidTI))
		Expect(stack).To(BeIn(state))
	})

	It("undefined-type-on-unknown-ti", "*.error.unknown-ti", func(stack *Peer) {
		Expect(stack.Receives(stack.Message(0x20))).To(Refuse(cc.InvalidTI))
	})

	It("every-undefined-type", "*.error.unknown-type", func(stack *Peer) {
		stack.GivenACall()
		for t := cc.Type(1); t < 0x40; t++ { // 0 escapes to national messages
			if m := stack.Message(t); !t.DefinedFor(m.Direction) {
				Expect(stack.Receives(m)).To(Send(cc.Status, cc.UnknownMessageType))
			}
		}
	})

	if role == profile.RoleMS {
		It("state-before-contents", "ms.error.wrong-state", func(ms *MS) { // 8.4 takes precedence over 8.5
			ms.Given(cc.Active)
			Expect(ms.Receives(ms.Message(cc.ConnectAcknowledge).Followed(mustComprehend))).To(Send(cc.Status, cc.TypeNotForState))
		})

		It("modify-not-implemented", "ms.error.unknown-type", func(ms *MS) {
			ms.Lacks(ms.Profile.InCallModification, "in_call_modification")
			ms.Given(cc.Active)
			Expect(ms.Receives(ms.Typical(cc.Modify))).To(Send(cc.Status, cc.UnknownMessageType).Or(Send(cc.ModifyComplete)))
		})
	}
})
