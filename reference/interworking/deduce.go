package interworking

import (
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
)

// kind is what the ISDN compatibility information says about the service.
type kind uint8

const (
	undetermined kind = iota // HLR cases 1 and 4; VMSC rules 1, 2, 3 and 6
	speech
	data // HLR case 2; VMSC rule 4
	fax  // HLR case 3; VMSC rule 5
)

// deduction is an ISDN BC together with what the LLC and the HLC add to it.
type deduction struct {
	isdn.Capability
	kind     kind
	fromLLC  bool // octets 5 to 5d are the LLC's
	indirect bool // RDI by the coding of note 23
	bare     bool // octets 3 and 4 of a digital circuit, and no LLC (note 22)
}

// restrictedNetwork is the BC that stands for an indirectly connected restricted
// network (table 6A note 18, table 6B note 23).
var restrictedNetwork = isdn.Circuit(isdn.Unrestricted).With(isdn.FieldLayer1, uint8(isdn.V110)).With(isdn.FieldUserRate, uint8(isdn.Rate56000))

func digital(c isdn.Capability) bool { return c.ITC == isdn.Unrestricted || c.ITC == isdn.Restricted }

func autobauding(c isdn.Capability) bool {
	return c.InBandNegotiation && c.UserRate == isdn.RateInBand
}

// namesService reports whether octets 5 to 5d are enough to deduce a bearer service.
// "Modem type" includes autobauding (footnote 1).
func namesService(c isdn.Capability) bool {
	switch {
	case c.Layer1 == isdn.H223:
		return true
	case digital(c):
		return c.Has(isdn.Octet5a) && (c.Layer1 == isdn.V110 || c.Layer1 == isdn.V120 || c.Layer1 == isdn.X31)
	}
	// ETS 300 102-1 has octets 5a to 5d after V.110, so a modem may be named there too.
	return (c.Layer1 == isdn.ALaw || c.Layer1 == isdn.MuLaw || c.Layer1 == isdn.V110) && (c.Modem != isdn.NoModem || autobauding(c))
}

func deduce(call *Information) (deduction, error) {
	if call.ISDN == nil {
		return deduction{}, nil
	}
	bc, err := isdn.Parse(call.ISDN)
	if err != nil || !bc.Has(isdn.Octet4) {
		reason := "octet 4 is missing"
		if err != nil {
			reason = err.Error()
		}
		return deduction{}, &Rejection{cc.ConditionalIEError, Origin{Element: "BC", Value: "not readable", Source: "10.2.2"}, reason}
	}
	layers := call.layers()
	hlc, _ := isdn.ParseHighLayer(layers.HLC)
	d := deduction{Capability: bc}
	switch {
	case bc.ITC == isdn.Speech:
		d.kind = speech
	case bc.ITC == isdn.Audio && hlc.IsFax():
		d.kind = fax
	default:
		d.addLowLayer(layers.LLC)
		d.bare = layers.LLC == nil && digital(bc) && bc == isdn.Circuit(bc.ITC)
	}
	if d.kind != data {
		d.Capability = d.Without(isdn.Octet5a)
	}
	if d.Modem = d.Modem.Interpret(); autobauding(d.Capability) { // notes 12 and 16
		d.Modem = isdn.NoModem
	}
	if d.Mode == isdn.PacketMode && d.TransferRate == isdn.TransferPacket { // the table has the mode, which has no other rate
		d.TransferRate = isdn.Transfer64k
	}
	return d, nil
}

// addLowLayer applies general notes 4 and 5, and notes 23 and 24.
func (d *deduction) addLowLayer(contents []byte) {
	llc, err := isdn.Parse(contents)
	usable := err == nil && llc.CodingStandard == isdn.CodingITU && (llc.ITC == d.ITC || (digital(llc) && digital(d.Capability)))
	d.indirect = d.Without(isdn.Octet6, isdn.Octet7) == restrictedNetwork
	switch {
	case usable && namesService(llc) && (!namesService(d.Capability) || d.indirect || llc.Layer1 == isdn.V120):
		d.Capability, d.fromLLC, d.kind = d.WithLayer1Of(llc), true, data
	case usable && d.indirect && !llc.Has(isdn.Octet5): // no rate adaption from end to end
		d.Capability, d.kind = d.Without(isdn.Octet5), data
	case namesService(d.Capability):
		d.kind = data
	}
	if d.indirect {
		d.ITC = isdn.Restricted
	}
}

// element names the element that a field came from.
func (d *deduction) element(f isdn.Field) string {
	if d.fromLLC && f.Octet() >= isdn.Octet5 && f.Octet() <= isdn.Octet5d {
		return "LLC"
	}
	return "BC"
}

func (d *deduction) reject(f isdn.Field, reason, source string) error {
	return unsupported(d.element(f), d.Reading(f), reason, source)
}
