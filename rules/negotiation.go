package rules

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// The points of TS 27.001 annex B that hold whichever side answers.
var (
	ruleFixedFields = bothShall("negotiation.fixed-fields", ts27001, "8.3.3.1, table B.1", "table B.1",
		"An answer keeps the transfer capability, the transfer mode, the duplex mode and the V.120 options of the offer.")
	ruleConnectionKept = bothShall("connection.as-requested", ts27001, "table B.1", "table B.1",
		"A connection element of transparent or non-transparent is answered as requested.")
	ruleConnectionChosen = bothShall("connection.selected", ts24008, "table 10.5.111", "table 10.5.111",
		"An answer selects transparent or non-transparent, never both.")
	ruleCompression = bothShall("compression.not-added", ts27001, "table B.1 note 7", "table B.1 note 7",
		"An answer may allow data compression only if the SETUP offered it.")
	ruleCompressionDeclared = bothShall("compression.supported", ts24008, "table 10.5.104", "table 10.5.104",
		"A side without data compression does not agree to it.")
	ruleModem = bothShall("modem.selected", ts27001, "table B.4a", "table B.4a",
		"An answer names a V-series modem, or autobauding where the offer leaves room for it.")
	ruleNIRRAdded = bothShall("nirr.not-added", ts27001, "table B.4b note 1", "table B.4b note 1",
		"An answer may agree to the 6 kbit/s radio rate only if the SETUP asked for it.")
	ruleNIRRAnswered = bothShall("nirr.answered", ts27001, "table B.4b", "table B.4b",
		"A request for the 6 kbit/s radio rate is granted by a side that has that rate, and by no other.")
	ruleNIRRRate = bothShall("nirr.intermediate-rate", ts27001, "table B.4b", "table B.4b",
		"With NIRR granted the intermediate rate is 8 kbit/s and the user rate is kept; with NIRR declined it is 16 kbit/s.")
	ruleFixedRateRaised = bothShall("fnur.not-raised", ts27001, "table B.4c", "table B.4c",
		"The fixed network user rate of an answer is no faster than the offered one.")
	ruleFixedRateAdded = bothShall("fnur.not-added", ts27001, "8.3.3.1 note 4", "table B.1",
		"An answer has a fixed network user rate only if the offered Bearer Capability had one.")
	ruleUIMI = bothShall("uimi.not-raised", ts27001, "table B.4d, 8.3.3.1 note 4", "table B.4d",
		"The UIMI of an answer allows no more channels than the offer did, and none if the offer had no UIMI.")
)

// answerJudge judges the Bearer Capabilities in the answer to a SETUP.
type answerJudge struct {
	*findings
	role       profile.Role     // of the side that answers
	profile    *profile.Profile // its profile, or nil for any that conforms
	access     profile.Access
	answer     *cc.Message
	incomplete *Requirement // if not nil, what an answer without BC breaks
}

// bearers returns the BCs of the answer, and whether the static rules let them be judged.
func (j *answerJudge) bearers() (answers [2]bc, set cc.Bearers, sound bool) {
	if slices.ContainsFunc(j.list, func(v Violation) bool {
		r := v.Requirement
		return v.Message == j.message && (v.ie == cc.IEBearer1 || v.ie == cc.IEBearer2 || v.ie == cc.IERepeat) &&
			(r.receipt == malformed || r == presenceRepeat || r == presenceDual || r == messageTruncated || r == messageOrder)
	}) {
		return answers, set, false
	}
	for _, ie := range [...]cc.IE{cc.IEBearer1, cc.IEBearer2} {
		if e, ok := j.answer.Get(ie); ok {
			answers[set.Count], _ = newBC(e, j.answer.Direction.BearerVariant())
			set.BC[set.Count] = answers[set.Count].Capability
			set.Count++
		}
	}
	if e, ok := j.answer.Get(cc.IERepeat); ok {
		set.Repeat = cc.Repeat(e.Octet())
	}
	return answers, set, true
}

// counterpart returns the offered BC that an answer is to.
func counterpart(offer *cc.Bearers, a *bc) *bearer.Capability {
	if offer.Count == 2 && (offer.BC[1].ITC == bearer.ITCSpeech) == (a.ITC == bearer.ITCSpeech) {
		return &offer.BC[1]
	}
	return &offer.BC[0]
}

// keep reports the first of the fields that the answer has changed.
func (j *answerJudge) keep(r *Requirement, offer *bearer.Capability, a *bc, fields ...bearer.Field) bool {
	for _, f := range fields {
		if code := offer.Get(f); a.Get(f) != code {
			j.want(r, a, f, code)
			return false
		}
	}
	return true
}

