package isdn

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/ccspec/ccspec/reference/field"
)

func octets(t *testing.T, text string) []byte {
	t.Helper()
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func describe(readings []field.Reading) string {
	var words []string
	for _, r := range readings {
		if !r.Spec.IsSpare() {
			words = append(words, r.Meaning())
		}
	}
	return strings.Join(words, "|")
}

func TestParse(t *testing.T) {
	const udi, audio = "ITU-T|UDI|circuit|64 kbit/s", "ITU-T|3.1 kHz audio|circuit|64 kbit/s|G.711 A-law"
	const format = "|asynchronous|not possible|9.6 kbit/s|16 kbit/s|not required|not accepted|not required|not accepted|1 bit|8 bits|none"
	for name, c := range map[string]struct {
		contents, want string
		surplus        int
	}{
		"speech":                   {"80 90 a3", "ITU-T|speech|circuit|64 kbit/s|G.711 A-law", 0},
		"no 5a after a last 5":     {"88 90 a1", udi + "|V.110", 0},
		"6 after a last 5":         {"88 90 a1 c6", udi + "|V.110|X.25 link level", 0},
		"6 and 7 without 5":        {"88 c0 c6 e6", "ITU-T|UDI|packet|packet mode|X.25 link level|X.25 packet level", 0},
		"7 without 6":              {"88 90 e2", udi + "|Q.931", 0},
		"5 after 6 is not read":    {"88 90 c2 a1", udi + "|Q.921", 1},
		"4a and 4b":                {"88 10 70 90 a1", udi + "|unstructured|point-to-point|demand|bidirectional symmetric|64 kbit/s|V.110", 0},
		"multiplier is not 5":      {"88 98 a1 a1", "ITU-T|UDI|circuit|multirate|33|V.110", 0},
		"3a":                       {"08 c0 90", "ITU-T|UDI|possible|circuit|64 kbit/s", 0},
		"V.110":                    {"88 90 21 48 40 bb", udi + "|V.110" + format, 0},
		"one 5b before 5c and 5d":  {"90 90 23 48 40 3b dc", audio + format + "|full duplex|V.32", 0},
		"modem of edition 1":       {"90 90 23 48 40 3b cc", audio + format + "|full duplex|12, taken as V.32", 0},
		"an octet beyond 5d":       {"90 90 23 48 40 3b 5c 80 c2", audio + format + "|full duplex|V.32|Q.921", 1},
		"extensions of 6 and of 7": {"88 90 46 20 87 66 a0", udi + "|X.25 link level|32|7|X.25 packet level|32", 0},
		"V.120": {"88 90 28 48 f2", udi + "|V.120|asynchronous|not possible|9.6 kbit/s" +
			"|included|supported|protocol sensitive|LLI 256 only|default assignee|in-band", 0},
	} {
		got, err := Parse(octets(t, c.contents))
		if text := describe(got.AppendReadings(nil)); err != nil || text != c.want || got.Surplus() != c.surplus {
			t.Errorf("%s: %s with %d surplus, %v; want %s", name, text, got.Surplus(), err, c.want)
		}
	}
}

func TestSyntaxErrorsNameThePlace(t *testing.T) {
	bc := func(b []byte) error { _, err := Parse(b); return err }
	hlc := func(b []byte) error { _, err := ParseHighLayer(b); return err }
	for _, c := range []struct {
		parse            func([]byte) error
		contents, reason string
		offset           int
	}{
		{bc, "", "octet 3 is missing", 0}, {bc, "88 90 21", "after octet 5,", 2}, {bc, "88 90 21 48 40", "after octet 5b,", 4},
		{hlc, "", "octet 3 is missing", 0}, {hlc, "91", "octet 4 is missing", 1}, {hlc, "91 60", "after octet 4,", 1},
	} {
		var syntax *field.SyntaxError
		if err := c.parse(octets(t, c.contents)); !errors.As(err, &syntax) || syntax.Offset != c.offset || !strings.Contains(syntax.Reason, c.reason) {
			t.Errorf("%q: %#v", c.contents, err)
		}
	}
}

// lossless checks that contents which can be read are written back, and that each
// reading is where it says.
func lossless(t *testing.T, contents []byte) (bc, hlc bool) {
	t.Helper()
	check := func(written []byte, readings []field.Reading) {
		if !bytes.Equal(written, contents) {
			t.Fatalf("% x comes back as % x", contents, written)
		}
		for _, r := range readings {
			if r.Spec.Bits.Get(contents[r.Offset]) != r.Value {
				t.Fatalf("% x: %s is not at offset %d", contents, r.Spec.Name, r.Offset)
			}
		}
	}
	c, err := Parse(contents)
	if bc = err == nil; bc {
		check(c.Bytes(), c.AppendReadings(nil))
	}
	h, err := ParseHighLayer(contents)
	if hlc = err == nil; hlc {
		check(h.Bytes(), h.AppendReadings(nil))
	}
	return bc, hlc
}

func TestNothingIsLost(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	read := 0
	for range 50_000 {
		contents := make([]byte, random.IntN(16))
		for i := range contents {
			contents[i] = byte(random.Uint32())
		}
		if bc, hlc := lossless(t, contents); bc && hlc {
			read++
		}
	}
	if read < 25_000 {
		t.Errorf("only %d inputs were readable", read)
	}
}

func TestEachFieldHasItsOwnByte(t *testing.T) {
	bytewide := map[uintptr]bool{}
	for member := range reflect.TypeFor[Capability]().Fields() {
		if kind := member.Type.Kind(); kind == reflect.Bool || kind == reflect.Uint8 || kind == reflect.Array {
			for i := range member.Type.Size() {
				bytewide[member.Offset+i] = true
			}
		}
	}
	for f := range Fields() {
		if !bytewide[rows[f].member] {
			t.Errorf("%s shares its member, or has none", f)
		}
		delete(bytewide, rows[f].member)
	}
	if len(bytewide) > 0 {
		t.Errorf("no field is kept at the offsets %v", bytewide)
	}
}

func TestEditsKeepGroupsWhole(t *testing.T) {
	modem := Circuit(Audio).With(FieldLayer1, uint8(ALaw)).With(FieldModem, uint8(V22))
	for want, c := range map[string]Capability{
		"90 90 23 00 00 00 92":    modem,
		"90 90 23 80":             modem.Without(Octet5b),
		"88 90 23 00 00 00 92 c2": Circuit(Unrestricted).With(FieldLayer2, uint8(Layer2Q921)).WithLayer1Of(modem),
	} {
		if again, _ := Parse(c.Bytes()); !bytes.Equal(c.Bytes(), octets(t, want)) || again != c {
			t.Errorf("% x; want %s", c.Bytes(), want)
		}
	}
}

func TestRealVectors(t *testing.T) {
	path := cmp.Or(os.Getenv("CCSPEC_REAL_VECTORS"), "../../../shared/real/vectors.tsv")
	table, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) && os.Getenv("CCSPEC_REAL_VECTORS") == "" {
		t.Skipf("the real vectors are not at %s; set CCSPEC_REAL_VECTORS", path)
	} else if err != nil {
		t.Fatal(err)
	}
	ieis := map[string]byte{"q931-bc": IEIBearer, "q931-llc": IEILowLayer, "q931-hlc": IEIHighLayer}
	count := 0
	for line := range strings.Lines(string(table)) {
		columns := strings.Split(line, "\t")
		if len(columns) < 4 || ieis[columns[1]] == 0 {
			continue
		}
		count++
		element := octets(t, columns[3])
		bc, hlc := lossless(t, element[2:])
		if element[0] != ieis[columns[1]] || int(element[1]) != len(element)-2 || (element[0] == IEIHighLayer && !hlc) || (element[0] != IEIHighLayer && !bc) {
			t.Errorf("%s is not read", columns[0])
		}
	}
	if t.Logf("%d vectors", count); count == 0 {
		t.Errorf("%s has no Q.931 vectors", path)
	}
}

func ExampleParse() {
	c, _ := Parse([]byte{0x90, 0x90, 0x23, 0x48, 0x40, 0x3b, 0xcc})
	fmt.Println(c.ITC, c.UserRate, c.Modem.Interpret())
	// Output: 3.1 kHz audio 9.6 kbit/s V.32
}
