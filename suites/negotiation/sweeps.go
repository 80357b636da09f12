package negotiation

import (
	"slices"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/field"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

// A dimension is one parameter of an offer, as the ways of setting it.
type dimension []func(BC) BC

func over[T any](set func(BC, T) BC, values ...T) (d dimension) {
	for _, value := range values {
		d = append(d, func(b BC) BC { return set(b, value) })
	}
	return d
}

func codes(f bearer.Field) dimension {
	return over(func(b BC, code uint8) BC { return b.Set(f, code) }, f.Spec(bearer.FromNetwork).Values(field.Defined)...)
}

// optional makes a dimension that leaves the offer as it is, or changes it in one of the ways.
func optional(ways ...func(BC) BC) dimension {
	return append(dimension{func(b BC) BC { return b }}, ways...)
}

// ifNonTransparent keeps a change from a transparent offer, where it has no place.
func ifNonTransparent(d dimension) (guarded dimension) {
	for _, change := range d {
		guarded = append(guarded, func(b BC) BC {
			if b.Connection == bearer.Transparent {
				return b
			}
			return change(b)
		})
	}
	return guarded
}

var (
	userRates   = over(BC.At, bearer.UserRate300, bearer.UserRate1200, bearer.UserRate2400, bearer.UserRate4800, bearer.UserRate9600)
	connections = over(BC.Over, connections4...)
	restriction = optional(BC.Restricted)
	modems      = optional(over(BC.Via, bearer.ModemV26ter, bearer.ModemAutobauding)...)
	fixedRates  = over(BC.AtFixed,
		bearer.FixedRate9600, bearer.FixedRate14400, bearer.FixedRate19200, bearer.FixedRate28800, bearer.FixedRate32000,
		bearer.FixedRate33600, bearer.FixedRate38400, bearer.FixedRate48000, bearer.FixedRate56000, bearer.FixedRate64000)
	characters = []dimension{codes(bearer.FieldTwoStopBits), codes(bearer.FieldEightDataBits), codes(bearer.FieldParity)}
	options    = []dimension{
		ifNonTransparent(optional(BC.Compressed)),
		ifNonTransparent(optional(func(b BC) BC {
			if b.UserRate <= bearer.UserRate4800 {
				return b.WithNIRR()
			}
			return b
		})),
		ifNonTransparent(optional(over(func(b BC, channels bearer.UIMI) BC {
			if b.HasFixedRate() {
				return b.UpTo(channels)
			}
			return b
		}, 1, 2, 4)...)),
	}
	protocols = ifNonTransparent(optional(over(BC.Using, bearer.Layer2ISO6429, bearer.Layer2NoFlowControl)...))
)

// spaces gives the parameters of each service.
var spaces = map[bearer.Service][]dimension{
	bearer.Fax:        {userRates, connections, options[1]},
	bearer.AsyncV110:  slices.Concat([]dimension{userRates, connections, optional(fixedRates...), restriction, protocols}, options, characters),
	bearer.SyncV110:   slices.Concat([]dimension{userRates, connections, optional(fixedRates...), restriction}, options),
	bearer.AsyncModem: slices.Concat([]dimension{userRates, modems, connections, optional(fixedRates[:4]...), protocols}, options, characters),
	bearer.SyncModem:  slices.Concat([]dimension{userRates, modems, connections, optional(fixedRates[:6]...), codes(bearer.FieldNICOnRx)}, options),
	bearer.V120: slices.Concat([]dimension{
		userRates, connections, optional(fixedRates...), restriction, codes(bearer.FieldLLINegotiation), codes(bearer.FieldAssignorOnly),
	}, options),
	bearer.FTM:                slices.Concat([]dimension{fixedRates, restriction}, options, characters),
	bearer.PIAFS:              slices.Concat([]dimension{connections, fixedRates}, options, characters),
	bearer.BitTransparent:     {userRates, connections, fixedRates, restriction},
	bearer.DigitalMultimedia:  {fixedRates, restriction},
	bearer.AnalogueMultimedia: {fixedRates, optional(over(BC.Via, bearer.ModemNone)...)},
}

// sweep sends the stack a SETUP for each offer of a service, on each radio access.
// The points that break a static rule are left out.
func sweep(stack *Peer, service bearer.Service, setup func(BC) cc.Message) {
	var sizes []int
	for _, d := range spaces[service] {
		sizes = append(sizes, len(d))
	}
	stack.Sweep(func(yield func([]adapters.Request) bool) {
		var conversation []adapters.Request
		for point := range stack.Points(sizes...) {
			offer := Offer(service)
			for i, d := range spaces[service] {
				offer = d[point[i]](offer)
			}
			if !Legal(offer) {
				continue
			}
			request := adapters.Request{Op: adapters.OpL3, Hex: setup(offer).Bytes()}
			for i, access := range stack.Profile.Access {
				if conversation = conversation[:0]; i > 0 {
					conversation = append(conversation, adapters.Request{Op: adapters.OpAccess, Access: access})
				}
				if conversation = append(conversation, request); !yield(conversation) {
					return
				}
			}
		}
	})
}

var _ = DescribeBoth("negotiation/*/sweep", "TS 27.001 annex B: every offer of each service", func(role profile.Role) {
	requirement := map[profile.Role]string{profile.RoleMS: "ms.setup.confirmed", profile.RoleNetwork: "network.compat.accepted"}[role]
	for _, service := range bearer.Services()[1:] {
		It(Name(service), requirement, func(stack *Peer) {
			stack.TI = cc.TI{}
			empty := stack.Message(cc.Setup)
			if !stack.IsMS() {
				stack.Needs(stack.Profile.Services.Has(service), service.String())
				empty = empty.With(CalledNumber("12345"))
			}
			sweep(stack, service, func(offer BC) cc.Message {
				if !stack.IsMS() {
					offer = offer.FromMS()
				}
				return empty.With(cc.IEBearer1.Of(offer.Bytes()...))
			})
		})
	}
})
