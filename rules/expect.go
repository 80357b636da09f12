package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/user"
)

var ruleTransaction = bothShall("transaction.same", ts24008, "10.3.2", "10.3.2",
	"A reaction goes on the transaction that it concerns, with the flag of the side that sends it.")

// An option is one permitted reaction: a message, or silence.
type option struct {
	silent bool
	t      cc.Type
	causes []cc.Cause // one of these; any or none if empty
}

var silence = option{silent: true}

func sends(t cc.Type, causes ...cc.Cause) option { return option{t: t, causes: causes} }

func (o option) matches(m *cc.Message) bool {
	if o.silent || m.Type != o.t {
		return false
	}
	cause, readable := m.Cause()
	// A Cause that cannot be read has broken a static rule, and is not blamed twice.
	return len(o.causes) == 0 || (readable && slices.Contains(o.causes, cause)) || (!readable && holds(m, cc.IECause))
}

func (o option) String() string {
	switch {
	case o.silent:
		return "no message"
	case len(o.causes) == 0:
		return o.t.String()
	}
	return o.t.String() + " " + causeNames(o.causes)
}

func causeNames(causes []cc.Cause) string {
	if len(causes) == 1 {
		return causes[0].String()
	}
	numbers := make([]string, len(causes))
	for i, cause := range causes {
		numbers[i] = fmt.Sprintf("#%d", cause)
	}
	return strings.Join(numbers, "/")
}

func summary(m *cc.Message) string {
	if cause, ok := m.Cause(); ok {
		return sends(m.Type, cause).String()
	}
	return m.Type.String()
}

// focus picks out the messages on call c, and reports whether they can be judged.
func (m *Monitor) focus(c *call) bool {
	for i := range m.sent {
		if !m.garbled && m.sent[i].TI != c.ti && !m.aside(i, c.ti.String()) {
			c.lost = true
		}
	}
	return m.collect(c)
}

// aside handles message i, which is on a transaction that nothing has prompted.
// That is allowed on another call that exists: answering one may hold or clear it.
func (m *Monitor) aside(i int, expected string) bool {
	if other := m.call(m.sent[i].TI); other.live() {
		other.lost = true
		return true
	}
	m.message = i
	m.add(Violation{Requirement: ruleTransaction.of(m.role), Place: "Transaction identifier", Seen: m.sent[i].TI.String(), Expected: expected})
	return false
}

// unprompted judges a reaction to a stimulus that concerns no call.
func (m *Monitor) unprompted() {
	for i := range m.sent {
		if !m.garbled {
			m.aside(i, "no message, as there is no such call")
		}
	}
}

// collect is focus without the check on other transactions.
func (m *Monitor) collect(c *call) bool {
	m.mine = m.mine[:0]
	c.lost = c.lost || m.garbled
	for i := range m.sent {
		switch sent := &m.sent[i]; {
		case sent.TI != c.ti:
		case sent.Type == cc.Facility, sent.Type == cc.Notify, sent.Type == cc.Progress && sent.Direction == cc.Downlink:
			// These may come at any time, and change no state of the sender.
		case (sent.Type == cc.StatusEnquiry || sent.Type.Opaque()) && (c.state != cc.Null || len(m.mine) > 0):
			c.lost = true // a procedure that we do not follow has begun
		default:
			m.mine = append(m.mine, i)
		}
	}
	if !c.lost {
		return true
	}
	if next := m.next(); next != nil && m.sent[m.mine[len(m.mine)-1]].Type == cc.ReleaseComplete {
		c.enter(cc.Null)
		c.last = nil
	}
	return false
}

// next returns the first message on the call that is not yet judged, or nil.
func (m *Monitor) next() *cc.Message {
	if len(m.mine) == 0 {
		return nil
	}
	m.message = m.mine[0]
	return &m.sent[m.message]
}

// take consumes the next message if one of the options permits it, and moves the
// call to the state that sending it leads to.
func (m *Monitor) take(c *call, options ...option) *cc.Message {
	next := m.next()
	if next == nil || !slices.ContainsFunc(options, func(o option) bool { return o.matches(next) }) {
		return nil
	}
	m.mine = m.mine[1:]
	m.follow(c, next)
	return next
}

// expect requires the rest of the reaction to be one of the options. It returns
// the message that was sent, if one was and it was right.
func (m *Monitor) expect(c *call, r *Requirement, options ...option) *cc.Message {
	taken := m.expectFirst(c, r, options...)
	if !c.lost && m.next() != nil {
		m.unexpected(c, r, option{silent: true})
		return nil
	}
	return taken
}

// expectFirst is expect for a reaction that may go on.
func (m *Monitor) expectFirst(c *call, r *Requirement, options ...option) *cc.Message {
	taken := m.take(c, options...)
	if taken == nil && (m.next() != nil || !slices.ContainsFunc(options, func(o option) bool { return o.silent })) {
		m.unexpected(c, r, options...)
	}
	c.last = r
	return taken
}

// unexpected reports the next message, or the lack of one.
func (m *Monitor) unexpected(c *call, r *Requirement, options ...option) {
	c.lost = true
	expected := oneOf(describe(options))
	next := m.next()
	if next == nil {
		m.message = NoMessage
		m.add(Violation{Requirement: r, Seen: "no message", Expected: expected})
		return
	}
	for _, o := range options {
		if o.silent || o.t != next.Type {
			continue
		}
		if e, ok := next.Get(cc.IECause); ok {
			info, _ := cc.ParseCause(e.Value) // matches has passed an unreadable one
			m.value(r, e, len(e.Value)-len(info.Diagnostics)-1, info.Cause.String(), causeNames(o.causes))
		} else {
			m.absent(r, next, cc.IECause, causeNames(o.causes))
		}
		return
	}
	m.header(r, next, summary(next), expected)
}

// tolerate accepts any reaction, where the specification leaves it open.
func (m *Monitor) tolerate(c *call) {
	if len(m.mine) != 1 || m.take(c, sends(cc.Status), sends(cc.ReleaseComplete)) == nil {
		c.lost = true
	}
	c.last = nil
}

// indicated requires the network to have told the remote party of an event.
func (m *Monitor) indicated(r *Requirement, want user.Indication) {
	if !m.profile.Network.ReportsIndications || slices.ContainsFunc(m.reaction.Indications, func(got user.Indication) bool {
		return got.Event == want.Event && (want.Cause == 0 || got.Cause == want.Cause)
	}) {
		return
	}
	seen := "nothing"
	if len(m.reaction.Indications) > 0 {
		seen = indicationName(m.reaction.Indications[0])
	}
	m.message = NoMessage
	m.add(Violation{Requirement: r, Place: "Indication to the remote party", Seen: seen, Expected: indicationName(want)})
}

func indicationName(i user.Indication) string {
	if i.Cause == 0 {
		return fmt.Sprintf("%.40q", i.Event)
	}
	return fmt.Sprintf("%.40q with %s", i.Event, i.Cause)
}
