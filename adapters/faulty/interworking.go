package faulty

import (
	"slices"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/rules"
)

// This file is the notation in which the faults of an interworking function are written.

// interworkingFault takes the name and the requirement without their common start.
func interworkingFault(name string, breaks rules.ID, text string, wrap wrapper) *Fault {
	return fault("interworking-"+name, "interworking."+breaks, text, wrap)
}

// passage is one call on its way through a faulty part. Changes to it are passed on.
type passage struct {
	request          *adapters.Request
	incoming, stored *adapters.Compatibility
	reply            adapters.Reply
}

// The operations in which each part is at work.
var (
	inTable6A = []adapters.Op{adapters.OpToISDN}
	inTable6B = []adapters.Op{adapters.OpToGSM, adapters.OpHLR, adapters.OpVMSC}
	inHLR     = []adapters.Op{adapters.OpHLR}
	inVMSC    = []adapters.Op{adapters.OpVMSC}
)

// passing makes a wrapper for some operations. Either function may be nil; the
// second sees the request as it was sent.
func passing(ops []adapters.Op, before, after func(*passage)) wrapper {
	open := func(request adapters.Request) *passage {
		p := &passage{request: &request, incoming: new(adapters.Compatibility), stored: new(adapters.Compatibility)}
		if request.Incoming != nil {
			*p.incoming = *request.Incoming
		}
		if request.Stored != nil {
			*p.stored = *request.Stored
		}
		request.Incoming, request.Stored = p.incoming, p.stored
		return p
	}
	return around(func(request adapters.Request, inner adapters.Stack) (reply adapters.Reply, err error) {
		if !slices.Contains(ops, request.Op) {
			return inner.Do(request)
		}
		told, sent := open(request), open(request)
		if before != nil {
			before(told)
		}
		if sent.reply, err = inner.Do(*told.request); after != nil && err == nil && !sent.reply.Unsupported {
			after(sent)
		}
		return sent.reply, err
	})
}

// misinformed changes what a part is told.
func misinformed(ops []adapters.Op, change func(*passage)) wrapper { return passing(ops, change, nil) }

// passingOn changes the elements that a mapping function or an HLR passes on.
func passingOn(ops []adapters.Op, change func(p *passage, out *adapters.Compatibility)) wrapper {
	return passing(ops, nil, func(p *passage) {
		if p.reply.Outgoing != nil {
			change(p, p.reply.Outgoing)
		}
	})
}

// presenting changes the SETUP that a VMSC sends.
func presenting(change func(cc.Message) cc.Message) wrapper {
	return passing(inVMSC, nil, func(p *passage) { p.changeSetup(change) })
}

func (p *passage) changeSetup(change func(cc.Message) cc.Message) {
	for i, octets := range p.reply.L3 {
		if m, err := cc.Parse(octets, cc.Downlink); err == nil {
			p.reply.L3[i] = change(m).Bytes()
		}
	}
}

// turningDown makes a part reject the calls that fit.
func turningDown(ops []adapters.Op, fits func(*passage) bool) wrapper {
	return passing(ops, nil, func(p *passage) {
		if fits(p) {
			p.reply = adapters.Reply{Cause: cc.BearerNotImplemented}
		}
	})
}

// isdnBC returns the ISDN BC of the call, or the zero value.
func (p *passage) isdnBC() isdn.Capability {
	c, _ := isdn.Parse(p.incoming.ISDN.Contents())
	return c
}

func changeISDN(element *adapters.Hex, change func(*isdn.Capability)) {
	if c, err := isdn.Parse(element.Contents()); err == nil {
		change(&c)
		*element = adapters.Element((*element)[0], c.Bytes())
	}
}

func changeGSM(info *adapters.Compatibility, change func(*bearer.Capability)) {
	info.GSM = slices.Clone(info.GSM)
	for i, element := range info.GSM {
		if c, err := bearer.Parse(element.Contents()); err == nil {
			change(&c)
			info.GSM[i] = adapters.Element(element[0], c.Bytes())
		}
	}
}

// readingISDN changes the ISDN BC that table 6B is given.
func readingISDN(change func(*isdn.Capability)) wrapper {
	return misinformed(inTable6B, func(p *passage) { changeISDN(&p.incoming.ISDN, change) })
}

// writingGSM changes the data BCs that table 6B gives.
func writingGSM(change func(*bearer.Capability)) wrapper {
	data := func(c *bearer.Capability) {
		if c.Has(bearer.Octet6c) {
			change(c)
		}
	}
	return passing(inTable6B, nil, func(p *passage) {
		if p.reply.Outgoing != nil {
			changeGSM(p.reply.Outgoing, data)
		}
		p.changeSetup(func(m cc.Message) cc.Message {
			b := m.Bearers()
			data(&b.BC[0])
			data(&b.BC[1])
			return m.WithBearers(b)
		})
	})
}

// readingGSM changes the BCs that table 6A is given.
func readingGSM(change func(*bearer.Capability)) wrapper {
	return misinformed(inTable6A, func(p *passage) { changeGSM(p.incoming, change) })
}

// writingISDN changes the ISDN BC that table 6A gives.
func writingISDN(change func(*isdn.Capability)) wrapper {
	return passingOn(inTable6A, func(_ *passage, out *adapters.Compatibility) { changeISDN(&out.ISDN, change) })
}

// replacing puts one value in the place of another.
func replacing[T comparable](value *T, old, replacement T) {
	if *value == old {
		*value = replacement
	}
}
