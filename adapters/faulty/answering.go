package faulty

import (
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// This file is the notation for faults in the answer to an offer.

// answering changes the bearers in the answer to a SETUP. If the stack sends none,
// the offer is changed, and sent if that makes a difference.
func answering(role profile.Role, change func(offer cc.Bearers, answer *cc.Bearers)) wrapper {
	return reacting(role, func(x *exchange) {
		if !x.sent(cc.CallConfirmed, 0) && !x.sent(cc.CallProceeding, 0) {
			return
		}
		offer, answer := x.setup.Bearers(), x.out[0].Bearers()
		if answer.Count == 0 {
			answer = offer
		}
		before := answer
		if change(offer, &answer); answer != before {
			x.out[0] = x.out[0].WithBearers(answer)
		}
	})
}

// negotiating changes each BC, other than speech, in the answer to a SETUP.
func negotiating(role profile.Role, change func(offer bearer.Capability, answer *bearer.Capability)) wrapper {
	return answering(role, func(offer cc.Bearers, answer *cc.Bearers) {
		data := offer.BC[0]
		if data.ITC == bearer.ITCSpeech {
			data = offer.BC[1]
		}
		for i := range answer.Count {
			if answer.BC[i].ITC != bearer.ITCSpeech {
				change(data, &answer.BC[i])
			}
		}
	})
}

// setting gives a field a code in each answered BC that fits.
func setting[C ~uint8 | ~int](role profile.Role, fits func(bearer.Capability) bool, f bearer.Field, code C) wrapper {
	return negotiating(role, func(_ bearer.Capability, answer *bearer.Capability) {
		if fits(*answer) {
			*answer = answer.With(f, uint8(code))
		}
	})
}

// dropping leaves octets out of each BC that fits in the answer of an MS.
func dropping(fits func(bearer.Capability) bool, octets ...bearer.Octet) wrapper {
	return negotiating(ms, func(_ bearer.Capability, answer *bearer.Capability) {
		if fits(*answer) {
			*answer = answer.Without(octets...)
		}
	})
}

func always(bearer.Capability) bool           { return true }
func transparent(c bearer.Capability) bool    { return c.Connection == bearer.Transparent }
func nonTransparent(c bearer.Capability) bool { return c.Connection == bearer.NonTransparent }

func is(s bearer.Service) func(bearer.Capability) bool {
	return func(c bearer.Capability) bool { return c.Service() == s }
}

func having(o bearer.Octet) func(bearer.Capability) bool {
	return func(c bearer.Capability) bool { return c.Has(o) }
}
