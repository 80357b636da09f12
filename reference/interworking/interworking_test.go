package interworking

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// contents reads hex; "" is no element.
func contents(t *testing.T, text string) []byte {
	t.Helper()
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return append([]byte(nil), b...)
}

// Table 6B note 1 leaves the fax rate to the network, so it takes one that it has.
func TestFaxAtTheOnlyDeclaredRate(t *testing.T) {
	p := profile.Default()
	p.Data.UserRates = []bearer.UserRate{bearer.UserRate2400}
	m, err := New(p, Choices{}).ToGSM(Information{ISDN: contents(t, "90 90 a3"), HLC: contents(t, "91 84")})
	if err != nil || m.GSM.BC[0].UserRate != bearer.UserRate2400 {
		t.Errorf("got %v, %v", m.GSM.BC[0].UserRate, err)
	}
}

func TestToGSM(t *testing.T) {
	for name, c := range map[string]struct{ bc, llc, hlc, want string }{
		"speech":                      {"80 90 a3", "", "", "a0"},
		"fax is not UDI":              {"90 90 a3", "", "91 84", "a3 b8 81 20 15 63 80"},
		"V.110, 9.6 kbit/s":           {"88 90 21 48 40 bb", "", "", "a1 88 89 21 15 63 e0"},
		"the same in the LLC":         {"88 90", "88 90 21 48 40 bb", "", "a1 88 89 21 15 63 e0"},
		"V.110, 4.8 kbit/s, sync":     {"88 90 21 05 a0", "", "", "a1 b8 89 20 14 43 80"},
		"V.22bis of edition 1, 7E2":   {"90 90 23 43 20 72 c3", "", "", "a2 88 81 21 43 62 e3"},
		"V.34, 28.8 kbit/s":           {"90 90 23 53 00 3b de", "", "", "a2 88 81 21 15 63 66 c4"},
		"a modem after V.110":         {"90 90 a3", "90 90 21 48 40 3b dc", "", "a2 88 81 21 15 63 e6"},
		"V.120":                       {"88 90", "88 90 28 48 72 bb", "", "a1 88 19 00 f0 21 15 63 a0"},
		"note 22":                     {"88 90", "", "", "a1 b8 81 20 15 63 00 88"},
		"note 23":                     {"88 90 21 8f", "", "", "a5 b8 09 80 20 15 63 00 87"},
		"H.223":                       {"88 90 a6", "", "", "a1 b8 19 88 20 15 63 00 88"},
		"audio without a modem":       {"90 90 a3", "", "", ""},
		"octet 5 is the last":         {"88 90 a1", "", "", ""},
		"octet 6 is not the 5a of it": {"88 90 a1 c6", "", "", ""},
	} {
		m, err := New(profile.Default(), Choices{}).ToGSM(Information{ISDN: contents(t, c.bc), LLC: contents(t, c.llc), HLC: contents(t, c.hlc)})
		if got := fmt.Sprintf("% x", m.GSM.BC[0].Bytes()); err != nil || got != c.want {
			t.Errorf("%s: %s, %v; want %s", name, got, err, c.want)
		}
	}
}

func TestAFaxCallIsOfferedAsFax(t *testing.T) {
	p := profile.Default()
	p.Multicall = false
	setup, err := New(p, Choices{}).Offer(Information{ISDN: contents(t, "90 90 a3"), HLC: contents(t, "91 84")}, Subscriber{Services: profile.ServicesOf(bearer.Fax)})
	if want := "03 05 04 07 a3 b8 81 20 15 63 80 7d 02 91 84"; err != nil || fmt.Sprintf("% x", setup) != want {
		t.Errorf("% x, %v; want %s", setup, err, want)
	}
}

func TestARejectionNamesTheField(t *testing.T) {
	for _, c := range []struct{ bc, llc, want string }{
		{"98 90", "", "BC octet 3, information transfer capability: video"},
		{"80 90 a2", "", "BC octet 5, layer 1 protocol: G.711 mu-law"},
		{"88 90 21 c6", "", "BC octet 5a, user rate: 7.2 kbit/s"},
		{"88 90", "88 90 21 c1", "LLC octet 5a, user rate: 0.6 kbit/s"},
		{"88 90 21 e0", "", "BC octet 5a, in-band negotiation: possible"},
		{"88 90 21 48 c4", "", "BC octet 5b, flow control on transmission: required"},
		{"88 90 21 48 40 db", "", "BC octet 5c, stop bits: 1.5 bits"},
		{"90 90 23 48 40 3b db", "", "BC octet 5d, modem type: V.29"},
		{"90 90 23 48 40 3b d3", "", "BC octet 5a, user rate: 9.6 kbit/s"}, // on V.22bis
		{"88 90 21", "", "BC: not readable"},
	} {
		_, err := New(profile.Default(), Choices{}).ToGSM(Information{ISDN: contents(t, c.bc), LLC: contents(t, c.llc)})
		if r, ok := errors.AsType[*Rejection](err); !ok || r.String() != c.want || r.Source == "" {
			t.Errorf("%s: %v; want %s", c.bc, err, c.want)
		}
	}
}

