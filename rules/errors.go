package rules

import (
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// TS 24.008 clause 8, in its order of precedence.
var (
	ruleTooShort = bothShall("error.too-short", ts24008, "8.2", "8.2",
		"A message too short to hold its type is ignored.")
	ruleExtendedIgnored = bothShall("error.extended-ti-ignored", ts24008, "8.3.1", "8.3.1",
		"A message with an extended transaction identifier is ignored, unless it sets up a call and its EXT bit is 1.")
	ruleExtendedSetup = bothShall("error.extended-ti-setup", ts24008, "8.3.1", "8.3.1",
		"A SETUP with an extended transaction identifier gets RELEASE COMPLETE #81 on that whole identifier.")
	ruleUnknownTI = bothShall("error.unknown-ti", ts24008, "8.3.1 a", "8.3.1 a",
		"A message on an unknown transaction gets RELEASE COMPLETE #81.")
	ruleUnknownRelease = bothShall("error.unknown-ti-release-complete", ts24008, "8.3.1 b", "8.3.1 b",
		"A RELEASE COMPLETE on an unknown transaction gets no reply.")
	ruleSetupFlag = bothShall("error.setup-flag", ts24008, "8.3.1 c", "8.3.1 c",
		"A SETUP whose transaction flag is 1 is ignored.")
	msSetupInUse = shall("ms.error.setup-ti-in-use", ts24008, "8.3.1 d",
		"A SETUP on a transaction that is in use is ignored.")
	ruleUnknownType = msShall("error.unknown-type", "8.4",
		"A message type that is not defined for the direction gets STATUS #97, and changes nothing.")
	msWrongState = shall("ms.error.wrong-state", ts24008, "8.4",
		"A message that does not fit the state of the call gets STATUS #98, and changes nothing.")
	msMandatory = shall("ms.error.mandatory", ts24008, "8.5",
		"A message with a bad mandatory element, or an unexpected one that must be comprehended, gets STATUS #96 and changes nothing.")
	ruleBadSetup = msShall("error.mandatory-setup", "8.5.3 a",
		"A SETUP with a mandatory element error gets RELEASE COMPLETE #96.")
	ruleBadDisconnect = bothShall("error.mandatory-disconnect", ts24008, "8.5.3 b", "8.5.3 b",
		"A DISCONNECT with a mandatory element error gets RELEASE #96, and clearing goes on.")
	ruleBadRelease = bothShall("error.mandatory-release", ts24008, "8.5.3 c", "8.5.3 c",
		"A RELEASE with a mandatory element error gets RELEASE COMPLETE #96.")
	ruleBadReleaseComplete = bothShall("error.mandatory-release-complete", ts24008, "8.5.3 d", "8.5.3 d",
		"A RELEASE COMPLETE with a mandatory element error ends the call like any other.")
	msConditional = shall("ms.error.conditional", ts24008, "8.7.2",
		"A SETUP whose BC repeat indicator is missing, unexpected or reserved gets STATUS #100, and starts no call.")
)

// screen applies 8.2 to 8.4 to the received message, and passes it on.
func (m *Monitor) screen() {
	in := &m.in
	if !in.hasHeader {
		if len(m.sent) > 0 && !m.garbled {
			m.message = 0
			m.header(ruleTooShort.of(m.role), &m.sent[0], summary(&m.sent[0]), silence.String())
			m.loseLiveCalls()
		}
		return
	}
	c := m.call(in.TI.Reply())
	plainHeader := in.Direction == cc.Uplink || in.Sequence == 0
	opens := in.Type == cc.Setup || in.Type == cc.EmergencySetup || in.Type == cc.StartCC
	judged := m.focus(c)
	if in.Type == cc.Setup && (!judged || !plainHeader) { // it may have been taken, out of our sight
		m.refusing, m.networkMulticall = min(m.refusing, perhaps), perhaps
	}
	switch {
	case !judged:
		if in.Type == cc.ReleaseComplete && plainHeader {
			c.enter(cc.Null)
			c.last = nil
		}
	case !plainHeader:
		m.tolerate(c)
	case in.TI.Value == cc.ExtendedTI && opens && in.TI.Extension&0x80 != 0:
		m.expect(c, ruleExtendedSetup.of(m.role), sends(cc.ReleaseComplete, cc.InvalidTI))
	case in.TI.Value == cc.ExtendedTI:
		m.expect(c, ruleExtendedIgnored.of(m.role), silence)
	case c.state == cc.Null:
		m.inNull(c)
	case in.Type == cc.Setup && m.role == profile.RoleMS:
		m.expect(c, msSetupInUse, silence)
	case !in.Type.DefinedFor(in.Direction):
		m.expect(c, ruleUnknownType.of(m.role), sends(cc.Status, cc.UnknownMessageType))
	case in.Type == cc.Facility && m.take(c, sends(cc.Status, cc.UnknownMessageType)) != nil:
	case in.Type.Opaque() || opens:
		m.tolerate(c)
	default:
		m.inCall(c)
	}
}

func (m *Monitor) inNull(c *call) {
	switch in := &m.in; {
	case in.Type == cc.ReleaseComplete:
		m.expect(c, ruleUnknownRelease.of(m.role), silence)
	case in.Type == cc.Setup && in.TI.Flag:
		m.expect(c, ruleSetupFlag.of(m.role), silence)
	case in.Type == cc.Setup && m.role == profile.RoleMS:
		m.setupAtMS(c)
	case in.Type == cc.Setup:
		m.setupAtNetwork(c)
	case in.Type == cc.EmergencySetup, in.Type.DefinedFor(in.Direction) && (in.Type == cc.StartCC || in.Type == cc.CCEstablishment):
		m.tolerate(c)
	default:
		r := ruleUnknownTI.of(m.role)
		if next := m.next(); c.last != nil && next != nil && next.Type == cc.Status {
			if state, _ := next.State(); state != cc.Null {
				r = c.last // it should have left no call behind
			}
		}
		m.expect(c, r, sends(cc.ReleaseComplete, cc.InvalidTI))
	}
}

// inCall judges the reaction to a known message type on a call that exists.
func (m *Monitor) inCall(c *call) {
	switch t := m.in.Type; {
	case t == cc.ReleaseComplete:
		m.releaseCompleteReceived(c)
	case t == cc.Release:
		m.releaseReceived(c)
	case t == cc.Disconnect:
		m.disconnectReceived(c)
	case t == cc.Modify || t == cc.ModifyComplete || t == cc.ModifyReject:
		m.modificationReceived(c)
	case t == cc.StatusEnquiry:
		m.enquiryReceived(c)
	case t == cc.Status:
		m.statusReceived(c)
	case t == cc.Facility:
		if m.sound(c) {
			m.tolerateOrSilence(c)
		}
	case m.role == profile.RoleMS:
		m.establishmentAtMS(c)
	default:
		m.establishmentAtNetwork(c)
	}
}

// tolerateOrSilence is tolerate where silence means that nothing has changed.
func (m *Monitor) tolerateOrSilence(c *call) {
	if m.next() != nil {
		m.tolerate(c)
	}
}

// wrongState judges the reaction to a message that does not fit the state.
func (m *Monitor) wrongState(c *call) {
	if m.role == profile.RoleMS {
		m.expect(c, msWrongState, sends(cc.Status, cc.TypeNotForState))
	} else {
		m.tolerate(c)
	}
}

// sound reports whether the message calls for its normal reaction. If not, it
// judges the reaction by 8.5.
func (m *Monitor) sound(c *call) bool {
	switch {
	case m.in.doubtful, m.in.mandatoryError && m.role == profile.RoleNetwork:
		m.tolerate(c)
	case m.in.mandatoryError:
		m.expect(c, msMandatory, sends(cc.Status, cc.InvalidMandatoryIE))
	default:
		return true
	}
	return false
}
