package rules

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

var (
	networkServiceRequest = shall("network.compat.service-request", ts24008, "B.2.1",
		"The network grants a request for a call only to a subscriber who has some basic service.")
	networkProceeds = shall("network.compat.accepted", ts24008, "5.2.1.2",
		"A SETUP for a service that the network and the subscriber have gets CALL PROCEEDING, ALERTING or CONNECT.")
	networkMismatch = shall("network.compat.mismatch", ts24008, "B.2.2",
		"The network does not proceed with a service that it or the subscriber lacks.")
	networkMismatchCause = shall("network.compat.cause", ts24008, "5.2.1.2 ii, 5.3.4.2.1",
		"A service that is not available is refused with #8, #57, #58, #63, #65 or #70.")
	networkBCRequired = shall("network.bc.required", ts24008, "9.3.3.2, 5.3.6.2.1",
		"CALL PROCEEDING has a BC if the SETUP left a choice or had an FNUR.")
	networkAsRequested = shall("network.negotiation.as-requested", ts27001, "table B.1",
		"The network keeps the character format, the user rate, the synchronism and the rate adaption that the MS asked for.")
	networkPreference = should("network.connection.preferred", ts24008, "table 10.5.111",
		"A network that has both connection elements selects the one that the MS prefers.")
	networkLayer2 = shall("network.layer2.as-requested", ts27001, "table B.1 note 4",
		"The network repeats the layer 2 protocol that the MS asked for, or leaves it out.")
	networkDual = shall("network.dual.answered", ts24008, "B.2.2, 5.3.6.2.1",
		"The network answers a dual service with both BCs, with fax alone, or with one BC of multimedia and speech, and a single service with one.")
	networkDual32k = shall("network.dual.no-service-change-at-32k", ts24008, "5.3.6.2.1",
		"A request for service change with multimedia at 32 kbit/s is answered with one BC, and is not released.")
)

// ServiceRequested judges whether a network granted a CM SERVICE REQUEST for a
// mobile originated call.
func (m *Monitor) ServiceRequested(granted bool) []Violation {
	m.begin(Reaction{})
	if permitted := m.subscription != 0; granted != permitted {
		outcome := map[bool]string{true: "granted", false: "refused"}
		m.message = NoMessage
		m.add(Violation{Requirement: networkServiceRequest, Place: "CM SERVICE REQUEST", Seen: outcome[granted], Expected: outcome[permitted]})
	}
	return m.list
}

var unavailableCauses = []cc.Cause{
	cc.OperatorBarring, cc.BearerNotAuthorized, cc.BearerNotAvailable,
	cc.ServiceNotAvailable, cc.BearerNotImplemented, cc.OnlyRestrictedDigital,
}

// setupAtNetwork judges the reaction to a mobile originated SETUP.
func (m *Monitor) setupAtNetwork(c *call) {
	in, offer := &m.in, m.in.bearers()
	switch {
	case in.doubtful || in.conditionalError(&offer) || (in.badBearer() && in.Has(cc.IEBearer2)):
		m.tolerate(c)
		return
	case in.mandatoryError:
		m.expect(c, ruleBadSetup.network, sends(cc.ReleaseComplete, cc.InvalidMandatoryIE))
		return
	}
	c.enter(cc.CallInitiated)
	c.offer, c.llc, c.hlc = offer, in.has(cc.IELLC1), in.has(cc.IEHLC1)
	proceeds := []option{sends(cc.CallProceeding), sends(cc.Alerting), sends(cc.Connect)}
	refuses := append(m.clears(unavailableCauses...), sends(cc.ReleaseComplete, unavailableCauses...))
	ongoing, _ := m.others(c)
	stream, hasStream := in.StreamID()
	sent, provided := m.take(c, proceeds...), m.providesAll(&offer)
	at := m.message
	switch {
	case sent != nil && provided != yes && m.take(c, refuses...) != nil: // it proceeded first, and then found out
	case sent != nil:
		m.message = at
		m.proceeded(c, sent)
	case m.userUnknown || ongoing != no || (hasStream && stream != 1): // there are other reasons to refuse a call
		m.expect(c, networkProceeds, append(m.clears(), sends(cc.ReleaseComplete), sends(cc.CallProceeding))...)
	case isServiceChangeAt32k(&offer) && m.provides(offer.BC[0]) == yes && m.provides(offer.BC[1]) == yes:
		m.expect(c, networkDual32k, proceeds[0])
	case provided == yes && !slices.ContainsFunc(offer.All(), asksForMore):
		m.expect(c, m.blame(networkProceeds), proceeds...)
	default:
		m.expect(c, networkMismatchCause, refuses...)
	}
}

func isServiceChangeAt32k(b *cc.Bearers) bool {
	return b.Repeat == cc.ServiceChange && (b.BC[0].FixedRate == bearer.FixedRate32000 || b.BC[1].FixedRate == bearer.FixedRate32000)
}

