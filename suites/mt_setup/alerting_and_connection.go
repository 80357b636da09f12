package mtsetup

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/user"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("mt_setup/ms/alerting", "TS 24.008 5.2.2.3.2: alerting", func() {
	ringOrAnswer := AlsoSend(cc.Alerting).Or(AlsoSend(cc.Connect))

	It("signal-without-channel", "ms.alerting.started", func(ms *MS) {
		ms.Try(adapters.Request{Op: adapters.OpChannel, Connected: new(false)})
		Expect(ms.Receives(ms.Setup(cc.RingBackTone.Element()))).To(ringOrAnswer)
	})

	It("channel-before-setup", "ms.alerting.started", func(ms *MS) {
		ms.Channel(true)
		Expect(ms.Receives(ms.Setup())).To(ringOrAnswer)
	})

	It("waits-for-channel", "ms.alerting.needs-channel", func(ms *MS) {
		ms.Channel(false)
		Expect(ms.Receives(ms.Setup())).NotTo(AlsoSend(cc.Alerting))
	})

	It("channel-after-confirmation", "ms.alerting.started", func(ms *MS) {
		ms.Given(cc.TerminatingConfirmed)
		Expect(ms.Channel(true)).To(ringOrAnswer)
	})

	for _, state := range []cc.State{cc.TerminatingConfirmed, cc.CallReceived} {
		It(Name(Text("user-busy-in"), state), "ms.alerting.turned-down", func(ms *MS) {
			ms.Given(state)
			Expect(ms.User(user.Busy)).To(Send(cc.Disconnect, cc.UserBusy))
			Expect(ms).To(BeIn(cc.DisconnectRequest))
		})
	}

	It("user-rejects-before-ringing", "ms.alerting.turned-down", func(ms *MS) {
		ms.Given(cc.TerminatingConfirmed)
		Expect(ms.User(user.Reject)).To(Send(cc.Disconnect, cc.CallRejected))
	})

	It("user-rejects-while-ringing", "ms.alerting.turned-down", func(ms *MS) {
		ms.Given(cc.CallReceived)
		Expect(ms.User(user.Reject)).To(Send(cc.Disconnect))
	})
})

var _ = Describe("mt_setup/ms/connection", "TS 24.008 5.2.2.5, 5.2.2.6: call accept and active indication", func() {
	for _, state := range []cc.State{cc.TerminatingConfirmed, cc.CallReceived} {
		It(Name(Text("answer-in"), state), "ms.connect.sent", func(ms *MS) {
			ms.Given(state)
			Expect(ms.User(user.Answer)).To(AlsoSend(cc.Connect))
			Expect(ms).To(BeIn(cc.ConnectRequest))
		})
	}

	It("transactions-stay-apart", "ms.transaction.same", func(ms *MS) {
		ms.Given(cc.Active)
		first := ms.TI
		ms.NextCall()
		second := ms.TI
		if ms.Receives(ms.Setup(cc.CallWaitingTone.Element())).First().Type != cc.CallConfirmed {
			ms.NotApplicable("the stack has no call waiting")
		}
		ms.TI = first
		Expect(ms.Receives(ms.Typical(cc.Release))).To(Send(cc.ReleaseComplete))
		ms.TI = second
		Expect(ms).To(BeIn(cc.TerminatingConfirmed, cc.CallReceived, cc.ConnectRequest))
	})
})
