package rules

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// offerState is how a recorded SETUP stands.
type offerState uint8

const (
	noOffer      offerState = iota // none was seen, or it has been answered
	offerOpen                      // the next message of the called side answers it
	offerCrossed                   // the caller has sent more, which may be what is answered
	offerQueried                   // it got a STATUS, and may be sent again (5.5.3.2.2)
	offerInDoubt                   // another SETUP may be the one that is answered
)

func (p *Playback) offered(c *RecordedCall) {
	c.whole = !c.mixed
	if c.offer == noOffer && p.message.Type == cc.Setup && !p.in.bulky() {
		c.setup, p.in, c.offer = p.in, nil, offerOpen
	}
}

// answered judges a message against the SETUP, if it is sure to be the answer.
func (p *Playback) answered(c *RecordedCall, s Setting) Remark {
	sent, state := p.message, c.offer
	anyTime := p.step == noStep && sent.Type != cc.Status
	switch {
	case state == noOffer || anyTime && sent.TI.Flag:
		return ""
	case !sent.TI.Flag:
		c.offer = max(state, offerCrossed)
		return ""
	case sent.Type == cc.Status:
		c.offer = max(state, offerQueried)
	default:
		c.offer = noOffer
	}
	// A RELEASE COMPLETE without a cause, or with #81, may end a call of which the rest is missing.
	cause, hasCause := sent.Cause()
	refuses := (p.step == stepComplete && hasCause && cause != cc.InvalidTI) || (sent.Type == cc.Status && cause == cc.ConditionalIEError)
	skipsConfirmation := sent.Direction == cc.Uplink && p.step >= stepAlerting && p.step < stepComplete
	switch {
	case state >= offerQueried && p.step == stepConfirmed:
		return remarkUnpaired
	case p.step == stepConfirmed, state == offerOpen && (refuses || (c.whole && !skipsConfirmation)):
		p.judgeAnswer(c, s)
		p.spare, c.setup = append(p.spare, c.setup), nil
	}
	return ""
}

// judgeAnswer does as [Judge], and keeps what is agreed.
func (p *Playback) judgeAnswer(c *RecordedCall, s Setting) {
	m := p.sender
	accesses := []profile.Access{profile.GSM}
	switch {
	case s.Access != "" && (m.profile == nil || m.profile.Has(s.Access)):
		accesses[0] = s.Access
	case m.profile != nil:
		accesses = m.profile.Access
	}
	var best []Violation
	for i, access := range accesses {
		m.Reset()
		m.access, m.userUnknown, m.refusing = access, true, perhaps
		if !s.OnlyCall { // multicall may have been announced on another
			m.call(cc.TI{Value: p.message.TI.Value}).lost, m.networkMulticall = true, perhaps
		}
		// This is Received, for messages that have been read.
		m.in, m.sent, m.list, m.message = c.setup.received, append(m.sent[:0], *p.message), slices.Clone(p.in.static.list), 0
		m.screen()
		violations := m.list
		if i == 0 || (Conforms(violations) && (!Conforms(best) || len(violations) < len(best))) {
			best, c.known = violations, *m.call(p.message.TI)
		}
		if len(best) == 0 {
			break
		}
	}
	// A network may proceed first, and find out later that it lacks the service.
	if at := slices.IndexFunc(best, func(v Violation) bool { return v.Requirement == networkMismatch }); at >= 0 && p.step == stepConfirmed {
		c.onHold = append(c.onHold, best[at])
		best = slices.Delete(best, at, at+1)
	}
	m.list, m.message = best, 0
}

// modification is a MODIFY that awaits its answer.
type modification struct {
	mode    bearer.Capability
	reverse bool
}

// established judges a message against what earlier ones have agreed.
func (p *Playback) established(c *RecordedCall) {
	m, sent := p.sender, p.message
	own, peer := &c.sides[sent.Direction], &c.sides[sent.Direction.Reverse()]
	if (p.step == stepAlerting || p.step == stepConnect) && own.reached < p.step {
		for _, v := range c.onHold {
			v.Message = NoMessage
			m.list = append(m.list, v)
		}
		c.onHold = nil
	}
	switch sent.Type {
	case cc.CallConfirmed:
		c.known.stream, c.known.hasStream = sent.StreamID()
	case cc.Connect:
		if own.took(stepConfirmed) && !own.took(stepConnect) && !c.mixed {
			m.streamInConnect(&c.known, sent)
		}
	case cc.Modify:
		e, _ := sent.Get(cc.IEBearer1)
		wanted, readable := newBC(e, sent.Direction.BearerVariant())
		if own.modify != nil || !readable || !Conforms(m.list) || sent.Has(cc.IEServiceUpgrade) {
			c.known.modes = cc.Bearers{}
		}
		own.modify = &modification{mode: wanted.Capability, reverse: sent.Has(cc.IEReverseDirection)}
	case cc.ModifyComplete:
		p.modified(&c.known, peer.modify)
		peer.modify = nil
	case cc.ModifyReject:
		peer.modify = nil
	default:
	}
}

// modified judges a MODIFY COMPLETE against its MODIFY and the modes of the call.
func (p *Playback) modified(c *call, asked *modification) {
	m, sent := p.sender, p.message
	if asked == nil || c.modes.Count == 0 {
		c.modes = cc.Bearers{} // the MODIFY that is missing may have changed them
		return
	}
	switch mode := slices.IndexFunc(c.modes.All(), func(agreed bearer.Capability) bool { return agreed.Service() == asked.mode.Service() }); {
	case mode < 0:
		m.header(ruleModifyNotAgreed.of(m.role), sent, summary(sent), sends(cc.ModifyReject, cc.BearerNotAuthorized).String())
	case sameMode(c.modes.BC[mode], asked.mode):
		m.namesMode(c, ruleModifyAgreed.of(m.role), sent, asked.mode)
		if asked.reverse && !sent.Has(cc.IEReverseDirection) {
			m.absent(ruleModifyReverse.of(m.role), sent, cc.IEReverseDirection, "the element")
		}
	}
}
