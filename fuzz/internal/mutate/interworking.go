package mutate

import (
	"slices"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// interworking changes a conversation of one operation and, with a VMSC, the
// messages of the MS.
func (m *Mutator) interworking(c Conversation) Conversation {
	if len(c) > 1 && len(c) < 6 && c[1].Op == adapters.OpVMSC && m.oneIn(4) {
		answer := cc.New(cc.Uplink, pick(m, []cc.Type{cc.CallConfirmed, cc.CallConfirmed, cc.Connect}), m.callAt(c))
		if answer.Type == cc.CallConfirmed {
			answer = answer.With(cc.IEBearer1.Of(m.example(cc.IEBearer1, cc.Uplink)...))
		}
		return append(c, adapters.L3(encode(answer)))
	}
	return m.changeRequest(c)
}

func (m *Mutator) interworkingRequest(r adapters.Request) adapters.Request {
	stores := r.Op == adapters.OpHLR || r.Op == adapters.OpVMSC
	switch draw := m.Rand.IntN(16); {
	case draw == 0 && stores:
		r.Services = new(m.someServices())
	case draw == 1 && r.Op == adapters.OpHLR && m.Profile.Interworking.Phase1VLR:
		r.Phase1VLR = !r.Phase1VLR
	case draw < 6 && stores:
		r.Stored = m.compatibility(r.Stored, cc.Downlink, r.Op == adapters.OpVMSC && m.oneIn(2))
	case r.Op == adapters.OpToISDN:
		r.Incoming = m.compatibility(r.Incoming, cc.Uplink, false)
	default:
		r.Incoming = m.compatibility(r.Incoming, cc.Downlink, true)
	}
	return r
}

func (m *Mutator) someServices() profile.Services {
	return m.Profile.Services & profile.Services(m.Rand.Uint32())
}

// compatibility changes the contents of one element. The protocol has the IEI and
// the length right.
func (m *Mutator) compatibility(old *adapters.Compatibility, d cc.Direction, fromISDN bool) *adapters.Compatibility {
	var c adapters.Compatibility
	if old != nil {
		c = *old
	}
	switch draw := m.Rand.IntN(8); {
	case draw < 2:
		c.LLC = adapters.Element(isdn.IEILowLayer, m.isdnBearer(c.LLC.Contents()))
	case draw < 3 && c.HLC == nil:
		c.HLC = adapters.Element(isdn.IEIHighLayer, m.example(cc.IEHLC1, d))
	case draw < 3 && m.oneIn(3):
		c.HLC = nil
	case draw < 3:
		c.HLC = adapters.Element(isdn.IEIHighLayer, m.contents(cc.IEHLC1.Of(c.HLC.Contents()...), d))
	case fromISDN:
		c.ISDN = adapters.Element(isdn.IEIBearer, m.isdnBearer(c.ISDN.Contents()))
	case len(c.GSM) == 0 || (len(c.GSM) == 1 && m.oneIn(16)):
		c.GSM = append(slices.Clip(c.GSM), cc.IEBearer1.Of(m.example(cc.IEBearer1, d)...).Append(nil))
		if len(c.GSM) == 2 {
			c.Repeat = pick(m, repeats)
		}
	default:
		c.GSM = slices.Clone(c.GSM)
		bc := &c.GSM[m.Rand.IntN(len(c.GSM))]
		*bc = cc.IEBearer1.Of(m.contents(cc.IEBearer1.Of(bc.Contents()...), d)...).Append(nil)
	}
	return &c
}

var isdnFields = slices.Collect(isdn.Fields())

// isdnBearer changes the contents of an ISDN BC or an LLC. Nil is no element.
func (m *Mutator) isdnBearer(contents []byte) []byte {
	c, err := isdn.Parse(contents)
	switch draw := m.Rand.IntN(16); {
	case draw == 0:
		return nil
	case draw == 1 || len(contents) == 0:
		donor := m.Donor()
		if in := donor[min(1, len(donor)-1)].Incoming; in != nil && m.oneIn(2) {
			return pick(m, []adapters.Hex{in.ISDN, in.LLC}).Contents()
		}
		return isdn.Circuit(isdn.ITC(m.defined(isdn.FieldITC.Spec()))).Bytes()
	case draw < 10 && err == nil:
		f := pick(m, isdnFields)
		return c.With(f, m.defined(f.Spec())).Bytes()
	case draw < 12:
		m.readings = c.AppendReadings(m.readings[:0])
		return m.setReading(contents, m.undefined)
	case draw < 14:
		return m.extend(contents)
	}
	return m.resize(contents)
}
