package campaign_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/reference"
	"github.com/ccspec/ccspec/fuzz/campaign"
	"github.com/ccspec/ccspec/reference/profile"
)

// A stack in Go is fuzzed without a socket. This one dies on an empty message.
func ExampleRun() {
	connect := func(*profile.Profile) (adapters.Stack, func(), error) {
		ms := reference.New(reference.Config{})
		return adapters.StackFunc(func(request adapters.Request) (adapters.Reply, error) {
			if request.Op == adapters.OpL3 && len(request.Hex) == 0 {
				return adapters.Reply{}, adapters.ErrCrash
			}
			return ms.Do(request)
		}), func() {}, nil
	}
	dir, err := os.MkdirTemp("", "campaign")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a temporary folder

	conforms, err := campaign.Run(context.Background(), campaign.Config{
		Target: campaign.Target{Connect: connect}, Roles: []profile.Role{profile.RoleMS}, Dir: dir, Executions: 2000,
		Found: func(id, _ string) { fmt.Println("found", id) },
	})
	fmt.Println(conforms, err)
	// Output:
	// found ms/stack.survives/no-header
	// false <nil>
}
