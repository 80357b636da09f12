package rules

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/reference/user"
)

var (
	networkConfirmed = shall("network.answer.accepted", ts24008, "5.2.2.3.2",
		"A CALL CONFIRMED that takes the offer, with a BC or without, leads to the mobile terminating call confirmed state.")
	networkAnswerChecked = shall("network.answer.subscribed", ts24008, "5.3.6.2.2, B.2.2",
		"After a SETUP without BC, the network clears a call that the MS confirms with a service that it or the subscriber lacks.")
	networkAnswerIllegal = should("network.answer.illegal", ts27001, "8.3.3.1, table B.1",
		"The network clears a call whose CALL CONFIRMED changes what may not be negotiated, or leaves it with no bearer.")
	networkAlerted = shall("network.alerting.received", ts24008, "5.2.2.3.2",
		"ALERTING leads to the call received state, and the caller is told.")
	networkConnected = shall("network.connect.received", ts24008, "5.2.2.6",
		"CONNECT gets CONNECT ACKNOWLEDGE and makes the call active, and the caller is told.")
	networkOriginating = shall("network.connect.sent", ts24008, "5.2.1.5, 5.2.1.6",
		"The remote party's ringing and answer reach a calling MS as ALERTING and CONNECT, and CONNECT ACKNOWLEDGE makes the call active.")
	networkResends = shall("network.offer.without-service-change", ts24008, "5.5.3.2.2",
		"When an MS answers a SETUP for service change with STATUS #100, the network sends it again with one BC.")
	networkFallsBack = shall("network.modify.fallback", ts24008, "5.3.6.2.2",
		"When the modems of an analogue multimedia call fail to connect and speech was agreed, the network asks for speech in a MODIFY.")
	networkNoFallback = shall("network.modify.only-agreed", ts24008, "5.3.4.3.1, 5.3.6.2.2",
		"The network asks only for a mode that was agreed at setup, so a digital multimedia call does not fall back to speech.")
	networkModemRate = shall("network.modify.modem-rate", ts27001, "8.3.3.1",
		"When the modems settle below an agreed 33.6 kbit/s, the network sends a MODIFY that changes the rate and nothing else.")
	networkSwitches = shall("network.modify.other-mode", ts24008, "5.3.4.3.1",
		"To change the mode of a dual service, the network sends a MODIFY with the other agreed BC and enters the modify state.")
)

// establishmentAtNetwork judges the reaction to a message of call establishment.
func (m *Monitor) establishmentAtNetwork(c *call) {
	fits := func(t cc.Type, states ...cc.State) bool { return m.in.Type == t && slices.Contains(states, c.state) }
	switch {
	case fits(cc.CallConfirmed, cc.CallPresent):
		if m.sound(c) {
			m.confirmationReceived(c)
		}
	case fits(cc.Alerting, cc.TerminatingConfirmed):
		if m.sound(c) {
			c.enter(cc.CallReceived)
			m.start(c, networkT301, m.profile.Network.T301)
			m.expect(c, m.blame(networkAlerted), silence)
			m.passesToCaller(c, networkAlerted, user.Alerting)
		}
	case fits(cc.Connect, cc.TerminatingConfirmed, cc.CallReceived):
		if named, deferred := m.in.has(cc.IEStreamID) != no, c.hasStream && c.stream == cc.NoBearer; named != deferred {
			m.tolerate(c)
		} else if m.sound(c) {
			m.expect(c, m.blame(networkConnected), sends(cc.ConnectAcknowledge))
			m.passesToCaller(c, networkConnected, user.Connected)
		}
	case fits(cc.ConnectAcknowledge, cc.ConnectIndication):
		if m.sound(c) {
			c.enter(cc.Active)
			m.expect(c, m.blame(networkOriginating), silence)
		}
	default:
		m.wrongState(c)
	}
}

func (m *Monitor) passesToCaller(c *call, r *Requirement, event user.Event) {
	if !c.lost {
		m.indicated(r, user.Indication{Event: event})
	}
}

func (m *Monitor) confirmationReceived(c *call) {
	in, answer := &m.in, m.in.bearers()
	if in.conditionalError(&answer) || (in.badBearer() && in.Has(cc.IEBearer2)) {
		m.tolerate(c)
		return
	}
	heeded := in.Message
	if in.badBearer() {
		heeded = heeded.Without(cc.IEBearer1)
	}
	j := answerJudge{findings: &findings{options: m.options}, role: profile.RoleMS, access: m.access, answer: &heeded}
	agreed := j.terminating(&c.offer)
	c.stream, c.hasStream = in.StreamID()

	r, options := m.blame(networkConfirmed), []option{silence}
	provided := m.providesAll(&agreed)
	switch ongoing, _ := m.others(c); {
	case !Conforms(j.list):
		r, options = networkAnswerIllegal, m.clears()
	case c.offer.Count == 0 && !slices.ContainsFunc(agreed.All(), m.couldCarry):
		r, options = networkAnswerChecked, m.clears()
	case provided != yes, ongoing != no, in.has(cc.IECause) != no, c.hasStream && c.stream != 1, proposes(&c.offer, &agreed):
		options = append(options, m.clears()...)
	}
	c.enter(cc.TerminatingConfirmed)
	m.start(c, networkT310, m.profile.Network.T310)
	if provided != no && Conforms(j.list) {
		c.modes = agreed
	}
	m.expect(c, r, options...)
}

