package suites_test

import (
	"fmt"

	. "github.com/onsi/ginkgo/v2"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/reference"
	"github.com/ccspec/ccspec/suites"
)

func ExampleCases() {
	for _, c := range suites.Cases() {
		if c.ID == "negotiation/ms/compression/not-added" {
			fmt.Println(c.Suite(), c.Role, c.Requirements)
		}
	}
	// Output: negotiation ms [ms.compression.not-added]
}

// The package suites/example is a complete suite.
func ExampleRegister() {
	Describe("our handset", func() {
		suites.Register(suites.Config{
			Stack:  func() (adapters.Stack, error) { return reference.New(reference.Config{}), nil },
			Select: func(c suites.Case) bool { return c.Suite() == "negotiation" },
		})
	})
}