// carried is every BC whose service and rate both tables have.
func carried() (all []bearer.Capability) {
	rates := []bearer.UserRate{bearer.UserRate300, bearer.UserRate1200, bearer.UserRate2400, bearer.UserRate4800, bearer.UserRate9600}
	for _, service := range []bearer.Service{bearer.AsyncV110, bearer.SyncV110, bearer.V120} {
		for _, c := range []bearer.Capability{service.Typical(), service.Typical().With(bearer.FieldOtherITC, 0).With(bearer.FieldITC, uint8(bearer.ITCOther))} {
			all = append(all, varied([]bearer.Capability{c}, bearer.FieldUserRate, rates...)...)
			all = append(all, varied([]bearer.Capability{c}, bearer.FieldFixedRate, 1, 2, 3, 4, 5, 6, 7, 10)...)
		}
	}
	for _, service := range []bearer.Service{bearer.AsyncModem, bearer.SyncModem} {
		var modems []bearer.Capability
		for _, modem := range []bearer.Modem{bearer.ModemV21, bearer.ModemV22, bearer.ModemV22bis, bearer.ModemV26ter, bearer.ModemV32} {
			modems = append(modems, varied([]bearer.Capability{service.Typical().With(bearer.FieldModem, uint8(modem))}, bearer.FieldUserRate, modem.UserRates()...)...)
		}
		modems = append(modems, varied([]bearer.Capability{service.Typical().With(bearer.FieldOtherModem, uint8(bearer.ModemV34))}, bearer.FieldFixedRate, 1, 2, 3, 4)...)
		if modems = varied(modems, bearer.FieldFullDuplex, 0, 1); service == bearer.SyncModem {
			modems = varied(varied(modems, bearer.FieldNICOnTx, 0, 1), bearer.FieldNICOnRx, 0, 1)
		}
		all = append(all, modems...)
	}
	all = append(all, bearer.AsyncModem.Typical().With(bearer.FieldModem, uint8(bearer.ModemAutobauding)),
		bearer.FTM.Typical().With(bearer.FieldFixedRate, uint8(bearer.FixedRate56000)))
	all = varied(varied(varied(all, bearer.FieldParity, 0, 2, 3, 4, 5), bearer.FieldEightDataBits, 0, 1), bearer.FieldTwoStopBits, 0, 1)
	all = slices.DeleteFunc(all, func(c bearer.Capability) bool { return c.TwoStopBits && !c.Async })
	for f := bearer.FieldAdaptionHeader; f <= bearer.FieldOutOfBand; f++ {
		all = append(all, varied([]bearer.Capability{bearer.V120.Typical()}, f, 0, 1)...)
	}
	for _, service := range []bearer.Service{bearer.Speech, bearer.Fax, bearer.BitTransparent, bearer.DigitalMultimedia, bearer.AnalogueMultimedia} {
		all = append(all, service.Typical())
	}
	return append(all, bearer.BitTransparent.Typical().With(bearer.FieldOtherITC, 0).With(bearer.FieldITC, uint8(bearer.ITCOther)).With(bearer.FieldFixedRate, 7))
}

func varied[T ~uint8 | int](bcs []bearer.Capability, f bearer.Field, codes ...T) (all []bearer.Capability) {
	for _, c := range bcs {
		for _, code := range codes {
			all = append(all, c.With(f, uint8(code)))
		}
	}
	return all
}

// endToEnd clears what is particular to the PLMN, and the fall-back service.
func endToEnd(c bearer.Capability) bearer.Capability {
	if c.FixedRate == bearer.FixedRate9600 {
		c.FixedRate, c.UserRate = bearer.NoFixedRate, bearer.UserRate9600
	}
	if c.FixedRate != bearer.NoFixedRate {
		c.UserRate = 0
	}
	c.Octets, c.Connection, c.Structure, c.IntermediateRate = 0, 0, 0, 0
	return c
}

func TestThereAndBackKeepsEveryEndToEndParameter(t *testing.T) {
	bcs := carried()
	for _, direct := range []bool{false, true} {
		p := profile.Default()
		p.Interworking.DirectRestricted = direct
		f := New(p, Choices{})
		for _, c := range bcs {
			there, err := f.ToISDN(Information{GSM: cc.OneBearer(c)})
			back, errBack := f.ToGSM(there.Information)
			if err != nil || errBack != nil || endToEnd(back.GSM.BC[0]) != endToEnd(c) {
				t.Fatalf("% x becomes % x with LLC % x, and then % x; %v, %v", c.Bytes(), there.ISDN, there.LLC, back.GSM.BC[0].Bytes(), err, errBack)
			}
			for _, o := range append(there.Origins, back.Origins...) {
				if !strings.HasPrefix(o.Source, "table 6") {
					t.Fatalf("% x: %s has the source %q", c.Bytes(), o, o.Source)
				}
			}
		}
	}
	t.Logf("%d BCs", len(bcs))
}

func TestEachRowListsAValueOnce(t *testing.T) {
	for _, r := range slices.Concat(table6A, table6B, v120Octet) {
		seen := map[uint8]bool{}
		for _, c := range r.cells {
			if seen[c.from] {
				t.Errorf("the row of fields %d and %d lists the value %d twice", r.isdn, r.gsm, c.from)
			}
			seen[c.from] = true
		}
	}
}

func Example() {
	network := New(profile.Default(), Choices{})
	call := Information{ISDN: []byte{0x90, 0x90, 0xa3}, HLC: isdn.FaxGroup3.HighLayer().Bytes()}
	subscriber := Subscriber{Services: profile.SpeechFax}

	subscriber.Stored, _ = network.Route(call, subscriber, Phase2)
	octets, _ := network.Offer(call, subscriber)

	setup, _ := cc.Parse(octets, cc.Downlink)
	offer := setup.Bearers()
	fmt.Println(offer.BC[0].Service(), "and", offer.BC[1].Service())
	// Output: speech and fax
}
