package targets

import (
	"flag"
	"reflect"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/internal/draw"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

var (
	seed          = flag.Int64("seed", 1, "seed of the properties")
	conversations = flag.Int("conversations", 1500, "how many to hold in each role")
)

func TestTheReferenceConformsInAnyConversation(t *testing.T) {
	for _, role := range []profile.Role{profile.RoleMS, profile.RoleNetwork, profile.RoleInterworking} {
		t.Run(string(role), func(t *testing.T) {
			parameters := gopter.DefaultTestParametersWithSeed(*seed)
			parameters.MinSuccessfulTests = *conversations
			// A pointer, as gopter formats every value that it tries.
			held := draw.Gen(func(s *draw.Source) struct{ c *conversation } {
				return struct{ c *conversation }{new(converse(s, role))}
			})
			conforms := func(v struct{ c *conversation }) string {
				if v.c.broken() != nil {
					return v.c.String()
				}
				return ""
			}
			if result := prop.ForAll(conforms, held).Check(parameters); !result.Passed() {
				t.Errorf("-seed %d: %v %v\n%s", *seed, result.Labels, result.Error, result.ErrorStack)
			}
		})
	}
}

// A property that never got past the SETUP would hold, and show little.
func TestConversationsDrawEveryMessage(t *testing.T) {
	clearing := []cc.Type{cc.Disconnect, cc.Release, cc.ReleaseComplete, cc.Status, cc.ModifyComplete, cc.ModifyReject, cc.Alerting, cc.Connect}
	for role, expected := range map[profile.Role][]cc.Type{
		profile.RoleMS:           append([]cc.Type{cc.CallConfirmed}, clearing...),
		profile.RoleNetwork:      append([]cc.Type{cc.Setup, cc.CallProceeding, cc.ConnectAcknowledge, cc.Modify}, clearing...),
		profile.RoleInterworking: {cc.Setup, cc.Disconnect},
	} {
		sent := map[cc.Type]bool{}
		for i := range int64(1000) {
			for _, step := range converse(draw.Seeded(i), role).steps {
				for _, m := range step.Reply.L3 {
					sent[typeOf(m)] = true
				}
			}
		}
		for _, kind := range expected {
			if !sent[kind] {
				t.Errorf("the %s never sends %s", role, kind)
			}
		}
	}
}

func typeOf(octets adapters.Hex) cc.Type {
	m, _ := cc.Parse(octets, cc.Uplink)
	return m.Type
}

func TestEveryChoiceOfTheReferenceIsDrawn(t *testing.T) {
	untouched := map[string]bool{}
	for i := range int64(100) {
		s := draw.Seeded(i)
		for _, choices := range []reflect.Value{reflect.ValueOf(msChoices(s)), reflect.ValueOf(networkChoices(s)), reflect.ValueOf(interworkingChoices(s))} {
			for member, value := range choices.Fields() {
				name := choices.Type().String() + "." + member.Name
				untouched[name] = (i == 0 || untouched[name]) && value.IsZero()
			}
		}
	}
	for name, never := range untouched {
		if never {
			t.Errorf("%s is never set", name)
		}
	}
}
