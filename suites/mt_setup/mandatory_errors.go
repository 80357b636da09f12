package mtsetup

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

// mustComprehend is an unknown element whose IEI has bits 8-5 clear.
var mustComprehend = cc.Raw(0x0e, 0x01, 0x00)

// badCauses are the ways in which the mandatory Cause of a DISCONNECT can be wrong.
var badCauses = []struct{ name, lv string }{
	{"empty-cause", "00"},
	{"cause-without-value", "01 e0"},
	{"cause-cut-off", "02 e0"},
	{"cause-with-reserved-location", "02 ef 90"},
}

var _ = DescribeBoth("mt_setup/*/mandatory-errors", "TS 24.008 8.5: errors in mandatory elements", func(profile.Role) {
	It("setup-comprehension-required", "*.error.mandatory-setup", func(stack *Peer) {
		stack.TI = cc.TI{}
		Expect(stack.Receives(stack.Typical(cc.Setup).Followed(mustComprehend))).To(Refuse(cc.InvalidMandatoryIE))
		Expect(stack).To(BeIn(cc.Null))
	})

	disconnect := func(name string, contents ...cc.Element) {
		It("disconnect-"+name, "*.error.mandatory-disconnect", func(stack *Peer) {
			stack.GivenACall()
			Expect(stack.Receives(stack.Message(cc.Disconnect).Followed(contents...))).To(Send(cc.Release, cc.InvalidMandatoryIE))
			Expect(stack).To(BeIn(cc.ReleaseRequest))
		})
	}
	disconnect("without-cause")
	disconnect("comprehension-required", cc.Raw(Octets("02 e0 90")...), mustComprehend)
	for _, cause := range badCauses {
		disconnect(cause.name, cc.Raw(Octets(cause.lv)...))
	}

	It("release-comprehension-required", "*.error.mandatory-release", func(stack *Peer) {
		stack.GivenACall()
		Expect(stack.Receives(stack.Typical(cc.Release).Followed(mustComprehend))).To(Refuse(cc.InvalidMandatoryIE))
		Expect(stack).To(BeIn(cc.Null))
	})

	It("release-complete-comprehension-required", "*.error.mandatory-release-complete", func(stack *Peer) {
		stack.GivenACall()
		Expect(stack.Receives(stack.Typical(cc.ReleaseComplete).Followed(mustComprehend))).To(BeSilent())
		Expect(stack).To(BeIn(cc.Null))
	})
})

var _ = Describe("mt_setup/ms/mandatory-errors", "TS 24.008 8.5: errors in mandatory elements, at the MS", func() {
	It("setup-bc-out-of-sequence", "ms.error.mandatory-setup", func(ms *MS) {
		bc, _ := ms.Setup().Get(cc.IEBearer1)
		Expect(ms.Receives(ms.Message(cc.Setup, CallingNumber("123")).Followed(bc))).To(Refuse(cc.InvalidMandatoryIE))
	})

	It("setup-with-a-cause", "ms.error.mandatory-setup", func(ms *MS) { // known elsewhere, but not in a SETUP
		Expect(ms.Receives(ms.Setup().WithCause(cc.NormalClearing))).To(Refuse(cc.InvalidMandatoryIE))
	})

	for _, c := range []struct {
		name     string
		state    cc.State
		t        cc.Type
		contents string
	}{
		{"progress-without-indicator", cc.ConnectRequest, cc.Progress, ""},
		{"progress-too-short", cc.ConnectRequest, cc.Progress, "01 e2"},
		{"progress-with-reserved-location", cc.ConnectRequest, cc.Progress, "02 ef 81"},
		{"connect-acknowledge-comprehension-required", cc.ConnectRequest, cc.ConnectAcknowledge, "0e 01 00"},
		{"status-without-cause", cc.Active, cc.Status, ""},
		{"status-without-state", cc.Active, cc.Status, "02 e2 9e"},
		{"status-enquiry-comprehension-required", cc.Active, cc.StatusEnquiry, "0e 01 00"},
		{"modify-without-bc", cc.Active, cc.Modify, ""},
		{"modify-with-reserved-itc", cc.Active, cc.Modify, "01 a4"},
		{"modify-with-incomplete-bc", cc.Active, cc.Modify, "01 a1"},
	} {
		It(c.name, "ms.error.mandatory", func(ms *MS) {
			ms.Needs(c.t != cc.Modify || ms.Profile.InCallModification, "in_call_modification")
			ms.Given(c.state)
			m := ms.Message(c.t)
			if c.contents != "" {
				m = m.Followed(cc.Raw(Octets(c.contents)...))
			}
			Expect(ms.Receives(m)).To(Send(cc.Status, cc.InvalidMandatoryIE))
			Expect(ms).To(BeIn(c.state))
		})
	}
})

var _ = Describe("mt_setup/ms/conditional-errors", "TS 24.008 8.7.2: errors in conditional elements", func() {
	speechAndFax := TypicalDual(cc.Alternate)
	for _, c := range []struct {
		name  string
		offer cc.Bearers
	}{
		{"two-bcs-without-repeat-indicator", cc.Bearers{Count: 2, BC: speechAndFax.BC}},
		{"repeat-indicator-with-one-bc", cc.Bearers{Count: 1, Repeat: cc.Alternate, BC: speechAndFax.BC}},
		{"repeat-indicator-without-bc", cc.Bearers{Repeat: cc.Alternate}},
		{"repeat-indication-of-earlier-phases", cc.Bearers{Count: 2, Repeat: 3, BC: speechAndFax.BC}},
		{"repeat-indication-reserved", cc.Bearers{Count: 2, Repeat: 15, BC: speechAndFax.BC}},
	} {
		It(c.name, "ms.error.conditional", func(ms *MS) {
			Expect(ms.IsOffered(c.offer)).To(Send(cc.Status, cc.ConditionalIEError))
			Expect(ms).To(BeIn(cc.Null))
		})
	}
})
