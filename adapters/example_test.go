package adapters_test

import (
	"os"
	"strings"

	"github.com/ccspec/ccspec/adapters"
)

func ExampleServe() {
	stack := adapters.StackFunc(func(request adapters.Request) (adapters.Reply, error) {
		if request.Op != adapters.OpL3 {
			return adapters.Reply{Unsupported: true}, nil
		}
		return adapters.Reply{L3: []adapters.Hex{{request.Hex[0] ^ 0x80, 0x08}}}, nil
	})
	requests := `{"id":1,"op":"l3","hex":"03050401A0"}` + "\n" + `{"id":2,"op":"advance","ms":30000}`
	if err := adapters.Serve(strings.NewReader(requests), os.Stdout, stack); err != nil {
		panic(err)
	}
	// Output:
	// {"id":1,"l3":["8308"]}
	// {"id":2,"unsupported":true}
}
