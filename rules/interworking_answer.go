package rules

import (
	"fmt"
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

var (
	vmscFlowControl = shall("interworking.vmsc.flow-control", gsm0907, "table 6B note 15",
		"The call is released if the flow control that the MS selects does not suit the ISDN terminal adaptor.")
	vmscAccepts = shall("interworking.vmsc.accepts", gsm0907, "10.2.2, table 6B note 15",
		"The call goes on when the MS takes the offer, with a flow control that suits the ISDN terminal adaptor.")
)

// offeredCall is a call that a VMSC has offered without fault. The zero value is a
// call that is not followed.
type offeredCall struct {
	setup     cc.Message
	adaptor   isdn.Capability // the ISDN side, if it states its flow control
	available bool            // the network and the subscriber have what was offered

	confirmed bool
	goesOn    certainty // once confirmed
	selected  profile.FlowControl
}

func (w *isdnWish) adaptor() isdn.Capability {
	if w.service != dataService {
		return isdn.Capability{}
	}
	return w.Capability
}

// Received judges what a VMSC sends when it gets a message from the MS. A release
// for the flow control may come at any time until the call is connected.
func (m *InterworkingMonitor) Received(octets []byte, sent [][]byte) []Violation {
	f, c := findings{options: m.profile.Options}, m.call
	m.call = offeredCall{}
	var last cc.Message
	lastAt := NoMessage
	for i, message := range sent {
		var out cc.Message
		f.message = i
		if f.decode(&out, message, cc.Downlink) && slices.Contains([]cc.Type{cc.Disconnect, cc.Release, cc.ReleaseComplete, cc.ConnectAcknowledge}, out.Type) {
			last, lastAt = out, i
		}
	}
	in, err := cc.Parse(octets, cc.Uplink)
	if err != nil || c.setup.Type != cc.Setup || in.TI != c.setup.TI.Reply() || len(CheckMessage(octets, cc.Uplink, f.options)) > 0 {
		return f.list
	}
	switch {
	case !c.confirmed && in.Type == cc.CallConfirmed:
		c.confirm(&in, m.profile)
	case !c.confirmed || (in.Type != cc.Alerting && in.Type != cc.Connect):
		return f.list
	}
	switch f.message = lastAt; {
	case lastAt == NoMessage && in.Type != cc.Connect:
		m.call = c
	case last.Type == cc.ConnectAcknowledge && c.goesOn == no:
		f.header(vmscFlowControl, &last, fmt.Sprintf("the call is connected with flow control %s at the MS and, in the ISDN, %s on reception and %s on transmission",
			c.selected, c.adaptor.Reading(isdn.FieldFlowControlOnRx).Meaning(), c.adaptor.Reading(isdn.FieldFlowControlOnTx).Meaning()), "a release")
	case lastAt != NoMessage && last.Type != cc.ConnectAcknowledge && c.goesOn == yes:
		f.header(vmscAccepts, &last, summary(&last), "that the call goes on")
	}
	return f.list
}

// confirm works out whether the call has to go on after an answer, or to be released.
func (c *offeredCall) confirm(answer *cc.Message, p *profile.Profile) {
	c.confirmed, c.goesOn = true, perhaps
	offer, agreed := c.setup.Bearers(), answer.Bearers()
	if violations, err := Judge(c.setup.Bytes(), answer.Bytes(), cc.Downlink, nil); err != nil || len(violations) > 0 || offer.Count == 0 {
		return
	}
	if agreed.Count == 0 {
		agreed = offer
	}
	c.selected = profile.FlowControlOf(agreed.BC[0])
	if c.goesOn = c.flowControlSuits(); c.goesOn == yes && !c.takenAsOffered(answer, &agreed, p) {
		c.goesOn = perhaps
	}
}

// flowControlSuits is note 15.
func (c *offeredCall) flowControlSuits() certainty {
	a := &c.adaptor
	switch {
	case !a.Has(isdn.Octet3):
		return yes
	case !a.Holds(isdn.FieldFlowControlOnRx): // it has not said what it needs
		return max(sure(c.selected != profile.OutBand), perhaps)
	case c.selected == "": // no method is selected, so none can match
		return max(sure(!a.FlowControlOnRx && !a.FlowControlOnTx), perhaps)
	case a.FlowControlOnRx == (c.selected == profile.OutBand) && (a.FlowControlOnRx || !a.FlowControlOnTx):
		return yes
	case a.ITC == isdn.Audio: // a modem, and no terminal adaptor, is at the far end
		return perhaps
	}
	return no
}

// takenAsOffered tells whether the answer gives the network no other reason to release.
func (c *offeredCall) takenAsOffered(answer *cc.Message, agreed *cc.Bearers, p *profile.Profile) bool {
	offer := c.setup.Bearers()
	if !c.available || agreed.Count != offer.Count || answer.Has(cc.IECause) || answer.Has(cc.IEStreamID) {
		return false
	}
	for i, a := range agreed.All() {
		o := offer.BC[i]
		o.Connection = a.Connection
		// Whether the channels that the MS takes can carry a higher rate is the network's to say.
		simple := !a.Has(bearer.Octet6d) && (!a.Has(bearer.Octet7) || profile.FlowControlOf(a) != "") && a.Speech.Len() == 0
		if !simple || !sameMode(o, a) || o.HasFixedRate() || p.Supports(a, p.Access[0]) != profile.Supported {
			return false
		}
	}
	return true
}
