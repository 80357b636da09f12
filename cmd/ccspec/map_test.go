package main

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
)

func TestMapAndISDNDecoding(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		want   string // in the output, which is compacted if it is JSON
	}{
		{"map --json --to gsm --bc 04039090a3 --hlc 7d029184", 0, `{"bc":["0407a3b88120156380"],"hlc":"7d029184","fields":[{`},
		{"map --json --to gsm --bc 04038890a1", 0, `{"bc":[],"fields":[]}`},
		{"map --json --to gsm --bc 04029890", 1, `{"cause":65,"reason":"not supported","field":{"element":"BC","octet":"3",`},
		{"map --to gsm --bc 04", 2, "the length octet is missing"},
		{"map --to isdn --bc 0401a0 --bc 0407a18889211563a0", 2, "one is for speech and the other for fax"},
		{"map --json --to isdn --bc 0407a3b88120156380 --bc 0401a0", 0, `{"bc":["04039090a3"],"hlc":"7d029184",`},
		{"map --json --to gsm --bc 0403889021", 1, `{"cause":100,`},
		{"map --json --to isdn --bc 0407a3b88120156380", 0, `{"bc":["04039090a3"],"hlc":"7d029184",`},
		{"map --json --to isdn --bc 0401a0 --bc 0407a3b88120156380 --hlc 7d029184", 0, `{"bc":["04039090a3"],"fields"`},
		{"map --json --to isdn --bc 0409a1881900f0211563a0", 0, `{"bc":["04028890"],"llc":"7c068890284872bb",`},
		{"map --json --to isdn --v32 1d --bc 0407a2b88121156386", 0, `{"bc":["040790902348403bdd"],`},
		{"map --to gsm --bc 04028890 --llc 7c068890214840bb", 0, "table 6B row 5a user rate, from the LLC"},
		{"map --to gsm --bc 04028890", 0, "table 6B note 22"},
		{"map --to gsm --bc 0404889021c6", 1, "BC octet 5a, user rate: 7.2 kbit/s; not supported"},
		{"map --to gsm --bc 04048890218f --profile data-fax", 1, "restricted_digital"},
		{"map --bc 04028890", 2, `"to" not set`},
		{"map --to gsm --bc 8890", 2, "--bc: the element starts with its IEI, 04"},
		{"map --to gsm --bc 04038890", 2, "--bc: the length octet says 3, and 2 octets follow"},
		{"map --to gsm --bc 04028890 --bc 04028890", 2, "give one"},
		{"map --to gsm --bc 04028890 --llc 7c03889021", 2, "--llc: the extension bit"},
		{"decode --as isdn-bc 040790902348403bdc", 0, "V.32"},
		{"decode --as isdn-bc 0403889021", 1, "interworking.isdn.structure"},
		{"decode --as isdn-bc 04048890c2a1", 1, "out of order"},
		{"decode --as llc 7c068890214840bb", 0, "9.6 kbit/s"},
		{"decode --as hlc 7d029184", 0, "facsimile group 2/3"},
		{"decode --as hlc 7c029184", 2, "starts with its IEI, 7d"},
		{"decode --json 03050407a18889211563a07c068890214840bb7d029181", 0, `{"offset":16,"octet":"5a","bits":"...0 1000","key":"user_rate"`},
		{"decode 03050401a07d029181", 0, "telephony"},
	} {
		var out, compact bytes.Buffer
		status := execute(t.Context(), strings.Fields(c.args), nil, &out, &out)
		if json.Compact(&compact, out.Bytes()) == nil {
			out = compact
		}
		if status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("ccspec %s exits %d with\n%.600s\nwant %d and %s", c.args, status, out.String(), c.status, c.want)
		}
	}
}
