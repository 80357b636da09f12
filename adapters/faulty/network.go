package faulty

import (
	"slices"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/reference/user"
)

// deafToOp answers the requests of an operation with nothing, and keeps them from the network.
func deafToOp(op adapters.Op) wrapper {
	return hearing(network, func(x *exchange) {
		if x.request.Op == op {
			x.answer()
		}
	})
}

// Faults of the network in offering a call (TS 24.008 5.2.2.1, 9.3.23.1).
func init() {
	fault("network-does-not-wait-for-mm", "network.offer.sent", "sends the SETUP before the MM connection is there", deafToOp(adapters.OpMM))
	fault("network-offers-unsubscribed", "network.offer.subscribed", "offers calls without a subscription check", deafToOp(adapters.OpSubscribe))
	fault("network-all-data-is-udi", "network.offer.bearer", "offers fax and modem calls as V.110 over UDI", offering(func(c *bearer.Capability) {
		if s := c.Service(); s == bearer.Fax || s == bearer.AsyncModem || s == bearer.SyncModem {
			c.ITC, c.RateAdaption, c.Modem, c.OtherModem = bearer.ITCUnrestricted, bearer.AdaptionV110, bearer.ModemNone, bearer.NoOtherModem
		}
	}))
	fault("network-offers-transparent", "network.offer.bearer", "offers non-transparent V.110 as transparent", offering(func(c *bearer.Capability) {
		if c.Service() == bearer.AsyncV110 {
			over(c, bearer.Transparent)
		}
	}))
	fault("network-always-unstructured", "bc.structure-fits-connection", "offers every data bearer as unstructured", offering(func(c *bearer.Capability) {
		if c.Has(bearer.Octet4) {
			c.Structure = bearer.Unstructured
		}
	}))
	fault("network-no-fallback-offer", "network.offer.fallback", "declares fallback, and offers multimedia alone", sending(network, cc.Setup, func(m cc.Message) cc.Message {
		if offer := m.Bearers(); offer.Repeat == cc.Fallback {
			return m.WithBearers(cc.OneBearer(offer.BC[0])).Without(cc.IELLCRepeat, cc.IELLC2, cc.IEHLCRepeat, cc.IEHLC2)
		}
		return m
	}))
	fault("network-drops-llc-hlc", "network.offer.llc-hlc", "does not pass the caller's LLC and HLC on",
		omitting(network, cc.Setup, cc.IELLCRepeat, cc.IELLC1, cc.IELLC2, cc.IEHLCRepeat, cc.IEHLC1, cc.IEHLC2))
	fault("network-drops-subaddress", "network.offer.subaddress", "does not pass the called subaddress on", omitting(network, cc.Setup, cc.IECalledSubaddress))
	fault("network-hides-multicall", "network.multicall.announced", "supports multicall, and does not announce it", omitting(network, cc.Setup, cc.IENetworkCapabilities))
	fault("network-no-itc-bits", "network.offer.itc-indication", "declares the ITC indication, and does not send it",
		claiming(func(p *profile.Profile) { p.Options.ITCIndication = true }))
	fault("network-no-backup-bc", "network.offer.backup-bc", "declares the Backup BC, and does not send it", omitting(network, cc.Setup, cc.IEBackupBearer))
	fault("network-gives-up-on-service-change", "network.offer.without-service-change", "does not offer one BC after STATUS #100", hearing(network, func(x *exchange) {
		if cause, _ := x.in.Cause(); x.in.Type == cc.Status && cause == cc.ConditionalIEError {
			x.answer()
		}
	}))
}

