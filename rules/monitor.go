package rules

import (
	"slices"
	"time"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/reference/user"
)

// Reaction is all that a stack did because of one stimulus.
type Reaction struct {
	Messages    [][]byte
	Indications []user.Indication // what a network told the remote party
}

// A Monitor judges a conversation with an MS or a network, one stimulus at a
// time. It follows the state of each call, and knows the reactions that are
// permitted there. Every message that the stack sends is also checked by the
// static rules.
//
// Where the specification leaves the outcome open, or after a breach, the state
// of a call is no longer known. The Monitor then applies only the static rules to
// that call, until a RELEASE COMPLETE ends it.
type Monitor struct {
	findings
	role    profile.Role
	profile *profile.Profile // nil in a Judge that is given none
	situation

	in       received     // the stimulus, if it is a message
	reaction Reaction     // the reaction being judged
	sent     []cc.Message // its messages, decoded
	mine     []int        // those of them that concern the call being judged
	expiring timer        // the timer whose expiry is being judged
	garbled  bool         // one of them has no header
}

// situation is what a reset forgets.
type situation struct {
	now     time.Duration
	access  profile.Access
	calls   [2 * cc.ExtendedTI]call
	excused []*Requirement

	channel          certainty // the MS has a traffic channel
	refusing         certainty // its user refuses the next call
	networkMulticall certainty // as announced to the MS
	userUnknown      bool      // its user may be busy for reasons that we do not see

	subscription profile.Services
	mmDown       bool
	paged        []cc.Message // calls that wait for the MM connection
	pagedAt      time.Duration
}

// changedSince is the pagedAt of a call that was checked under other conditions.
const changedSince = -1

type certainty uint8

const (
	no certainty = iota
	perhaps
	yes
)

func sure(fact bool) certainty {
	if fact {
		return yes
	}
	return no
}

// call is what is known of one transaction.
type call struct {
	ti                cc.TI // as the stack sends it
	lost              bool  // the state is not known
	state             cc.State
	before            cc.State     // the last transition
	last              *Requirement // the one that governed the last stimulus
	timer             timer
	stoppedByProgress bool
	cause             cc.Cause // with which the stack began clearing

	offer     cc.Bearers
	modes     cc.Bearers // agreed at setup; none if they are not known
	mode      int        // the one in use
	requested bearer.Capability
	llc, hlc  certainty // the SETUP had one
	stream    cc.StreamID
	hasStream bool
}

func (c *call) enter(s cc.State) {
	c.before, c.state, c.timer, c.stoppedByProgress = c.state, s, timer{}, false
	if s == cc.Null {
		*c = call{ti: c.ti, last: c.last}
	}
}

func (c *call) live() bool { return c.lost || c.state != cc.Null }

func (c *call) clearing() bool {
	return c.state == cc.DisconnectRequest || c.state == cc.DisconnectIndication || c.state == cc.ReleaseRequest
}

// NewMonitor returns a Monitor for a stack in the role of MS or network that has
// just been reset.
func NewMonitor(role profile.Role, p *profile.Profile) *Monitor {
	m := &Monitor{role: role, profile: p}
	m.Reset()
	return m
}

// Reset notes that the stack has forgotten its calls and its settings.
func (m *Monitor) Reset() {
	m.situation = situation{channel: perhaps}
	for i := range m.calls {
		m.calls[i].ti = cc.TI{Value: uint8(i / 2), Flag: i%2 == 1}
	}
	if p := m.profile; p != nil {
		m.options, m.access, m.subscription = p.Options, p.Access[0], p.Services
	}
}

// State returns the state of the call on which the stack sends with ti, and
// whether it is known.
func (m *Monitor) State(ti cc.TI) (cc.State, bool) {
	c := m.call(ti)
	return c.state, !c.lost
}

// AccessChanged notes the radio access on which calls are now made.
func (m *Monitor) AccessChanged(a profile.Access) {
	m.access, m.pagedAt = a, changedSince
	m.loseLiveCalls()
}

// Received judges the reaction to a message from the peer.
func (m *Monitor) Received(octets []byte, r Reaction) []Violation {
	const callControl = 3
	if len(octets) > 0 && octets[0]&0x0f != callControl { // the affair of another protocol
		m.loseLiveCalls()
		m.pagedAt = changedSince
		return nil
	}
	m.in.read(octets, m.direction().Reverse(), m.options)
	m.excuseEchoes()
	m.begin(r)
	if m.in.hasHeader {
		m.mayBePaged(m.call(m.in.TI.Reply()))
	}
	m.screen()
	return m.list
}

// UserActed judges the reaction to an action of the user, at a network the remote
// one, on the call on which the stack sends with ti.
func (m *Monitor) UserActed(action user.Action, ti cc.TI, r Reaction) []Violation {
	m.begin(r)
	c := m.call(ti)
	m.mayBePaged(c)
	switch {
	case action == user.RefuseNext:
		m.refusing = yes
		m.unprompted()
	case !m.focus(c):
	case m.role == profile.RoleMS:
		m.userAtMS(c, action)
	default:
		m.userAtNetwork(c, action)
	}
	return m.list
}

// mayBePaged gives up on a free transaction that a call waiting for its MM
// connection may already have: when a network allocates it is left open.
func (m *Monitor) mayBePaged(c *call) {
	if len(m.paged) > 0 && !c.ti.Flag && c.state == cc.Null {
		c.lost, m.pagedAt = true, changedSince
	}
}

// excuseEchoes notes the doubtful points of the BCs in m.in. The stack cannot always
// negotiate them away, so it is not blamed for repeating them.
func (m *Monitor) excuseEchoes() {
	for _, v := range m.in.static.list {
		if r := v.Requirement; (r == bcModemRate || r == bcSyncFormat) && !slices.Contains(m.excused, r) {
			m.excused = append(m.excused, r)
		}
	}
}

// direction is that in which the stack sends.
func (m *Monitor) direction() cc.Direction {
	if m.role == profile.RoleMS {
		return cc.Uplink
	}
	return cc.Downlink
}

func (m *Monitor) call(ti cc.TI) *call {
	if ti.Value >= cc.ExtendedTI {
		return &call{ti: ti}
	}
	i := 2 * ti.Value
	if ti.Flag {
		i++
	}
	return &m.calls[i]
}

func (m *Monitor) loseLiveCalls() {
	for i := range m.calls {
		m.calls[i].lost = m.calls[i].live()
	}
}

// others tells whether there is a call other than c, and whether one is active.
func (m *Monitor) others(c *call) (ongoing, active certainty) {
	for i := range m.calls {
		switch other := &m.calls[i]; {
		case other == c || !other.live():
		case other.lost || other.clearing():
			ongoing, active = max(ongoing, perhaps), max(active, perhaps)
		case other.state == cc.Active:
			ongoing, active = yes, yes
		default:
			ongoing, active = yes, max(active, perhaps)
		}
	}
	return ongoing, active
}

// begin decodes a reaction and applies the static rules to it.
func (m *Monitor) begin(r Reaction) {
	m.list, m.reaction, m.garbled = nil, r, false
	m.sent = m.sent[:cap(m.sent)]
	for len(m.sent) < len(r.Messages) {
		m.sent = append(m.sent, cc.Message{})
	}
	m.sent = m.sent[:len(r.Messages)]
	for i, octets := range r.Messages {
		m.message = i
		if !m.decode(&m.sent[i], octets, m.direction()) {
			m.garbled = true
		}
	}
	if m.garbled {
		m.loseLiveCalls()
	}
	m.list = slices.DeleteFunc(m.list, func(v Violation) bool { return slices.Contains(m.excused, v.Requirement) })
}
