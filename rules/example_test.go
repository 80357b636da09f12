package rules_test

import (
	"fmt"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/rules"
)

func ExampleJudge() {
	setup := []byte{0x03, 0x05, 0x04, 0x07, 0xa1, 0x88, 0x89, 0x21, 0x15, 0x63, 0xa0}
	reply := []byte{0x83, 0x08, 0x04, 0x07, 0xa1, 0xc8, 0x89, 0x21, 0x15, 0x63, 0xa0}
	violations, err := rules.Judge(setup, reply, cc.Downlink, nil)
	if err != nil {
		panic(err)
	}
	for _, v := range violations {
		fmt.Printf("%s\n%s\n", v.Requirement.Source(), v)
	}
	// Output:
	// TS 27.001 table B.1 note 7 (shall)
	// BC octet 4, compression: allowed; expected not allowed
}

func ExampleMonitor() {
	monitor := rules.NewMonitor(profile.RoleMS, profile.Default())
	enquiry := []byte{0x03, 0x34} // on a transaction that does not exist
	fmt.Println(monitor.Received(enquiry, rules.Reaction{}))
	// Output: [no message; expected RELEASE COMPLETE #81 invalid transaction identifier]
}