// asksForMore reports whether the MS asks for something that no profile key covers.
func asksForMore(c bearer.Capability) bool {
	return profile.FlowControlOf(c) == profile.OutBand || c.Layer2 == bearer.Layer2Videotex || (c.Has(bearer.Octet6e) && !c.Accepts9k6)
}

func (m *Monitor) proceeded(c *call, sent *cc.Message) {
	j := answerJudge{findings: &m.findings, role: m.role, profile: m.profile, access: m.access, answer: sent}
	before := len(m.list)
	agreed := j.originating(&c.offer)
	switch {
	case !Conforms(m.list[before:]) || agreed.Count == 0:
	case m.providesAll(&agreed) == no:
		m.header(networkMismatch, sent, "proceeds with "+describeBearers(&agreed)+", which the subscription or the profile lacks", "a refusal")
	default:
		c.modes = agreed
	}
	if sent.Type == cc.CallProceeding {
		m.announcesMulticall(c, sent)
		m.take(c, sends(cc.Alerting))
	}
	if sent.Type != cc.Connect {
		m.take(c, sends(cc.Connect))
	}
	m.expect(c, networkProceeds, silence)
}

// originating judges the network's first answer against the SETUP, and returns
// what is agreed.
func (j *answerJudge) originating(offer *cc.Bearers) cc.Bearers {
	answers, set, sound := j.bearers()
	switch {
	case !sound:
		return cc.Bearers{}
	case set.Count == 0:
		j.proceedsWithoutBC(offer)
		return *offer
	}
	first, dual := answers[0].element, offer.Count == 2
	switch {
	case set.Count == 2 && isServiceChangeAt32k(offer):
		j.element(networkDual32k, answers[1].element, "a second BC", "none")
	case set.Count == 2 && (!dual || set.Repeat != offer.Repeat):
		j.element(networkDual, first, "a dual service that was not asked for", "the service of the SETUP")
	case set.Count == 2 && set.Repeat == cc.Alternate && set.BC[0].ITC != offer.BC[0].ITC:
		j.element(networkDual, first, "the BCs in the other order", "the order of the SETUP")
	case set.Count == 1 && dual && offer.Repeat == cc.Alternate && set.BC[0].ITC != bearer.ITCFax:
		j.element(networkDual, first, set.BC[0].Service().String()+" alone", "both BCs, or fax alone")
	default:
		for i := range set.Count {
			j.granted(counterpart(offer, &answers[i]), &answers[i])
		}
	}
	return set
}

func (j *answerJudge) proceedsWithoutBC(offer *cc.Bearers) {
	for _, c := range offer.All() {
		switch {
		case c.Connection.IsChoice() || c.HasFixedRate():
			j.absent(networkBCRequired, j.answer, cc.IEBearer1, "one, as the SETUP left a choice or had a fixed network user rate")
			return
		case c.NIRR && j.grantsNIRR(&c):
			j.absent(ruleNIRRAnswered.network, j.answer, cc.IEBearer1, "one that grants NIRR, as the profile declares it")
			return
		}
	}
}

// granted applies table B.1, mobile originated, to one BC.
func (j *answerJudge) granted(offer *bearer.Capability, a *bc) {
	if !j.basics(offer, a) {
		return
	}
	j.uptake(offer, a)
	j.preference(offer, a)
	j.modem(offer, a, false)
	j.keep(networkAsRequested, offer, a,
		bearer.FieldRateAdaption, bearer.FieldOtherRateAdaption, bearer.FieldAsync,
		bearer.FieldTwoStopBits, bearer.FieldEightDataBits, bearer.FieldUserRate, bearer.FieldParity)
	switch {
	case a.Has(bearer.Octet7) && !offer.Has(bearer.Octet7):
		j.octet(networkLayer2, a, bearer.Octet7, "none, as the SETUP had none")
	case a.Has(bearer.Octet7):
		j.keep(networkLayer2, offer, a, bearer.FieldLayer2)
	}
}

// preference judges the choice of connection element, where nothing else in the request bears on it.
func (j *answerJudge) preference(offer *bearer.Capability, a *bc) {
	service := offer.Service()
	if j.profile == nil || !offer.Connection.IsChoice() || a.Connection.IsChoice() || (service != bearer.AsyncV110 && service != bearer.AsyncModem) ||
		offer.Compression || offer.NIRR || offer.Has(bearer.Octet6d) || offer.Modem == bearer.ModemAutobauding {
		return
	}
	preferred := bearer.Transparent
	if offer.Connection == bearer.BothPreferNonTransparent {
		preferred = bearer.NonTransparent
	}
	if !asksForMore(*offer) && j.profile.Supports(offer.With(bearer.FieldConnection, uint8(preferred)), j.access) == profile.Supported {
		j.want(networkPreference, a, bearer.FieldConnection, uint8(preferred))
	}
}
