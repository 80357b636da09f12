package mtsetup

import (
	"bytes"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	. "github.com/ccspec/ccspec/suites/internal/spec"
)

var _ = Describe("mt_setup/ms/lengths", "TS 24.008 8.1, 10.5: over-long and inconsistent lengths", func() {
	// The longest that a layer 3 message can be (TS 44.006) leaves about this much for one element.
	const overLong = 200

	for _, c := range []struct {
		ie       cc.IE
		contents string
	}{
		{cc.IEProgress, "e2 81"}, {cc.IECallingNumber, "11 83"}, {cc.IECallingSubaddress, "a0"},
		{cc.IERedirectingNumber, "11 83"}, {cc.IERedirectingSubaddress, "a0"}, {cc.IEUserUser, "00"},
		{cc.IEAlertingPattern, "01"}, {cc.IENetworkCapabilities, "00"}, {cc.IECauseOfNoCLI, "00"},
	} {
		It(Name(Text("over-long"), c.ie), "ms.element.extra-octets-ignored stack.survives", func(ms *MS) {
			contents := append(Octets(c.contents), bytes.Repeat([]byte{0x11}, overLong)...)
			Expect(ms.Receives(ms.Setup(c.ie.Of(contents...)))).To(Confirm())
		})
	}

	It("over-long-bc", "ms.element.extra-octets-ignored stack.survives", func(ms *MS) {
		offer := Offer(bearer.AsyncV110).Using(bearer.Layer2ISO6429) // or the first extra octet would be a reserved octet 7
		ms.Supporting(offer)
		contents := append(offer.Bytes(), bytes.Repeat([]byte{0xff}, overLong)...)
		Expect(ms.Receives(ms.Message(cc.Setup, cc.IEBearer1.Of(contents...)))).To(Confirm())
	})

	It("over-long-speech-version-list", "ms.element.extra-octets-ignored stack.survives", func(ms *MS) {
		ms.Service(bearer.Speech)
		contents := slices.Concat([]byte{0x20}, bytes.Repeat([]byte{0x02}, overLong), []byte{0x80})
		Expect(ms.Receives(ms.Message(cc.Setup, cc.IEBearer1.Of(contents...)))).To(Confirm())
	})

	It("further-extension-octet-in-bc", "ms.element.extra-octets-ignored", func(ms *MS) {
		contents := ms.Service(bearer.Fax).Bytes()
		contents[1] &^= 0x80 // octet 4 announces a 4a
		Expect(ms.Receives(ms.Message(cc.Setup, cc.IEBearer1.Of(slices.Insert(contents, 2, 0xff)...)))).To(Confirm())
	})

	It("over-long-cause", "ms.element.extra-octets-ignored stack.survives", func(ms *MS) {
		ms.Given(cc.Active)
		reaction := ms.Receives(ms.Message(cc.Disconnect, cc.IECause.Of(append(Octets("e2 90"), make([]byte, overLong)...)...)))
		Expect(reaction).To(Send(cc.Release))
		Expect(reaction).NotTo(Send(cc.Release, cc.InvalidMandatoryIE))
	})

	// The specification does not say what a length that runs past the end of the message
	// calls for. Whatever the MS does has to be well formed, and leave it in working order.
	for _, slot := range cc.Setup.Slots(cc.Downlink) {
		if slot.Format != cc.FormatTLV || slot.IE == cc.IEBearer2 || slot.IE == cc.IELLC2 || slot.IE == cc.IEHLC2 {
			continue
		}
		It(Name(slot.IE, Text("past-the-end")), "stack.recovers stack.survives stack.responds", func(ms *MS) {
			for _, rest := range [][]byte{{}, {0x02, 0x81}, {0xff, 0x01, 0x02}} {
				setup := ms.Setup().Without(slot.IE).Followed(cc.Raw(append([]byte{slot.IE.IEI()}, rest...)...))
				ms.Receives(setup)
				ms.Receives(ms.Typical(cc.ReleaseComplete))
				ms.TakesPlainCall()
			}
		})
	}

	It("setup-cut-at-every-octet", "stack.recovers stack.survives stack.responds", func(ms *MS) {
		whole := ms.Setup(optionalElements(ms)...).Bytes()
		for length := range whole {
			ms.ReceivesOctets(whole[:length]...)
			ms.Receives(ms.Typical(cc.ReleaseComplete))
		}
		ms.TakesPlainCall()
	})
})
