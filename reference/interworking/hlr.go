package interworking

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// Phase is the phase of GSM that a VLR implements.
type Phase uint8

// The phases.
const (
	Phase1 Phase = 1
	Phase2 Phase = 2
)

// Route is the HLR. From the compatibility information of "send routing
// information" it makes that of "provide roaming number".
func (f *Function) Route(call Information, s Subscriber, vlr Phase) (Information, error) {
	m, err := f.toGSM(&call, false)
	if err != nil {
		return Information{}, err
	}
	out := call.layers()
	switch stored := s.Stored.GSM; {
	case m.kind == undetermined: // cases 1 and 4
		out.GSM = stored
	case m.kind != fax: // case 2
		out.GSM = cc.OneBearer(m.bc)
	case slices.ContainsFunc(stored.All(), carriesFax): // case 3a
		out.GSM = stored
	default: // case 3b
		out.GSM = cc.OneBearer(f.faxFor(s.Services, m.bc))
	}
	if err := subscribed(s.Services, &out.GSM); err != nil {
		return Information{}, err
	}
	if vlr == Phase1 {
		out.LLC = nil
	} else if f.choices.ForwardISDN && m.kind != undetermined {
		out.ISDN, out.GSM = call.ISDN, cc.Bearers{}
	}
	return out, nil
}

func carriesFax(c bearer.Capability) bool {
	return c.ITC == bearer.ITCFax || c.ITC == bearer.ITCSpeechFax
}

// faxFor gives a fax BC the transfer capability that, inside the network, states
// the subscriber's teleservice (table 6B note 3).
func (f *Function) faxFor(s profile.Services, c bearer.Capability) bearer.Capability {
	if s&profile.SpeechFax != 0 && (!s.Has(bearer.Fax) || (f.choices.PreferTS61 && f.profile.Services&profile.SpeechFax != 0)) {
		c.ITC = bearer.ITCSpeechFax
	}
	return c
}

func isTS61(b *cc.Bearers) bool {
	return (b.Count == 1 && b.BC[0].ITC == bearer.ITCSpeechFax) || profile.SpeechFax.HasDual(*b)
}

// subscribed is the HLR's subscription check. Of a dual service other than TS61
// one mode will do, as the VMSC can offer that one.
func subscribed(s profile.Services, b *cc.Bearers) error {
	service, ok := "any service", s != 0
	switch {
	case isTS61(b):
		service, ok = "speech-fax", s&profile.SpeechFax != 0
	case b.Count > 0:
		service = b.BC[0].Service().String()
		ok = slices.ContainsFunc(b.All(), func(c bearer.Capability) bool { return s.Has(c.Service()) })
	}
	if !ok {
		return &Rejection{cc.BearerNotAuthorized, Origin{Element: "service", Value: service, Source: "10.2.2"}, "not subscribed"}
	}
	return nil
}
