package targets

import (
	"encoding/json"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ccspec/ccspec/reference/profile"
)

// FuzzProfile takes the text of a profile. One that is accepted must come through
// its JSON form, which is how it travels in a hello.
func FuzzProfile(data []byte) int {
	p, err := profile.Parse(data)
	if err != nil {
		if p != nil || err.Error() == "" {
			fail("a refusal says nothing, or comes with a profile", "%v", err)
		}
		return plain
	}
	if len(p.Access) == 0 || p.MS.MaxChannels < 1 || min(p.Network.T301, p.Network.T303, p.Network.T308, p.Network.T310, p.Network.T313) <= 0 {
		fail("a profile lacks what the procedures count on", "%+v", p)
	}
	text, err := json.Marshal(p)
	must(err)
	var again profile.Profile
	if err := json.Unmarshal(text, &again); err != nil || !equal(&again, p) {
		fail("a profile does not survive JSON", "%s\nis read as %+v, %v", text, again, err)
	}
	return kept
}

// isPlain reports whether a terminal would show the text as it is.
func isPlain(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\n' })
}