// couldCarry reports whether the network may go on with a bearer that the MS has chosen.
// It may do without autobauding (TS 27.001 table B.4a note 3) and, in GSM, without the
// fixed network user rate (8.3.3.1).
func (m *Monitor) couldCarry(b bearer.Capability) bool {
	service := b.Service()
	optional := b.Modem == bearer.ModemAutobauding || (b.HasFixedRate() && m.access == profile.GSM && !service.Typical().HasFixedRate())
	return m.provides(b) != no || (optional && m.profile.Services.Has(service) && m.subscription.Has(service))
}

// proposes reports whether the answer asks for something that the network may
// refuse (TS 27.001 8.3.3.1 note 3, tables B.3a and B.4c).
func proposes(offer, answer *cc.Bearers) bool {
	return slices.ContainsFunc(answer.All(), func(a bearer.Capability) bool {
		if a.ITC == bearer.ITCSpeech {
			return false
		}
		if asksForMore(a) || (offer.Count == 0 && a.Has(bearer.Octet6d)) {
			return true
		}
		o := counterpart(offer, &bc{Capability: a})
		return offer.Count > 0 && (a.Service() != o.Service() || a.UserRate != o.UserRate || a.Modem != o.Modem ||
			a.FixedRate != o.FixedRate || a.OtherModem != o.OtherModem)
	})
}

func (m *Monitor) serviceChangeRefused(c *call) {
	offer := c.offer
	setup := m.expect(c, networkResends, sends(cc.Setup))
	if setup == nil {
		return
	}
	j := answerJudge{findings: &m.findings, answer: setup}
	offers, set, sound := j.bearers()
	c.offer, c.lost = set, !sound
	c.llc, c.hlc = sure(setup.Has(cc.IELLC1)), sure(setup.Has(cc.IEHLC1))
	switch {
	case !sound:
	case set.Count != 1:
		m.header(networkResends, setup, "a SETUP that has not exactly one BC", "one BC")
	case set.BC[0].Service() != bearer.Speech && set.BC[0].Service() != offer.BC[0].Service():
		m.value(networkResends, offers[0].element, 0, set.BC[0].Service().String(), "the preferred service, or speech")
	}
}

func (m *Monitor) userAtNetwork(c *call, action user.Action) {
	switch {
	case action == user.Hangup:
		m.hangup(c)
	case action == user.Alert && c.state == cc.OriginatingProceeding:
		m.expect(c, networkOriginating, sends(cc.Alerting))
	case action == user.Answer && (c.state == cc.OriginatingProceeding || c.state == cc.CallDelivered):
		m.expect(c, networkOriginating, sends(cc.Connect))
	case c.state == cc.Active && c.modes.Count > 0:
		m.modeChangeWanted(c, action)
	default:
		m.tolerateOrSilence(c)
	}
}

func (m *Monitor) modeChangeWanted(c *call, action user.Action) {
	current, other := c.modes.BC[c.mode], c.modes.BC[1-c.mode]
	var r *Requirement
	switch rate := map[user.Action]bearer.FixedRate{user.Handshake31200: bearer.FixedRate31200, user.Handshake28800: bearer.FixedRate28800}[action]; {
	case action == user.HandshakeFailed && c.modes.Repeat == cc.Fallback && c.mode == 0:
		r, c.requested = networkFallsBack, other
	case action == user.SwitchMode && c.modes.Count == 2 && c.modes.Repeat != cc.Fallback:
		r, c.requested = networkSwitches, other
	case rate != 0 && current.Service() == bearer.AnalogueMultimedia && current.FixedRate == bearer.FixedRate33600:
		r, c.requested = networkModemRate, current.With(bearer.FieldFixedRate, uint8(rate))
		if m.provides(c.requested) != yes || !m.profile.InCallModification {
			m.tolerateOrSilence(c)
			return
		}
	case c.modes.Count == 1 && (action == user.HandshakeFailed || action == user.SwitchMode):
		m.expect(c, networkNoFallback, append(m.clears(), silence)...)
		return
	default:
		m.tolerateOrSilence(c)
		return
	}
	if sent := m.expect(c, r, sends(cc.Modify)); sent != nil {
		m.namesMode(c, r, sent, c.requested)
	}
}
