// Package example shows how to run ccspec's cases in a Ginkgo suite of your own,
// beside your own specs. It works under `go test` and under `ginkgo -p`.
package example

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/ms"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/suites"
)

// acme adapts a stack that is written in Go. The reference MS stands in for yours.
type acme struct {
	profile *profile.Profile
	phone   *ms.MS
}

func (a *acme) Do(request adapters.Request) (reply adapters.Reply, err error) {
	switch request.Op {
	case adapters.OpHello:
		reply.Identity = &adapters.Identity{Protocol: adapters.Protocol, Name: "acme", Roles: []profile.Role{profile.RoleMS}, Profile: a.profile}
	case adapters.OpReset:
		a.phone = ms.New(a.profile, ms.Choices{})
	case adapters.OpL3:
		for _, message := range a.phone.Receive(request.Hex) {
			reply.L3 = append(reply.L3, message)
		}
	default:
		reply.Unsupported = true // the cases that need it are skipped
	}
	return reply, nil
}

var _ = Describe("conformance", func() {
	suites.Register(suites.Config{
		Stack: func() (adapters.Stack, error) {
			p, err := profile.Builtin("speech-only")
			return &acme{profile: p}, err
		},
		Select: func(c suites.Case) bool { return c.Role == profile.RoleMS },
	})
})

func TestAcme(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Acme")
}