// basics judges what no side may change, and reports whether data parameters follow.
func (j *answerJudge) basics(offer *bearer.Capability, a *bc) bool {
	r := ruleFixedFields.of(j.role)
	if !j.keep(r, offer, a, bearer.FieldITC, bearer.FieldPacketMode) || a.ITC == bearer.ITCSpeech {
		return false
	}
	j.keep(r, offer, a, bearer.FieldFullDuplex, bearer.FieldSignalling)
	if offer.Service() == bearer.V120 && a.Service() == bearer.V120 { // who assigns the link depends on the side
		j.keep(r, offer, a, bearer.FieldAdaptionHeader, bearer.FieldMultipleFrame, bearer.FieldProtocolSensitive, bearer.FieldLLINegotiation, bearer.FieldOutOfBand)
	}
	if !offer.Connection.IsChoice() && !a.Connection.IsChoice() {
		j.keep(ruleConnectionKept.of(j.role), offer, a, bearer.FieldConnection)
	}
	j.fixedRate(offer, a)
	return true
}

// uptake judges what an answer may take up only when offered. With no BC in the
// SETUP, offer is the zero value.
func (j *answerJudge) uptake(offer *bearer.Capability, a *bc) {
	j.want(ruleConnectionChosen.of(j.role), a, bearer.FieldConnection, uint8(bearer.Transparent), uint8(bearer.NonTransparent))
	if !offer.Compression {
		j.want(ruleCompression.of(j.role), a, bearer.FieldCompression, 0)
	} else if j.profile != nil && !j.profile.Data.Compression {
		j.want(ruleCompressionDeclared.of(j.role), a, bearer.FieldCompression, 0)
	}
	if !offer.NIRR {
		j.want(ruleNIRRAdded.of(j.role), a, bearer.FieldNIRR, 0)
	} else if a.Connection == bearer.NonTransparent {
		j.nirr(offer, a)
	}
}

// grantsNIRR reports whether the answering side has to grant NIRR on this bearer.
func (j *answerJudge) grantsNIRR(c *bearer.Capability) bool {
	// The channel codings take precedence (table B.4b note 3), and UMTS has no such rate.
	// Of fax, 8.3.3.1 has an MS negotiate only the connection element.
	return j.profile != nil && j.profile.Data.NIRR && j.access == profile.GSM && (c.ITC != bearer.ITCFax || j.role != profile.RoleMS) &&
		c.Connection == bearer.NonTransparent && !c.Has(bearer.Octet6d) && c.UserRate <= bearer.UserRate4800
}

func (j *answerJudge) nirr(offer *bearer.Capability, a *bc) {
	switch r := ruleNIRRRate.of(j.role); {
	case a.NIRR && j.profile != nil && !j.profile.Data.NIRR:
		j.want(ruleNIRRAnswered.of(j.role), a, bearer.FieldNIRR, 0)
	case a.NIRR:
		j.want(r, a, bearer.FieldIntermediateRate, uint8(bearer.Intermediate8k))
		j.keep(r, offer, a, bearer.FieldUserRate)
	case j.grantsNIRR(&a.Capability) && a.UserRate == offer.UserRate && !offer.Has(bearer.Octet6d):
		j.want(ruleNIRRAnswered.of(j.role), a, bearer.FieldNIRR, 1)
	case !a.Has(bearer.Octet6d):
		j.want(r, a, bearer.FieldIntermediateRate, uint8(bearer.Intermediate16k))
	}
}

func (j *answerJudge) fixedRate(offer *bearer.Capability, a *bc) {
	switch {
	case !offer.Has(bearer.Octet6d) && a.Has(bearer.Octet6d) && (a.variant == bearer.FromMS || a.HasFixedRate()):
		j.octet(ruleFixedRateAdded.of(j.role), a, bearer.Octet6d, "none, as the offer had none")
		return
	case a.FixedRate.BitsPerSecond() > offer.FixedRate.BitsPerSecond():
		j.field(ruleFixedRateRaised.of(j.role), a, bearer.FieldFixedRate, offer.FixedRate.String()+" or slower")
	}
	if a.UIMI > offer.UIMI {
		j.field(ruleUIMI.of(j.role), a, bearer.FieldUIMI, "at most the offered \""+offer.UIMI.String()+"\"")
	}
}

// modem applies table B.4a. The caller says whether a V-series offer may become autobauding.
func (j *answerJudge) modem(offer *bearer.Capability, a *bc, mayAutobaud bool) {
	if s := a.Service(); (s != bearer.AsyncModem && s != bearer.SyncModem) || a.Modem == offer.Modem || a.Modem.IsVSeries() {
		return
	}
	switch {
	case offer.Modem != bearer.ModemAutobauding && !offer.Modem.IsVSeries(): // the table has no such row
	case a.Modem != bearer.ModemAutobauding || !mayAutobaud:
		j.field(ruleModem.of(j.role), a, bearer.FieldModem, "a V-series modem")
	}
}