// Faults of the network in the rest of a call.
func init() {
	// confirming changes the bearers of each CALL CONFIRMED before the network sees them.
	confirming := func(change func(offer cc.Bearers, answer *cc.Bearers)) wrapper {
		return hearing(network, func(x *exchange) {
			if answer := x.in.Bearers(); x.in.Type == cc.CallConfirmed {
				if change(x.setup.Bearers(), &answer); answer != x.in.Bearers() {
					x.in = x.in.WithBearers(answer)
				}
			}
		})
	}
	speech, unknown := cc.OneBearer(bearer.Speech.Typical()), cc.OneBearer(bearer.Speech.Typical().With(bearer.FieldPacketMode, 1))
	untold := func(event user.Event) wrapper {
		return reacting(network, func(x *exchange) {
			x.reply.Indications = slices.DeleteFunc(x.reply.Indications, func(i user.Indication) bool { return i.Event == event && x.in.Type != 0 })
		})
	}
	ignoring := func(actions ...user.Action) wrapper {
		return hearing(network, func(x *exchange) {
			if slices.Contains(actions, x.request.Action) {
				x.answer()
			}
		})
	}

	fault("network-forgets-its-offer", "network.answer.accepted", "clears a call that is confirmed without a BC", confirming(func(_ cc.Bearers, a *cc.Bearers) {
		if a.Count == 0 {
			*a = unknown
		}
	}))
	fault("network-needs-octet-3a", "network.answer.accepted", "finds no codec in a speech BC without octet 3a", confirming(func(_ cc.Bearers, a *cc.Bearers) {
		if a.Count == 1 && a.BC[0].ITC == bearer.ITCSpeech && a.BC[0].Speech.Len() == 0 {
			*a = unknown
		}
	}))
	fault("network-answer-unchecked", "network.answer.subscribed", "does not check the service with which a SETUP without BC is confirmed",
		confirming(func(o cc.Bearers, a *cc.Bearers) {
			if o.Count == 0 && a.Count > 0 {
				*a = speech
			}
		}))
	fault("network-takes-any-answer", "network.answer.illegal", "takes speech alone in answer to speech and fax", confirming(func(o cc.Bearers, a *cc.Bearers) {
		if o.Repeat == cc.Alternate && a.Count == 1 {
			*a = o
		}
	}))
	fault("network-caller-hears-no-ringing", "network.alerting.received", "does not tell the caller of ALERTING", untold(user.Alerting))
	fault("network-no-connect-acknowledge", "network.connect.received", "sends no CONNECT ACKNOWLEDGE", withholding(network, cc.ConnectAcknowledge))
	fault("network-no-alerting", "network.connect.sent", "does not tell a calling MS of ringing", ignoring(user.Alert))
	fault("network-caller-left-hanging", "network.clearing.remote-party", "does not clear the remote party", untold(user.Released))
	fault("network-no-t303", "network.timer.t303", "waits for ever for an answer to its SETUP",
		timing(network, func(x *exchange) bool { return x.lastSent == cc.Setup && x.lastIn == 0 }, 0))
	fault("network-t310-early", "network.timer.t310", "runs T310 for half its time", timing(network, afterHearing(cc.CallConfirmed), 2))
	fault("network-t301-wrong-cause", "network.timer.t301", "tells the caller #18 when T301 expires", reacting(network, func(x *exchange) {
		for i := range x.reply.Indications {
			if x.reply.Indications[i].Cause == cc.NoAnswer {
				x.reply.Indications[i].Cause = cc.NoUserResponding
			}
		}
	}))
	fault("network-no-t323", "network.timer.t323", "waits for ever for the answer to its MODIFY", timing(network, afterSending(cc.Modify), 0))

	fault("network-no-fallback", "network.modify.fallback", "does nothing when the modems fail to connect", ignoring(user.HandshakeFailed))
	fault("network-keeps-33k6", "network.modify.modem-rate", "does not pass a lower modem rate on", ignoring(user.Handshake31200, user.Handshake28800))
	fault("network-never-switches", "network.modify.other-mode", "does not change the mode of a dual service", ignoring(user.SwitchMode))
	fault("network-udi-falls-back", "network.modify.only-agreed", "asks for speech after any failed handshake", hearing(network, func(x *exchange) {
		if x.request.Action == user.HandshakeFailed && x.lastSent == cc.ConnectAcknowledge && x.setup.Bearers().Count == 1 {
			x.answer(cc.New(cc.Downlink, cc.Modify, x.ti, speech.Elements()...))
		}
	}))
	fault("network-ignores-modify-complete", "network.modify.answered", "stays in the modify state", deafTo(network, cc.ModifyComplete))
	fault("network-takes-any-mode", "network.modify.wrong-mode", "takes a MODIFY COMPLETE that names the old mode", hearing(network, func(x *exchange) {
		if x.in.Type == cc.ModifyComplete && x.lastSent == cc.Modify && x.in.Bearers().BC[0].ITC == x.setup.Bearers().BC[0].ITC {
			x.in.Type = cc.ModifyReject
			x.in = x.in.WithCause(cc.BearerNotAvailable)
		}
	}))
}

// Faults of the network in a mobile originated call (TS 24.008 B.2, TS 27.001 table B.1).
func init() {
	fault("network-grants-every-request", "network.compat.service-request", "grants a call to a subscriber without services",
		reacting(network, func(x *exchange) { x.reply.Refused = false }))
	fault("network-refuses-fax", "network.compat.accepted", "refuses fax, which it declares", hearing(network, func(x *exchange) {
		if x.in.Type == cc.Setup && !x.in.TI.Flag && x.in.Bearers().BC[0].ITC == bearer.ITCFax {
			x.answer(x.message(cc.ReleaseComplete).WithCause(cc.BearerNotImplemented))
		}
	}))
	fault("network-proceeds-undeclared", "network.compat.mismatch", "proceeds with V.120, which it does not declare",
		claiming(func(p *profile.Profile) { p.Services &^= profile.ServicesOf(bearer.V120) }))
	fault("network-unsubscribed-wrong-cause", "network.compat.cause", "refuses a service that is not subscribed with #31",
		miscausing(network, cc.ReleaseComplete, cc.BearerNotAuthorized, cc.NormalUnspecified))
	fault("network-proceeds-without-bc", "network.bc.required", "never puts a BC in CALL PROCEEDING",
		omitting(network, cc.CallProceeding, cc.IERepeat, cc.IEBearer1, cc.IEBearer2))
	fault("network-always-8n1", "network.negotiation.as-requested", "answers with no parity, whatever was asked", setting(network, always, bearer.FieldParity, bearer.ParityNone))
	fault("network-always-in-band", "network.layer2.as-requested", "answers with in-band flow control, whatever was asked",
		setting(network, having(bearer.Octet7), bearer.FieldLayer2, bearer.Layer2ISO6429))
	fault("network-ts61-becomes-speech", "network.dual.answered", "answers speech and fax with speech alone", answering(network, func(_ cc.Bearers, a *cc.Bearers) {
		if a.Repeat == cc.Alternate {
			*a = cc.OneBearer(bearer.Speech.Typical())
		}
	}))
	fault("network-service-change-at-32k", "network.dual.no-service-change-at-32k", "agrees to service change at 32 kbit/s", answering(network, func(o cc.Bearers, a *cc.Bearers) {
		if o.Repeat == cc.ServiceChange && a.Count == 1 && a.BC[0].FixedRate == bearer.FixedRate32000 {
			*a = cc.TwoBearers(cc.ServiceChange, a.BC[0], bearer.Speech.Typical())
		}
	}))
}
