package rules

import (
	"bytes"
	"strings"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

var (
	msConfirms = shall("ms.setup.confirmed", ts24008, "5.2.2.3.1",
		"A compatible SETUP gets CALL CONFIRMED, unless the user is busy or refuses the call.")
	msMismatch = shall("ms.compat.mismatch", ts24008, "B.3.2",
		"An MS does not take a call on a bearer that it does not support.")
	msMismatchCause = shall("ms.compat.cause", ts24008, "B.3.2, 5.3.4.2.2, 5.3.6.2.2",
		"An incompatible call gets RELEASE COMPLETE #88, or for multimedia and dual services #57, #58 or #65.")
	msPIAFSInGSM = shall("ms.compat.piafs-in-gsm", ts24008, "table 10.5.106",
		"A call on PIAFS is rejected in GSM.")
	msAddressChecked = shall("ms.compat.address-checked", ts24008, "B.3.1 a",
		"An MS with a DDI number or a subaddress releases a call that is addressed to another.")
	msAddressIgnored = shall("ms.compat.address-accepted", ts24008, "B.3.1",
		"The called number and subaddress are no reason to refuse a call when they match, or the MS has none of its own.")
	msBackupUnchecked = shall("ms.compat.backup-bc-unchecked", ts24008, "5.2.2.2, B.3.2, table 10.5.101d",
		"A Backup BC is no reason to refuse a call, unless it names PIAFS in GSM.")
	msLayersIgnored = shall("ms.compat.llc-hlc-accepted", ts24008, "B.3.3, B.4",
		"An LLC or an HLC is no reason to refuse a call when the MS declares no check of it.")
	msLayersChecked = should("ms.compat.llc-hlc-checked", ts24008, "B.3.3, B.4",
		"An LLC or an HLC that the MS declares incompatible gets RELEASE COMPLETE #88.")
)

// compatibility is the outcome of annex B for one SETUP.
type compatibility struct {
	addressed certainty    // the call is for this MS
	layers    certainty    // its LLC and HLC suit the terminal
	bearers   certainty    // its Bearer Capabilities are supported as they stand
	accepts   *Requirement // what a needless refusal breaks
}

// Without a profile every check may go either way, if there is something to check.
func (m *Monitor) compatibility(offer *cc.Bearers) compatibility {
	check := compatibility{addressed: m.addressed(), layers: m.layers(), bearers: yes, accepts: msConfirms}
	for _, c := range offer.All() {
		if m.profile == nil || m.profile.Supports(c, m.access) != profile.Supported {
			check.bearers = perhaps // negotiation may yet find a bearer
		}
	}
	if m.in.badBearer() || (offer.Count == 2 && (m.profile == nil || !m.profile.Services.HasDual(*offer))) {
		check.bearers = perhaps
	}
	if offer.Count == 0 && m.profile != nil && !hasService(m.profile, m.access, func(bearer.Capability) bool { return true }) {
		check.bearers = perhaps
	}
	if m.backupNamesPIAFSInGSM() {
		check.bearers = perhaps
	}
	switch in := &m.in; {
	case in.oddity != nil:
		check.accepts = in.oddity.ms
	case holds(&in.Message, cc.IEBackupBearer):
		check.accepts = msBackupUnchecked
	case in.Has(cc.IELLC1) || in.Has(cc.IEHLC1):
		check.accepts = msLayersIgnored
	case in.Has(cc.IECalledNumber) || in.Has(cc.IECalledSubaddress):
		check.accepts = msAddressIgnored
	}
	return check
}

// Table 10.5.101d rejects such a call, although 5.2.2.2 forbids the check.
func (m *Monitor) backupNamesPIAFSInGSM() bool {
	e, present := m.in.Get(cc.IEBackupBearer)
	if !present || m.access != profile.GSM {
		return false
	}
	backup, _ := newBC(e, bearer.Backup)
	return backup.Adapts(bearer.AdaptionPIAFS)
}

func (m *Monitor) addressed() certainty {
	hasNumber, hasSubaddress := m.in.has(cc.IECalledNumber), m.in.has(cc.IECalledSubaddress)
	if hasNumber == no && hasSubaddress == no {
		return yes
	}
	if m.profile == nil {
		return perhaps
	}
	own := &m.profile.MS
	if own.Number == "" && len(own.Subaddress) == 0 {
		return yes
	}
	called, _ := m.in.Get(cc.IECalledNumber)
	number, _ := cc.ParseNumber(called.Value)
	subaddress, _ := m.in.Get(cc.IECalledSubaddress)
	sameSubaddress := bytes.Equal(subaddress.Value, own.Subaddress)
	// Octet 3 gives the type, which an MS may or may not weigh.
	sameInformation := len(subaddress.Value) > 0 && len(own.Subaddress) > 0 && bytes.HasPrefix(subaddress.Value[1:], own.Subaddress[1:])
	return min(
		addressMatch(hasNumber, own.Number != "" && len(number.Digits) > 0, strings.HasSuffix(number.Digits.String(), own.Number)),
		addressMatch(hasSubaddress, len(own.Subaddress) > 0 && len(subaddress.Value) > 1 && (sameSubaddress || !sameInformation), sameSubaddress),
	)
}

func addressMatch(offered certainty, checked, matches bool) certainty {
	switch {
	case offered == no || (checked && matches):
		return yes
	case offered == yes && checked:
		return no
	}
	return perhaps
}

func (m *Monitor) layers() certainty {
	verdict := yes
	check := func(ie cc.IE, refused func(*profile.MS) []byte) {
		switch e, _ := m.in.Get(ie); {
		case m.in.has(ie) == no || len(e.Value) == 0: // empty means "not applicable"
		case m.profile == nil:
			verdict = min(verdict, perhaps)
		case len(refused(&m.profile.MS)) == 0:
		case bytes.Equal(e.Value, refused(&m.profile.MS)) && !m.in.Has(cc.IEBearer2):
			verdict = no
		default:
			verdict = min(verdict, perhaps)
		}
	}
	llc := func(ms *profile.MS) []byte { return ms.IncompatibleLLC }
	hlc := func(ms *profile.MS) []byte { return ms.IncompatibleHLC }
	check(cc.IELLC1, llc)
	check(cc.IELLC2, llc)
	check(cc.IEHLC1, hlc)
	check(cc.IEHLC2, hlc)
	return verdict
}

// mismatchCauses are those with which an MS may refuse the offer as incompatible.
func mismatchCauses(offer *cc.Bearers) []cc.Cause {
	if offer.Count == 2 || (offer.Count == 1 && offer.BC[0].Service().IsMultimedia()) {
		return []cc.Cause{cc.BearerNotAuthorized, cc.BearerNotAvailable, cc.BearerNotImplemented, cc.IncompatibleDestination}
	}
	return []cc.Cause{cc.IncompatibleDestination}
}

// supported checks a bearer that the MS has agreed to, in the given element or,
// if that is nil, by sending none.
func (j *answerJudge) supported(c bearer.Capability, e *cc.Element) {
	if j.profile == nil || j.profile.Supports(c, j.access) != profile.Unsupported {
		return
	}
	r := msMismatch
	if c.Service() == bearer.PIAFS && j.access == profile.GSM {
		r = msPIAFSInGSM
	} else if e != nil && asksForUMTS(&c) && j.profile.Has(profile.UMTS) && j.profile.Supports(c, profile.UMTS) != profile.Unsupported {
		return
	}
	seen := "takes " + describeBearer(c) + ", which the profile does not support in " + strings.ToUpper(string(j.access))
	if e == nil {
		j.header(r, j.answer, seen, "RELEASE COMPLETE "+cc.IncompatibleDestination.String())
	} else {
		j.value(r, *e, 0, seen, "a supported bearer, or RELEASE COMPLETE "+cc.IncompatibleDestination.String())
	}
}

// describeBearer names a service with the settings that a profile can rule out.
func describeBearer(c bearer.Capability) string {
	if c.Service() == bearer.Speech {
		return c.Service().String()
	}
	settings := []string{c.UserRate.String(), c.Connection.String()}
	if c.HasFixedRate() {
		settings[0] = c.FixedRate.String()
	}
	switch {
	case c.ITC == bearer.ITCOther:
		settings = append(settings, c.OtherITC.String())
	case c.OtherModem != bearer.NoOtherModem:
		settings = append(settings, c.OtherModem.String())
	case c.Modem != bearer.ModemNone:
		settings = append(settings, c.Modem.String())
	}
	return c.Service().String() + " (" + strings.Join(settings, ", ") + ")"
}
