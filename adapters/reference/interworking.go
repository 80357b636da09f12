package reference

import (
	"errors"
	"fmt"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/interworking"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

func (s *stack) interwork(request *adapters.Request) (adapters.Reply, error) {
	switch parts := &s.Profile.Interworking; {
	case request.Op == adapters.OpL3 && parts.Has(profile.VMSC):
		return adapters.Reply{L3: hexes(s.function.Receive(request.Hex))}, nil
	case !parts.Has(request.Op.Part()):
		return unsupported, nil
	}
	if err := errors.Join(request.Incoming.Check(), request.Stored.Check()); err != nil {
		return adapters.Reply{}, fmt.Errorf("%s: %w", request.Op, err)
	}
	incoming, readable := information(request.Incoming)
	stored, storedReadable := information(request.Stored)
	if !readable || !storedReadable {
		s.function.Reset()
		return adapters.Reply{Cause: cc.ConditionalIEError}, nil
	}
	reply, err := s.pass(request, incoming, stored)
	if rejection, ok := errors.AsType[*interworking.Rejection](err); ok {
		return adapters.Reply{Cause: rejection.Cause}, nil
	}
	return reply, err
}

func (s *stack) pass(request *adapters.Request, incoming, stored interworking.Information) (adapters.Reply, error) {
	subscriber := interworking.Subscriber{Services: s.Profile.Services, Stored: stored}
	if request.Services != nil {
		subscriber.Services = *request.Services
	}
	var (
		out interworking.Mapping
		err error
	)
	switch request.Op {
	case adapters.OpToGSM:
		out, err = s.function.ToGSM(incoming)
	case adapters.OpToISDN:
		out, err = s.function.ToISDN(incoming)
	case adapters.OpHLR:
		phase := interworking.Phase2
		if request.Phase1VLR {
			phase = interworking.Phase1
		}
		out.Information, err = s.function.Route(incoming, subscriber, phase)
	default:
		setup, err := s.function.Offer(incoming, subscriber)
		return adapters.Reply{L3: []adapters.Hex{setup}}, err
	}
	return adapters.Reply{Outgoing: adapters.Compatibility{
		ISDN: adapters.Element(isdn.IEIBearer, out.ISDN),
		LLC:  adapters.Element(isdn.IEILowLayer, out.LLC), HLC: adapters.Element(isdn.IEIHighLayer, out.HLC),
	}.WithBearers(out.GSM)}, err
}

// information also reports whether the GSM BCs could be read.
func information(c *adapters.Compatibility) (interworking.Information, bool) {
	if c == nil {
		return interworking.Information{}, true
	}
	info := interworking.Information{ISDN: c.ISDN.Contents(), LLC: c.LLC.Contents(), HLC: c.HLC.Contents()}
	info.GSM.Count, info.GSM.Repeat = len(c.GSM), c.Repeat
	for i, element := range c.GSM {
		var err error
		if info.GSM.BC[i], err = bearer.Parse(element.Contents()); err != nil {
			return info, false
		}
	}
	return info, true
}
