package codec

import (
	"github.com/ccspec/ccspec/generators"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("codec/generated", "TS 24.008 9.3, 10.5.4: generated elements and messages", func() {
	for _, v := range variants {
		It(v.String()+"-bc", "codec.accepts codec.reencodes", func(codec *Codec) {
			codec.For(v.as, v.direction)
			generate := generators.BC
			if v.Variant == bearer.Backup {
				generate = generators.BackupBC
			}
			scope := generators.Scope{Direction: v.direction, Unusual: true, Legacy: codec.Profile.Options.LegacyCodePoints}
			ForAll(codec.Probe, generate(scope), func(c bearer.Capability) { codec.RoundTrips(c.Bytes()) })
		})
	}

	for _, d := range []cc.Direction{cc.Downlink, cc.Uplink} {
		It("setup-"+d.String(), "codec.message.elements codec.reencodes", func(codec *Codec) {
			codec.For(profile.ElementMessage, d)
			ForAll(codec.Probe, generators.Setup(generators.Scope{Direction: d}), func(m cc.Message) { codec.RoundTrips(m.Bytes()) })
		})

		It("near-misses-"+d.String(), "codec.ignores codec.unreadable", func(codec *Codec) {
			codec.For(profile.ElementMessage, d)
			ForAll(codec.Probe, generators.NearMiss(d), func(miss generators.Miss) { codec.Decodes(miss.Message) })
		})
	}
})
