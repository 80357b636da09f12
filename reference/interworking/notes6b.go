package interworking

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/internal/bearers"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// notes completes what the rows of table 6B have made.
func (m *gsmMapping) notes() error {
	switch m.kind {
	case undetermined:
		return nil
	case speech:
		m.bc = bearer.Speech.Typical()
		return nil
	case fax:
		m.bc = m.bc.Without(bearer.Octet5a)
		m.note("3", bearer.FieldITC, uint8(bearer.ITCFax))
		m.note("11", bearer.FieldRateAdaption, uint8(bearer.AdaptionNone))
		m.note("1", bearer.FieldUserRate, uint8(m.preferredRate()))
		if m.bc.UserRate == bearer.UserRate9600 {
			m.note("1", bearer.FieldFixedRate, uint8(bearer.FixedRate9600))
		}
	case data:
		if err := m.refusals(); err != nil {
			return err
		}
		if m.ITC == isdn.Audio && m.Layer1 == isdn.V110 {
			m.note("11", bearer.FieldRateAdaption, uint8(bearer.AdaptionNone))
		}
		m.connection()
		m.rates()
		m.modem()
		m.format()
	}
	m.plmnParameters()
	return m.combination()
}

// refusals are the notes that reject a call.
func (m *gsmMapping) refusals() error {
	switch audio := m.ITC == isdn.Audio; {
	case m.InBandNegotiation && !audio:
		return m.reject(isdn.FieldInBandNegotiation, "not supported in a digital call", "table 6B note 16")
	case m.Has(isdn.Octet5a) && m.UserRate == isdn.RateInBand && !m.InBandNegotiation:
		return m.reject(isdn.FieldUserRate, "supported only with in-band negotiation, in an audio call", "table 6B note 16")
	case m.NICOnTx && (!audio || m.Async):
		return m.reject(isdn.FieldNICOnTx, "supported only in a synchronous audio call", "table 6B note 14")
	case m.FlowControlOnTx && !m.FlowControlOnRx:
		return m.reject(isdn.FieldFlowControlOnTx, "not supported without flow control on reception", "table 6B note 15")
	}
	return nil
}

// connection is note 1.
func (m *gsmMapping) connection() {
	has := func(c bearer.Connection) bool { return slices.Contains(m.profile.Data.Connections, c) }
	element := bearer.NonTransparent
	switch {
	case m.Layer1 == isdn.V120 || m.Layer1 == isdn.X31:
	case !m.Async:
		element = bearer.Transparent
	case autobauding(m.Capability) && has(bearer.Transparent) && !slices.Contains(m.profile.Data.Modems, bearer.ModemAutobauding):
		element = bearer.Transparent
	case !has(bearer.Transparent):
	case !has(bearer.NonTransparent), m.choices.DecideConnection && m.choices.PreferTransparent && !autobauding(m.Capability):
		element = bearer.Transparent
	case m.choices.DecideConnection:
	case m.choices.PreferTransparent:
		element = bearer.BothPreferTransparent
	default:
		element = bearer.BothPreferNonTransparent
	}
	m.note("1", bearer.FieldConnection, uint8(element))
}

// rates is notes 16, 20 and 22.
func (m *gsmMapping) rates() {
	if !m.Has(isdn.Octet5a) {
		rate := map[isdn.ITC]bearer.FixedRate{
			isdn.Unrestricted: bearer.FixedRate64000, isdn.Restricted: bearer.FixedRate56000, isdn.Audio: bearer.FixedRate28800,
		}[m.ITC]
		m.set(bearer.FieldFixedRate, uint8(rate), "table 6B, "+later)
	}
	if m.bare && m.ITC == isdn.Unrestricted {
		for _, f := range []bearer.Field{bearer.FieldFixedRate, bearer.FieldConnection, bearer.FieldRateAdaption} {
			m.note("22", f, m.bc.Get(f))
		}
	}
	switch {
	case m.Layer1 == isdn.H223: // TS 27.001 B.1.3.1.6 and B.1.3.2.3
		m.note("20", bearer.FieldUserRate, uint8(bearer.UserRate9600))
	case autobauding(m.Capability):
		m.note("16", bearer.FieldUserRate, uint8(m.preferredRate()))
	case m.bc.UserRate == bearer.UserRateUnknown, m.bc.FixedRate == bearer.FixedRate9600 && m.statesFixed9600():
		m.note("20", bearer.FieldUserRate, uint8(m.preferredRate()))
	}
}

