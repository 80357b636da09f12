package bearer

// Service is the basic service that a Bearer Capability describes, in the
// groups of TS 27.001 annex B.
type Service uint8

// The services. The digital ones run over UDI or RDI.
const (
	UnknownService Service = iota
	Speech
	Fax
	AsyncV110
	SyncV110
	AsyncModem
	SyncModem
	V120
	FTM // frame tunnelling mode
	PIAFS
	BitTransparent
	DigitalMultimedia  // 3G-324M over UDI or RDI
	AnalogueMultimedia // 3G-324M over 3.1 kHz audio
)

var serviceNames = [...]string{
	"unknown", "speech", "fax", "async-v110", "sync-v110", "async-modem", "sync-modem",
	"v120", "ftm", "piafs", "bit-transparent", "digital-multimedia", "analogue-multimedia",
}

// Services lists every service but UnknownService.
func Services() []Service {
	var all []Service
	for s := Speech; int(s) < len(serviceNames); s++ {
		all = append(all, s)
	}
	return all
}

// String returns the name that profiles and case ids use.
func (s Service) String() string { return serviceNames[s] }

// IsMultimedia reports whether the service is one of the two of 3G-324M.
func (s Service) IsMultimedia() bool { return s == DigitalMultimedia || s == AnalogueMultimedia }

// IsDigital reports whether the transfer capability is UDI or RDI.
func (c Capability) IsDigital() bool { return c.ITC == ITCUnrestricted || c.ITC == ITCOther }

// Adapts reports whether octets 5 and 5a name the given other rate adaption.
func (c Capability) Adapts(a OtherRateAdaption) bool {
	return c.RateAdaption == AdaptionOther && c.Has(Octet5a) && c.OtherRateAdaption == a
}

// Service classifies the element by its transfer capability, its rate adaption
// and whether it is synchronous. It does not say that the other fields fit.
func (c Capability) Service() Service {
	switch {
	case c.ITC == ITCSpeech:
		return Speech
	case c.ITC == ITCFax:
		return Fax
	case c.ITC == ITCAudio && c.Adapts(AdaptionH223):
		return AnalogueMultimedia
	case c.ITC == ITCAudio && c.RateAdaption == AdaptionNone:
		return c.byTiming(AsyncModem, SyncModem)
	case !c.IsDigital():
		return UnknownService
	case c.Adapts(AdaptionH223):
		return DigitalMultimedia
	case c.Adapts(AdaptionV120):
		return V120
	case c.Adapts(AdaptionPIAFS):
		return PIAFS
	case c.RateAdaption == AdaptionV110:
		return c.byTiming(AsyncV110, SyncV110)
	case c.RateAdaption == AdaptionX31:
		return c.byTiming(FTM, UnknownService)
	case c.RateAdaption == AdaptionNone:
		return c.byTiming(UnknownService, BitTransparent)
	}
	return UnknownService
}

func (c *Capability) byTiming(async, sync Service) Service {
	switch {
	case !c.Has(Octet6): // a Backup BC may stop before it
		return UnknownService
	case c.Async:
		return async
	}
	return sync
}

// Typical returns a plain, valid offer of the service as the network sends it:
// 9.6 kbit/s, 8 data bits, no parity, and non-transparent where asynchronous.
func (s Service) Typical() Capability {
	if s == Speech {
		return Capability{Octets: OctetsOf(Octet3), RadioChannel: FullRateOnly}
	}
	c := Capability{
		Octets: DataOctets, RadioChannel: FullRateOnly, ITC: ITCUnrestricted,
		Structure: Unstructured, FullDuplex: true, Signalling: SignallingI440,
		EightDataBits: true, UserRate: UserRate9600, IntermediateRate: Intermediate16k, Parity: ParityNone,
	}
	adapt := func(a OtherRateAdaption) {
		c = c.With(FieldRateAdaption, uint8(AdaptionOther)).With(FieldOtherRateAdaption, uint8(a))
	}
	fix := func(rate FixedRate) { c = c.With(FieldFixedRate, uint8(rate)) }
	switch s {
	case Fax:
		c.ITC = ITCFax
	case AsyncV110, SyncV110:
		c.RateAdaption = AdaptionV110
	case AsyncModem, SyncModem:
		c.ITC, c.Modem = ITCAudio, ModemV32
	case V120:
		adapt(AdaptionV120)
		c = c.With(FieldAdaptionHeader, 1).With(FieldMultipleFrame, 1).With(FieldProtocolSensitive, 1)
	case FTM:
		c.RateAdaption = AdaptionX31
		fix(FixedRate64000)
	case PIAFS:
		adapt(AdaptionPIAFS)
		fix(FixedRate32000)
	case BitTransparent:
		fix(FixedRate64000)
	case DigitalMultimedia:
		adapt(AdaptionH223)
		fix(FixedRate64000)
	case AnalogueMultimedia:
		adapt(AdaptionH223)
		fix(FixedRate28800)
		c.ITC, c.Modem, c.OtherModem = ITCAudio, ModemV32, ModemV34
	default:
		return Capability{}
	}
	if s == AsyncV110 || s == AsyncModem || s == V120 || s == FTM || s == PIAFS {
		c.Async, c.Connection, c.Structure = true, NonTransparent, SDUIntegrity
	}
	return c
}
