package bearer

import (
	"bytes"
	"encoding/hex"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

func octets(t testing.TB, text string) []byte {
	t.Helper()
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func parse(t testing.TB, text string) Capability {
	t.Helper()
	c, err := Parse(octets(t, text))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// Each value is read off figure 10.5.88 by hand, so that this checks the table.
func TestEveryOctetOfTheFigure(t *testing.T) {
	const contents = "d5 da 19 08 aa 21 54 52 66 49 55 35 d4 cc"
	want := Capability{
		Octets:       1<<octetCount - 1,
		RadioChannel: DualHalfPreferred, CodingStandard: 1, ITC: ITCOther,
		Compression: true, Structure: 0b01, FullDuplex: true, NIRR: true,
		RateAdaption: AdaptionOther, Signalling: SignallingI440,
		OtherRateAdaption: AdaptionH223,
		MultipleFrame:     true, LLINegotiation: true, OutOfBand: true,
		Async:       true,
		TwoStopBits: true, EightDataBits: true, UserRate: UserRate4800,
		IntermediateRate: Intermediate8k, NICOnTx: true, Parity: ParityEven,
		Connection: BothPreferNonTransparent, Modem: ModemV32,
		OtherModem: ModemV34, FixedRate: FixedRate33600,
		Accepts14k4: true, Accepts9k6: true, MaxChannels: 5,
		UIMI: 3, AirRate: AirRate28800,
		Accepts28k8: true, Accepts43k2: true, Asymmetry: UplinkBiased,
		Layer2: Layer2NoFlowControl,
	}
	if got := parse(t, contents); got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	if got := want.Bytes(); !bytes.Equal(got, octets(t, contents)) {
		t.Errorf("encoded as % x", got)
	}
}

// The unsafe access to members is sound only if each row points to a byte of its own.
func TestRowsPointToDistinctOneByteMembers(t *testing.T) {
	members := map[uintptr]bool{}
	for member := range reflect.TypeFor[Capability]().Fields() {
		if member.Type.Size() == 1 {
			members[member.Offset] = member.Type.Kind() == reflect.Bool
		}
	}
	covered := map[Octet]byte{}
	for f := range Fields() {
		isBool, ok := members[layout[f].member]
		if !ok || (isBool && layout[f].mask != 1) {
			t.Errorf("%s does not have a member of its own that fits it", f)
		}
		delete(members, layout[f].member)
		first := firstField[f.Octet()]
		if at := layout[first].member; layout[f].member != at+uintptr(f-first) || at+unsafe.Sizeof(unpacked[0][0]) > unsafe.Offsetof(Capability{}.surplus) {
			t.Errorf("%s is not where unpack writes it, or that write runs past the fields", f)
		}
		if bits := layout[f].bits.Put(0, 0xff); covered[f.Octet()]&bits == 0 {
			covered[f.Octet()] |= bits
		} else {
			t.Errorf("%s overlaps another field", f)
		}
	}
	if len(members) > 0 {
		t.Errorf("no row for the members at %v", members)
	}
}

func TestNothingIsLost(t *testing.T) {
	random, readable := rand.New(rand.NewPCG(1, 2)), 0
	for range 200_000 {
		contents := make([]byte, 1+random.IntN(24))
		for i := range contents {
			contents[i] = byte(random.Uint32()) & []byte{0xff, 0x7f, 0xbf, 0x3f}[random.IntN(4)]
		}
		c, err := Parse(contents)
		if err != nil {
			if contents[len(contents)-1]&0x80 != 0 {
				t.Fatalf("% x ends its last group, but: %v", contents, err)
			}
			continue
		}
		readable++
		if got := c.Bytes(); !bytes.Equal(got, contents) {
			t.Fatalf("% x came back as % x", contents, got)
		}
		for _, r := range c.AppendReadings(nil, FromMS) {
			if r.Spec.Bits.Get(contents[r.Offset]) != r.Value {
				t.Fatalf("% x: %s is not at offset %d", contents, r.Spec.Name, r.Offset)
			}
		}
	}
	if readable < 100_000 {
		t.Errorf("only %d inputs were readable", readable)
	}
}

func TestInterpret(t *testing.T) {
	for _, c := range []struct {
		name      string
		variant   Variant
		in, heard string
	}{
		{"UIMI 7 is 4, WAIUR 12 is 38.4, asymmetry 3 is none", FromMS, "a1 88 89 21 15 63 20 02 10 7c cc", "a1 88 89 21 15 63 20 02 10 46 c0"},
		{"uplink fields are spare in the downlink", FromNetwork, "e1 88 89 21 15 63 20 02 7f 2f ff", "a1 88 89 21 15 63 20 02 00 20 80"},
		{"an MS ignores octet 3a", FromNetwork, "60 04 8b", "a0"},
		{"undefined versions and other extensions are ignored", FromMS, "20 0d 42 02 80", "20 02 80"},
		{"octet 3a is ignored for data", FromMS, "21 82 b8 89 21 15 63 80", "a1 b8 89 21 15 63 80"},
		{"other ITC counts only if octet 3 says so", FromNetwork, "a1 b8 19 e8 20 15 63 80", "a1 b8 19 88 20 15 63 80"},
		{"a Backup BC has no compression or NIRR", Backup, "a1 ca 89", "a1 88 89"},
		{"further extension octets are ignored", FromNetwork, "a3 38 ff 81 20 15 63 80 ff", "a3 b8 81 20 15 63 80"},
	} {
		if got := parse(t, c.in).Interpret(c.variant).Bytes(); !bytes.Equal(got, octets(t, c.heard)) {
			t.Errorf("%s: got % x, want %s", c.name, got, c.heard)
		}
	}
}

// Each of these has been got wrong by a codec that shipped.
func TestFaultsSeenInTheField(t *testing.T) {
	for contents, want := range map[string][]SpeechVersion{"a0": {FullRateV1}, "c0": {HalfRateV1, FullRateV1}, "e0": {FullRateV1, HalfRateV1}} {
		if c := parse(t, contents); !slices.Equal(c.SpeechVersions(), want) || len(c.Bytes()) != 1 {
			t.Errorf("%s: versions %v in % x; want %v without an octet 3a", contents, c.SpeechVersions(), c.Bytes(), want)
		}
	}
	if c := parse(t, "a1 88 89 21 15 63 a0"); c.Connection != NonTransparent || c.Bytes()[6] != 0xa0 {
		t.Errorf("non-transparent became % x", c.Bytes())
	}
	if c := parse(t, "a2 88 81 21 15 63 a8"); c.Service() != AsyncModem || c.Modem != ModemAutobauding || c.Octets != DataOctets {
		t.Errorf("3.1 kHz audio was read as %+v", c)
	}
	if c := parse(t, "a1 b8 89 21 45 62 80"); !c.TwoStopBits || c.EightDataBits || c.Parity != ParityEven {
		t.Errorf("7E2 was read as %+v", c)
	}
}

func TestTypicalOffers(t *testing.T) {
	want := map[Service]string{
		Speech: "a0", Fax: "a3 b8 81 20 15 63 80", AsyncV110: "a1 88 89 21 15 63 a0",
		DigitalMultimedia: "a1 b8 19 88 20 15 63 00 88", AnalogueMultimedia: "a2 b8 19 88 20 15 63 06 c4",
	}
	for _, s := range Services() {
		c := s.Typical()
		if c.Service() != s || !c.WellFormed(FromNetwork, false) || (want[s] != "" && !bytes.Equal(c.Bytes(), octets(t, want[s]))) {
			t.Errorf("%s: % x", s, c.Bytes())
		}
	}
}
