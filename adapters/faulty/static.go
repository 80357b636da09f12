package faulty

import (
	"bytes"
	"slices"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/cc"
)

// Faults in the form of a message.
func init() {
	confirming := func(change func(cc.Message) cc.Message) wrapper { return sending(ms, cc.CallConfirmed, change) }
	trailing := func(octets ...byte) wrapper {
		return confirming(func(m cc.Message) cc.Message { return m.Followed(cc.Raw(octets...)) })
	}
	cause := func(change func([]byte) []byte) wrapper {
		return reacting(ms, func(x *exchange) {
			for i, m := range x.out {
				if e, ok := m.Get(cc.IECause); ok {
					x.out[i] = m.With(cc.IECause.Of(change(slices.Clone(e.Value))...))
				}
			}
		})
	}
	causeOctet3 := func(octet byte) wrapper { return cause(func(c []byte) []byte { return []byte{octet, c[1]} }) }

	fault("ms-wrong-protocol", "message.header", "sends CALL CONFIRMED with the protocol discriminator of MM",
		around(func(request adapters.Request, inner adapters.Stack) (adapters.Reply, error) {
			reply, err := inner.Do(request)
			if len(reply.L3) > 0 && cc.Type(reply.L3[0][1]) == cc.CallConfirmed {
				reply.L3[0][0] ^= 0b0110
			}
			return reply, err
		}))
	fault("ms-sends-downlink-type", "message.type", "sends PROGRESS, which only a network may, after CONNECT",
		reacting(ms, func(x *exchange) {
			if x.sent(cc.Connect, 0) {
				x.out = append(x.out, cc.New(cc.Uplink, cc.Progress, x.out[0].TI))
			}
		}))
	fault("ms-disconnect-without-cause", "message.mandatory", "leaves the Cause out of DISCONNECT", omitting(ms, cc.Disconnect, cc.IECause))
	fault("ms-elements-reversed", "message.order", "puts the elements of CALL CONFIRMED in reverse order",
		confirming(func(m cc.Message) cc.Message { slices.Reverse(m.Elements); return m }))
	fault("ms-element-twice", "message.repetition", "sends the Stream Identifier twice", trailing(0x2d, 0x01, 0x01))
	fault("ms-llc-in-call-confirmed", "message.unknown-element", "puts an LLC in CALL CONFIRMED", trailing(0x7c, 0x00))
	fault("ms-private-element", "message.comprehension-required", "adds an element with an IEI that demands comprehension", trailing(0x0e, 0x00))
	fault("ms-length-past-the-end", "message.truncated", "ends CALL CONFIRMED inside an element", trailing(0x6a, 0x05, 0x00))
	fault("ms-stream-too-long", "element.length", "pads the Stream Identifier", adding(ms, cc.CallConfirmed, cc.IEStreamID.Of(1, 0)))
	fault("ms-cause-extension-bit", "element.structure", "clears the extension bit of a Cause that has no octet 3a", causeOctet3(0x60))
	fault("ms-cause-reserved-location", "element.reserved", "gives each Cause a reserved location", causeOctet3(0xef))
	fault("ms-cause-spare-bit", "element.spare", "sets the spare bit of each Cause", causeOctet3(0xf0))
	fault("ms-cause-value-not-last", "element.extension-bit", "clears bit 8 of each cause value",
		cause(func(c []byte) []byte { return []byte{c[0], c[1] & 0x7f} }))
	fault("ms-cause-coding-q931", "cause.coding-standard", "sends each Cause in coding standard 0", causeOctet3(0x80))
	fault("ms-cause-octet-3a", "cause.octet-3a", "puts a recommendation octet in each Cause",
		cause(func(c []byte) []byte { return []byte{0x60, 0x80, c[1]} }))
	fault("ms-state-coding-q931", "call-state.coding-standard", "sends the call state in coding standard 0",
		sending(ms, cc.Status, func(m cc.Message) cc.Message {
			state, _ := m.State()
			return m.With(cc.IECallState.Of(byte(state)))
		}))
	fault("ms-idle-auxiliary-states", "presence.auxiliary-states", "reports auxiliary states that are idle", adding(ms, cc.Status, cc.IEAuxiliaryStates.Of(0x80)))
	fault("ms-ss-version-alone", "presence.ss-version", "puts an SS version without a Facility in CONNECT", adding(ms, cc.Connect, cc.IESSVersion.Of(0)))
	fault("ms-no-repeat-indicator", "presence.repeat-indicator", "sends two BCs with no repeat indicator", omitting(ms, cc.CallConfirmed, cc.IERepeat))
	fault("ms-speech-before-fallback", "presence.dual-service", "swaps the BCs of multimedia with fallback",
		answering(ms, func(_ cc.Bearers, answer *cc.Bearers) {
			if answer.Repeat == cc.Fallback {
				answer.BC[0], answer.BC[1] = answer.BC[1], answer.BC[0]
			}
		}))

	offering := func(elements ...cc.Element) wrapper { return adding(network, cc.Setup, elements...) }
	fault("network-no-repeat-indicator", "presence.repeat-indicator", "offers two BCs with no repeat indicator", omitting(network, cc.Setup, cc.IERepeat))
	fault("network-no-llc-repeat", "presence.llc-repeat-indicator", "leaves out the LLC repeat indicator", omitting(network, cc.Setup, cc.IELLCRepeat))
	fault("network-no-second-llc", "presence.second-llc", "leaves out the second LLC", omitting(network, cc.Setup, cc.IELLC2))
	fault("network-no-hlc-repeat", "presence.hlc-repeat-indicator", "leaves out the HLC repeat indicator", omitting(network, cc.Setup, cc.IEHLCRepeat))
	fault("network-no-second-hlc", "presence.second-hlc", "leaves out the second HLC", omitting(network, cc.Setup, cc.IEHLC2))
	fault("network-backup-bc-always", "presence.backup-bc", "sends a Backup BC beside the BC", offering(cc.IEBackupBearer.Of(0xa0)))
	fault("network-long-called-number", "presence.called-number-length", "sends a called number of 15 octets",
		offering(cc.IECalledNumber.Of(append([]byte{0x81}, bytes.Repeat([]byte{0x21}, 12)...)...)))
	fault("network-no-cli-with-digits", "presence.cause-of-no-cli", "always sends a Cause of No CLI", offering(cc.IECauseOfNoCLI.Of(0)))
	fault("network-progress-coding-q931", "progress.coding-standard", "sends a Progress indicator in coding standard 0", offering(cc.IEProgress.Of(0x82, 0x83)))
	fault("network-itc-bits", "element.spare", "puts the ITC in the spare bits of its capabilities",
		offering(cc.NetworkCapabilities{Multicall: true, ITC: cc.IndicatesUnrestricted}.Element()))
	fault("network-backup-bc-cut-short", "backup-bc.octets", "sends only octet 3 of the Backup BC",
		sending(network, cc.Setup, func(m cc.Message) cc.Message {
			if e, ok := m.Get(cc.IEBackupBearer); ok {
				return m.With(cc.IEBackupBearer.Of(e.Value[0]))
			}
			return m
		}))
}
