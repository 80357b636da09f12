package faulty

import (
	"slices"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/rules"
)

// Faults in the error handling of TS 24.008 clause 8.
func init() {
	// complaining sends an error where the stack would be silent.
	complaining := func(fits func(*exchange) bool) func(profile.Role) wrapper {
		return func(role profile.Role) wrapper {
			return reacting(role, func(x *exchange) {
				if x.request.Op == adapters.OpL3 && len(x.out) == 0 && fits(x) {
					x.out = []cc.Message{x.message(cc.ReleaseComplete).WithCause(cc.InvalidTI)}
				}
			})
		}
	}
	miscause := func(t cc.Type, right, wrong cc.Cause) func(profile.Role) wrapper {
		return func(role profile.Role) wrapper { return miscausing(role, t, right, wrong) }
	}
	// overlooking takes from the messages of a type what makes them an error.
	overlooking := func(t cc.Type) func(profile.Role) wrapper {
		return func(role profile.Role) wrapper {
			return hearing(role, func(x *exchange) {
				if x.in.Type == t {
					x.in.Elements = slices.DeleteFunc(slices.Clone(x.in.Elements), cc.Element.ComprehensionRequired)
				}
			})
		}
	}
	choke := func(flaws ...rules.ID) func(profile.Role) wrapper {
		return func(role profile.Role) wrapper { return choking(role, flaws...) }
	}

	eitherSide("answers-a-short-message", "error.too-short", "replies to a message of one octet",
		complaining(func(x *exchange) bool { return len(x.request.Hex) == 1 && x.request.Hex[0]&0x0f == 3 }))
	eitherSide("answers-extended-ti", "error.extended-ti-ignored", "replies to any message with an extended TI",
		complaining(func(x *exchange) bool { return x.in.TI.Value == cc.ExtendedTI && x.in.Type != 0 }))
	eitherSide("ignores-extended-setup", "error.extended-ti-setup", "ignores a SETUP with an extended TI", func(role profile.Role) wrapper {
		return hearing(role, func(x *exchange) {
			if x.in.TI.Value == cc.ExtendedTI {
				x.answer()
			}
		})
	})
	eitherSide("unknown-ti-wrong-cause", "error.unknown-ti", "refuses an unknown transaction with #111", miscause(cc.ReleaseComplete, cc.InvalidTI, cc.ProtocolError))
	eitherSide("answers-stray-release-complete", "error.unknown-ti-release-complete", "replies to a RELEASE COMPLETE on an unknown transaction",
		complaining(func(x *exchange) bool {
			return x.in.Type == cc.ReleaseComplete && x.in.TI.Reply() != x.ti || x.in.Type == cc.ReleaseComplete && x.lastSent == 0
		}))
	eitherSide("answers-setup-with-flag-1", "error.setup-flag", "replies to a SETUP whose flag is 1",
		complaining(func(x *exchange) bool { return x.in.Type == cc.Setup && x.in.TI.Flag }))
	fault("ms-answers-second-setup", "ms.error.setup-ti-in-use", "replies to a SETUP on a transaction that is in use",
		complaining(func(x *exchange) bool {
			return x.in.Type == cc.Setup && !x.in.TI.Flag && x.in.TI.Value != cc.ExtendedTI
		})(ms))
	eitherSide("unknown-type-wrong-cause", "error.unknown-type", "answers an undefined message type with #98",
		miscause(cc.Status, cc.UnknownMessageType, cc.TypeNotForState))
	fault("ms-wrong-state-wrong-cause", "ms.error.wrong-state", "answers a message in the wrong state with #101",
		miscausing(ms, cc.Status, cc.TypeNotForState, cc.MessageNotForState))
	fault("ms-mandatory-error-unreported", "ms.error.mandatory", "sends no STATUS #96", reacting(ms, func(x *exchange) {
		if x.sent(cc.Status, cc.InvalidMandatoryIE) {
			x.out = nil
		}
	}))
	eitherSide("setup-comprehension-overlooked", "error.mandatory-setup", "skips an element of a SETUP that it must comprehend", overlooking(cc.Setup))
	eitherSide("bad-disconnect-wrong-cause", "error.mandatory-disconnect", "answers a bad DISCONNECT with #16",
		miscause(cc.Release, cc.InvalidMandatoryIE, cc.NormalClearing))
	eitherSide("release-comprehension-overlooked", "error.mandatory-release", "skips an element of a RELEASE that it must comprehend", overlooking(cc.Release))
	eitherSide("bad-release-complete-ignored", "error.mandatory-release-complete", "keeps the call after a bad RELEASE COMPLETE", func(role profile.Role) wrapper {
		return hearing(role, func(x *exchange) {
			if x.in.Type == cc.ReleaseComplete && slices.ContainsFunc(x.in.Elements, cc.Element.ComprehensionRequired) {
				x.answer()
			}
		})
	})
	fault("ms-repeat-indicator-unchecked", "ms.error.conditional", "takes the first BC, whatever the repeat indicator says", hearing(ms, func(x *exchange) {
		if b := x.in.Bearers(); x.in.Type == cc.Setup && (b.Count == 2) != (b.Repeat != 0) {
			x.in = x.in.Without(cc.IERepeat, cc.IEBearer2)
		}
	}))

	eitherSide("chokes-on-unknown-element", "element.unknown-ignored", "rejects a message that has an unknown element", choke("message.unknown-element"))
	eitherSide("chokes-on-order", "element.out-of-sequence-ignored", "rejects a message whose elements are out of sequence", choke("message.order"))
	eitherSide("chokes-on-repetition", "element.repetition-ignored", "rejects a message that repeats an element", choke("message.repetition"))
	eitherSide("chokes-on-malformed-element", "element.malformed-is-absent", "rejects a message that has a malformed optional element",
		choke("element.structure", "element.reserved"))
	eitherSide("chokes-on-spare-bits", "element.spare-ignored", "rejects a message that has a spare bit set", choke("element.spare", "bc.spare"))
	eitherSide("chokes-on-long-element", "element.extra-octets-ignored", "rejects a message that has an over-long element", choke("element.length"))
	eitherSide("chokes-on-layer-repeat", "element.layer-repeat-ignored", "rejects a SETUP that lacks an LLC repeat indicator", choke("presence.llc-repeat-indicator"))
	fault("ms-chokes-on-octet-3a", "ms.element.extra-octets-ignored", "rejects a SETUP that lists speech versions", choking(ms, "bc.ignored-speech-list"))
	fault("ms-heeds-the-last-repetition", "ms.element.repetition-ignored", "takes a third BC in place of the first two", hearing(ms, func(x *exchange) {
		for _, e := range x.in.Elements {
			if e.Standing == cc.Repeated && e.IE == cc.IEBearer2 {
				x.answer(x.message(cc.ReleaseComplete).WithCause(cc.IncompatibleDestination))
			}
		}
	}))
}
