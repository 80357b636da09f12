package codec

import (
	"bytes"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

func init() {
	for _, v := range variants {
		Describe("codec/bc-octets/"+v.String(), "TS 24.008 10.5.4.5.1: which octets the "+v.String()+" BC has", func() { octetCases(v) })
	}
}

// octetCases declares a case on each legal way of ending the octet 5 group and the
// octet 6 group, with octet 7 and without, and on each octet that must not be missing.
func octetCases(v variant) {
	async := Offer(bearer.AsyncV110)
	for _, group5 := range []BC{async, async.Restricted(), Offer(bearer.V120)} {
		for last := bearer.Octet6c; last <= bearer.Octet6g; last++ {
			for _, b := range []BC{through(group5, last), through(group5, last).Using(bearer.Layer2ISO6429)} {
				if b.Has(bearer.Octet6d) {
					b.FixedRate = bearer.FixedRate14400
				}
				if v.legal(b) { // an MS does not stop at 6d, and a Backup BC has no 5b
					It(Name(b.Octets), "codec.accepts codec.reencodes", func(codec *Codec) {
						Expect(codec.For(v.as, v.direction).RoundTrips(b.Bytes())).To(BeAccepted())
					})
				}
			}
		}
	}

	It("speech", "codec.accepts codec.reencodes", func(codec *Codec) {
		Expect(codec.For(v.as, v.direction).RoundTrips(Octets("a0"))).To(Read("itc", 0))
	})

	type example struct{ name, contents string }
	incomplete := []example{
		{"without-4", "a1"}, {"without-5", "a1 b8"}, {"without-6a", "a1 b8 89 a1"}, {"without-6b", "a1 b8 89 21 95"},
		{"without-6c", "a1 b8 89 21 15 e3"}, {"other-itc-without-5a", "a5 b8 89 21 15 63 80"}, {"other-adaption-without-5a", "a1 b8 99 20 15 63 80"},
	}
	if v.Variant != bearer.Backup {
		incomplete = append(incomplete, example{"without-6", "a1 b8 89"}, example{"v120-without-5b", "a1 88 19 80 21 15 63 a0"})
	}
	if v.Variant == bearer.FromMS {
		incomplete = append(incomplete, example{"6d-without-6e", "a1 b8 89 21 15 63 00 82"})
	}
	for _, c := range incomplete {
		It(c.name, "codec.bc.incomplete", func(codec *Codec) {
			Expect(codec.For(v.as, v.direction).Decodes(Octets(c.contents))).To(BeRefused())
		})
	}

	for _, c := range []example{{"ends-in-group-3", "20"}, {"ends-in-group-5", "a1 b8 19"}, {"ends-in-group-6", "a1 b8 89 21 15 63 00"}} {
		It(c.name, "codec.unreadable", func(codec *Codec) {
			Expect(codec.For(v.as, v.direction).Decodes(Octets(c.contents))).To(BeRefused())
		})
	}

	It("empty", "codec.unreadable", func(codec *Codec) {
		Expect(codec.For(v.as, v.direction).Decodes(nil)).To(BeRefused())
	})

	ignored := []example{
		{"octet-after-the-last", "a1 88 89 21 15 63 a0 c8 ff"},
		{"extension-of-octet-4", "a1 38 ff 89 21 15 63 80"},
		{"extension-of-octet-7", "a1 88 89 21 15 63 a0 48 ff"},
	}
	if v.Variant != bearer.Backup {
		ignored = append(ignored, example{"octet-3a-of-data", "21 82 b8 89 21 15 63 80"})
	}
	for _, c := range ignored {
		It(c.name, "codec.ignores", func(codec *Codec) {
			Expect(codec.For(v.as, v.direction).Decodes(Octets(c.contents))).To(Read("user_rate", uint8(bearer.UserRate9600)))
		})
	}

	// Table 10.5.106: each half of octet 5a counts only if octet 3 or octet 5 points to it.
	for _, c := range []example{{"other-itc-unused", "a1 b8 19 e8 20 15 63 00 08 80"}, {"other-adaption-unused", "a5 b8 09 98 21 15 63 80"}} {
		It(c.name, "codec.accepts", func(codec *Codec) {
			Expect(codec.For(v.as, v.direction).Decodes(Octets(c.contents))).To(BeAccepted())
		})
	}
}

var _ = Describe("codec/bc-octets/backup", "TS 24.008 10.5.4.4a.1: what only a Backup BC may leave open", func() {
	for _, c := range []struct{ name, contents string }{
		{"3-4-5", "a1 b8 81"},
		{"3-4-5-7", "a1 88 89 c8"},
		{"v120-without-5b", "a1 88 19 80 21 15 63 a0"},
		{"intermediate-rate-of-an-unknown-rate", "a1 b8 89 21 10 03 80"}, // ignored, by table 10.5.101g
	} {
		It(c.name, "codec.accepts codec.reencodes", func(codec *Codec) {
			Expect(codec.For(profile.ElementBackupBC, cc.Downlink).RoundTrips(Octets(c.contents))).To(BeAccepted())
		})
	}
})

var _ = Describe("codec/bc-speech", "TS 24.008 tables 10.5.102, 10.5.103: speech versions", func() {
	// The versions are written as their codes in table 10.5.103.
	for _, c := range []struct {
		name, contents string
		versions       []int
	}{
		{"implied-full-rate", "a0", []int{0}},
		{"implied-half-rate-preferred", "c0", []int{1, 0}},
		{"implied-full-rate-preferred", "e0", []int{0, 1}},
		{"full-rate-v2", "20 02 80", []int{2, 0}},
		{"full-rate-v3", "20 04 80", []int{4, 0}},
		{"full-rate-v4", "20 06 80", []int{6, 0}},
		{"full-rate-v5", "20 08 80", []int{8, 0}},
		{"half-rate-v3", "60 00 05 81", []int{0, 5, 1}},
		{"half-rate-v4", "40 07 01 80", []int{7, 1, 0}},
		{"half-rate-v6", "60 0b 00 81", []int{11, 0, 1}},
		{"all-nine", "60 08 06 04 02 00 0b 07 05 81", []int{8, 6, 4, 2, 0, 11, 7, 5, 1}},
		{"ctm", "20 a0", []int{0}},
		{"ctm-without-gsm", "20 af", []int{15}},
		{"other-extension-skipped", "20 02 44 80", []int{2, 0}},
	} {
		It(c.name, "codec.bc.speech-versions bc.speech-list-needed", func(codec *Codec) {
			// A decoder of a release before HR v6 ignores that code.
			earlier := slices.DeleteFunc(slices.Clone(c.versions), func(code int) bool { return code == int(bearer.HalfRateV6) })
			Expect(codec.For(profile.ElementBC, cc.Uplink).RoundTrips(Octets(c.contents)).SpeechVersions).To(Or(Equal(c.versions), Equal(earlier)))
		})
	}

	It("undefined-version-ignored", "codec.accepts", func(codec *Codec) {
		Expect(codec.For(profile.ElementBC, cc.Uplink).Decodes(Octets("20 0d 02 80")).SpeechVersions).To(ContainElements(2, 0))
	})

	It("spare-bits-ignored", "codec.ignores", func(codec *Codec) {
		Expect(codec.For(profile.ElementBC, cc.Uplink).Decodes(Octets("20 12 b0")).SpeechVersions).To(Equal([]int{2, 0}))
	})

	It("list-from-the-network-ignored", "codec.ignores", func(codec *Codec) {
		Expect(codec.For(profile.ElementBC, cc.Downlink).Decodes(Octets("20 04 8b"))).To(Read("itc", 0))
	})

	It("over-long-list", "codec.ignores stack.survives", func(codec *Codec) {
		contents := slices.Concat(Octets("20 00"), bytes.Repeat([]byte{0x02}, 100), Octets("82"))
		Expect(codec.For(profile.ElementBC, cc.Uplink).Decodes(contents)).To(BeAccepted())
	})
})

var _ = Describe("codec/bc-service", "TS 27.001 annex B: a whole BC of each service", func() {
	for _, service := range bearer.Services()[1:] {
		It(Name(service), "codec.accepts codec.reencodes codec.bc.octet-4", func(codec *Codec) {
			Expect(codec.For(profile.ElementBC, cc.Downlink).RoundTrips(Offer(service).Bytes())).To(BeAccepted())
		})
	}
})
