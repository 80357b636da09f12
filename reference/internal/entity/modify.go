package entity

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// ModeOf returns which agreed mode has the service of a BC, or -1.
func (c *Call) ModeOf(wanted bearer.Capability) int {
	return slices.IndexFunc(c.Modes.All(), func(mode bearer.Capability) bool { return mode.Service() == wanted.Service() })
}

// Modification builds a message of in-call modification that names a mode.
func (e *Entity) Modification(c *Call, t cc.Type, mode bearer.Capability) cc.Message {
	return e.Message(c, t, c.Layers...).With(cc.IEBearer1.Of(e.side.Own(mode).Bytes()...))
}

// modify answers a MODIFY (5.3.4.3).
func (e *Entity) modify(c *Call) {
	wanted := Bearers(&e.In).BC[0]
	mode := c.ModeOf(wanted)
	reject := func(cause cc.Cause) { e.Send(e.Modification(c, cc.ModifyReject, c.Modes.BC[c.Mode]).WithCause(cause)) }
	if mode < 0 {
		reject(cc.BearerNotAuthorized)
		return
	}
	if agreed := &c.Modes.BC[mode]; wanted.FixedRate != agreed.FixedRate {
		// Only the modems of an analogue multimedia call change the rate (5.3.6.3).
		slower := agreed.With(bearer.FieldFixedRate, uint8(wanted.FixedRate))
		if e.direction != cc.Uplink || agreed.Service() != bearer.AnalogueMultimedia ||
			wanted.FixedRate.BitsPerSecond() > agreed.FixedRate.BitsPerSecond() || e.Profile.Supports(slower, e.Access) != profile.Supported {
			reject(cc.BearerNotAvailable)
			return
		}
		*agreed = slower
	}
	c.Mode = mode
	complete := e.Modification(c, cc.ModifyComplete, c.Modes.BC[mode])
	if e.In.Has(cc.IEReverseDirection) {
		complete = complete.With(cc.IEReverseDirection.Of())
	}
	e.Send(complete)
}
