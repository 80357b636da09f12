package targets

import (
	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/internal/draw"
	"github.com/ccspec/ccspec/internal/sample"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/interworking"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// FuzzInterworking holds the reference tables 6A and 6B, HLR and VMSC to the rules,
// for any profile, any of their choices and any call.
func FuzzInterworking(data []byte) int {
	return converse(draw.Replay(data), profile.RoleInterworking).check()
}

func interworkingChoices(s *draw.Source) interworking.Choices {
	return interworking.Choices{
		PreferTransparent: s.Bool(), DecideConnection: s.Bool(), OfferOptions: s.Bool(), SlowFallback: s.Bool(),
		FixedRateAt9600: s.Bool(), PreferTS61: s.Bool(), FaxFirst: s.Bool(), ForwardISDN: s.Bool(),
		AlternativeV32: s.Bool(), NoAudioRate: s.Bool(), RaiseIfCompressed: s.Bool(),
	}
}

func (t *tester) interwork() {
	switch t.Below(3) {
	case 0:
		t.do(adapters.Request{Op: adapters.OpToGSM, Incoming: t.fromISDN()})
	case 1:
		t.do(adapters.Request{Op: adapters.OpToISDN, Incoming: t.withBearers(t.layers(), cc.Uplink)})
	default:
		t.route()
	}
}

// route takes a call through the HLR and the VMSC, to the answer of the MS.
func (t *tester) route() {
	request := adapters.Request{Op: adapters.OpHLR, Incoming: t.fromISDN(), Phase1VLR: t.OneIn(4) && t.session.Profile.Interworking.Phase1VLR}
	t.Maybe(2, func() { request.Stored = t.withBearers(&adapters.Compatibility{}, cc.Downlink) })
	t.Maybe(4, func() { request.Services = t.subscription() })
	routed := t.do(request)
	if routed.Outgoing == nil {
		return
	}
	request.Op, request.Stored, request.Phase1VLR = adapters.OpVMSC, routed.Outgoing, false
	t.Maybe(4, func() { request.Incoming = t.fromISDN() }) // the IAM need not say the same
	if offered := t.do(request); len(offered.L3) > 0 {
		setup := t.setups[t.ti]
		t.offer(sample.Answer(t.Source, &setup, t.access))
	}
}

func (t *tester) layers() *adapters.Compatibility {
	c := new(adapters.Compatibility)
	t.Maybe(3, func() { c.LLC = t.element(isdn.IEILowLayer, sample.LLC(t.Source).Bytes()) })
	t.Maybe(3, func() { c.HLC = t.element(isdn.IEIHighLayer, sample.HLC(t.Source).Bytes()) })
	return c
}

func (t *tester) fromISDN() *adapters.Compatibility {
	c := t.layers()
	if !t.OneIn(8) {
		t.Part(func() { c.ISDN = t.element(isdn.IEIBearer, sample.ISDNBC(t.Source).Bytes()) })
	}
	return c
}

func (t *tester) withBearers(c *adapters.Compatibility, d cc.Direction) *adapters.Compatibility {
	c = c.WithBearers(sample.Setup(t.Source, t.scope(d)).Bearers())
	for i, bc := range c.GSM {
		c.GSM[i] = t.element(bc[0], bc.Contents())
	}
	return c
}

// element frames contents, which now and then have been damaged.
func (t *tester) element(iei byte, contents []byte) adapters.Hex {
	t.Maybe(8, func() {
		switch at := t.Below(len(contents)); t.Below(3) {
		case 0:
			contents[at] ^= 1 << t.Below(8)
		case 1:
			contents[at] = byte(t.Below(256))
		default:
			contents = append(contents[:at], t.Octets(0, 16)...)
		}
	})
	return adapters.Element(iei, contents)
}
