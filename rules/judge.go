package rules

import (
	"errors"
	"fmt"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// Judge says what is wrong with reply as the first answer to setup. The SETUP
// travels in direction d: downlink for a mobile terminated call, which an MS
// answers, and uplink for one that a network answers.
//
// The reply is judged for a stack with profile p, on whichever of its radio
// accesses suits the reply best. If p is nil, it is judged for any conforming
// stack. The user may be busy or refuse the call, and the subscription is not known.
// There is no other call, unless a cause in the reply, a call waiting tone or a
// transaction value other than 0 tells of one.
func Judge(setup, reply []byte, d cc.Direction, p *profile.Profile) ([]Violation, error) {
	m, err := cc.Parse(setup, d)
	if err != nil {
		return nil, fmt.Errorf("SETUP: %w", err)
	}
	if m.Type != cc.Setup {
		return nil, errors.New("the first message is " + m.Type.String() + ", not SETUP")
	}
	role, accesses := profile.RoleMS, []profile.Access{profile.GSM}
	if d == cc.Uplink {
		role = profile.RoleNetwork
	}
	if p != nil {
		accesses = p.Access
	}
	var best []Violation
	for i, access := range accesses {
		monitor := NewMonitor(role, p)
		monitor.access, monitor.userUnknown, monitor.refusing = access, true, perhaps
		violations := monitor.Received(setup, Reaction{Messages: [][]byte{reply}})
		if i == 0 || (Conforms(violations) && (!Conforms(best) || len(violations) < len(best))) {
			best = violations
		}
	}
	return best, nil
}
