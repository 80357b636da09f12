package rules_test

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/rules"
)

// compatibilityOf reads members such as "isdn=8890 gsm=a0".
func compatibilityOf(t *testing.T, text string) (c rules.Compatibility, setup [][]byte) {
	t.Helper()
	for member := range strings.FieldsSeq(text) {
		name, digits, _ := strings.Cut(member, "=")
		octets, err := hex.DecodeString(digits)
		if err != nil {
			t.Fatal(err)
		}
		switch name {
		case "gsm":
			c.GSM = append(c.GSM, octets)
		case "setup":
			setup = append(setup, octets)
		default:
			*map[string]*[]byte{"isdn": &c.ISDN, "llc": &c.LLC, "hlc": &c.HLC}[name] = octets
		}
	}
	return c, setup
}

// Results that the reference never gives, legal ones and their nearest illegal neighbours.
func TestInterworkingResults(t *testing.T) {
	const v110, v110At4800, modem = "isdn=8890214840bb", "isdn=8890214520bb", "gsm=a28881211363a3"
	for _, c := range []struct {
		name                     string
		part                     profile.Part
		incoming, stored, result string // an empty result is a rejection
		breaks                   rules.ID
	}{
		{"a radio channel requirement inside the network", profile.Table6B, v110, "", "gsm=e18889211563a0", ""},
		{"but not in a SETUP", profile.VMSC, v110, "", "setup=03050407e18889211563a0", "bc.spare"},
		{"user initiated modification", profile.Table6B, v110, "", "gsm=a18889211563200100c0", ""},
		{"a lower rate with compression", profile.Table6B, v110, "", "gsm=a1c889211463a0", ""},
		{"a lower rate without", profile.Table6B, v110, "", "gsm=a18889211463a0", "interworking.table-6b.user-rate"},
		{"a fall-back of 2.4 kbit/s", profile.Table6B, "isdn=8890214b60bb", "", "gsm=a1b8892113430083", ""},
		{"a fixed rate above the ISDN's", profile.Table6B, v110At4800, "", "gsm=a188892114632081", "interworking.table-6b.fixed-rate"},
		{"any format for a synchronous call", profile.Table6B, "isdn=8890210840b2", "", "gsm=a1b88920156380", ""},
		{"note 22 with a V.110 fall-back", profile.Table6B, "isdn=8890", "", "gsm=a1b8892015630088", ""},
		{"note 23 as bit transparent", profile.Table6B, "isdn=8890218f", "", "gsm=a5b801802015630087", ""},
		{"note 23 as UDI", profile.Table6B, "isdn=8890218f", "", "gsm=a1b8892015630087", "interworking.table-6b.restricted"},
		{"layer 3 ignored", profile.Table6B, v110 + "e2", "", "gsm=a18889211563a0", ""},
		{"layer 3 rejected", profile.Table6B, v110 + "e2", "", "", ""},
		{"a listed value rejected", profile.Table6B, v110, "", "", "interworking.table-6b.mapped"},
		{"one code of V.32 rejected", profile.Table6B, "isdn=90902348403bdc", "", "", "interworking.table-6b.modem-coding"},

		{"both the ISDN BC and its equivalent", profile.HLR, v110, modem, v110 + " gsm=a18889211563a0", ""},
		{"an unsupported rate forwarded", profile.HLR, "isdn=889021c1", "", "isdn=889021c1", ""},
		{"speech as nothing", profile.HLR, "isdn=8090a3", "", "hlc=9181", ""},
		{"TS61 in one octet", profile.HLR, "isdn=9090a3 hlc=9184", "", "gsm=a7 hlc=9184", ""},

		{"another connection element", profile.VMSC, "isdn=9090a3", modem, "setup=03050407a2b88121134383", ""},
		{"another modem", profile.VMSC, "isdn=9090a3", modem, "setup=03050407a28881211363a5", "interworking.vmsc.retrieved"},
		{"a lower fax rate", profile.VMSC, "", "gsm=a3b88120156380", "setup=03050407a3b88120144380", ""},
		{"TS61 left unexpanded", profile.VMSC, "", "gsm=a7b88120156380", "setup=03050407a7b88120156380", "bc.reserved"},

		{"the other code of V.32", profile.Table6A, "gsm=a2b88121156386", "", "isdn=90902348003bdd", ""},
		{"synchronous, without 5c", profile.Table6A, "gsm=a1b88920156380", "", "isdn=88902108c0", ""},
		{"asynchronous, without 5c", profile.Table6A, "gsm=a1b88921156380", "", "isdn=88902148c0", "interworking.table-6a.format"},
		{"14.4 kbit/s with compression", profile.Table6A, "gsm=a1c889211563a0", "", "isdn=8890214966bb", ""},
		{"38.4 kbit/s with compression", profile.Table6A, "gsm=a1c889211563a0", "", "isdn=8890214d06bb", "interworking.table-6a.user-rate"},
	} {
		p := profile.Default()
		passage := rules.Passage{Part: c.part, Subscription: p.Services, Rejected: c.result == ""}
		passage.Incoming, _ = compatibilityOf(t, c.incoming)
		passage.Stored, _ = compatibilityOf(t, c.stored)
		passage.Outgoing, passage.Messages = compatibilityOf(t, c.result)
		violations, broken := rules.NewInterworkingMonitor(p).Passed(&passage), rules.ID("")
		if len(violations) > 0 {
			broken = violations[0].Requirement.ID
		}
		if broken != c.breaks {
			t.Errorf("%s: %q %v; want %q", c.name, broken, violations, c.breaks)
		}
	}
}
