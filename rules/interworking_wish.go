package rules

import (
	"fmt"
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// deducible is what the ISDN compatibility information says about the service.
type deducible uint8

const (
	noService deducible = iota // HLR cases 1 and 4; VMSC rules 1, 2, 3 and 6
	speechService
	dataService // HLR case 2; VMSC rule 4
	faxService  // HLR case 3; VMSC rule 5
)

// isdnWish is the ISDN BC, LLC and HLC of a call, as 10.2.2 and table 6B read them.
type isdnWish struct {
	isdn.Capability // with octets 5 to 5d from wherever they apply
	service         deducible
	llc             isdn.Capability
	fromLLC         bool
	rdi             certainty
	bare            bool // note 22 describes it

	open      bool         // the specification does not say what becomes of it
	mayRefuse bool         // a rejection is among the legal results
	refusal   string       // the value for which it must be rejected
	refusedBy *Requirement // which says so
	refusedIn isdn.Octet
	// unconfirmed stands in for every requirement that rests on a code point or a
	// rule whose text was not at hand.
	unconfirmed *Requirement
}

func codesOf[T ~uint8](values ...T) []uint8 {
	codes := make([]uint8, len(values))
	for i, v := range values {
		codes[i] = uint8(v)
	}
	return codes
}

// gsmUserRates, gsmFixedRates and gsmModems pair the values that both tables carry.
var (
	gsmUserRates = map[isdn.UserRate]bearer.UserRate{
		isdn.Rate300: bearer.UserRate300, isdn.Rate1200: bearer.UserRate1200, isdn.Rate2400: bearer.UserRate2400,
		isdn.Rate4800: bearer.UserRate4800, isdn.Rate9600: bearer.UserRate9600, isdn.Rate12000: bearer.UserRate12000,
		isdn.Rate75And1200: bearer.UserRate1200And75,
	}
	gsmFixedRates = map[isdn.UserRate]bearer.FixedRate{
		isdn.Rate9600: bearer.FixedRate9600, isdn.Rate14400: bearer.FixedRate14400, isdn.Rate19200: bearer.FixedRate19200,
		isdn.Rate28800: bearer.FixedRate28800, isdn.Rate38400: bearer.FixedRate38400, isdn.Rate48000: bearer.FixedRate48000,
		isdn.Rate56000: bearer.FixedRate56000, isdn.Rate32000: bearer.FixedRate32000,
	}
	gsmModems = map[isdn.Modem]bearer.Modem{
		isdn.V21: bearer.ModemV21, isdn.V22: bearer.ModemV22, isdn.V22bis: bearer.ModemV22bis,
		isdn.V23: bearer.ModemV23, isdn.V26ter: bearer.ModemV26ter, isdn.V32: bearer.ModemV32,
	}
)

// listedIn6B tells whether table 6B lets a value through: yes, no, or perhaps where
// the table can be read either way.
func listedIn6B(c *isdn.Capability, f isdn.Field, p *profile.Profile) certainty {
	among := func(codes []uint8) certainty { return sure(slices.Contains(codes, c.Get(f))) }
	doubted := func(fact bool) certainty { return min(sure(fact), perhaps) }
	switch legacy := p.Options.LegacyCodePoints; f {
	case isdn.FieldCodingStandard, isdn.FieldConfiguration, isdn.FieldEstablishment, isdn.FieldSymmetry:
		return sure(c.Get(f) == 0)
	case isdn.FieldITC:
		if c.ITC == isdn.Restricted { // note 23
			return max(sure(p.Interworking.DirectRestricted), perhaps)
		}
		return among(codesOf(isdn.Speech, isdn.Unrestricted, isdn.Audio))
	case isdn.FieldMode:
		return among(codesOf(isdn.CircuitMode, isdn.PacketMode))
	case isdn.FieldTransferRate, isdn.FieldReverseRate: // the table has the packet mode, and not the rate that goes with it
		return max(among(codesOf(isdn.Transfer64k)), doubted(c.Mode == isdn.PacketMode && c.Get(f) == uint8(isdn.TransferPacket)))
	case isdn.FieldStructure:
		return among(codesOf(isdn.DefaultStructure, isdn.Integrity8kHz, isdn.SDUIntegrity, isdn.Unstructured))
	case isdn.FieldLayer1:
		return max(among(codesOf(isdn.V110, isdn.ALaw, isdn.X31, isdn.V120, isdn.H223)), sure(c.Layer1 == isdn.MuLaw && p.Interworking.MuLaw))
	case isdn.FieldUserRate:
		switch c.UserRate {
		case isdn.Rate32000: // which TS 27.001 tables B.4e and B.4f have come to need
			return doubted(!legacy && slices.Contains(p.Data.FixedRates, bearer.FixedRate32000))
		case isdn.Rate75And1200: // which only table 6A pairs
			return doubted(legacy)
		default:
			return sure(c.UserRate == isdn.RateInBand || gsmUserRates[c.UserRate] != 0 || gsmFixedRates[c.UserRate] != 0)
		}
	case isdn.FieldStopBits:
		return sure(c.StopBits != isdn.OneAndAHalfStopBits)
	case isdn.FieldDataBits:
		return sure(c.DataBits != isdn.FiveDataBits)
	case isdn.FieldParity:
		return among(codesOf(isdn.ParityOdd, isdn.ParityEven, isdn.ParityNone, isdn.ParityZero, isdn.ParityOne))
	case isdn.FieldModem:
		modem := c.Modem.Interpret()
		known := modem == isdn.NoModem || modem == isdn.V34 || (gsmModems[modem] != 0 && (legacy || modem != isdn.V23))
		return max(sure(known || asksAutobauding(c)), doubted(c.ITC != isdn.Audio)) // notes 16 and 7
	case isdn.FieldLayer2:
		return among(codesOf(isdn.Layer2Q921, isdn.Layer2X25))
	case isdn.FieldLayer3: // "not supported", and by note 10 not mapped
		return min(among(codesOf(isdn.Layer3Q931, isdn.Layer3X25)), perhaps)
	default:
		return yes
	}
}

func asksAutobauding(c *isdn.Capability) bool {
	return c.InBandNegotiation && c.UserRate == isdn.RateInBand
}

func isDigitalISDN(c *isdn.Capability) bool {
	return c.ITC == isdn.Unrestricted || c.ITC == isdn.Restricted
}

// describesData is the condition of HLR case 2 and VMSC rule 4, with footnote 1.
func describesData(c *isdn.Capability) bool {
	if isDigitalISDN(c) {
		return c.Has(isdn.Octet5a) && slices.Contains([]isdn.Layer1{isdn.V110, isdn.V120, isdn.X31}, c.Layer1)
	}
	return c.Modem != isdn.NoModem || asksAutobauding(c)
}

// usableLayers tells whether the LLC and the HLC, if any, are sound.
func usableLayers(c *Compatibility) bool {
	return (len(c.LLC) == 0 || (len(c.LLC) <= longestLLC && Conforms(CheckISDN(isdn.IEILowLayer, c.LLC)))) &&
		(len(c.HLC) == 0 || (len(c.HLC) <= longestHLC && Conforms(CheckISDN(isdn.IEIHighLayer, c.HLC))))
}

func readWish(call *Compatibility, p *profile.Profile) *isdnWish {
	w := &isdnWish{open: !usableLayers(call)}
	if call.ISDN == nil {
		return w
	}
	bc, _ := isdn.Parse(call.ISDN)
	if !Conforms(CheckISDN(isdn.IEIBearer, call.ISDN)) || bc.Octets&isdn.OctetsOf(isdn.Octet3a, isdn.Octet6a, isdn.Octet7a) != 0 {
		return &isdnWish{open: true}
	}
	w.Capability = bc
	w.llc, _ = isdn.Parse(call.LLC)
	hlc, _ := isdn.ParseHighLayer(call.HLC)
	switch {
	case bc.ITC == isdn.Speech:
		w.service = speechService
	case bc.ITC == isdn.Audio && hlc.IsFax(): // before a modem type, as in HLR case 2
		w.service = faxService
	default:
		w.findData(call.LLC)
	}
	for f := range isdn.Fields() {
		w.weigh(&bc, f, p)
	}
	if g711 := bc.Layer1 == isdn.ALaw || bc.Layer1 == isdn.MuLaw; bc.Has(isdn.Octet5) && (g711 == isDigitalISDN(&bc) || bc.Layer1 == isdn.V120) {
		w.mayRefuse = true // the protocol does not go with the capability, or belongs in the LLC
	}
	if w.service == dataService {
		w.weighData()
	} else if bc.Layer1 == isdn.H223 {
		w.mayRefuse = true
	}
	return w
}

// findData applies general notes 4 and 5, and notes 22 to 24.
func (w *isdnWish) findData(llcContents []byte) {
	bc, llc := w.Capability, &w.llc
	w.bare = len(llcContents) == 0 && bc == isdn.Circuit(isdn.Unrestricted)
	w.open = w.open || (w.bare && llcContents != nil) // note 22 does not say whether an empty LLC counts as one
	w.rdi = sure(bc.ITC == isdn.Restricted)
	indirect := bc.ITC == isdn.Unrestricted && bc.Layer1 == isdn.V110 && !bc.Async && !bc.InBandNegotiation && bc.UserRate == isdn.Rate56000
	if indirect { // only the exact coding of note 23 leaves no doubt
		w.rdi = max(perhaps, sure(bc.Mode == isdn.CircuitMode && bc.Octets == isdn.OctetsOf(isdn.Octet3, isdn.Octet4, isdn.Octet5, isdn.Octet5a)))
	}
	if llc.Has(isdn.Octet5) && (!describesData(&bc) || indirect || llc.Layer1 == isdn.V120) {
		agrees := llc.CodingStandard == isdn.CodingITU && (llc.ITC == bc.ITC || (indirect && isDigitalISDN(llc)))
		switch {
		case !agrees || w.rdi == perhaps || bc.Layer1 == isdn.H223:
			w.open = true
		case describesData(llc) || llc.Layer1 == isdn.H223:
			w.Capability, w.fromLLC = bc.WithLayer1Of(*llc), true
		case indirect || llc.Layer1 == isdn.V120:
			w.open = true
		}
	}
	switch audio := w.ITC == isdn.Audio; {
	case w.Layer1 == isdn.H223: // of later releases
		w.service, w.unconfirmed = dataService, mapMultimedia
		w.open = w.open || w.ITC != isdn.Unrestricted || w.rdi != no || w.Has(isdn.Octet5a)
	case describesData(&w.Capability):
		w.service = dataService
		w.open = w.open || (audio && w.Layer1 != isdn.ALaw && w.Layer1 != isdn.MuLaw) || (audio && bc.Modem != isdn.NoModem && w.fromLLC)
	case w.rdi == yes: // the text has no rule for RDI that names no service
		w.open = true
	}
}

// weigh applies general note 1 to one field. Where the field plays no part in the
// result, rejecting the call and going on are both legal.
func (w *isdnWish) weigh(bc *isdn.Capability, f isdn.Field, p *profile.Profile) {
	if bc.Holds(f) && listedIn6B(bc, f, p) != yes {
		w.mayRefuse = true
	}
	if !w.Holds(f) {
		return
	}
	listed, o := listedIn6B(&w.Capability, f, p), f.Octet()
	w.mayRefuse = w.mayRefuse || listed != yes
	counts := o < isdn.Octet5 || w.service == dataService || (w.service != noService && (o == isdn.Octet5 || o >= isdn.Octet6))
	if listed == no && counts && w.refusal == "" {
		w.refuse(mapUnsupported, f)
		if w.open = w.open && o >= isdn.Octet5; f == isdn.FieldModem && w.Modem <= isdn.V35 {
			w.refusedBy = mapModemCoding
		}
	}
}

func (w *isdnWish) refuse(r *Requirement, f isdn.Field) {
	element := "ISDN BC"
	if w.fromLLC && f.Octet() >= isdn.Octet5 && f.Octet() <= isdn.Octet5d {
		element = "LLC"
	}
	w.refusedIn = f.Octet()
	w.refusedBy, w.refusal = r, fmt.Sprintf("%s octet %s, %s: %s", element, f.Octet(), f, w.Reading(f).Meaning())
}

// weighData applies notes 12 to 16 and 19.
func (w *isdnWish) weighData() {
	audio, byEBits := w.ITC == isdn.Audio, w.Has(isdn.Octet5a) && w.UserRate == isdn.RateInBand
	switch {
	case byEBits && !w.InBandNegotiation:
		w.open = true
	case byEBits && !audio && w.refusal == "":
		w.refuse(mapAutobauding, isdn.FieldInBandNegotiation)
	case audio && !byEBits && w.Modem <= isdn.V35:
		w.unconfirmed = mapModemCoding
	}
	w.mayRefuse = w.mayRefuse || (w.InBandNegotiation && !byEBits) || (w.FlowControlOnTx && !w.FlowControlOnRx) ||
		w.NICOnTx || w.NICOnRx || w.rdi == perhaps || (!audio && w.Modem != isdn.NoModem) ||
		(w.Holds(isdn.FieldIntermediateRate) && !slices.Contains(intermediateRatesFor(w.UserRate, audio), w.IntermediateRate))
}

// intermediateRatesFor is note 13 of table 6A and note 19 of table 6B.
func intermediateRatesFor(rate isdn.UserRate, audio bool) []isdn.IntermediateRate {
	rates := []isdn.IntermediateRate{isdn.Intermediate8k}
	switch speed := gsmFixedRates[rate].BitsPerSecond(); {
	case speed > 19200:
		return []isdn.IntermediateRate{isdn.IntermediateUnused}
	case speed > 9600:
		rates[0] = isdn.Intermediate32k
	case speed == 9600:
		rates[0] = isdn.Intermediate16k
	case rate == isdn.Rate12000: // by the note 8 kbit/s, and by the row 16
		rates = append(rates, isdn.Intermediate16k)
	}
	if audio {
		rates = append(rates, isdn.IntermediateUnused)
	}
	return rates
}

// byWish settles whether the call had to be rejected, and leaves the rest to handle.
func (j *passageJudge) byWish(w *isdnWish, handle func(*isdnWish)) {
	before := len(j.list)
	switch {
	case w.open, j.rejected && (w.mayRefuse || w.refusal != ""):
	// Only case 2 has the HLR apply the table. Elsewhere it goes by octet 3 and the HLC.
	case w.refusal == "", j.Part == profile.HLR && w.service != dataService && w.refusedIn > isdn.Octet3:
		handle(w)
	case j.Part != profile.HLR || len(j.gsm) > 0 || j.isdnBC.Value == nil: // an HLR that only forwards leaves it to the VMSC
		j.missing(w.refusedBy, "the call goes on with "+w.refusal, "a rejection")
		return
	}
	soft := w.unconfirmed
	if j.rejected && w.service == dataService && w.Modem.Interpret() == isdn.V32 && !asksAutobauding(&w.Capability) {
		soft = mapModemCoding // the stack may know V.32 by another of its codes
	}
	for i := before; soft != nil && i < len(j.list); i++ {
		if j.list[i].Requirement.Level == Shall {
			j.list[i].Requirement = soft
		}
	}
}
