package user_test

import (
	"encoding/json"
	"os"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/user"
)

// The JSON form is that of the adapter protocol.
func ExampleIndication() {
	if err := json.NewEncoder(os.Stdout).Encode(user.Indication{Event: user.Released, Cause: cc.UserBusy}); err != nil {
		panic(err)
	}
	// Output: {"event":"release","cause":17}
}
