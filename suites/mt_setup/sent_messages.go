package mtsetup

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/user"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

// Package rules checks every message of every case. These cases draw each kind of
// message out of the stack once, and name the static rules that bear on it.
var _ = Describe("mt_setup/ms/sent", "TS 24.008 9.3, 10.5.4: the messages that an MS sends", func() {
	It("call-confirmed", "message.header message.order message.repetition message.unknown-element "+
		"message.comprehension-required message.truncated element.length stack.keeps-claims", func(ms *MS) {
		Expect(ms.Receives(ms.Setup())).To(Confirm())
	})

	It("connect", "presence.ss-version message.type", func(ms *MS) {
		ms.Given(cc.CallReceived)
		Expect(ms.User(user.Answer)).To(Send(cc.Connect))
	})

	It("disconnect", "message.mandatory cause.coding-standard cause.octet-3a element.reserved element.spare element.extension-bit", func(ms *MS) {
		ms.Given(cc.Active)
		Expect(ms.User(user.Hangup).First()).To(Carry(cc.IECause))
	})

	It("status", "call-state.coding-standard presence.auxiliary-states element.structure", func(ms *MS) {
		ms.Given(cc.Active)
		Expect(ms.Receives(ms.Message(cc.StatusEnquiry)).First()).NotTo(Carry(cc.IEAuxiliaryStates))
	})
})
