package generators_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/leanovate/gopter"

	"github.com/ccspec/ccspec/generators"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/field"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// reached is the values that each field has had where a receiver heeds it.
type reached map[*field.Spec]map[uint8]bool

func (r reached) add(readings []field.Reading) {
	for _, reading := range readings {
		if r[reading.Spec] == nil {
			r[reading.Spec] = map[uint8]bool{}
		}
		r[reading.Spec][reading.Value] = r[reading.Spec][reading.Value] || !reading.Unused
	}
}

// expect requires every value that a table lists, and does not reserve.
func (r reached) expect(t *testing.T, spec *field.Spec) {
	t.Helper()
	for _, code := range spec.Codes {
		if code.Status != field.Reserved && !r[spec][code.Value] {
			t.Errorf("%s is never %s", spec.Name, spec.Meaning(code.Value))
		}
	}
}

// legalOctets lists the combinations that TS 24.008 10.5.4.5.1 and 10.5.4.4a.1 allow.
func legalOctets(v bearer.Variant) []string {
	fives := []string{"5", "5, 5a", "5, 5a, 5b"}
	const upTo6c = ", 6, 6a, 6b, 6c"
	sixes := []string{upTo6c, upTo6c + ", 6d, 6e", upTo6c + ", 6d, 6e, 6f", upTo6c + ", 6d, 6e, 6f, 6g"}
	if v != bearer.FromMS {
		sixes = append(sixes, upTo6c+", 6d")
	}
	if v == bearer.Backup {
		fives, sixes = fives[:2], append(sixes, "")
	}
	legal := []string{"3"}
	for _, five := range fives {
		for _, six := range sixes {
			legal = append(legal, "3, 4, "+five+six, "3, 4, "+five+six+", 7")
		}
	}
	slices.Sort(legal)
	return legal
}

func TestBCsReachEveryValueAndEveryOctetCombination(t *testing.T) {
	widest := func(d cc.Direction) generators.Scope {
		return generators.Scope{Direction: d, Unusual: true, Legacy: true}
	}
	for v, g := range map[bearer.Variant]gopter.Gen{
		bearer.FromNetwork: generators.BC(widest(cc.Downlink)), bearer.FromMS: generators.BC(widest(cc.Uplink)), bearer.Backup: generators.BackupBC(widest(cc.Downlink)),
	} {
		t.Run(v.String(), func(t *testing.T) {
			seen, octets, lists := reached{}, map[string]bool{}, map[int]bool{}
			for c := range values[bearer.Capability](20_000, g) {
				seen.add(c.AppendReadings(nil, v))
				octets[c.Octets.String()], lists[c.Speech.Len()] = true, true
			}
			if v == bearer.Backup { // a rate that only MODIFY may name (table 10.5.112)
				seen[bearer.FieldFixedRate.Spec(v)][uint8(bearer.FixedRate31200)] = true
			}
			for f := range bearer.Fields() {
				if v != bearer.Backup || f.Octet() != bearer.Octet5b {
					seen.expect(t, f.Spec(v))
				}
			}
			if got := slices.Sorted(maps.Keys(octets)); !slices.Equal(got, legalOctets(v)) {
				t.Errorf("the octet combinations are\n%q, and should be\n%q", got, legalOctets(v))
			}
			if v != bearer.FromMS {
				return
			}
			for spec := range seen {
				if spec.Key == "speech_version" || spec.Key == "ctm" {
					seen.expect(t, spec)
				}
			}
			if len(lists) != 10 {
				t.Errorf("the speech lists have the lengths %v, and not all from 0 to 9", slices.Sorted(maps.Keys(lists)))
			}
		})
	}
}

func TestLLCsAndHLCsReachEveryValueAndOctet(t *testing.T) {
	seen, octets := reached{}, isdn.Octets(0)
	for c := range values[isdn.Capability](5000, generators.LLC()) {
		seen.add(c.AppendReadings(nil))
		octets |= c.Octets
	}
	for f := range isdn.Fields() {
		if octets&isdn.OctetsOf(f.Octet()) == 0 {
			t.Errorf("octet %s is never there", f.Octet())
		}
		if f != isdn.FieldReverseRate { // which is the forward rate, and never multirate
			seen.expect(t, f.Spec())
		}
	}
	for h := range values[isdn.HighLayer](1000, generators.HLC()) {
		seen.add(h.AppendReadings(nil))
	}
	for _, r := range isdn.Telephony.HighLayer().AppendReadings(nil) {
		seen.expect(t, r.Spec)
	}
}

func TestSetupsReachEveryShapeAndElement(t *testing.T) {
	// The SS elements of an MS need a supplementary service, which is out of scope.
	outside := []cc.IE{cc.IEFacility, cc.IESSVersion, cc.IEAdvancedRecallFacility, cc.IEOptionalRecallFacility}
	for d, expected := range map[cc.Direction]int{cc.Downlink: 1 + 12 + 5, cc.Uplink: 12 + 5} { // no BC, the services, and the dual ones in each order
		elements, shapes := map[cc.IE]bool{}, map[string]bool{}
		for m := range values[cc.Message](3000, generators.Setup(generators.Scope{Direction: d})) {
			for _, e := range m.Elements {
				elements[e.IE] = true
			}
			shapes[shape(m)] = true
		}
		for _, slot := range cc.Setup.Slots(d) {
			if !elements[slot.IE] && (d == cc.Downlink || !slices.Contains(outside, slot.IE)) {
				t.Errorf("%s: no SETUP has %s", d, slot.IE)
			}
		}
		if len(shapes) != expected {
			t.Errorf("%s: expected %d shapes, and got %q", d, expected, slices.Sorted(maps.Keys(shapes)))
		}
	}
}

func shape(m cc.Message) string {
	set, services := m.Bearers(), []bearer.Service{}
	for _, c := range set.All() {
		services = append(services, c.Service())
	}
	return fmt.Sprintf("%v", services)
}

// TS 27.001 8.3.3.1 c and tables B.4e and B.4f.
func TestAnswersReachEveryChangeOfService(t *testing.T) {
	seen := map[string]bool{}
	scope := generators.Scope{Services: []bearer.Service{
		bearer.Speech, bearer.Fax, bearer.SyncV110, bearer.SyncModem, bearer.DigitalMultimedia, bearer.AnalogueMultimedia,
	}}
	for e := range values[generators.Exchange](10_000, generators.AnsweredSetup(scope)) {
		seen[shape(e.Setup)+" to "+shape(e.Answer)] = true
	}
	for _, change := range []string{
		"[speech] to []", "[speech] to [speech]", "[] to [speech]", "[] to [speech fax]",
		"[speech fax] to [fax]", "[speech fax] to [fax speech]", "[speech fax] to [speech fax]",
		"[analogue-multimedia speech] to [speech]", "[analogue-multimedia speech] to [analogue-multimedia]",
		"[digital-multimedia speech] to [speech digital-multimedia]",
		"[sync-v110] to [ftm]", "[sync-v110] to [piafs]", "[sync-v110] to [digital-multimedia]", "[sync-modem] to [analogue-multimedia]",
	} {
		if !seen[change] {
			t.Errorf("no answer goes from %s", change)
		}
	}
}

func TestProfilesReachEveryService(t *testing.T) {
	with, without := profile.Services(0), profile.Services(0)
	for p := range values[*profile.Profile](100, generators.Profile()) {
		with, without = with|p.Services, without|^p.Services
	}
	if all := profile.Default().Services; with != all || without&all != all {
		t.Errorf("profiles have %v, and lack %v", with.Names(), without.Names())
	}
}
