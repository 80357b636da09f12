package interworking

import (
	"cmp"
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// ToISDN applies table 6A to the BCs, the LLC and the HLC of a mobile originated
// call. It does not check that the profile has the service.
func (f *Function) ToISDN(call Information) (Mapping, error) {
	if call.GSM.Count == 0 {
		return Mapping{}, &Rejection{cc.InvalidMandatoryIE, Origin{Element: "BC", Value: "absent", Source: "table 6A"}, "there is nothing to map"}
	}
	// Of two BCs the first is mapped, or the one for fax (note 1).
	at := max(0, slices.IndexFunc(call.GSM.All(), func(c bearer.Capability) bool { return c.ITC == bearer.ITCFax }))
	m := &isdnMapping{Function: f, gsm: call.GSM.BC[at].Interpret(bearer.FromMS), sources: map[isdn.Field]string{}}
	m.set(isdn.FieldTransferRate, uint8(isdn.Transfer64k), "table 6A, other field values")
	for i := range table6A {
		if err := m.apply(&table6A[i]); err != nil {
			return Mapping{}, err
		}
	}
	if err := m.notes(); err != nil {
		return Mapping{}, err
	}
	out := m.elements(call.layers())
	switch {
	case m.gsm.ITC != bearer.ITCFax:
	case at > 0:
		out.HLC = nil
	case out.HLC == nil:
		out.HLC = isdn.FaxGroup3.HighLayer().Bytes()
		out.Origins = append(out.Origins, Origin{"HLC", "4", "high layer characteristics", isdn.FaxGroup3.String(), "table 6A note 1"})
	}
	return out, nil
}

// isdnMapping is an ISDN BC in the making.
type isdnMapping struct {
	*Function
	gsm     bearer.Capability
	bc      isdn.Capability
	sources map[isdn.Field]string
}

func (m *isdnMapping) apply(r *row) error {
	reading := m.gsm.Reading(r.gsm, bearer.FromMS)
	if !m.gsm.Has(r.gsm.Octet()) || reading.Unused {
		return nil
	}
	c, refusal := r.lookup(reading.Value, m.profile)
	switch {
	case refusal != "":
		return unsupported("BC", reading, refusal, source("table 6A", reading.Octet, r.gsm.String(), ""))
	case c.outcome == mapped:
		m.set(r.isdn, c.to, source("table 6A", reading.Octet, r.gsm.String(), c.note))
	}
	return nil
}

func (m *isdnMapping) set(f isdn.Field, code uint8, source string) {
	m.bc, m.sources[f] = m.bc.With(f, code), source
}

// note sets a field as a note of table 6A says.
func (m *isdnMapping) note(number string, f isdn.Field, code uint8) {
	m.set(f, code, "table 6A note "+number)
}

func (m *isdnMapping) reject(f bearer.Field, reason string) error {
	return unsupported("BC", m.gsm.Reading(f, bearer.FromMS), reason, "table 6A")
}

// notes completes what the rows have made, as if it all went into one element.
func (m *isdnMapping) notes() error {
	g := &m.gsm
	if !g.WellFormed(bearer.FromNetwork, m.profile.Options.LegacyCodePoints) {
		return &Rejection{
			cc.InvalidMandatoryIE, Origin{Element: "BC", Value: "not well formed", Source: "TS 24.008 10.5.4.5"},
			"it lacks an octet that its service needs, or has a reserved value",
		}
	}
	if g.PacketMode {
		m.bc.TransferRate = isdn.TransferPacket
	}
	wholeChannel := g.FixedRate == bearer.FixedRate64000 || (g.ITC == bearer.ITCOther && g.FixedRate == bearer.FixedRate56000)
	switch {
	case g.ITC == bearer.ITCSpeech || g.ITC == bearer.ITCFax: // notes 1 and 11
		m.bc = m.bc.Without(isdn.Octet5, isdn.Octet6)
		m.note("3", isdn.FieldLayer1, uint8(isdn.ALaw))
	case g.Adapts(bearer.AdaptionH223) && (wholeChannel || g.ITC == bearer.ITCAudio):
		m.bc = m.bc.Without(isdn.Octet5a)
	case g.ITC == bearer.ITCAudio && g.FixedRate == bearer.FixedRate64000:
		return m.reject(bearer.FieldFixedRate, "no comparable value in an audio call")
	case g.IsDigital() && g.RateAdaption == bearer.AdaptionNone && !wholeChannel:
		return m.reject(bearer.FieldRateAdaption, "no comparable value below the rate of the channel")
	case g.IsDigital() && (g.RateAdaption == bearer.AdaptionNone || (g.FixedRate == bearer.FixedRate64000 && m.bc.Layer1 != isdn.V120)):
		m.bc = m.bc.Without(isdn.Octet5, isdn.Octet6)
		m.sources[isdn.FieldITC] += ", note 16"
	default:
		m.rate()
		m.octet5b()
		m.modem()
	}
	return nil
}

// rate is notes 10 and 14.
func (m *isdnMapping) rate() {
	switch g := &m.gsm; {
	case g.ITC == bearer.ITCAudio && g.Modem == bearer.ModemAutobauding:
		m.note("10", isdn.FieldInBandNegotiation, yes)
		m.note("10", isdn.FieldUserRate, uint8(isdn.RateInBand))
	case g.IsDigital() && g.Compression && !g.HasFixedRate() && m.profile.Data.Compression && m.choices.RaiseIfCompressed:
		m.note("14", isdn.FieldUserRate, uint8(isdn.Rate19200))
	}
}

// octet5b is notes 8, 13 and 17, and the two flow control fields.
func (m *isdnMapping) octet5b() {
	audio := m.gsm.ITC == bearer.ITCAudio
	if !audio && !m.gsm.Async && m.gsm.EightDataBits && m.gsm.Parity == bearer.ParityNone { // which say nothing of a synchronous call
		m.bc = m.bc.Without(isdn.Octet5c)
	}
	if !audio || m.gsm.Async {
		m.note("8", isdn.FieldNICOnTx, no)
		m.note("8", isdn.FieldNICOnRx, no)
	}
	if m.bc.Layer1 == isdn.V120 && !audio {
		for i := range v120Octet {
			r := &v120Octet[i]
			c, _ := r.lookup(m.gsm.Get(r.gsm), m.profile) // the cells read the same both ways
			m.note("17", r.isdn, c.to)
		}
		return
	}
	m.note("13", isdn.FieldIntermediateRate, uint8(intermediateRate(m.bc.UserRate)))
	if audio && m.choices.NoAudioRate {
		m.bc.IntermediateRate = isdn.IntermediateUnused
	}
	outBand := no
	if profile.FlowControlOf(m.gsm) == profile.OutBand {
		outBand = yes
	}
	m.set(isdn.FieldFlowControlOnTx, outBand, "table 6A, other field values")
	m.set(isdn.FieldFlowControlOnRx, outBand, "table 6A, other field values")
}

// intermediateRate is note 13.
func intermediateRate(rate isdn.UserRate) isdn.IntermediateRate {
	switch rate {
	case isdn.Rate28800, isdn.Rate32000, isdn.Rate38400, isdn.Rate48000, isdn.Rate56000:
		return isdn.IntermediateUnused
	case isdn.Rate19200, isdn.Rate14400:
		return isdn.Intermediate32k
	case isdn.Rate9600:
		return isdn.Intermediate16k
	default:
		return isdn.Intermediate8k
	}
}

// modem is notes 2, 5 and 15.
func (m *isdnMapping) modem() {
	if m.gsm.ITC == bearer.ITCAudio {
		m.note("2", isdn.FieldLayer1, uint8(isdn.ALaw))
	}
	if m.gsm.ITC != bearer.ITCAudio || !m.gsm.Modem.IsVSeries() {
		m.bc = m.bc.Without(isdn.Octet5d)
	}
	if m.bc.Modem == isdn.V32 && m.choices.AlternativeV32 {
		m.bc.Modem = isdn.V32Alternative
	}
}

// elements moves into an LLC what the BC cannot say (notes 17 and 18).
func (m *isdnMapping) elements(layers Information) Mapping {
	out := Mapping{Information: layers}
	indirect := m.bc.ITC == isdn.Restricted && !m.profile.Interworking.DirectRestricted
	if !indirect && m.bc.Layer1 != isdn.V120 {
		out.ISDN, out.Origins = m.bc.Bytes(), m.origins("BC", m.bc, "")
		return out
	}
	bc, source := isdn.Circuit(m.bc.ITC), "table 6A notes 17, 16"
	if indirect {
		bc, source = restrictedNetwork, "table 6A note 18"
	}
	llc := m.bc
	if given, err := isdn.Parse(layers.LLC); err == nil { // whose layers 2 and 3 go from end to end (note 6)
		for f := range isdn.Fields() {
			if given.Holds(f) && f.Octet() >= isdn.Octet6 {
				llc, m.sources[f] = llc.With(f, given.Get(f)), "table 6A note 6, from the MS's LLC"
			}
		}
	}
	out.ISDN, out.LLC = bc.Bytes(), llc.Bytes()
	out.Origins = append(m.origins("BC", bc, source), m.origins("LLC", llc, "")...)
	return out
}

// origins lists the fields of c, which are due to source if that is not empty.
func (m *isdnMapping) origins(element string, c isdn.Capability, source string) (origins []Origin) {
	for f := range isdn.Fields() {
		if c.Holds(f) && !f.Spec().IsSpare() {
			origins = append(origins, originOf(element, c.Reading(f), cmp.Or(source, m.sources[f])))
		}
	}
	return origins
}
