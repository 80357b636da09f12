package cc_test

import (
	"fmt"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
)

func ExampleParse() {
	m, err := cc.Parse([]byte{0x03, 0x05, 0x04, 0x01, 0xa0, 0x5c, 0x03, 0x81, 0x21, 0xf3, 0x34, 0x01}, cc.Downlink)
	if err != nil {
		panic(err)
	}
	for _, e := range m.Elements {
		fmt.Printf("%s: %s\n", e.Name(), e.Standing)
	}
	// Output:
	// BC: in sequence
	// Calling party number: in sequence
	// Signal: out of sequence
}

func ExampleNew() {
	setup := cc.New(cc.Downlink, cc.Setup, cc.TI{}, cc.RingBackTone.Element()).WithBearers(cc.OneBearer(bearer.Speech.Typical()))
	fmt.Printf("% x\n", setup.Bytes())

	// A calling number whose length runs past the end of the message.
	fmt.Printf("% x\n", setup.Followed(cc.Raw(0x5c, 0x09, 0x81)).Bytes())
	// Output:
	// 03 05 04 01 a0 34 01
	// 03 05 04 01 a0 34 01 5c 09 81
}
