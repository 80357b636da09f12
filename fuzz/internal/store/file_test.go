package store

import (
	"reflect"
	"strings"
	"testing"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/profile"
)

// This is version 1 of the format. It must stay readable.
const sample = `# FAIL ms/stack.survives/no-header
#   it died
{"ccspec_fuzz":1,"finding":"ms/stack.survives/no-header","evidence":"confirmed"}
{"op":"reset","role":"ms"}
{"op":"l3","hex":"0305"}
{"op":"l3","hex":""}
`

func sampleFile() File {
	return File{
		Header:   Header{Version: 1, Finding: "ms/stack.survives/no-header", Evidence: Confirmed},
		Requests: []adapters.Request{adapters.Reset(profile.RoleMS), adapters.L3([]byte{3, 5}), adapters.L3(nil)},
	}
}

func TestEncode(t *testing.T) {
	f := sampleFile()
	f.Comment = "FAIL ms/stack.survives/no-header\n  it died\n"
	if text, err := f.Encode(); err != nil || string(text) != sample {
		t.Errorf("error %v, text\n%s", err, text)
	}
}

func TestParseTakesAFileAsPeopleSaveIt(t *testing.T) {
	wide := "\xff\xfe"
	for _, b := range []byte(sample) {
		wide += string([]byte{b, 0})
	}
	for _, text := range []string{sample, wide, "\ufeff" + strings.ReplaceAll(sample, "\n", " \r\n\r\n  "), strings.TrimSpace(sample)} {
		if f, err := Parse([]byte(text)); err != nil || !reflect.DeepEqual(f, sampleFile()) {
			t.Errorf("%q: error %v, file %+v", text, err, f)
		}
	}
}

func TestParseNamesTheLineAndTheCause(t *testing.T) {
	const head = "{\"ccspec_fuzz\":1}\n"
	const reset = head + "{\"op\":\"reset\",\"role\":\"ms\"}\n"
	for text, want := range map[string]string{
		"":                                      "no request",
		head:                                    "no request",
		"# note\nversion: 1":                    "line 2: not a file of ccspec fuzz",
		`{"ccspec_fuzz":2}`:                     "line 1: the file has version 2",
		`{"ccspec_fuzz":1,"profile":"nosuch"}`:  "line 1: ",
		head + `{"op":"l3","hex":"03"}`:         "line 2: the first request must be a reset",
		head + `{"op":"reset"}`:                 `line 2: a reset needs a "role"`,
		reset + `{"op":"l3","hex":"035"}`:       "line 3: not a request",
		reset + `{"op":"advance","millis":5}`:   `unknown field "millis"`,
		reset + `{"op":"l3","hex":"03"} {}`:     "line 3: text follows",
		reset + `{"op":"l3"}`:                   `l3 needs "hex"`,
		reset + `{"op":"call"}`:                 `call needs "call"`,
		reset + `{"op":"decode","hex":"03"}`:    `decode needs "as" and "dir"`,
		reset + `{"op":"user","ti":7}`:          "from 0 to 6",
		reset + `{"op":"advance","ms":-1}`:      "negative",
		reset + `{"hex":"03"}`:                  `"op" must name`,
		reset + strings.Repeat("#\n", 1<<19+10): "1 MiB",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: error %v, want %q", text, err, want)
		}
	}
}

func TestLongHistoryKeepsItsEndAndCanBeRead(t *testing.T) {
	var f File
	for range 3000 {
		f.Requests = append(f.Requests, adapters.Reset(profile.RoleMS), adapters.L3(make([]byte, 250)))
	}
	f.Requests = append(f.Requests, adapters.L3([]byte{7}))
	text, err := f.Encode()
	if err != nil {
		t.Fatal(err)
	}
	if read, err := Parse(text); err != nil || len(read.Requests) < 3000 || read.Requests[len(read.Requests)-1].Hex[0] != 7 {
		t.Errorf("error %v, %d requests", err, len(read.Requests))
	}
}
