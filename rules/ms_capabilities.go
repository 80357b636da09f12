package rules

import (
	"fmt"
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// What an MS says about itself in its Bearer Capability.
var (
	msSpeechVersions = shall("ms.speech.versions", ts24008, "tables 10.5.102, 10.5.103",
		"A speech BC tells of all the GSM speech versions that the MS supports and of no others, or with CTM and no GSM that it has none.")
	msCTM = shall("ms.speech.ctm", ts24008, "table 10.5.103",
		"A speech BC announces CTM text telephony exactly when the MS supports it.")
	msRadioChannel = shall("ms.radio-channel.supported", ts24008, "table 10.5.102",
		"An MS with neither half rate data nor half rate speech does not call itself dual rate.")
	msFlowControl = shall("ms.flow-control.selected", ts27001, "table B.3a, B.1.1.2",
		"On a non-transparent asynchronous bearer, octet 7 or its absence selects a flow control method that the MS has.")
	msFlowControlV21 = should("ms.flow-control.v21", ts27001, "table B.3a note 3",
		"Out-band flow control is not selected with a V.21 modem, which cannot support it.")
	msAirRate = shall("ms.channels.air-rate", ts27001, "8.3.3.1 b, note 6",
		"A non-transparent answer with a fixed network user rate has the wanted air interface rate and the UIMI.")
	msChannels = shall("ms.channels.supported", ts27001, "8.3.3.1 b",
		"An MS names no more traffic channels than it can use, and channel codings that it has, at least one unless it has UMTS.")
	msChannelsWithoutGSM = shall("ms.channels.zero-without-gsm", ts24008, "10.5.4.5",
		"An MS without GSM sends the number of channels, the channel codings and the UIMI as 0.")
	msUsesBackup = shall("ms.bc.follows-backup", ts24008, "5.2.2.3.1, 5.3.6.2.2",
		"An MS that declares use of the Backup BC answers with the service that it names, if it has that service.")
	msUsesITC = should("ms.bc.follows-itc", ts24008, "5.3.6.2.2, 10.5.4.29 (variant)",
		"With the option itc_indication, an MS answers a SETUP without BC with the indicated transfer capability if it can; the clause only informs it.")
)

var channelCodings = [...]bearer.Field{
	bearer.FieldAccepts4k8, bearer.FieldAccepts9k6, bearer.FieldAccepts14k4,
	bearer.FieldAccepts28k8, bearer.FieldAccepts32k, bearer.FieldAccepts43k2,
}

func (j *answerJudge) speechCapabilities(a *bc) {
	if j.profile == nil {
		return
	}
	own, offset := &j.profile.MS, min(1, len(a.element.Value)-1)
	if a.Speech.CTM() != own.CTM {
		name := map[bool]string{true: "CTM supported", false: "CTM not supported"}
		j.value(msCTM, a.element, offset, name[a.Speech.CTM()], name[own.CTM]+", as the profile declares")
	}
	told := a.SpeechVersions()
	if len(own.SpeechVersions) == 0 {
		if a.Speech.CTM() && !j.profile.Has(profile.GSM) && !slices.Contains(told, bearer.NoSpeechVersion) {
			j.value(msSpeechVersions, a.element, offset, fmt.Sprint(describe(told)), "\"none for GSM\", as the profile declares no GSM")
		}
		return
	}
	if len(told) != len(own.SpeechVersions) || slices.ContainsFunc(own.SpeechVersions, func(v bearer.SpeechVersion) bool { return !slices.Contains(told, v) }) {
		j.value(msSpeechVersions, a.element, offset, fmt.Sprint(describe(told)), fmt.Sprint(describe(own.SpeechVersions))+", as the profile declares")
	}
}

func (j *answerJudge) dataCapabilities(a *bc) {
	nonTransparent := a.Connection == bearer.NonTransparent
	if nonTransparent && a.HasFixedRate() && !a.Has(bearer.Octet6f) {
		j.octet(msAirRate, a, bearer.Octet6f, "one")
	}
	if nonTransparent && !a.NIRR && a.RadioChannel == bearer.FullRateOnly && !a.Accepts4k8 && a.UserRate <= bearer.UserRate4800 {
		j.want(msHalfRateIntermediate, a, bearer.FieldIntermediateRate, uint8(bearer.Intermediate16k))
	}
	method := profile.FlowControlOf(a.Capability)
	if method == profile.OutBand && a.Modem == bearer.ModemV21 && a.OtherModem == bearer.NoOtherModem {
		j.octet(msFlowControlV21, a, bearer.Octet7, "in-band or no flow control")
	}
	if j.profile == nil {
		return
	}
	own := &j.profile.MS
	if j.lacksFlowControl(method) {
		j.value(msFlowControl, a.element, a.coded().Offset(bearer.Octet7), fmt.Sprintf("selects flow control %q", method), fmt.Sprintf("one of %q", own.FlowControl))
	}
	if !own.HalfRateData && !slices.ContainsFunc(own.SpeechVersions, isHalfRate) && j.access == profile.GSM {
		j.want(msRadioChannel, a, bearer.FieldRadioChannel, uint8(bearer.FullRateOnly))
	}
	if a.Has(bearer.Octet6e) {
		j.channels(a)
	}
}

func (j *answerJudge) lacksFlowControl(method profile.FlowControl) bool {
	return j.profile != nil && method != "" && len(j.profile.MS.FlowControl) > 0 && !slices.Contains(j.profile.MS.FlowControl, method)
}

// isHalfRate goes by table 10.5.103, where the half rate versions have the odd codes.
func isHalfRate(v bearer.SpeechVersion) bool { return v&1 == 1 && v != bearer.NoSpeechVersion }

// asksForUMTS reports whether the BC of an MS says that it has the service only in
// UMTS, which in GSM is a request for handover (5.3.6.2.2, 10.5.4.5).
func asksForUMTS(c *bearer.Capability) bool {
	return c.Has(bearer.Octet6e) && !slices.ContainsFunc(channelCodings[:], func(coding bearer.Field) bool { return c.Get(coding) != 0 })
}

func (j *answerJudge) channels(a *bc) {
	if !j.profile.Has(profile.GSM) {
		j.keep(msChannelsWithoutGSM, &bearer.Capability{}, a, append(channelCodings[:], bearer.FieldMaxChannels, bearer.FieldUIMI)...)
		return
	}
	own := &j.profile.MS
	for _, coding := range channelCodings {
		if len(own.ChannelCodings) > 0 && !slices.Contains(own.ChannelCodings, coding) {
			j.want(msChannels, a, coding, 0)
		}
	}
	if asksForUMTS(&a.Capability) && !j.profile.Has(profile.UMTS) && a.HasFixedRate() {
		j.value(msChannels, a.element, a.coded().Offset(bearer.Octet6e), "accepts no channel coding", "at least one")
	}
	limit := fmt.Sprintf("at most the %d that the profile declares", own.MaxChannels)
	if int(a.MaxChannels)+1 > own.MaxChannels {
		j.field(msChannels, a, bearer.FieldMaxChannels, limit)
	}
	if own.MaxChannels == 1 && a.UIMI > 1 { // which makes the configuration multislot
		j.field(msChannels, a, bearer.FieldUIMI, limit)
	}
}

// followsHints judges the service that an MS picks when the SETUP has no BC.
func (j *answerJudge) followsHints(setup *received, agreed *cc.Bearers) {
	if j.profile == nil || agreed.Count == 0 {
		return
	}
	e, hasBackup := setup.Get(cc.IEBackupBearer)
	switch backup, _ := newBC(e, bearer.Backup); {
	case hasBackup && j.profile.MS.UsesBackupBC:
		if setup.has(cc.IEBackupBearer) == yes && j.couldFollow(backup.Capability) {
			j.picks(msUsesBackup, agreed, backup.ITC, backup.Service())
		}
	case j.options.ITCIndication && setup.has(cc.IENetworkCapabilities) == yes:
		if indication := setup.NetworkCapabilities().ITC; indication != cc.NoITCIndication {
			itc := [...]bearer.ITC{cc.IndicatesAudio: bearer.ITCAudio, cc.IndicatesUnrestricted: bearer.ITCUnrestricted}[indication]
			j.picks(msUsesITC, agreed, itc, bearer.UnknownService)
		}
	}
}

// couldFollow reports whether the profile declares every setting that a Backup BC has.
func (j *answerJudge) couldFollow(backup bearer.Capability) bool {
	if backup.Has(bearer.Octet6c) && (backup.UserRate != bearer.UserRateUnknown || backup.HasFixedRate()) {
		return j.profile.Supports(backup, j.access) == profile.Supported
	}
	return !backup.PacketMode && (backup.FullDuplex || !backup.Has(bearer.Octet4)) && (backup.ITC != bearer.ITCOther || j.profile.Data.RestrictedDigital)
}

// picks requires the hinted service or, if that is unknown, any with the hinted ITC.
func (j *answerJudge) picks(r *Requirement, agreed *cc.Bearers, itc bearer.ITC, service bearer.Service) {
	fits := func(c bearer.Capability) bool {
		if service != bearer.UnknownService {
			return c.Service() == service
		}
		// A fax call also arrives as 3.1 kHz audio.
		return c.ITC == itc || (itc == bearer.ITCOther && c.IsDigital()) || (itc == bearer.ITCAudio && c.ITC == bearer.ITCFax)
	}
	if hasService(j.profile, j.access, fits) && !slices.ContainsFunc(agreed.All(), fits) {
		expected := service.String()
		if service == bearer.UnknownService {
			expected = "a service on " + itc.String()
		}
		e, _ := j.answer.Get(cc.IEBearer1)
		j.value(r, e, 0, agreed.BC[0].Service().String(), expected)
	}
}

// hasService reports whether an MS could answer a SETUP without BC with a service that fits.
func hasService(p *profile.Profile, a profile.Access, fits func(bearer.Capability) bool) bool {
	return slices.ContainsFunc(bearer.Services(), func(s bearer.Service) bool {
		c := s.Typical()
		return fits(c) && p.Supports(c, a) == profile.Supported && (!c.HasFixedRate() || !p.Options.NoFNURWithoutOffer)
	})
}
