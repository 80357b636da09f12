package bearer_test

import (
	"fmt"

	"github.com/ccspec/ccspec/reference/bearer"
)

func ExampleParse() {
	c, err := bearer.Parse([]byte{0xa2, 0xc8, 0x81, 0x21, 0x13, 0x63, 0xa3})
	if err != nil {
		panic(err)
	}
	fmt.Println(c.Service(), c.UserRate, c.Modem, c.Connection)

	c.Compression = false
	fmt.Printf("% x\n", c.Bytes())
	// Output:
	// async-modem 2.4 kbit/s V.22bis non-transparent
	// a2 88 81 21 13 63 a3
}
