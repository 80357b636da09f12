// Package vendor is a module of its own that uses ccspec's public packages.
package vendor

import (
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"
	"github.com/onsi/ginkgo/v2"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/reference"
	"github.com/ccspec/ccspec/generators"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/suites"
)

func TestProperty(t *testing.T) {
	properties := gopter.NewProperties(gopter.DefaultTestParametersWithSeed(1))
	properties.Property("round trip", prop.ForAll(func(c bearer.Capability) bool {
		again, err := bearer.Parse(c.Bytes())
		return err == nil && again == c
	}, generators.BC(generators.Scope{})))
	properties.TestingRun(t)
}

func TestSuites(t *testing.T) {
	suites.Register(suites.Config{Stack: func() (adapters.Stack, error) { return reference.New(reference.Config{}), nil }})
	ginkgo.RunSpecs(t, "vendor")
}
