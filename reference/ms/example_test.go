package ms_test

import (
	"fmt"
	"time"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/ms"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/reference/user"
)

func Example() {
	p, err := profile.Builtin("speech-only")
	if err != nil {
		panic(err)
	}
	phone := ms.New(p, ms.Choices{})
	fmt.Printf("%x\n", phone.Receive([]byte{0x03, 0x05, 0x04, 0x01, 0xa0}))
	fmt.Printf("%x\n", phone.Act(user.Answer, cc.TI{Flag: true}))
	fmt.Printf("%x\n", phone.Advance(30*time.Second)) // T313 expires
	// Output:
	// [8308 8301]
	// [8307]
	// [832502e0e6]
}
