package generators_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/ccspec/ccspec/generators"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// shrinksTo checks, for several seeds, what gopter reports of a property that fails.
func shrinksTo[T any](t *testing.T, g gopter.Gen, fails func(T) bool, show func(T) string, expected string) {
	t.Helper()
	for seed := range int64(8) {
		parameters := gopter.DefaultTestParametersWithSeed(seed)
		parameters.MinSuccessfulTests = 5000
		result := prop.ForAll(func(v T) bool { return !fails(v) }, g).Check(parameters)
		if result.Status != gopter.TestFailed {
			t.Fatalf("seed %d: the property is %s", seed, result.Status)
		}
		if shrunk, _ := result.Args[0].Arg.(T); show(shrunk) != expected {
			t.Errorf("seed %d: shrunk to %s; expected %s", seed, show(shrunk), expected)
		}
	}
}

func always[T any](T) bool { return true }

func octets[T interface{ Bytes() []byte }](v T) string { return fmt.Sprintf("% x", v.Bytes()) }

func TestShrinkingEndsAtTheSimplestValue(t *testing.T) {
	for _, d := range directions {
		shrinksTo(t, generators.BC(generators.Scope{Direction: d, Unusual: true}), always, octets[bearer.Capability], "a0")
	}
	shrinksTo(t, generators.BackupBC(generators.Scope{}), always, octets[bearer.Capability], "a0")
	shrinksTo(t, generators.Setup(generators.Scope{}), always, octets[cc.Message], "03 05 04 01 a0")
	shrinksTo(t, generators.AnsweredSetup(generators.Scope{}), always, generators.Exchange.String, "03 05 04 01 a0 answered with 83 08")
	shrinksTo(t, generators.ISDNBC(), always, octets[isdn.Capability], "80 90 a3")
	shrinksTo(t, generators.LLC(), always, octets[isdn.Capability], "80 90 a3")
	shrinksTo(t, generators.HLC(), always, octets[isdn.HighLayer], "91 81")
	shrinksTo(t, generators.Profile(), always, func(p *profile.Profile) string { return fmt.Sprint(p.Access, p.Services.Names()) }, "[gsm] [speech]")
}

func TestShrinkingKeepsOnlyWhatTheFailureNeeds(t *testing.T) {
	// V.110 at 9.6 kbit/s, 8 data bits, one stop bit, non-transparent: with even parity, and with compression.
	v110 := generators.Scope{Services: []bearer.Service{bearer.AsyncV110}}
	shrinksTo(t, generators.BC(v110), func(c bearer.Capability) bool { return c.Parity == bearer.ParityEven }, octets, "a1 88 89 21 15 62 a0")
	shrinksTo(t, generators.Setup(v110), func(m cc.Message) bool { return m.Bearers().BC[0].Compression }, octets, "03 05 04 07 a1 c8 89 21 15 63 a0")
	shrinksTo(t, generators.Setup(generators.Scope{}), func(m cc.Message) bool { return m.Has(cc.IEBearer1) && m.Has(cc.IESignal) }, octets, "03 05 04 01 a0 34 00")
}

func TestItemsOfASliceShrink(t *testing.T) {
	shrinksTo(t, gen.SliceOfN(3, generators.BC(generators.Scope{})), always, func(all []bearer.Capability) string {
		return strings.Join([]string{octets(all[0]), octets(all[1]), octets(all[2])}, ", ")
	}, "a0, a0, a0")
}

// shrinksHold checks a property on all that the shrinker offers for some values.
func shrinksHold[T any](t *testing.T, g gopter.Gen, property func(T) string) {
	t.Helper()
	parameters, offered := gopter.DefaultGenParameters().CloneWithSeed(*seed), 0
	for range 25 * *scale {
		result := g(parameters)
		for _, shrunk := range result.Shrinker(result.Result).All() {
			offered++
			if value, _ := shrunk.(T); property(value) != "" {
				t.Fatalf("-seed %d: %s", *seed, property(value))
			}
		}
	}
	if offered == 0 {
		t.Error("nothing shrinks")
	}
}

func TestShrinksAreValid(t *testing.T) {
	for _, d := range directions {
		scope := generators.Scope{Direction: d, Unusual: true}
		shrinksHold(t, generators.BC(scope), validBC(cc.IEBearer1, d, profile.Options{}))
		shrinksHold(t, generators.NearMiss(d), breaksJustOne)
		shrinksHold(t, generators.AnsweredSetup(scope), func(e generators.Exchange) string {
			return validMessage(e.Setup, profile.Options{}) + legalAnswer(e.Setup, e.Answer)
		})
	}
}
