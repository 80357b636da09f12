package rules

import (
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

var (
	ruleEnquiry = bothShall("status.enquiry", ts24008, "5.5.3.1", "5.5.3.1",
		"A STATUS ENQUIRY gets STATUS #30.")
	ruleReportsState = bothShall("status.reports-state", ts24008, "5.5.3.1, 9.3.27", "5.5.3.1, 9.3.27",
		"A STATUS reports the state that the call is in.")
	ruleStatusReceived = bothShall("status.received", ts24008, "5.5.3.2.1", "5.5.3.2.1",
		"A STATUS that reports the receiver's own state does no harm, and one that reports an incompatible state gets RELEASE COMPLETE #101.")
)

func (m *Monitor) enquiryReceived(c *call) {
	if !m.sound(c) {
		return
	}
	r, last := m.blame(ruleEnquiry.of(m.role)), c.last
	if next := m.next(); last != nil && next != nil && sends(cc.ReleaseComplete, cc.InvalidTI).matches(next) {
		r = last // it should not have ended the call
	}
	m.expect(c, r, sends(cc.Status, cc.ResponseToEnquiry))
	c.last = last
}

// reportsState checks the state in a STATUS that the stack has sent.
func (m *Monitor) reportsState(c *call, status *cc.Message) {
	reported, ok := status.State()
	if !ok || reported == c.state {
		return
	}
	r := ruleReportsState.of(m.role)
	if c.last != nil && reported == c.before && reported != cc.Null {
		r = c.last // the STATUS is honest: the last transition did not happen
	}
	e, _ := status.Get(cc.IECallState)
	m.value(r, e, 0, reported.String(), c.state.String())
	c.lost = true
}

// peerHas reports whether the other side has the state too (5.1.2).
func (m *Monitor) peerHas(state cc.State) bool {
	if m.role == profile.RoleMS {
		return state != cc.DisconnectRequest
	}
	return state != cc.ConnectIndication
}

func (m *Monitor) statusReceived(c *call) {
	if !m.sound(c) {
		return
	}
	cause, _ := m.in.Cause()
	state, _ := m.in.State()
	r := m.blame(ruleStatusReceived.of(m.role))
	switch {
	case cause == cc.ConditionalIEError && c.state == cc.CallPresent && c.offer.Repeat == cc.ServiceChange:
		m.serviceChangeRefused(c)
	case cause != cc.ResponseToEnquiry: // what to do about an error is the receiver's choice (5.5.3.2.2)
		m.tolerateOrSilence(c)
	case state == c.state && m.peerHas(state):
		m.expect(c, r, silence)
	default: // and so is which states are incompatible
		if next := m.next(); next != nil && next.Type != cc.ReleaseComplete && next.Type != cc.Status {
			m.tolerate(c)
		} else {
			m.expect(c, r, silence, sends(cc.ReleaseComplete, cc.MessageNotForState))
		}
	}
}
