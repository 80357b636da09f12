package mtsetup

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/user"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

// usualSpeech is the BC of an MS with GSM EFR and FR. It stands in the cases that are
// about another element, so that they do not depend on the lack of a BC as well.
const usualSpeech = "04 03 20 02 80 "

var _ = Describe("mt_setup/network/establishment", "TS 24.008 5.2.2.3.2, 5.2.2.6: from CALL CONFIRMED to the active state", func() {
	// Each is a way in which an MS takes a speech call (9.3.2, table 10.5.102).
	for _, c := range []struct{ name, contents string }{
		{"without-bc", ""},
		{"full-rate-only", "04 01 a0"},
		{"dual-rate", "04 01 e0"},
		{"half-rate-preferred", "04 01 c0"},
		{"speech-versions", "04 06 60 04 02 00 05 81"},
		{"ctm", "04 02 20 a0"},
		{"undefined-speech-version", "04 03 20 0d 80"},
		{"capabilities-and-stream", usualSpeech + "15 02 21 01 2d 01 01"},
		{"capabilities-of-an-earlier-release", usualSpeech + "15 01 01"},
		{"codec-list", usualSpeech + "40 08 04 02 60 00 00 02 05 00"},
		{"codec-list-without-bc", "40 08 04 02 60 00 00 02 01 00"},
		{"codec-list-with-long-bitmap", usualSpeech + "40 09 04 04 60 00 ff ff 00 01 05"},
	} {
		It("speech-confirmed/"+c.name, "network.answer.accepted", func(network *Network) {
			network.Offers(One(network.Service(bearer.Speech)))
			confirmed := network.Message(cc.CallConfirmed)
			if c.contents != "" {
				confirmed = confirmed.Followed(cc.Raw(Octets(c.contents)...))
			}
			Expect(network.Receives(confirmed)).To(BeSilent())
			Expect(network).To(BeIn(cc.TerminatingConfirmed))
		})
	}

	It("alerting", "network.alerting.received", func(network *Network) {
		network.Given(cc.TerminatingConfirmed)
		Expect(network.Receives(network.Message(cc.Alerting))).To(BeSilent())
		Expect(network).To(BeIn(cc.CallReceived))
	})

	for _, state := range []cc.State{cc.TerminatingConfirmed, cc.CallReceived} {
		It(Name(Text("connect-in"), state), "network.connect.received", func(network *Network) {
			network.Given(state)
			Expect(network.Receives(network.Message(cc.Connect))).To(Send(cc.ConnectAcknowledge))
			Expect(network).To(BeIn(cc.Active))
		})
	}

	It("disconnect-reaches-the-caller", "network.clearing.remote-party", func(network *Network) {
		network.Needs(network.Profile.Network.ReportsIndications, "reports_indications")
		network.Given(cc.CallReceived)
		reaction := network.Receives(network.Message(cc.Disconnect).WithCause(cc.UserBusy))
		Expect(reaction.Indications).To(ContainElement(HaveField("Event", user.Released)))
	})

	It("originated-call", "network.connect.sent", func(network *Network) {
		network.Given(cc.OriginatingProceeding)
		Expect(network.User(user.Alert)).To(Send(cc.Alerting))
		Expect(network.User(user.Answer)).To(Send(cc.Connect))
		Expect(network.Receives(network.Message(cc.ConnectAcknowledge))).To(BeSilent())
		Expect(network).To(BeIn(cc.Active))
	})
})

var _ = Describe("mt_setup/network/timers", "TS 24.008 5.2.2.3.3: call failure procedures", func() {
	It("t303", "network.timer.t303", func(network *Network) {
		network.Given(cc.CallPresent)
		Expect(network.WaitsOut(network.Profile.Network.T303)).To(StartClearing(cc.TimerExpiry))
	})

	It("t310", "network.timer.t310", func(network *Network) {
		network.Given(cc.TerminatingConfirmed)
		Expect(network.WaitsOut(network.Profile.Network.T310)).To(StartClearing(cc.TimerExpiry))
	})

	It("t310-starts-afresh", "network.timer.t310", func(network *Network) {
		setup := network.Offers(One(network.AnyService()))
		network.Waits(network.Profile.Network.T303 / 2)
		network.Receives(network.Accepting(setup))
		Expect(network.WaitsOut(network.Profile.Network.T310)).To(StartClearing(cc.TimerExpiry))
	})

	It("t301", "network.timer.t301", func(network *Network) {
		network.Given(cc.CallReceived)
		Expect(network.WaitsOut(network.Profile.Network.T301)).To(StartClearing(cc.TimerExpiry, cc.NormalUnspecified))
	})

	It("t313", "network.timer.t313", func(network *Network) {
		network.Given(cc.ConnectIndication)
		Expect(network.WaitsOut(network.Profile.Network.T313)).To(StartClearing())
	})

	It("t323", "network.timer.t323", func(network *Network) {
		network.Given(cc.TerminatingModify)
		Expect(network.WaitsOut(standard)).To(StartClearing(cc.TimerExpiry))
	})
})

var _ = Describe("mt_setup/network/optional-errors", "TS 24.008 8.6, 8.7.1, 10.5: errors in optional elements", func() {
	for _, c := range []struct{ name, requirement, contents string }{
		{"out-of-sequence", "out-of-sequence-ignored", usualSpeech + "2d 01 01 15 02 01 00"},
		{"repeated", "repetition-ignored", usualSpeech + "2d 01 01 2d 01 07"},
		{"empty-stream-identifier", "malformed-is-absent", usualSpeech + "2d 00"},
		{"codec-bitmap-cut-off", "malformed-is-absent", usualSpeech + "40 03 04 05 60"},
		{"reserved-radio-channel", "malformed-is-absent", "04 01 80"},
		{"spare-bits", "spare-ignored", "04 03 20 12 b0 15 02 01 f0"},
		{"over-long-capabilities", "extra-octets-ignored", usualSpeech + "15 04 01 00 ff ff"},
	} {
		It(c.name, "network.element."+c.requirement, func(network *Network) {
			network.Offers(One(network.Service(bearer.Speech)))
			Expect(network.Receives(network.Message(cc.CallConfirmed).Followed(cc.Raw(Octets(c.contents)...)))).To(BeSilent())
			Expect(network).To(BeIn(cc.TerminatingConfirmed))
		})
	}

	It("llc-repeat-indicator-missing", "network.element.layer-repeat-ignored", func(network *Network) {
		Expect(network.IsAsked(Answer(network.Dual(cc.Alternate)), cc.IELLC1.Of(), cc.IELLC2.Of())).To(Proceed())
	})
})
