package faulty

import (
	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// Faults in table 6B of GSM 09.07.
func init() {
	interworkingFault("rejects-octet-4a", "table-6b.mapped", "rejects an ISDN BC that has octet 4a",
		turningDown(inTable6B, func(p *passage) bool { return p.isdnBC().Has(isdn.Octet4a) }))
	interworkingFault("takes-the-nearest-rate", "table-6b.unsupported", "maps 7.2 kbit/s to 9.6 kbit/s",
		readingISDN(func(c *isdn.Capability) { replacing(&c.UserRate, isdn.Rate7200, isdn.Rate9600) }))
	interworkingFault("video-as-udi", "table-6b.unsupported", "takes a video call as UDI",
		readingISDN(func(c *isdn.Capability) { replacing(&c.ITC, isdn.Video, isdn.Unrestricted) }))
	interworkingFault("reads-by-position", "table-6b.no-service", "takes the octet after octet 5 as octet 5a, whatever the extension bit says",
		misinformed(inTable6B, func(p *passage) {
			if c := p.isdnBC(); c.Has(isdn.Octet5) && !c.Has(isdn.Octet5a) && c.Layer1 == isdn.V110 {
				contents := append(c.Bytes(), 0x88) // what lay beyond the element
				contents[c.Offset(isdn.Octet5)] &^= 0x80
				p.incoming.ISDN = adapters.Element(isdn.IEIBearer, contents[:c.Offset(isdn.Octet5)+2])
			}
		}))
	interworkingFault("fax-as-udi", "table-6b.capability", "maps a fax call to V.110 over UDI", writingGSM(func(c *bearer.Capability) {
		if c.ITC == bearer.ITCFax {
			c.ITC, c.RateAdaption = bearer.ITCUnrestricted, bearer.AdaptionV110
		}
	}))
	interworkingFault("keeps-packet-mode", "table-6b.capability", "copies the packet mode into the GSM BC",
		passingOn(inTable6B, func(p *passage, out *adapters.Compatibility) {
			changeGSM(out, func(c *bearer.Capability) { c.PacketMode = p.isdnBC().Mode == isdn.PacketMode })
		}))
	interworkingFault("x31-as-v110", "table-6b.rate-adaption", "maps X.31 flag stuffing to V.110",
		writingGSM(func(c *bearer.Capability) { replacing(&c.RateAdaption, bearer.AdaptionX31, bearer.AdaptionV110) }))
	interworkingFault("halves-4800", "table-6b.user-rate", "maps 4.8 kbit/s to 2.4 kbit/s",
		readingISDN(func(c *isdn.Capability) { replacing(&c.UserRate, isdn.Rate4800, isdn.Rate2400) }))
	interworkingFault("only-the-fall-back", "table-6b.fixed-rate", "leaves octet 6d out for V.110", writingGSM(func(c *bearer.Capability) {
		if c.RateAdaption == bearer.AdaptionV110 {
			*c = c.Without(bearer.Octet6d)
		}
	}))
	interworkingFault("drops-parity", "table-6b.format", "maps every parity to none",
		writingGSM(func(c *bearer.Capability) { c.Parity = bearer.ParityNone }))
	interworkingFault("half-duplex-by-default", "table-6b.format", "offers half duplex when the ISDN BC has no octet 5d",
		writingGSM(func(c *bearer.Capability) { c.FullDuplex = c.FullDuplex && !c.IsDigital() }))
	interworkingFault("v26ter-as-v22bis", "table-6b.modem", "maps V.26ter to V.22bis",
		writingGSM(func(c *bearer.Capability) { replacing(&c.Modem, bearer.ModemV26ter, bearer.ModemV22bis) }))
	interworkingFault("one-modem-coding", "table-6b.modem-coding", "knows only the later coding of the modem type",
		turningDown(inTable6B, func(p *passage) bool { return p.isdnBC().Modem != isdn.NoModem && p.isdnBC().Modem < isdn.V21 }))
	interworkingFault("autobauding-as-v32", "table-6b.autobauding", "offers V.32 in the place of autobauding",
		writingGSM(func(c *bearer.Capability) { replacing(&c.Modem, bearer.ModemAutobauding, bearer.ModemV32) }))
	interworkingFault("negotiates-udi", "table-6b.autobauding", "takes a digital call whose rate is negotiated in band",
		readingISDN(func(c *isdn.Capability) {
			if c.ITC == isdn.Unrestricted && c.InBandNegotiation {
				c.InBandNegotiation, c.UserRate = false, isdn.Rate9600
			}
		}))
	interworkingFault("drops-nic", "table-6b.nic", "never sets network independent clocking",
		writingGSM(func(c *bearer.Capability) { c.NICOnTx, c.NICOnRx = false, false }))
	interworkingFault("copies-intermediate-rate", "table-6b.intermediate-rate", "uses 8 kbit/s below 9.6 kbit/s on any connection",
		writingGSM(func(c *bearer.Capability) {
			if c.UserRate < bearer.UserRate9600 {
				c.IntermediateRate = bearer.Intermediate8k
			}
		}))
	interworkingFault("offers-compression", "table-6b.options", "offers compression, which it does not have",
		writingGSM(func(c *bearer.Capability) { c.Compression = c.Connection != bearer.Transparent })).
		declaring(func(p *profile.Profile) { p.Data.Compression = false })
	interworkingFault("offers-layer-2", "table-6b.layer-2", "names a flow control method to the MS", writingGSM(func(c *bearer.Capability) {
		if profile.FlowControlOf(*c) != "" {
			*c = c.With(bearer.FieldLayer2, uint8(bearer.Layer2ISO6429))
		}
	}))
	interworkingFault("skims-the-llc", "table-6b.llc", "reads the LLC only as far as octet 5b", misinformed(inTable6B, func(p *passage) {
		changeISDN(&p.incoming.LLC, func(c *isdn.Capability) { *c = c.Without(isdn.Octet5c) })
	}))
	interworkingFault("bare-udi-at-56k", "table-6b.bare-udi", "maps bare UDI to 56 kbit/s", writingGSM(func(c *bearer.Capability) {
		if c.Service() == bearer.BitTransparent {
			c.FixedRate = bearer.FixedRate56000
		}
	}))
	interworkingFault("rdi-as-udi", "table-6b.restricted", "maps a call from a restricted network to UDI", writingGSM(func(c *bearer.Capability) {
		if c.ITC == bearer.ITCOther && c.RateAdaption != bearer.AdaptionOther {
			*c = c.With(bearer.FieldITC, uint8(bearer.ITCUnrestricted)).Without(bearer.Octet5a)
		}
	}))
	interworkingFault("copies-v120-octet", "table-6b.v120", "copies octet 5b of V.120, whose bit 2 has the opposite sense in GSM",
		writingGSM(func(c *bearer.Capability) { c.OutOfBand = !c.OutOfBand }))
	interworkingFault("rejects-h223", "table-6b.multimedia", "rejects video calls although it has digital multimedia",
		turningDown(inTable6B, func(p *passage) bool { return p.isdnBC().Layer1 == isdn.H223 }))
}

// Faults in table 6A.
func init() {
	interworkingFault("unfinished-isdn-bc", "isdn.structure", "never sets the extension bit in the last octet of an ISDN BC",
		passingOn(inTable6A, func(_ *passage, out *adapters.Compatibility) { out.ISDN[len(out.ISDN)-1] &^= 0x80 }))
	interworkingFault("reserved-isdn-parity", "isdn.reserved", "writes a reserved code for no parity",
		writingISDN(func(c *isdn.Capability) { replacing(&c.Parity, isdn.ParityNone, 0b111) }))
	interworkingFault("no-outgoing-modems", "table-6a.mapped", "rejects every modem call from an MS",
		turningDown(inTable6A, func(p *passage) bool {
			return p.reply.Outgoing != nil && len(p.reply.Outgoing.ISDN) > 5 && p.reply.Outgoing.ISDN[2] == 0x90
		}))
	interworkingFault("v23-as-v22", "table-6a.unsupported", "maps V.23, which it does not have, to V.22", readingGSM(func(c *bearer.Capability) {
		if c.Modem == bearer.ModemV23 {
			c.Modem, c.UserRate = bearer.ModemV22, bearer.UserRate1200
		}
	}))
	interworkingFault("writes-mu-law", "table-6a.capability", "writes mu-law without declaring it",
		writingISDN(func(c *isdn.Capability) { replacing(&c.Layer1, isdn.ALaw, isdn.MuLaw) }))
	interworkingFault("writes-octet-4a", "table-6a.omitted-octets", "spells out the default structure",
		writingISDN(func(c *isdn.Capability) { *c = c.With(isdn.FieldStructure, uint8(isdn.DefaultStructure)) }))
	interworkingFault("ignores-fixed-rate", "table-6a.user-rate", "maps the user rate of V.110 although there is a fixed network user rate",
		readingGSM(func(c *bearer.Capability) {
			if c.RateAdaption == bearer.AdaptionV110 {
				*c = c.Without(bearer.Octet6d, bearer.Octet6e, bearer.Octet6f)
			}
		}))
	interworkingFault("always-16k", "table-6a.intermediate-rate", "writes 16 kbit/s, as the GSM BC has it, for 8 kbit/s",
		writingISDN(func(c *isdn.Capability) { replacing(&c.IntermediateRate, isdn.Intermediate8k, isdn.Intermediate16k) }))
	interworkingFault("one-and-a-half-stop-bits", "table-6a.format", "codes two stop bits as the number 2, which means 1.5",
		writingISDN(func(c *isdn.Capability) { replacing(&c.StopBits, isdn.TwoStopBits, isdn.OneAndAHalfStopBits) }))
	interworkingFault("always-accepts-nic", "table-6a.nic", "says of every call that it accepts network independent clocking",
		writingISDN(func(c *isdn.Capability) { c.NICOnRx = true }))
	interworkingFault("no-isdn-flow-control", "table-6a.flow-control", "does not pass on out-band flow control",
		writingISDN(func(c *isdn.Capability) { c.FlowControlOnTx, c.FlowControlOnRx = false, false }))
	interworkingFault("ignores-other-modem", "table-6a.modem", "writes V.32 for V.34",
		writingISDN(func(c *isdn.Capability) { replacing(&c.Modem, isdn.V34, isdn.V32) }))
	interworkingFault("first-edition-modems", "table-6a.modem-coding", "writes the modem type in the earlier coding",
		writingISDN(func(c *isdn.Capability) {
			if c.Modem <= isdn.V32 {
				c.Modem = c.Modem.FirstEdition()
			}
		}))
	interworkingFault("no-in-band-negotiation", "table-6a.autobauding", "does not announce in-band negotiation for autobauding",
		writingISDN(func(c *isdn.Capability) { c.InBandNegotiation = false }))
	interworkingFault("bare-audio", "table-6a.audio-octets", "describes no modem in the ISDN BC", writingISDN(func(c *isdn.Capability) {
		if c.ITC == isdn.Audio {
			*c = c.Without(isdn.Octet5a)
		}
	}))
	interworkingFault("fax-as-speech", "table-6a.fax", "sends fax into the ISDN as speech", writingISDN(func(c *isdn.Capability) {
		if c.ITC == isdn.Audio && !c.Has(isdn.Octet5a) {
			c.ITC = isdn.Speech
		}
	}))
	interworkingFault("inserts-no-hlc", "table-6a.fax-hlc", "passes on the MS's HLC, or none, whatever the service",
		passingOn(inTable6A, func(p *passage, out *adapters.Compatibility) { out.HLC = p.incoming.HLC }))
	interworkingFault("64k-with-v110", "table-6a.64k", "names V.110 in a call at 64 kbit/s",
		passingOn(inTable6A, func(_ *passage, out *adapters.Compatibility) {
			if len(out.ISDN) == 4 && out.LLC == nil {
				changeISDN(&out.ISDN, func(c *isdn.Capability) { *c = c.With(isdn.FieldLayer1, uint8(isdn.V110)) })
			}
		}))
	interworkingFault("inserts-no-llc", "table-6a.v120", "passes on the MS's LLC, or none, whatever the service",
		passingOn(inTable6A, func(p *passage, out *adapters.Compatibility) { out.LLC = p.incoming.LLC }))
	interworkingFault("rdi-llc-says-udi", "table-6a.restricted", "leaves the LLC of a restricted call at UDI",
		passingOn(inTable6A, func(_ *passage, out *adapters.Compatibility) {
			changeISDN(&out.LLC, func(c *isdn.Capability) { replacing(&c.ITC, isdn.Restricted, isdn.Unrestricted) })
		}))
	interworkingFault("drops-outgoing-llc", "table-6a.llc-hlc", "does not pass on the MS's LLC",
		misinformed(inTable6A, func(p *passage) { p.incoming.LLC = nil }))
}
