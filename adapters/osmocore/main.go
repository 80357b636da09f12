//go:build peers

// Command osmocore puts libosmocore's decoders and encoders under test, in the
// codec role, on standard input and output. It adds no logic of its own.
//
// The library is under the GPL, which is why this is a program apart that the user
// builds, with `make osmocore`.
package main

import (
	_ "embed"
	"fmt"
	"os"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/profile"
)

//go:embed profile.yaml
var declared []byte

// libraryVersion is set by the linker.
var libraryVersion string

func main() {
	p, err := profile.Parse(declared)
	if err == nil {
		err = adapters.Serve(os.Stdin, os.Stdout, stack{p})
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "ccspec-osmocore:", err)
		os.Exit(1)
	}
}

type stack struct{ profile *profile.Profile }

func (s stack) Do(request adapters.Request) (adapters.Reply, error) {
	switch run, known := codecs[request.As]; {
	case request.Op == adapters.OpHello:
		return adapters.Reply{Identity: &adapters.Identity{
			Protocol: adapters.Protocol, Name: "libosmocore", Version: libraryVersion,
			Roles: []profile.Role{profile.RoleCodec}, Profile: s.profile,
		}}, nil
	case request.Op == adapters.OpReset:
		return adapters.Reply{}, nil
	case !known || (request.Op != adapters.OpDecode && request.Op != adapters.OpReencode):
		return adapters.Reply{Unsupported: true}, nil
	case len(request.Hex) < 2 || int(request.Hex[1]) > len(request.Hex)-2: // the library's TLV parser sees to this
		return adapters.Reply{Refused: true}, nil
	default:
		return run(request.Hex[1:], request.Op == adapters.OpReencode)
	}
}