// preferredRate is the user rate where the network has the choice.
func (m *gsmMapping) preferredRate() bearer.UserRate {
	onlyFallback := m.kind != fax && len(m.profile.Data.FixedRates) > 0
	switch has := func(r bearer.UserRate) bool { return slices.Contains(m.profile.Data.UserRates, r) }; {
	case has(bearer.UserRate4800) && (m.choices.SlowFallback || !has(bearer.UserRate9600)):
		return bearer.UserRate4800
	case has(bearer.UserRate2400) && !has(bearer.UserRate9600) && !onlyFallback:
		return bearer.UserRate2400
	}
	return bearer.UserRate9600
}

// statesFixed9600 tells whether 9.6 kbit/s is given as a fixed network user rate.
func (f *Function) statesFixed9600() bool {
	return slices.Contains(f.profile.Data.FixedRates, bearer.FixedRate9600) && (f.choices.FixedRateAt9600 || f.profile.Access[0] == profile.UMTS)
}

// modem is notes 7, 16 and 20.
func (m *gsmMapping) modem() {
	byRate := bearer.ModemV32
	if i := slices.Index([]bearer.UserRate{bearer.UserRate300, bearer.UserRate1200, bearer.UserRate2400}, m.bc.UserRate); i >= 0 {
		byRate = []bearer.Modem{bearer.ModemV21, bearer.ModemV22, bearer.ModemV22bis}[i]
	}
	switch {
	case m.ITC != isdn.Audio:
		m.note("7", bearer.FieldModem, uint8(bearer.ModemNone))
		m.bc.OtherModem = bearer.NoOtherModem
	case m.Layer1 == isdn.H223:
		m.note("20", bearer.FieldModem, uint8(byRate))
		m.set(bearer.FieldOtherModem, uint8(bearer.ModemV34), "table 6B, "+later)
	case autobauding(m.Capability) && m.bc.Connection != bearer.Transparent:
		m.note("16", bearer.FieldModem, uint8(bearer.ModemAutobauding))
	case autobauding(m.Capability):
		m.note("16", bearer.FieldModem, uint8(byRate))
	case m.Modem == isdn.V34: // the modem type is that of the fall-back service
		m.note("20", bearer.FieldModem, uint8(byRate))
	}
}

// format is note 14, and TS 24.008 table 10.5.109.
func (m *gsmMapping) format() {
	if m.NICOnRx && (m.ITC != isdn.Audio || m.Async) {
		m.note("14", bearer.FieldNICOnRx, no)
	}
	if m.bc.TwoStopBits && !m.Async {
		m.set(bearer.FieldTwoStopBits, no, "table 6B general note 6")
	}
}

// plmnParameters is notes 5, 6, 9, 17 and 18. Note 8 leaves octet 7 out.
func (m *gsmMapping) plmnParameters() {
	fast := m.bc.UserRate.BitsPerSecond() >= 9600
	if m.bc.Connection == bearer.Transparent {
		m.note("5", bearer.FieldStructure, uint8(bearer.Unstructured))
		m.note("6", bearer.FieldIntermediateRate, uint8(bearer.Intermediate8k))
	} else {
		m.note("9", bearer.FieldStructure, uint8(bearer.SDUIntegrity))
		m.bc.Compression = m.choices.OfferOptions && m.profile.Data.Compression
		m.bc.NIRR = m.choices.OfferOptions && m.profile.Data.NIRR && !fast
	}
	if fast || m.bc.Connection != bearer.Transparent {
		m.note("6", bearer.FieldIntermediateRate, uint8(bearer.Intermediate16k))
	}
	// An MS that answers octet 6d has more to say, so it is sent only where it is needed.
	if m.bc.OtherModem == bearer.NoOtherModem && (!m.bc.HasFixedRate() || (m.bc.FixedRate == bearer.FixedRate9600 && !m.statesFixed9600())) {
		m.bc = m.bc.Without(bearer.Octet6d)
	}
}

// combination is general note 6.
func (m *gsmMapping) combination() error {
	const source = "table 6B general note 6"
	switch {
	case !bearers.FitsModem(m.bc):
		return m.reject(isdn.FieldUserRate, "not a rate of the modem "+m.Modem.String(), source)
	case !bearers.Coherent(m.bc):
		return m.reject(isdn.FieldLayer1, "TS 27.001 has no such service with these settings", source)
	}
	return nil
}
