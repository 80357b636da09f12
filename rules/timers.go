package rules

import (
	"fmt"
	"time"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/reference/user"
)

var (
	ruleT305 = bothShall("timer.t305", ts24008, "5.4.3.5", "5.4.4.1.1.2, 5.4.4.1.2.3",
		"30 s after an unanswered DISCONNECT comes a RELEASE with the same cause.")
	ruleT308 = bothShall("timer.t308", ts24008, "5.4.4.1.3.1", "5.4.3.5",
		"An unanswered RELEASE is sent once more when T308 expires, and the call ends when it expires again.")
	ruleT313 = bothShall("timer.t313", ts24008, "5.2.2.6", "5.2.1.6",
		"When T313 expires with a CONNECT unacknowledged, clearing starts.")
	networkT303 = shall("network.timer.t303", ts24008, "5.2.2.3.3 i",
		"When T303 expires with a SETUP unanswered, the MS is cleared with #102 and the caller with #18.")
	networkT310 = shall("network.timer.t310", ts24008, "5.2.2.3.3 ii",
		"When T310 expires after CALL CONFIRMED, the MS is cleared with #102 and the caller with #18.")
	networkT301 = shall("network.timer.t301", ts24008, "5.2.2.3.3 iii",
		"When T301 expires after ALERTING, the MS is cleared with #102 or #31 and the caller with #19.")
	networkT323 = shall("network.timer.t323", ts24008, "5.3.4.3.4.3",
		"30 s after an unanswered MODIFY, clearing starts with #102.")
	ruleTimersStopped = bothShall("timer.stopped", ts24008, "table 11.3", "table 11.4",
		"A timer that has been stopped does not expire: an active or an ended call is silent.")
	msProgressStops = should("ms.timer.progress-stops", ts24008, "5.5.6",
		"A PROGRESS during setup or clearing stops the timers of the call; table 11.3 says so of T310 alone.")
)

// standardTimer is T305, T306 and T323, and every timer of the MS (tables 11.3, 11.4).
const standardTimer = 30 * time.Second

// A timer may expire up to a tenth early or late.
const timerTolerance = 10

// timer is the one timer that runs on a call.
type timer struct {
	rule             *Requirement // nil if none runs
	earliest, latest time.Duration
	final            bool // the second run of T308
}

// start runs a timer from now, or from when the last one expired.
func (m *Monitor) start(c *call, r *Requirement, d time.Duration) {
	from, to := m.now, m.now
	if m.expiring.rule != nil {
		from, to = m.expiring.earliest, m.expiring.latest
	}
	c.timer = timer{rule: r, earliest: from + d - d/timerTolerance, latest: to + d + d/timerTolerance}
}

// follow moves a call to the state that sending a message leads to.
func (m *Monitor) follow(c *call, sent *cc.Message) {
	atMS := m.role == profile.RoleMS
	operator := profile.Network{T308: standardTimer, T313: standardTimer}
	if !atMS && m.profile != nil {
		operator = m.profile.Network
	}
	either := func(ms, network cc.State) {
		if atMS {
			network = ms
		}
		c.enter(network)
	}
	switch sent.Type {
	case cc.Setup:
		c.enter(cc.CallPresent)
		m.start(c, networkT303, operator.T303)
	case cc.CallConfirmed, cc.CallProceeding:
		either(cc.TerminatingConfirmed, cc.OriginatingProceeding)
	case cc.Alerting:
		either(cc.CallReceived, cc.CallDelivered)
	case cc.Connect:
		either(cc.ConnectRequest, cc.ConnectIndication)
		m.start(c, ruleT313.of(m.role), operator.T313)
		m.streamInConnect(c, sent)
	case cc.ConnectAcknowledge:
		c.enter(cc.Active)
	case cc.Modify:
		c.enter(cc.TerminatingModify)
		m.start(c, networkT323, standardTimer)
	case cc.Disconnect:
		either(cc.DisconnectRequest, cc.DisconnectIndication)
		c.cause, _ = sent.Cause()
		m.start(c, ruleT305.of(m.role), standardTimer)
	case cc.Release:
		again := c.state == cc.ReleaseRequest
		c.enter(cc.ReleaseRequest)
		c.cause, _ = sent.Cause()
		m.start(c, ruleT308.of(m.role), operator.T308)
		c.timer.final = again
	case cc.ReleaseComplete:
		c.enter(cc.Null)
	case cc.Status:
		m.reportsState(c, sent)
	default:
	}
}

