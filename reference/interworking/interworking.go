// Package interworking is the reference for GSM 09.07 10.2.2: how the HLR and the
// visited MSC find the GSM service of a call from the ISDN, and how Bearer
// Capabilities map in either direction.
//
// Tables 6A and 6B stand in table6a.go and table6b.go, in the order of the
// specification, and their notes in the files beside them. There is no I/O and no
// clock.
package interworking

import (
	"fmt"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/field"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/network"
	"github.com/ccspec/ccspec/reference/profile"
)

// Choices picks among the results that the specification leaves to the network.
// Every combination conforms. The zero value takes the most usual ones.
type Choices struct {
	PreferTransparent bool // where both connection elements are possible
	DecideConnection  bool // offer the preferred connection element alone
	OfferOptions      bool // offer compression and NIRR, if the profile has them
	SlowFallback      bool // 4.8 kbit/s, not 9.6, where the network picks the user rate
	FixedRateAt9600   bool // give 9.6 kbit/s also as a fixed network user rate
	PreferTS61        bool // for a subscriber who has both fax teleservices
	FaxFirst          bool // in the SETUP for TS61
	ForwardISDN       bool // the HLR leaves the mapping to a phase 2 VLR

	// In table 6A.
	AlternativeV32    bool // code V.32 as [isdn.V32Alternative]
	NoAudioRate       bool // the intermediate rate of an audio call is "not used" (note 13)
	RaiseIfCompressed bool // 19.2 kbit/s in the ISDN when compression is allowed (note 14)
}

// Information is the compatibility information of a call. Each slice holds the
// contents of an element, from octet 3 on, and is nil if there is none.
type Information struct {
	ISDN     []byte // the ISDN BC
	GSM      cc.Bearers
	LLC, HLC []byte
}

// Subscriber is what a location register holds for the called number.
type Subscriber struct {
	Services profile.Services
	// Stored is, in the HLR, the BCs of the MSISDN. In the VLR it is what the HLR sent.
	Stored Information
}

// Mapping is the result of a table.
type Mapping struct {
	Information
	Origins []Origin // of each field that the table produced, in wire order
}

// Origin says which row or note a field is due to.
type Origin struct {
	Element string `json:"element"` // "BC", "LLC" or "HLC"
	Octet   string `json:"octet,omitempty"`
	Field   string `json:"field,omitempty"`
	Value   string `json:"value"`
	Source  string `json:"source"` // such as "table 6B note 6"
}

// String reads like "BC octet 5a, user rate: 0.6 kbit/s".
func (o Origin) String() string {
	if o.Field == "" {
		return o.Element + ": " + o.Value
	}
	return fmt.Sprintf("%s octet %s, %s: %s", o.Element, o.Octet, o.Field, o.Value)
}

func originOf(element string, r field.Reading, source string) Origin {
	return Origin{Element: element, Octet: r.Octet, Field: r.Spec.Name, Value: r.Meaning(), Source: source}
}

// Rejection is the error for a call that cannot go on. Every error of this package
// is one.
type Rejection struct { //nolint:errname // a result that the specification names, not a failure
	Cause  cc.Cause
	Origin // the field at fault
	Reason string
}

func (r *Rejection) Error() string { return fmt.Sprintf("%s; %s (%s)", r.Origin, r.Reason, r.Source) }

func unsupported(element string, r field.Reading, reason, source string) error {
	return &Rejection{Cause: cc.BearerNotImplemented, Origin: originOf(element, r, source), Reason: reason}
}

// Function is the mapping function, the HLR and the VMSC of one network. Only the
// VMSC has a state. It is not safe for concurrent use.
type Function struct {
	profile *profile.Profile
	choices Choices

	network *network.Network
	offered cc.Bearers
	adaptor isdn.Capability // that the call which was offered was mapped from
}

// New returns a function that supports what the profile declares.
func New(p *profile.Profile, choices Choices) *Function {
	return &Function{profile: p, choices: choices, network: network.New(p, network.Choices{})}
}

// The longest contents that a SETUP can carry (TS 24.008 table 9.70).
const (
	longestLLC = 16
	longestHLC = 3
)

// layers returns the LLC and the HLC, less one that cannot be read or passed on.
func (i *Information) layers() Information {
	var kept Information
	if _, err := isdn.Parse(i.LLC); err == nil && len(i.LLC) <= longestLLC {
		kept.LLC = i.LLC
	}
	if _, err := isdn.ParseHighLayer(i.HLC); err == nil && len(i.HLC) <= longestHLC {
		kept.HLC = i.HLC
	}
	return kept
}
