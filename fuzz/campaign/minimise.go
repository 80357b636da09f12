package campaign

import (
	"slices"
	"time"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
)

// A minimiser makes a recipe smaller for as long as it brings the same finding
// about: first by whole requests, then by the elements and octets of each.
type minimiser struct {
	*campaign
	recipe
	deadline time.Time
	fatal    error
}

func (m *minimiser) run() error {
	for smaller := true; smaller; {
		smaller = m.dropRequests()
		for i := 1; i < len(m.steps); i++ {
			for m.simplify(i) {
				smaller = true
			}
		}
	}
	return m.fatal
}

func (m *minimiser) late() bool { return time.Now().After(m.deadline) }

func (m *minimiser) requests() []adapters.Request { return m.sighting.requests() }

// shows tries a candidate, and adopts it if it brings the finding about.
func (m *minimiser) shows(candidate []adapters.Request) bool {
	for range m.tries {
		if m.fatal != nil || m.late() {
			break
		}
		if m.showProgress("minimising"); m.fresh {
			m.link.refresh()
		}
		var seen *sighting
		if seen, m.fatal = m.link.try(candidate, m.same); seen != nil {
			m.sighting = seen
			return true
		}
	}
	return false
}

// dropRequests leaves out runs of requests, halving their length down to one. The
// first reset and the last request, on which the finding shows, always stay.
func (m *minimiser) dropRequests() (smaller bool) {
	for size := len(m.steps) - 2; size > 0; size /= 2 {
		for end := len(m.steps) - 1; end > 1 && m.fatal == nil && !m.late(); end = min(end-size, len(m.steps)-1) {
			if candidate := m.without(max(1, end-size), end); len(candidate) < len(m.steps) && m.shows(candidate) {
				smaller = true
			}
		}
	}
	return smaller
}

// without leaves out the requests from start up to end. Those after them stay in the
// role that they were made for, so a reset to it takes the place of a change of role.
func (m *minimiser) without(start, end int) []adapters.Request {
	before, after := lastConversation(m.steps[:start]), lastConversation(m.steps[:end+1])
	requests := slices.Delete(m.requests(), start, end)
	if reset := after[0].Request; reset.Role != before[0].Request.Role && len(after) > 1 {
		requests = slices.Insert(requests, start, reset)
	}
	if isReset(requests[1]) && len(requests) > 2 {
		return requests[1:]
	}
	return requests
}

// simplify tries simpler forms of one request, and reports whether one has been adopted.
func (m *minimiser) simplify(i int) bool {
	if i >= len(m.steps) {
		return false
	}
	role := lastConversation(m.steps[:i+1])[0].Request.Role
	// What a rule says of a message is easiest to read when its elements are whole.
	// What kills a stack is easiest to find when there is nothing else.
	byOctet := m.err != nil || m.refusesPlainCall()
	for _, simpler := range simplerRequests(m.steps[i].Request, role, byOctet) {
		candidate := m.requests()
		if candidate[i] = simpler; m.shows(candidate) {
			return true
		}
	}
	return false
}

func simplerRequests(r adapters.Request, role profile.Role, byOctet bool) (simpler []adapters.Request) {
	var forms [][]byte
	switch {
	case r.Op == adapters.OpL3:
		forms = simplerMessages(r.Hex, towards(role), byOctet)
	case r.Op == adapters.OpCall:
		setup, _ := r.Call.Setup() // what cannot be read has no elements to drop
		for _, ies := range [][]cc.IE{
			{cc.IEBearer2, cc.IELLC2, cc.IEHLC2, cc.IERepeat}, {cc.IELLC1, cc.IELLC2}, {cc.IEHLC1, cc.IEHLC2},
			{cc.IECallingNumber}, {cc.IECalledSubaddress}, {cc.IEBackupBearer}, {cc.IENetworkCapabilities},
		} {
			if slices.ContainsFunc(ies, setup.Has) {
				r.Call = adapters.CallOf(setup.Without(ies...))
				simpler = append(simpler, r)
			}
		}
	case r.Op.Part() != "":
		return simplerMappings(r)
	case r.As == profile.ElementMessage && r.Direction != nil:
		forms = simplerMessages(r.Hex, *r.Direction, byOctet)
	case len(r.Hex) > 2:
		for _, contents := range shorter(r.Hex[2:]) {
			forms = append(forms, append([]byte{r.Hex[0], byte(len(contents))}, contents...))
		}
	}
	for _, r.Hex = range forms {
		simpler = append(simpler, r)
	}
	return simpler
}

// simplerMappings leaves out what a request to an interworking function can do without.
func simplerMappings(r adapters.Request) (simpler []adapters.Request) {
	if r.Services != nil || r.Phase1VLR {
		plain := r
		plain.Services, plain.Phase1VLR = nil, false
		simpler = append(simpler, plain)
	}
	for _, c := range simplerCompatibilities(r.Incoming) {
		changed := r
		changed.Incoming = c
		simpler = append(simpler, changed)
	}
	for _, r.Stored = range simplerCompatibilities(r.Stored) {
		simpler = append(simpler, r)
	}
	return simpler
}

func simplerCompatibilities(c *adapters.Compatibility) (simpler []*adapters.Compatibility) {
	if c == nil {
		return nil
	}
	lessLLC, lessHLC, single := *c, *c, *c
	if lessLLC.LLC = nil; c.LLC != nil {
		simpler = append(simpler, &lessLLC)
	}
	if lessHLC.HLC = nil; c.HLC != nil {
		simpler = append(simpler, &lessHLC)
	}
	if len(c.GSM) > 1 {
		single.GSM, single.Repeat = c.GSM[:1], 0
		simpler = append(simpler, &single)
	}
	return simpler
}

func simplerMessages(octets []byte, d cc.Direction, byOctet bool) (forms [][]byte) {
	message, err := cc.Parse(octets, d)
	if err != nil {
		return shorter(octets)
	}
	with := func(elements ...[]cc.Element) {
		changed := message
		changed.Elements = slices.Concat(elements...)
		forms = append(forms, changed.Bytes())
	}
	all := message.Elements
	if half := len(all) / 2; half > 2 {
		with(all[:half])
	}
	for i := range slices.Backward(all) {
		with(all[:i], all[i+1:])
	}
	const readable = 16 // octets; no Bearer Capability needs more
	for i, e := range all {
		if e.Format != cc.FormatTV && e.Format != cc.FormatHalfTV && (byOctet || len(e.Value) > readable) {
			for _, e.Value = range shorter(e.Value) {
				with(all[:i], []cc.Element{e}, all[i+1:])
			}
		}
	}
	return forms
}

// shorter returns prefixes of the octets, the shortest first.
func shorter(octets []byte) (prefixes [][]byte) {
	for cut := len(octets); cut > 0; cut /= 2 {
		prefixes = append(prefixes, octets[:len(octets)-cut:len(octets)-cut])
	}
	return prefixes
}
