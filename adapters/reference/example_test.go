package reference_test

import (
	"os"
	"strings"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/reference"
)

// An MS whose user refuses a speech call: RELEASE COMPLETE with cause #21 (TS 24.008 5.2.2.3.1).
func ExampleNew() {
	requests := strings.NewReader(`{"id":1,"op":"reset","role":"ms"}
{"id":2,"op":"user","action":"refuse-next"}
{"id":3,"op":"l3","hex":"03050401a0"}`)
	if err := adapters.Serve(requests, os.Stdout, reference.New(reference.Config{})); err != nil {
		panic(err)
	}
	// Output:
	// {"id":1}
	// {"id":2}
	// {"id":3,"l3":["832a0802e095"]}
}
