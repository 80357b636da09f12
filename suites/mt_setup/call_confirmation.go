package mtsetup

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/reference/user"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("mt_setup/ms/confirmation", "TS 24.008 5.2.2.3.1: response to SETUP", func() {
	It("confirms", "ms.setup.confirmed", func(ms *MS) {
		Expect(ms.Receives(ms.Setup())).To(Confirm())
		Expect(ms).To(BeIn(cc.TerminatingConfirmed, cc.CallReceived, cc.ConnectRequest))
	})

	It("on-every-transaction", "ms.transaction.same", func(ms *MS) {
		for ; ms.TI.Value < cc.ExtendedTI; ms.NextCall() {
			Expect(ms.Receives(ms.Setup()).First().TI).To(Equal(ms.TI.Reply()))
			ms.Receives(ms.Typical(cc.ReleaseComplete))
		}
	})

	It("transaction-used-again", "ms.setup.confirmed", func(ms *MS) {
		ms.Given(cc.Active)
		ms.Receives(ms.Typical(cc.Release))
		Expect(ms.Receives(ms.Setup())).To(Confirm())
	})

	It("idle-gives-no-cause", "ms.setup.busy", func(ms *MS) {
		Expect(ms.Receives(ms.Setup()).First()).NotTo(Carry(cc.IECause))
	})

	It("busy", "ms.setup.busy", func(ms *MS) {
		ms.Given(cc.Active)
		ms.NextCall()
		Expect(ms.Receives(ms.Setup(cc.CallWaitingTone.Element()))).To(Send(cc.CallConfirmed, cc.UserBusy).Or(Refuse(cc.UserBusy)))
	})

	It("busy-keeps-first-call", "ms.setup.busy", func(ms *MS) {
		ms.Given(cc.Active)
		first := ms.TI
		ms.NextCall()
		ms.Receives(ms.Setup(cc.CallWaitingTone.Element()))
		ms.Receives(ms.Typical(cc.ReleaseComplete))
		ms.TI = first
		Expect(ms).To(BeIn(cc.Active))
	})

	It("idle-after-clearing", "ms.setup.busy", func(ms *MS) {
		ms.Given(cc.Active)
		ms.Receives(ms.Typical(cc.ReleaseComplete))
		ms.NextCall()
		Expect(ms.Receives(ms.Setup()).First()).NotTo(Carry(cc.IECause))
	})

	It("user-refuses", "ms.setup.refused", func(ms *MS) {
		ms.User(user.RefuseNext)
		Expect(ms.Receives(ms.Setup())).To(Refuse(cc.CallRejected))
		Expect(ms).To(BeIn(cc.Null))
	})

	for _, access := range []profile.Access{profile.GSM, profile.UMTS} {
		It("codec-list-in-"+string(access), "ms.codecs.listed ms.codecs.gsm-versions", func(ms *MS) {
			ms.Needs(ms.Profile.Has(profile.UMTS), "the access umts")
			ms.On(access)
			Expect(ms.IsOffered(One(ms.Service(bearer.Speech))).First()).To(Carry(cc.IESupportedCodecs))
		})
	}
})

var _ = Describe("mt_setup/ms/stream", "TS 24.008 5.2.2.3.1, 5.2.2.5: the Stream Identifier", func() {
	It("multicall-network", "ms.stream.included", func(ms *MS) {
		ms.Needs(ms.Profile.Multicall, "multicall")
		Expect(ms.Receives(ms.Setup(Multicall())).First()).To(Carry(cc.IEStreamID))
	})

	It("network-says-nothing", "ms.stream.one", func(ms *MS) {
		ms.Needs(ms.Profile.Multicall, "multicall")
		Expect(ms.Receives(ms.Setup()).First()).To(Carry(cc.IEStreamID, 1))
	})

	It("network-denies-multicall", "ms.stream.one", func(ms *MS) {
		ms.Needs(ms.Profile.Multicall, "multicall")
		Expect(ms.Receives(ms.Setup(cc.NetworkCapabilities{}.Element())).First()).To(Carry(cc.IEStreamID, 1))
	})

	It("ms-without-multicall", "ms.setup.confirmed ms.stream.multicall-ignored", func(ms *MS) {
		ms.Lacks(ms.Profile.Multicall, "multicall")
		Expect(ms.Receives(ms.Setup(Multicall()))).To(Confirm())
	})

	// The second SETUP does not announce multicall again: the MS has to remember it.
	It("second-call-new-stream", "ms.stream.not-in-use", func(ms *MS) {
		ms.Needs(ms.Profile.Multicall, "multicall")
		inUse, _ := ms.InCall(ms.Setup(Multicall())).First().StreamID()
		ms.NextCall()
		if second := ms.Receives(ms.Setup()).First(); inUse != cc.NoBearer {
			Expect(second).NotTo(Carry(cc.IEStreamID, byte(inUse)))
		}
	})

	It("waiting-call-without-multicall", "ms.stream.one", func(ms *MS) {
		ms.Needs(ms.Profile.Multicall, "multicall")
		ms.Given(cc.Active)
		ms.NextCall()
		if second := ms.Receives(ms.Setup()).First(); second.Type == cc.CallConfirmed {
			Expect(second).To(Carry(cc.IEStreamID, 1))
		}
	})

	It("multicall-forgotten-when-idle", "ms.stream.one", func(ms *MS) {
		ms.Needs(ms.Profile.Multicall, "multicall")
		ms.Receives(ms.Setup(Multicall()))
		ms.Receives(ms.Typical(cc.ReleaseComplete))
		ms.NextCall()
		Expect(ms.Receives(ms.Setup()).First()).To(Carry(cc.IEStreamID, 1))
	})

	It("in-connect", "ms.stream.in-connect", func(ms *MS) {
		reaction := ms.Receives(ms.Setup(Multicall()))
		stream, named := reaction.First().StreamID()
		connect := reaction.Last()
		if connect.Type != cc.Connect {
			connect = ms.User(user.Answer).Last()
		}
		if named && stream == cc.NoBearer {
			Expect(connect).To(Carry(cc.IEStreamID))
		} else {
			Expect(connect).NotTo(Carry(cc.IEStreamID))
		}
	})
})
