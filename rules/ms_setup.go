package rules

import (
	"slices"
	"strconv"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

var (
	msBusy = shall("ms.setup.busy", ts24008, "5.2.2.3.1, 9.3.2.3",
		"A busy MS answers a compatible SETUP with cause #17, in CALL CONFIRMED or RELEASE COMPLETE, and an idle one gives no cause.")
	msRefused = shall("ms.setup.refused", ts24008, "5.2.2.3.1",
		"A call that the user refuses gets RELEASE COMPLETE #21.")
	msStreamIncluded = shall("ms.stream.included", ts24008, "5.2.2.3.1, 9.3.2.5",
		"An MS that supports multicall puts a Stream Identifier in CALL CONFIRMED.")
	msStreamOne = shall("ms.stream.one", ts24008, "5.2.2.1, 5.2.2.3.1",
		"Unless the network has announced multicall, the Stream Identifier is 1.")
	msStreamFree = shall("ms.stream.not-in-use", ts24008, "5.2.2.3.1",
		"In a multicall network, the Stream Identifier in CALL CONFIRMED is a new one or \"no bearer\".")
	msStreamIgnored = shall("ms.stream.multicall-ignored", ts24008, "5.2.2.1",
		"An MS without multicall ignores that the network has it, and names no stream but 1.")
	msCodecList = should("ms.codecs.listed", ts24008, "5.2.2.3.1, 9.3.2.6",
		"An MS with UMTS confirms speech with a Supported Codec List for UMTS and any GSM; earlier releases excuse one that has only UMTS AMR.")
	msCodecsInBoth = shall("ms.codecs.gsm-versions", ts24008, "5.2.2.3.1",
		"An MS with more than GSM speech version 1 and more than UMTS AMR names its GSM versions in the Supported Codec List too.")
)

// setupAtMS judges the reaction to a SETUP on a free transaction.
func (m *Monitor) setupAtMS(c *call) {
	in, offer, refusing := &m.in, m.in.bearers(), m.refusing
	m.refusing = min(m.refusing, perhaps) // whether a SETUP that fails uses the refusal up is not said
	conditionalError := sends(cc.Status, cc.ConditionalIEError)
	lacksServiceChange := m.profile == nil || m.profile.Services&profile.ServiceChange == 0
	switch {
	case in.doubtful:
		m.networkMulticall = perhaps
		m.tolerate(c)
	case in.mandatoryError:
		m.expect(c, ruleBadSetup.ms, sends(cc.ReleaseComplete, cc.InvalidMandatoryIE))
	case in.hasReservedOctet7(),
		in.Has(cc.IEBearer2) && in.badBearer(): // one is left, with or without its repeat indicator
		m.networkMulticall = perhaps
		m.tolerate(c)
	case in.conditionalError(&offer):
		m.expect(c, msConditional, conditionalError)
	case offer.Repeat == cc.ServiceChange && lacksServiceChange && m.take(c, conditionalError) != nil: // 5.5.3.2.2
	default:
		m.noteMulticall(c)
		c.offer, c.llc, c.hlc = offer, in.has(cc.IELLC1), in.has(cc.IEHLC1)
		m.answerToSetup(c, refusing)
	}
}

// hasReservedOctet7 reports whether a BC goes on where octet 7 could be. One receiver
// sees a surplus octet there, and another a reserved identity (table 10.5.115).
func (in *received) hasReservedOctet7() bool {
	return slices.ContainsFunc(in.Elements, func(e cc.Element) bool {
		if e.Standing != cc.InSequence || (e.IE != cc.IEBearer1 && e.IE != cc.IEBearer2) || in.has(e.IE) == no {
			return false
		}
		coded, _ := bearer.Parse(e.Value)
		return coded.Has(bearer.Octet6c) && !coded.Has(bearer.Octet7) && len(e.Value) > coded.Offset(bearer.Octet7)
	})
}

func (m *Monitor) noteMulticall(c *call) {
	announced := min(m.in.has(cc.IENetworkCapabilities), sure(m.in.NetworkCapabilities().Multicall))
	switch ongoing, _ := m.others(c); {
	case ongoing == no:
		m.networkMulticall = announced
	case announced != m.networkMulticall && (ongoing == perhaps || announced == yes):
		m.networkMulticall = perhaps
	}
}

// busy tells whether another call keeps the MS from taking this one at once.
func (m *Monitor) busy(c *call) certainty {
	_, active := m.others(c)
	if m.userUnknown || (active == yes && m.profile.Multicall && m.networkMulticall != no) {
		return perhaps
	}
	return active
}

func (m *Monitor) answerToSetup(c *call, refusing certainty) {
	check, busy := m.compatibility(&c.offer), m.busy(c)
	var causes []cc.Cause
	if check.layers != yes || check.bearers != yes {
		causes = mismatchCauses(&c.offer)
	}
	// The user has a say only in a call that the MS could take.
	if !m.surelyIncompatible(&c.offer) {
		if busy != no {
			causes = append(causes, cc.UserBusy)
		}
		if refusing != no {
			causes = append(causes, cc.CallRejected)
		}
	}
	refusal, confirmation := sends(cc.ReleaseComplete, causes...), sends(cc.CallConfirmed)
	if check.addressed != yes {
		refusal = sends(cc.ReleaseComplete) // B.3.1 names no cause
	}
	next := m.next()
	if next != nil && next.Type == cc.ReleaseComplete && refusing == yes && sends(cc.ReleaseComplete, cc.CallRejected).matches(next) {
		m.refusing = no
	}
	confirms := next != nil && next.Type == cc.CallConfirmed
	switch {
	case check.addressed == no:
		if sent := m.expect(c, msAddressChecked, refusal); sent != nil && !holds(sent, cc.IECause) {
			m.absent(msAddressChecked, sent, cc.IECause, "one in the first clearing message")
		}
	case check.layers == no:
		m.expect(c, msLayersChecked, refusal)
	case refusing == yes && (confirms || check.bearers == yes):
		m.expect(c, msRefused, refusal)
	case confirms:
		m.confirmed(c, busy, check.accepts)
	case len(causes) == 0 && check.addressed == yes:
		m.expect(c, check.accepts, confirmation)
	case check.bearers != yes && m.in.oddity == nil:
		m.expect(c, msMismatchCause, refusal, confirmation)
	case busy == yes:
		m.expect(c, msBusy, refusal, confirmation)
	default:
		m.expect(c, check.accepts, refusal, confirmation)
	}
}

// surelyIncompatible reports whether no negotiation could save the offer.
func (m *Monitor) surelyIncompatible(offer *cc.Bearers) bool {
	return m.profile != nil && offer.Count > 0 && !slices.ContainsFunc(offer.All(), func(c bearer.Capability) bool {
		s := c.Service()
		return m.profile.Services.Has(s) || s == bearer.UnknownService || c.HasFixedRate()
	})
}

// confirmed judges a CALL CONFIRMED and what follows it at once.
func (m *Monitor) confirmed(c *call, busy certainty, accepts *Requirement) {
	answer := m.take(c, sends(cc.CallConfirmed))
	c.last = accepts
	before := len(m.list)
	j := answerJudge{findings: &m.findings, profile: m.profile, access: m.access, answer: answer, role: profile.RoleMS}
	if m.in.badBearer() {
		j.incomplete = ruleMalformedIE.ms
	}
	c.modes = j.terminating(&c.offer)
	if len(m.list) == before && c.offer.Count == 0 && !m.in.badBearer() {
		j.followsHints(&m.in, &c.modes)
	}
	agreed := Conforms(m.list[before:])
	m.busyCause(answer, busy)
	m.streamInConfirmation(c, answer)
	m.codecList(c, answer)
	if !agreed {
		c.modes = cc.Bearers{}
	}
	if !m.userUnknown {
		m.alerting(c)
	}
}

func (m *Monitor) busyCause(answer *cc.Message, busy certainty) {
	e, present := answer.Get(cc.IECause)
	switch cause, readable := answer.Cause(); {
	case !present && busy == yes:
		m.absent(msBusy, answer, cc.IECause, cc.UserBusy.String()+", as another call is active")
	case present && busy == no:
		m.element(msBusy, e, cause.String(), "none, as the MS is idle")
	case readable && cause != cc.UserBusy:
		m.value(msBusy, e, 1, cause.String(), cc.UserBusy.String())
	}
}

func (m *Monitor) streamInConfirmation(c *call, answer *cc.Message) {
	e, _ := answer.Get(cc.IEStreamID)
	c.stream, c.hasStream = answer.StreamID()
	network := m.networkMulticall
	if m.userUnknown && (answer.Has(cc.IECause) || m.in.tellsOfAnotherCall()) {
		network = max(network, perhaps) // it may have been announced on the other call
	}
	inUse := slices.ContainsFunc(m.calls[:], func(other call) bool {
		return other.ti != c.ti && !other.lost && other.state == cc.Active && other.hasStream && other.stream == c.stream
	})
	switch {
	case !c.hasStream:
		if m.profile != nil && m.profile.Multicall {
			m.absent(msStreamIncluded, answer, cc.IEStreamID, "one, as the profile declares multicall")
		}
	case network == no && c.stream != 1:
		m.value(msStreamOne, e, 0, strconv.Itoa(int(c.stream)), "1")
	case m.profile != nil && !m.profile.Multicall && c.stream != 1:
		m.value(msStreamIgnored, e, 0, strconv.Itoa(int(c.stream)), "1, as the profile declares no multicall")
	case network == yes && inUse && c.stream != cc.NoBearer && m.profile.Multicall:
		m.value(msStreamFree, e, 0, strconv.Itoa(int(c.stream))+", which an active call uses", "a new value, or 0")
	}
}

// tellsOfAnotherCall reports whether a SETUP looks like that of a second call.
func (in *received) tellsOfAnotherCall() bool {
	signal, _ := in.Get(cc.IESignal)
	return in.TI.Value != 0 || (in.has(cc.IESignal) != no && cc.Signal(signal.Octet()) == cc.CallWaitingTone)
}

func (m *Monitor) codecList(c *call, answer *cc.Message) {
	speech := func(mode bearer.Capability) bool { return mode.Service() == bearer.Speech }
	if m.profile == nil || !m.profile.Has(profile.UMTS) || !slices.ContainsFunc(c.modes.All(), speech) {
		return
	}
	e, ok := answer.Get(cc.IESupportedCodecs)
	if !ok {
		m.absent(msCodecList, answer, cc.IESupportedCodecs, "one, as the profile declares UMTS")
		return
	}
	switch list, err := cc.ParseCodecList(e.Value); {
	case err != nil: // a static rule has it
	case m.lacksGSMVersion(e, list):
	case list.For(cc.SystemUMTS) == 0:
		m.element(msCodecList, e, "no codec for UMTS", "at least one")
	case list.For(cc.SystemGSM) == 0 && m.profile.Has(profile.GSM):
		m.element(msCodecList, e, "no codec for GSM", "at least one, as the profile declares GSM")
	}
}

// The codecs of the speech versions that every release has (TS 26.103).
var codecOfVersion = map[bearer.SpeechVersion]cc.Codecs{
	bearer.FullRateV1: cc.CodecFR, bearer.FullRateV2: cc.CodecEFR, bearer.FullRateV3: cc.CodecFRAMR,
	bearer.HalfRateV1: cc.CodecHR, bearer.HalfRateV3: cc.CodecHRAMR,
}

// lacksGSMVersion reports the first declared speech version that the list must have, and has not.
func (m *Monitor) lacksGSMVersion(e cc.Element, list cc.CodecList) bool {
	versions := m.profile.MS.SpeechVersions
	if list.For(cc.SystemUMTS)&^cc.CodecUMTSAMR == 0 || !slices.ContainsFunc(versions, func(v bearer.SpeechVersion) bool { return v > bearer.HalfRateV1 }) {
		return false
	}
	for _, v := range versions {
		if codecOfVersion[v]&^list.For(cc.SystemGSM) != 0 {
			m.element(msCodecsInBoth, e, "without "+v.String(), "every speech version that the profile declares")
			return true
		}
	}
	return false
}
