package codec

import (
	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/field"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

func init() {
	for _, v := range variants {
		Describe("codec/bc/"+v.String(), "TS 24.008 10.5.4.4a, 10.5.4.5: the fields of the "+v.String()+" BC", func() {
			for f := range bearer.Fields() {
				if host, ok := v.anyHolding(f); ok {
					fieldCases(v, f, host)
				}
			}
		})
	}
}

// fieldCases declares the cases on one row of the figure, by what its table has.
func fieldCases(v variant, f bearer.Field, host BC) {
	table := f.Spec(v.Variant)
	name, kept := f.Octet().String()+"/"+Name(Text(table.Key)), "codec.bc.octet-"+f.Octet().String()
	if table.IsSpare() {
		It(f.Octet().String()+"/"+Name(Text("spare"), table.Bits), "codec.ignores", func(codec *Codec) {
			codec.For(v.as, v.direction)
			for _, code := range table.Values(field.BadSpare) {
				Expect(codec.Decodes(host.Set(f, code).Bytes())).To(BeAccepted())
			}
		})
		return
	}

	It(name+"/values", kept+" codec.accepts codec.reencodes", func(codec *Codec) {
		codec.For(v.as, v.direction)
		for _, code := range table.Values(field.Defined) {
			// A Backup BC has no place for 31.2 kbit/s.
			if b, ok := v.holding(f, code); ok && codec.Reports(table.Key) {
				Expect(codec.RoundTrips(b.Bytes())).To(Read(table.Key, code))
			} else if ok {
				Expect(codec.RoundTrips(b.Bytes())).To(BeAccepted())
			}
		}
	})

	reported := func(codec *Codec) {
		codec.For(v.as, v.direction).Needs(codec.Reports(table.Key), "a place for the field "+table.Key)
	}

	if aliases := table.Values(field.Alias); aliases != nil {
		It(name+"/interpreted", kept, func(codec *Codec) {
			reported(codec)
			for _, code := range aliases {
				b, _ := v.holding(f, table.Interpret(code))
				Expect(codec.Decodes(b.Set(f, code).Bytes())).To(Read(table.Key, table.Interpret(code), code))
			}
		})
	}

	refused := func(codec *Codec, codes []uint8) {
		for _, code := range codes {
			if decoded := codec.Decodes(host.Set(f, code).Bytes()); codec.Profile.Codec.RefusesReserved {
				Expect(decoded).To(BeRefused())
			} else {
				Expect(decoded).To(BeRefused().Or(Read(table.Key, code)))
			}
		}
	}

	if reserved := table.Values(field.Reserved); reserved != nil {
		It(name+"/reserved", "codec.reserved", func(codec *Codec) {
			reported(codec)
			refused(codec, reserved)
		})
	}

	if retired := table.Values(field.Retired); retired != nil {
		It(name+"/of-earlier-phases", "codec.reserved", func(codec *Codec) {
			reported(codec)
			codec.Lacks(codec.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
			refused(codec, retired)
		})

		It(name+"/legacy", kept, func(codec *Codec) {
			reported(codec)
			codec.Needs(codec.Profile.Options.LegacyCodePoints, "the option legacy_code_points")
			for _, code := range retired {
				Expect(codec.Decodes(host.Set(f, code).Bytes())).To(Read(table.Key, code))
			}
		})
	}
}
