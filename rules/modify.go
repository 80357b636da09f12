package rules

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

var (
	ruleModifySame = bothShall("modify.current-mode", ts24008, "5.3.4.3.2", "5.3.4.3.2",
		"A MODIFY to the mode in use gets MODIFY COMPLETE with that mode.")
	ruleModifyAgreed = bothShall("modify.agreed-mode", ts24008, "5.3.4.3.2, 5.3.4.3.4.2, 5.3.6.2.2", "5.3.4.3.2, 5.3.4.3.4.1",
		"A MODIFY to the other agreed mode gets MODIFY COMPLETE with it or, if it cannot be had now, MODIFY REJECT #58 with the old one.")
	ruleModifyNotAgreed = bothShall("modify.not-agreed", ts24008, "5.3.4.4", "5.3.4.4",
		"A MODIFY to a mode that was not agreed at setup gets MODIFY REJECT #57 with the mode in use.")
	msModifyRate = shall("ms.modify.modem-rate", ts27001, "8.3.3.1",
		"A MODIFY from 33.6 to 31.2 or 28.8 kbit/s is completed if the MS supports the new rate, and rejected if not.")
	ruleModifyClearing = bothShall("modify.while-clearing", ts24008, "5.3.4.4", "5.3.4.4",
		"The messages of in-call modification are discarded once clearing has begun.")
	ruleModifyReverse = bothShall("modify.reverse-direction", ts24008, "5.3.4.3.2", "5.3.4.3.2",
		"MODIFY COMPLETE repeats the reverse call setup direction of the MODIFY.")
	ruleModifyLayers = bothShall("modify.llc-hlc", ts24008, "9.3.14.1, 9.3.14.2, 9.3.15.1, 9.3.15.2", "9.3.13.1, 9.3.13.2, 9.3.14.1, 9.3.15.1",
		"The messages of in-call modification carry an LLC and an HLC if the SETUP did.")
	networkServiceLevel = shall("network.modify.service-level", ts24008, "5.3.5.2, 5.3.5.3",
		"A MODIFY that asks for other channels or another air interface rate gets MODIFY COMPLETE, or MODIFY REJECT #58, with the mode in use.")
	networkModifyAnswered = shall("network.modify.answered", ts24008, "5.3.4.3.2, 5.3.4.3.4.2",
		"MODIFY COMPLETE with the requested mode, or MODIFY REJECT with the old one, makes the call active again.")
	networkModifyWrongMode = shall("network.modify.wrong-mode", ts24008, "5.3.4.4",
		"A MODIFY COMPLETE or MODIFY REJECT that names the wrong mode is discarded.")
)

func (m *Monitor) modificationReceived(c *call) {
	notImplemented := sends(cc.Status, cc.UnknownMessageType)
	switch in := &m.in; {
	case !m.profile.InCallModification && (m.take(c, notImplemented) != nil || m.role == profile.RoleNetwork):
		m.tolerateOrSilence(c)
	case c.clearing() && !in.mandatoryError && !in.doubtful:
		m.expect(c, ruleModifyClearing.of(m.role), silence)
	case c.clearing():
		m.tolerateOrSilence(c)
	case in.Type != cc.Modify && c.state == cc.Active && m.next() == nil: // no such mode was requested (5.3.4.4)
	case in.Type == cc.Modify && c.state != cc.Active, in.Type != cc.Modify && c.state != cc.TerminatingModify:
		m.wrongState(c)
	case !m.sound(c):
	case c.modes.Count == 0 || in.Has(cc.IEServiceUpgrade):
		m.tolerate(c)
	case in.Type == cc.Modify:
		m.modifyReceived(c, in.bearers().BC[0])
	default:
		m.modifyAnswered(c, in.bearers().BC[0])
	}
}

