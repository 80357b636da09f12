package faulty_test

import (
	"fmt"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/adapters/faulty"
	"github.com/ccspec/ccspec/adapters/reference"
	"github.com/ccspec/ccspec/reference/cc"
)

// The SETUP offers a data bearer without compression.
func ExampleFault_Wrap() {
	fault, err := faulty.Lookup("ms-compression-added")
	if err != nil {
		panic(err)
	}
	stack := fault.Wrap(reference.New(reference.Config{Profile: fault.Profile()}))

	setup := adapters.Hex{0x03, 0x05, 0x04, 0x07, 0xa1, 0x88, 0x89, 0x21, 0x15, 0x63, 0xa0}
	reply, err := stack.Do(adapters.Request{Op: adapters.OpL3, Hex: setup})
	if err != nil {
		panic(err)
	}
	confirmed, err := cc.Parse(reply.L3[0], cc.Uplink)
	if err != nil {
		panic(err)
	}
	fmt.Println("compression:", confirmed.Bearers().BC[0].Compression, "breaks", fault.Breaks)
	// Output: compression: true breaks ms.compression.not-added
}
