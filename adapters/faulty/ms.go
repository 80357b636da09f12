package faulty

import (
	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// blindTo keeps elements of a SETUP from the MS.
func blindTo(ies ...cc.IE) wrapper {
	return hearing(ms, func(x *exchange) {
		if x.in.Type == cc.Setup {
			x.in = x.in.Without(ies...)
		}
	})
}

func carrying(ie cc.IE) func(cc.Message) bool { return func(m cc.Message) bool { return m.Has(ie) } }

// Faults of the MS in TS 24.008 5.2.2 and annex B.
func init() {
	fault("ms-demands-v110", "ms.setup.confirmed", "refuses every data or fax call that is not V.110", refusing(func(m cc.Message) bool {
		offer := m.Bearers()
		return offer.Count == 1 && offer.BC[0].ITC != bearer.ITCSpeech && offer.BC[0].RateAdaption != bearer.AdaptionV110
	}))
	fault("ms-busy-without-cause", "ms.setup.busy", "confirms a waiting call without #17", omitting(ms, cc.CallConfirmed, cc.IECause))
	fault("ms-refuses-as-busy", "ms.setup.refused", "gives #17 when the user refuses a call", miscausing(ms, cc.ReleaseComplete, cc.CallRejected, cc.UserBusy))
	fault("ms-no-stream", "ms.stream.included", "supports multicall, and sends no Stream Identifier", omitting(ms, cc.CallConfirmed, cc.IEStreamID))
	fault("ms-assumes-multicall", "ms.stream.one", "says \"no bearer\" in any network", adding(ms, cc.CallConfirmed, cc.NoBearer.Element()))
	fault("ms-always-stream-1", "ms.stream.not-in-use", "names stream 1 for every call", adding(ms, cc.CallConfirmed, cc.StreamID(1).Element()))
	fault("ms-stream-in-every-connect", "ms.stream.in-connect", "repeats the Stream Identifier in CONNECT", adding(ms, cc.Connect, cc.StreamID(1).Element()))
	fault("ms-heeds-multicall", "ms.stream.multicall-ignored", "declares no multicall, and names stream 2 where the network has it", reacting(ms, func(x *exchange) {
		if x.sent(cc.CallConfirmed, 0) && x.in.NetworkCapabilities().Multicall {
			x.out[0] = x.out[0].With(cc.StreamID(2).Element())
		}
	})).under("speech-only")
	fault("ms-codec-list-full-rate-only", "ms.codecs.gsm-versions", "names UMTS AMR 2 in the Supported Codec List, and of its GSM codecs only FR",
		adding(ms, cc.CallConfirmed, cc.CodecList{{System: cc.SystemUMTS, Codecs: cc.CodecUMTSAMR2}, {System: cc.SystemGSM, Codecs: cc.CodecFR}}.Element()))
	fault("ms-no-codec-list", "ms.codecs.listed", "supports UMTS, and sends no Supported Codec List", omitting(ms, cc.CallConfirmed, cc.IESupportedCodecs))
	fault("ms-codec-list-umts-only", "ms.codecs.listed", "leaves its GSM codecs out of the Supported Codec List",
		sending(ms, cc.CallConfirmed, func(m cc.Message) cc.Message {
			if !m.Has(cc.IESupportedCodecs) {
				return m
			}
			return m.With(cc.CodecList{{System: cc.SystemUMTS, Codecs: cc.CodecUMTSAMR}}.Element())
		}))

	fault("ms-ignores-signal", "ms.alerting.started", "waits for a channel although the SETUP has a Signal", blindTo(cc.IESignal))
	fault("ms-alerts-at-once", "ms.alerting.needs-channel", "alerts with neither a Signal nor a channel", hearing(ms, func(x *exchange) {
		if x.request.Op == adapters.OpChannel {
			x.request.Connected = new(true)
		}
	}))
	fault("ms-busy-as-normal-clearing", "ms.alerting.turned-down", "gives #16 when the user is busy", miscausing(ms, cc.Disconnect, cc.UserBusy, cc.NormalClearing))
	fault("ms-no-connect", "ms.connect.sent", "sends no CONNECT", withholding(ms, cc.Connect))
	fault("ms-ignores-connect-acknowledge", "ms.connect.acknowledged", "stays in the connect request state", deafTo(ms, cc.ConnectAcknowledge))
	fault("ms-rejects-progress", "ms.progress.accepted", "takes PROGRESS for a message in the wrong state", hearing(ms, func(x *exchange) {
		if x.in.Type == cc.Progress {
			x.in.Type = cc.CallProceeding
			x.in.Elements = nil
		}
	}))
	fault("ms-progress-leaves-timers", "ms.timer.progress-stops", "lets its timers run on after PROGRESS", hearing(ms, func(x *exchange) {
		if _, sound := x.in.Progress(); x.in.Type == cc.Progress && sound && len(x.request.Hex) == 5 && x.state() != cc.Null {
			x.answer()
		}
	}))
	fault("ms-never-listens", "ms.clearing.in-band", "releases at once although there are tones to hear", hearing(ms, func(x *exchange) {
		if x.in.Type == cc.Disconnect {
			x.in = x.in.Without(cc.IEProgress)
		}
	}))

	fault("ms-takes-any-service", "ms.compat.mismatch", "confirms fax and V.110, which it does not declare",
		claiming(func(p *profile.Profile) {
			p.Services &^= profile.ServicesOf(bearer.Fax, bearer.AsyncV110) | profile.SpeechFax
		}))
	fault("ms-mismatch-wrong-cause", "ms.compat.cause", "refuses a single service with #65",
		miscausing(ms, cc.ReleaseComplete, cc.IncompatibleDestination, cc.BearerNotImplemented)).under("speech-only")
	fault("ms-piafs-in-gsm", "ms.compat.piafs-in-gsm", "takes PIAFS in GSM", claiming(func(p *profile.Profile) { p.Access = []profile.Access{profile.GSM} })).
		declaring(func(p *profile.Profile) { p.Access = []profile.Access{profile.UMTS, profile.GSM} })
	fault("ms-ignores-its-address", "ms.compat.address-checked", "takes a call for another extension", blindTo(cc.IECalledNumber, cc.IECalledSubaddress)).under("data-fax")
	fault("ms-checks-called-number", "ms.compat.address-accepted", "refuses every SETUP that has a called number", refusing(carrying(cc.IECalledNumber)))
	fault("ms-checks-backup-bc", "ms.compat.backup-bc-unchecked", "refuses a call whose Backup BC names V.120", refusing(func(m cc.Message) bool {
		e, _ := m.Get(cc.IEBackupBearer)
		backup, _ := bearer.Parse(e.Value)
		return backup.Service() == bearer.V120
	}))
	fault("ms-refuses-any-hlc", "ms.compat.llc-hlc-accepted", "refuses every SETUP that has an HLC", refusing(carrying(cc.IEHLC1)))
	fault("ms-ignores-hlc", "ms.compat.llc-hlc-checked", "takes an HLC that it declares incompatible", blindTo(cc.IEHLC1)).under("data-fax")
}
