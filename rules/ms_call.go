package rules

import (
	"strconv"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/reference/user"
)

var (
	msAlerts = shall("ms.alerting.started", ts24008, "5.2.2.3.2",
		"An MS that has not accepted the call sends ALERTING at once if the SETUP had a Signal, and otherwise when it has a channel.")
	msAlertsTooSoon = shall("ms.alerting.needs-channel", ts24008, "5.2.2.3.2",
		"Without a Signal in the SETUP, an MS does not alert before it has a channel.")
	msTurnsDown = shall("ms.alerting.turned-down", ts24008, "5.2.2.3.2",
		"A user who turns down a confirmed call causes DISCONNECT, with #17 if busy and #21 if rejecting it.")
	msConnects = shall("ms.connect.sent", ts24008, "5.2.2.5",
		"When the user answers, the MS sends CONNECT and enters the connect request state.")
	msStreamInConnect = shall("ms.stream.in-connect", ts24008, "5.2.2.5, 9.3.5.2.4",
		"CONNECT names a bearer in a Stream Identifier exactly when CALL CONFIRMED said \"no bearer\".")
	msAcknowledged = shall("ms.connect.acknowledged", ts24008, "5.2.2.6",
		"CONNECT ACKNOWLEDGE makes the call active, and gets no reply.")
	msProgress = shall("ms.progress.accepted", ts24008, "5.5.6",
		"A PROGRESS is accepted at any time in a call, and gets no reply.")
)

// alerting judges what follows a CALL CONFIRMED at once.
func (m *Monitor) alerting(c *call) {
	signal := m.in.has(cc.IESignal)
	due := max(signal, m.channel)
	if ongoing, _ := m.others(c); ongoing != no && signal != yes {
		due = perhaps // the channel may be another call's
	}
	r := m.blame(msAlerts)
	if due == no {
		r = m.blame(msAlertsTooSoon)
	}
	m.alertsOrConnects(c, r, due)
}

func (m *Monitor) alertsOrConnects(c *call, r *Requirement, due certainty) {
	last := c.last
	if due != no && m.take(c, sends(cc.Alerting)) != nil {
		due = no
	}
	switch {
	case m.take(c, sends(cc.Connect)) != nil, due != yes:
		m.expect(c, r, silence)
	default:
		m.expect(c, r, sends(cc.Alerting), sends(cc.Connect))
	}
	c.last = last
}

// ChannelChanged judges the reaction of an MS to getting or losing its traffic
// channel.
func (m *Monitor) ChannelChanged(connected bool, r Reaction) []Violation {
	m.begin(r)
	m.channel = sure(connected)
	for i := range m.sent {
		if !m.garbled && !m.call(m.sent[i].TI).live() {
			m.aside(i, "no message, as there is no such call")
		}
	}
	for i := range m.calls {
		switch c := &m.calls[i]; {
		case !c.live() || !m.collect(c):
		case connected && c.state == cc.TerminatingConfirmed:
			due := yes
			if ongoing, _ := m.others(c); ongoing != no {
				due = perhaps
			}
			m.alertsOrConnects(c, msAlerts, due)
		default:
			m.tolerateOrSilence(c)
		}
	}
	return m.list
}

func (m *Monitor) userAtMS(c *call, action user.Action) {
	offered := c.state == cc.TerminatingConfirmed || c.state == cc.CallReceived
	ongoing, _ := m.others(c)
	switch {
	case action == user.Hangup:
		m.hangup(c)
	case !offered:
		m.tolerateOrSilence(c)
	case action == user.Answer && ongoing != no && m.next() == nil: // it may first hold or clear the other call
		c.lost = true
	case action == user.Answer:
		if c.state == cc.TerminatingConfirmed {
			m.take(c, sends(cc.Alerting))
		}
		m.expect(c, msConnects, sends(cc.Connect))
	case action == user.Busy:
		m.expect(c, msTurnsDown, sends(cc.Disconnect, cc.UserBusy))
	case action == user.Reject && c.state == cc.TerminatingConfirmed:
		m.expect(c, msTurnsDown, sends(cc.Disconnect, cc.CallRejected))
	case action == user.Reject: // once it rings, the clause names only #17
		m.expect(c, msTurnsDown, sends(cc.Disconnect))
	default:
		m.tolerateOrSilence(c)
	}
}

func (m *Monitor) streamInConnect(c *call, connect *cc.Message) {
	if m.role != profile.RoleMS {
		return
	}
	e, _ := connect.Get(cc.IEStreamID)
	stream, present := connect.StreamID()
	switch deferred := c.hasStream && c.stream == cc.NoBearer; {
	case deferred && !present:
		m.absent(msStreamInConnect, connect, cc.IEStreamID, "one, as CALL CONFIRMED said \"no bearer\"")
	case deferred && stream == cc.NoBearer:
		m.value(msStreamInConnect, e, 0, "no bearer", "a stream")
	case deferred:
		c.stream = stream
	case present:
		m.element(msStreamInConnect, e, strconv.Itoa(int(stream)), "none, as CALL CONFIRMED did not say \"no bearer\"")
	}
}

// establishmentAtMS judges the reaction to a message of call establishment.
func (m *Monitor) establishmentAtMS(c *call) {
	switch t := m.in.Type; {
	case t == cc.Progress:
		if !m.sound(c) {
			return
		}
		if c.timer.rule != nil {
			c.timer, c.stoppedByProgress = timer{}, true
		}
		m.expect(c, m.blame(msProgress), silence)
	case t != cc.ConnectAcknowledge || c.state != cc.ConnectRequest:
		m.wrongState(c)
	case m.sound(c):
		c.enter(cc.Active)
		m.expect(c, m.blame(msAcknowledged), silence)
	}
}