func (m *Monitor) modifyReceived(c *call, wanted bearer.Capability) {
	current := c.modes.BC[c.mode]
	complete, unavailable := sends(cc.ModifyComplete), sends(cc.ModifyReject, cc.BearerNotAvailable)
	mode := slices.IndexFunc(c.modes.All(), func(agreed bearer.Capability) bool { return agreed.Service() == wanted.Service() })
	var sent *cc.Message
	var r *Requirement
	switch atMS := m.role == profile.RoleMS; {
	case mode < 0:
		r = m.blame(ruleModifyNotAgreed.of(m.role))
		causes := []cc.Cause{cc.BearerNotAuthorized}
		if !atMS && changesServiceLevel(current, wanted) { // 5.3.5.3
			causes = append(causes, cc.BearerNotAvailable)
		}
		sent = m.expect(c, r, sends(cc.ModifyReject, causes...))
	case atMS && mode == c.mode && isModemFallBack(current, wanted):
		r = msModifyRate
		switch m.profile.Supports(wanted, m.access) {
		case profile.Supported:
			sent = m.expect(c, r, complete)
		case profile.Unsupported:
			sent = m.expect(c, r, sends(cc.ModifyReject))
		case profile.Undeclared: // the MS is free to take it or not
			c.lost = true
		}
	case !sameMode(c.modes.BC[mode], wanted), mode != c.mode && wanted.Service().IsMultimedia():
		// The same service with other settings, or a change that may wait for the user.
		c.lost = true
	case !atMS && mode == c.mode && changesServiceLevel(current, wanted):
		r = m.blame(networkServiceLevel)
		sent = m.expect(c, r, complete, unavailable)
	case mode == c.mode:
		r = m.blame(ruleModifySame.of(m.role))
		sent = m.expect(c, r, complete)
	case atMS && wanted.Service() == bearer.Speech:
		r = m.blame(ruleModifyAgreed.ms)
		sent = m.expect(c, r, complete)
	case atMS && m.next() == nil: // leaving speech may wait for the user, who may decline (5.3.4.3.2)
		c.lost = true
	default:
		r = m.blame(ruleModifyAgreed.of(m.role))
		sent = m.expect(c, r, complete, unavailable)
	}
	if sent == nil {
		return
	}
	if sent.Type == cc.ModifyComplete {
		c.mode, c.modes.BC[mode] = mode, wanted
		if m.in.Has(cc.IEReverseDirection) && !sent.Has(cc.IEReverseDirection) {
			m.absent(ruleModifyReverse.of(m.role), sent, cc.IEReverseDirection, "the element")
		}
	}
	m.namesMode(c, r, sent, c.modes.BC[c.mode])
}

// changesServiceLevel reports whether an MS asks for an upgrade or a downgrade (5.3.5).
func changesServiceLevel(current, wanted bearer.Capability) bool {
	return wanted.Has(bearer.Octet6e) && (wanted.MaxChannels != current.MaxChannels || wanted.AirRate != current.AirRate)
}

// isModemFallBack reports whether wanted is current at a rate to which V.34 may fall.
func isModemFallBack(current, wanted bearer.Capability) bool {
	return current.Service() == bearer.AnalogueMultimedia && current.FixedRate == bearer.FixedRate33600 &&
		wanted.FixedRate != current.FixedRate && sameMode(current, wanted.With(bearer.FieldFixedRate, uint8(current.FixedRate)))
}

// modeFields are those that make a call mode. The rest describe the sender.
var modeFields = [...]bearer.Field{
	bearer.FieldITC, bearer.FieldPacketMode, bearer.FieldFullDuplex, bearer.FieldRateAdaption, bearer.FieldOtherRateAdaption,
	bearer.FieldAsync, bearer.FieldUserRate, bearer.FieldConnection, bearer.FieldOtherModem, bearer.FieldFixedRate,
	bearer.FieldModem, bearer.FieldTwoStopBits, bearer.FieldEightDataBits, bearer.FieldParity,
}

func modeDifference(a, b bearer.Capability) (bearer.Field, bool) {
	for _, f := range modeFields {
		overridden := f == bearer.FieldModem && a.OtherModem == bearer.ModemV34
		if a.Get(f) != b.Get(f) && !overridden {
			return f, true
		}
	}
	return 0, false
}

func sameMode(a, b bearer.Capability) bool {
	_, differs := modeDifference(a, b)
	return !differs
}

// namesMode checks the contents of a message of in-call modification.
func (m *Monitor) namesMode(c *call, r *Requirement, sent *cc.Message, mode bearer.Capability) {
	e, _ := sent.Get(cc.IEBearer1)
	if named, ok := newBC(e, sent.Direction.BearerVariant()); ok {
		if f, differs := modeDifference(mode, named.Capability); differs {
			m.want(r, &named, f, mode.Get(f))
			c.lost = true
		}
	}
	repeats := func(ie cc.IE, inSetup certainty) {
		if inSetup == yes && !sent.Has(ie) {
			m.absent(ruleModifyLayers.of(m.role), sent, ie, "one, as the SETUP had it")
		}
	}
	repeats(cc.IELLC1, c.llc)
	repeats(cc.IEHLC1, c.hlc)
}

func (m *Monitor) modifyAnswered(c *call, named bearer.Capability) {
	right := c.requested
	if m.in.Type == cc.ModifyReject {
		right = c.modes.BC[c.mode]
	}
	switch {
	case named.Service() != right.Service():
		m.expect(c, networkModifyWrongMode, silence)
	case !sameMode(right, named):
		m.tolerate(c)
	case m.in.Type == cc.ModifyReject: // the call may be of no use in the old mode
		c.enter(cc.Active)
		m.expect(c, m.blame(networkModifyAnswered), append(m.clears(), silence)...)
	default:
		c.mode = slices.IndexFunc(c.modes.All(), func(agreed bearer.Capability) bool { return agreed.Service() == right.Service() })
		c.modes.BC[c.mode] = right
		c.enter(cc.Active)
		m.expect(c, m.blame(networkModifyAnswered), silence)
	}
}