// TimePassed judges what the stack sent while it was left alone for d.
func (m *Monitor) TimePassed(d time.Duration, r Reaction) []Violation {
	m.begin(r)
	since := m.now
	m.now += d
	for i := range m.sent {
		if c := m.call(m.sent[i].TI); !m.garbled && m.sent[i].TI.Value == cc.ExtendedTI && m.collect(c) {
			m.unexpected(c, ruleTimersStopped.of(m.role), silence)
		}
	}
	for i := range m.calls {
		if c := &m.calls[i]; m.collect(c) {
			for m.expire(c, since) { // each turn is one expiry
			}
		}
	}
	m.expiring = timer{}
	return m.list
}

// ClockDrifted notes that a stack on a real clock has had d more time than
// [Monitor.TimePassed] was told of. Its timers may expire that much earlier.
func (m *Monitor) ClockDrifted(d time.Duration) {
	for i := range m.calls {
		if c := &m.calls[i]; c.timer.rule != nil {
			c.timer.earliest -= d
			c.lost = c.lost || c.timer.earliest <= m.now
		}
	}
}

// expire judges the next expiry on a call, and reports whether another may follow.
func (m *Monitor) expire(c *call, since time.Duration) bool {
	t, next := c.timer, m.next()
	switch {
	case t.rule == nil:
		m.untimed(c)
	case m.now < t.earliest && next != nil:
		m.header(t.rule, next, fmt.Sprintf("%s, at least %s early", summary(next), t.earliest-m.now), "no message yet")
		c.lost = true
	case m.now < t.earliest:
	case t.final:
		if m.expect(c, t.rule, silence); m.now < t.latest {
			c.lost = true
		} else if !c.lost {
			c.enter(cc.Null)
		}
	case next != nil || m.now >= t.latest:
		m.expiring = timer{rule: t.rule, earliest: max(t.earliest, since), latest: min(t.latest, m.now)}
		options, remote := m.onExpiry(c)
		if m.expectFirst(c, t.rule, options...) != nil && remote != 0 {
			m.indicated(t.rule, user.Indication{Event: user.Released, Cause: remote})
		}
		return !c.lost
	}
	return false
}

// onExpiry returns what the running timer must bring, and the cause for the remote party.
func (m *Monitor) onExpiry(c *call) ([]option, cc.Cause) {
	switch c.timer.rule {
	case networkT303, networkT310:
		return m.clears(cc.TimerExpiry), cc.NoUserResponding
	case networkT301:
		return m.clears(cc.TimerExpiry, cc.NormalUnspecified), cc.NoAnswer
	case networkT323:
		return m.clears(cc.TimerExpiry), 0
	case ruleT313.of(m.role):
		return m.clears(), 0
	}
	if c.cause == 0 {
		return []option{sends(cc.Release)}, 0
	}
	return []option{sends(cc.Release, c.cause)}, 0
}

// untimed judges a call on which no timer runs.
func (m *Monitor) untimed(c *call) {
	switch {
	case m.next() == nil:
		c.lost = c.stoppedByProgress && c.state == cc.ReleaseRequest // T308 may have run on, and ends in silence
	case c.stoppedByProgress:
		m.unexpected(c, msProgressStops, silence)
	case c.state == cc.Null || c.state == cc.Active:
		m.unexpected(c, ruleTimersStopped.of(m.role), silence)
	default: // a side may ring, answer or give up of its own accord
		c.lost = true
	}
}
