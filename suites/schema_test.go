package suites

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/reference"
	"github.com/ccspec/ccspec/suites/internal/spec"
)

const schemaPath = "../adapters/protocol.schema.json"

// traffic runs every case through the server, and returns the lines of both sides,
// one of each shape.
func traffic(t *testing.T) []string {
	t.Helper()
	octets, shapes := regexp.MustCompile(`"([0-9a-f]{2})+"|"id":\d+`), map[string]string{}
	stack := reference.New(reference.Config{})
	wire := adapters.StackFunc(func(request adapters.Request) (reply adapters.Reply, err error) {
		request.ID = 1
		line, err := json.Marshal(request)
		if err != nil {
			return reply, err
		}
		var out bytes.Buffer
		err = adapters.Serve(bytes.NewReader(line), &out, stack)
		for _, text := range []string{string(line), out.String()} {
			shapes[octets.ReplaceAllString(text, "")] = text
		}
		if err == nil {
			err = json.Unmarshal(out.Bytes(), &reply)
		}
		return reply, err
	})
	for range run(t, wire, func(c *spec.Case) bool { return !strings.Contains(c.ID, "sweep") }) { // only the traffic counts
	}
	return slices.Collect(maps.Values(shapes))
}

func TestSchemaDescribesTheTraffic(t *testing.T) {
	schema, err := jsonschema.NewCompiler().Compile(schemaPath)
	if err != nil {
		t.Fatal(err)
	}
	validate := func(line string) error {
		value, err := jsonschema.UnmarshalJSON(strings.NewReader(line))
		if err != nil {
			return err
		}
		return schema.Validate(value)
	}
	source, err := os.ReadFile(schemaPath)
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range traffic(t) {
		var members map[string]json.RawMessage
		if err := json.Unmarshal([]byte(line), &members); err != nil || validate(line) != nil {
			t.Errorf("%s: %v", line, validate(line))
		}
		for member := range members { // the schema would let one through that it does not know
			if !bytes.Contains(source, []byte(`"`+member+`": {`)) {
				t.Fatalf("the schema lacks the member %q", member)
			}
		}
	}
	for _, wrong := range []string{`{"op":"reset","role":"ms"}`, `{"id":1,"op":"l3"}`, `{"id":1,"l3":["830"]}`, `{"id":1,"l3":"8308"}`, `{"id":1,"protocol":1}`} {
		if validate(wrong) == nil {
			t.Errorf("%s passes", wrong)
		}
	}
}
