package generators_test

import (
	"flag"
	"fmt"
	"iter"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/ccspec/ccspec/generators"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/rules"
)

var (
	seed  = flag.Int64("seed", 1, "seed of the properties")
	scale = flag.Int("scale", 1, "try this many times more values")
)

var directions = []cc.Direction{cc.Downlink, cc.Uplink}

// holds checks a property, which returns what is wrong, on n values and their shrinks.
func holds[T any](t *testing.T, n int, g gopter.Gen, property func(T) string) {
	t.Helper()
	parameters := gopter.DefaultTestParametersWithSeed(*seed)
	parameters.MinSuccessfulTests, parameters.MaxDiscardRatio = n**scale, 0
	if result := prop.ForAll(property, g).Check(parameters); !result.Passed() {
		t.Errorf("-seed %d: %s after %d values: %v %v\n%s", *seed, result.Status, result.Succeeded, result.Labels, result.Error, result.ErrorStack)
	}
}

// values yields n values, always the same.
func values[T any](n int, g gopter.Gen) iter.Seq[T] {
	return func(yield func(T) bool) {
		parameters := gopter.DefaultGenParameters().CloneWithSeed(1)
		for range n {
			if value, _ := g(parameters).Result.(T); !yield(value) {
				return
			}
		}
	}
}

// scopes yields the narrowest and the widest scope of each direction and access.
func scopes(t *testing.T, test func(*testing.T, generators.Scope, profile.Options)) {
	t.Helper()
	for _, d := range directions {
		for _, access := range []profile.Access{profile.GSM, profile.UMTS} {
			for _, wide := range []bool{false, true} {
				t.Run(fmt.Sprintf("%s/%s/wide=%t", d, access, wide), func(t *testing.T) {
					test(t, generators.Scope{Direction: d, Access: access, Unusual: wide, Legacy: wide}, profile.Options{LegacyCodePoints: wide})
				})
			}
		}
	}
}

// none is the property that there is no violation, not even of a should.
func none(violations []rules.Violation, octets ...[]byte) string {
	if len(violations) == 0 {
		return ""
	}
	return fmt.Sprintf("% x breaks %s: %s", octets, violations[0].Requirement.ID, violations[0])
}
