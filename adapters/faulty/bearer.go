package faulty

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
)

// offering changes each BC in the network's SETUP.
func offering(change func(*bearer.Capability)) wrapper {
	return sending(network, cc.Setup, func(m cc.Message) cc.Message {
		offer := m.Bearers()
		for i := range offer.Count {
			change(&offer.BC[i])
		}
		return m.WithBearers(offer)
	})
}

// speaking changes the MS's speech BC.
func speaking(change func(*bearer.Capability)) wrapper {
	return answering(ms, func(_ cc.Bearers, answer *cc.Bearers) {
		for i := range answer.Count {
			if answer.BC[i].ITC == bearer.ITCSpeech {
				change(&answer.BC[i])
			}
		}
	})
}

// Faults in a Bearer Capability taken alone.
func init() {
	contents := func(change func([]byte) []byte) wrapper {
		return sending(ms, cc.CallConfirmed, func(m cc.Message) cc.Message {
			if e, ok := m.Get(cc.IEBearer1); ok && m.Bearers().BC[0].ITC != bearer.ITCSpeech {
				return m.With(cc.IEBearer1.Of(change(slices.Clone(e.Value))...))
			}
			return m
		})
	}
	modem := is(bearer.AsyncModem)

	fault("ms-bc-unterminated", "bc.structure", "leaves the extension bit of the last octet of a data BC clear",
		contents(func(c []byte) []byte { c[len(c)-1] &^= 0x80; return c }))
	fault("ms-bc-padded", "bc.undefined-octets", "pads a data BC with an octet", contents(func(c []byte) []byte { return append(c, 0xff) }))
	fault("ms-bc-reserved-parity", "bc.reserved", "sends parity 001", setting(ms, always, bearer.FieldParity, 1))
	fault("network-uplink-radio-bits", "bc.spare", "copies an MS's radio channel bits into the SETUP",
		offering(func(c *bearer.Capability) { c.RadioChannel = bearer.DualFullPreferred }))
	fault("network-speech-version-list", "bc.ignored-speech-list", "lists speech versions in the SETUP",
		offering(func(c *bearer.Capability) {
			if c.ITC == bearer.ITCSpeech {
				c.Speech = bearer.NewSpeechList(false, bearer.FullRateV3, bearer.HalfRateV3)
			}
		}))
	fault("ms-speech-with-octet-4", "bc.speech-octets", "adds octet 4 to a speech BC",
		speaking(func(c *bearer.Capability) { *c = c.With(bearer.FieldFullDuplex, 1) }))
	fault("ms-octet-3a-for-version-1", "bc.speech-list-needed", "lists FR v1 alone in octet 3a",
		speaking(func(c *bearer.Capability) { c.Speech = bearer.NewSpeechList(false, bearer.FullRateV1) })).under("speech-only")
	fault("ms-radio-channel-against-list", "bc.speech-list", "says full rate only, and lists half rate",
		speaking(func(c *bearer.Capability) { c.RadioChannel = bearer.FullRateOnly }))
	fault("ms-bc-ends-at-6b", "bc.data-octets", "ends a data BC after octet 6b",
		dropping(always, bearer.Octet6c, bearer.Octet6d, bearer.Octet6e, bearer.Octet6f, bearer.Octet6g))
	fault("ms-6d-without-6e", "bc.octet-6e", "ends the octet 6 group at 6d", dropping(always, bearer.Octet6e, bearer.Octet6f, bearer.Octet6g))
	fault("ms-no-octet-5a", "bc.octet-5a", "says \"other\" and leaves out octet 5a", dropping(always, bearer.Octet5a, bearer.Octet5b))
	fault("ms-no-octet-5b", "bc.octet-5b", "leaves out octet 5b for V.120", dropping(always, bearer.Octet5b))
	fault("ms-octet-5a-always", "bc.unneeded-5a-5b", "sends octet 5a for V.110", setting(ms, is(bearer.AsyncV110), bearer.FieldOtherITC, 0))
	fault("ms-fax-with-modem", "bc.fax-modem", "names V.32 in a fax BC", setting(ms, is(bearer.Fax), bearer.FieldModem, bearer.ModemV32))
	fault("ms-transparent-autobauding", "bc.autobauding", "keeps autobauding when it selects transparent",
		negotiating(ms, func(offer bearer.Capability, answer *bearer.Capability) {
			if offer.Modem == bearer.ModemAutobauding {
				answer.Modem = offer.Modem
			}
		}))
	fault("ms-31200-at-setup", "bc.rate-31200", "answers analogue multimedia with 31.2 kbit/s",
		setting(ms, is(bearer.AnalogueMultimedia), bearer.FieldFixedRate, bearer.FixedRate31200))
	fault("ms-always-unstructured", "bc.structure-fits-connection", "says unstructured on a non-transparent connection",
		setting(ms, always, bearer.FieldStructure, bearer.Unstructured))
	fault("ms-always-16k", "bc.intermediate-rate", "keeps 16 kbit/s on a slow transparent connection",
		setting(ms, transparent, bearer.FieldIntermediateRate, bearer.Intermediate16k))
	fault("ms-transparent-with-layer-2", "bc.transparent-parameters", "names a layer 2 protocol on a transparent connection",
		setting(ms, transparent, bearer.FieldLayer2, bearer.Layer2ISO6429))
	fault("ms-nirr-always", "bc.nirr-rate", "sets NIRR at every user rate", setting(ms, nonTransparent, bearer.FieldNIRR, 1))
	fault("ms-udi-with-modem", "bc.digital-modem", "names V.32 in a V.110 BC", setting(ms, is(bearer.AsyncV110), bearer.FieldModem, bearer.ModemV32))
	fault("ms-v110-on-audio", "bc.audio-adaption", "names V.110 in a modem BC", setting(ms, modem, bearer.FieldRateAdaption, bearer.AdaptionV110))
	fault("ms-v34-beside-autobauding", "bc.other-modem", "names V.34 beside autobauding",
		setting(ms, func(c bearer.Capability) bool { return modem(c) && c.Has(bearer.Octet6d) }, bearer.FieldOtherModem, bearer.ModemV34))
	fault("ms-asymmetry-always", "bc.asymmetry", "prefers asymmetry on any connection", setting(ms, having(bearer.Octet6g), bearer.FieldAsymmetry, bearer.DownlinkBiased))
	fault("ms-always-v22", "bc.modem-rate", "names V.22 at any user rate", setting(ms, modem, bearer.FieldModem, bearer.ModemV22))
	fault("ms-sync-two-stop-bits", "bc.synchronous-format", "codes two stop bits on a synchronous bearer", setting(ms, is(bearer.SyncV110), bearer.FieldTwoStopBits, 1))
	fault("ms-ftm-with-layer-2", "bc.ftm", "names a layer 2 protocol for FTM", setting(ms, is(bearer.FTM), bearer.FieldLayer2, bearer.Layer2ISO6429))
	fault("ms-video-on-4k8", "bc.digital-multimedia", "accepts TCH/F4.8 for digital multimedia", setting(ms, is(bearer.DigitalMultimedia), bearer.FieldAccepts4k8, 1))
	fault("ms-video-without-v34", "bc.analogue-multimedia", "leaves V.34 out of analogue multimedia",
		setting(ms, is(bearer.AnalogueMultimedia), bearer.FieldOtherModem, bearer.NoOtherModem))
	fault("ms-video-dual-rate", "bc.digital-multimedia-channel", "asks for a dual rate channel for digital multimedia",
		setting(ms, is(bearer.DigitalMultimedia), bearer.FieldRadioChannel, bearer.DualFullPreferred))
}
