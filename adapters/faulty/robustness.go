package faulty

import (
	"slices"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// Crashes, hangs and other ways of not being there.
func init() {
	dying := func(role profile.Role, how error, fits func(*exchange) bool) wrapper {
		return hearing(role, func(x *exchange) {
			if x.request.Op == adapters.OpL3 && fits(x) {
				x.err = how
			}
		})
	}
	element := func(fits func(cc.Element) bool) func(*exchange) bool {
		return func(x *exchange) bool { return slices.ContainsFunc(x.in.Elements, fits) }
	}
	truncated := element(func(e cc.Element) bool { return e.Standing == cc.Truncated })

	fault("ms-crash-on-long-bc", "stack.survives", "dies on a BC of more than 16 octets",
		dying(ms, adapters.ErrCrash, element(func(e cc.Element) bool { return e.IE == cc.IEBearer1 && len(e.Value) > 14 })))
	fault("ms-crash-on-number-without-3a", "stack.survives", "reads past a calling number that announces an octet 3a and ends",
		dying(ms, adapters.ErrCrash, element(func(e cc.Element) bool { return e.IE == cc.IECallingNumber && len(e.Value) == 1 && e.Value[0] < 0x80 })))
	fault("ms-crash-on-long-cause", "stack.survives", "dies on a Cause of more than 32 octets in an active call",
		dying(ms, adapters.ErrCrash, func(x *exchange) bool {
			cause, _ := x.in.Get(cc.IECause)
			return len(cause.Value) > 30 && x.state() == cc.Active
		}))
	fault("network-crash-on-short-message", "stack.survives", "dies on a message of one octet",
		dying(network, adapters.ErrCrash, func(x *exchange) bool { return len(x.request.Hex) == 1 }))
	fault("ms-hang-on-cut-backup-bc", "stack.responds", "loops for ever on a Backup BC whose length runs past the message",
		dying(ms, adapters.ErrHang, element(func(e cc.Element) bool { return e.Standing == cc.Truncated && e.IE == cc.IEBackupBearer })))
	fault("network-hang-on-short-message", "stack.responds", "waits for ever for the rest of a message of one octet",
		dying(network, adapters.ErrHang, func(x *exchange) bool { return len(x.request.Hex) == 1 }))
	fault("ms-deaf-after-cut-setup", "stack.recovers", "ignores every SETUP once it has had one that is cut short", hearing(ms, func(x *exchange) {
		if x.in.Type == cc.Setup && x.marked {
			x.answer()
		}
		x.marked = x.marked || (x.in.Type == cc.Setup && truncated(x))
	}))
	fault("ms-claims-role-only", "stack.keeps-claims", "names the role ms, and calls its messages unsupported", hearing(ms, func(x *exchange) {
		if x.request.Op == adapters.OpL3 {
			x.answer()
			x.reply.Unsupported = true
		}
	}))
}
