package profile_test

import (
	"fmt"

	"github.com/ccspec/ccspec/reference/profile"
)

func ExampleParse() {
	_, err := profile.Parse([]byte("version: 1\naccess: [gsm]\nservices: [speech, facs]\n"))
	fmt.Println(err)
	// Output: line 3: unknown value "facs"; the nearest is "fax"
}
