package field_test

import (
	"fmt"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/field"
)

func ExampleSpec() {
	parity := bearer.FieldParity.Spec(bearer.FromMS)
	code := parity.Bits.Get(0x62)
	fmt.Println(parity.Bits.Picture(code), parity.Name, parity.Meaning(code))
	fmt.Printf("reserved: %d\n", parity.Values(field.Reserved))
	// Output:
	// .... .010 parity even
	// reserved: [1 6 7]
}
