package adapters

import (
	"fmt"

	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
	"github.com/ccspec/ccspec/reference/profile"
)

// Compatibility is what one node tells the next about the service of a call
// (GSM 09.07 10.2.2). Each element is whole, with its IEI and length.
type Compatibility struct {
	ISDN   Hex       `json:"isdn_bc,omitempty"`
	GSM    []Hex     `json:"gsm_bc,omitempty"` // none, one or two
	Repeat cc.Repeat `json:"repeat,omitempty"` // with two
	LLC    Hex       `json:"llc,omitempty"`
	HLC    Hex       `json:"hlc,omitempty"`
}

// Element puts an IEI and a length before contents. Nil contents stay nil.
func Element(iei byte, contents []byte) Hex {
	if contents == nil {
		return nil
	}
	return cc.Element{IEI: iei, Value: contents}.Append(nil)
}

// Contents returns what follows the IEI and the length of an element, or nil if
// there is no element.
func (h Hex) Contents() []byte {
	if len(h) < 2 {
		return nil
	}
	return h[2:]
}

// WithBearers returns a copy in which b replaces the GSM BCs.
func (c Compatibility) WithBearers(b cc.Bearers) *Compatibility {
	c.GSM, c.Repeat = nil, b.Repeat
	for _, bc := range b.All() {
		c.GSM = append(c.GSM, Element(cc.IEBearer1.IEI(), bc.Bytes()))
	}
	return &c
}

// Check says which member, if any, is not a whole element of its kind. What the
// elements hold is for the stack to deal with. A nil c holds nothing.
func (c *Compatibility) Check() (err error) {
	if c == nil {
		return nil
	}
	if len(c.GSM) > 2 {
		return fmt.Errorf("gsm_bc: at most two, and there are %d", len(c.GSM))
	}
	check := func(member string, iei byte, element Hex) {
		if err == nil && (len(element) < 2 || element[0] != iei || int(element[1]) != len(element)-2) {
			err = fmt.Errorf("%s: \"%.40x\" is not the IEI %02x, a length and that many octets", member, []byte(element), iei)
		}
	}
	optional := func(member string, iei byte, element Hex) {
		if len(element) > 0 {
			check(member, iei, element)
		}
	}
	optional("isdn_bc", isdn.IEIBearer, c.ISDN)
	for _, bc := range c.GSM {
		check("gsm_bc", cc.IEBearer1.IEI(), bc)
	}
	optional("llc", isdn.IEILowLayer, c.LLC)
	optional("hlc", isdn.IEIHighLayer, c.HLC)
	return err
}

// Part returns the part of an interworking function that the operation is for, or
// "" if it is for another role.
func (op Op) Part() profile.Part {
	switch op {
	case OpToGSM:
		return profile.Table6B
	case OpToISDN:
		return profile.Table6A
	case OpHLR:
		return profile.HLR
	case OpVMSC:
		return profile.VMSC
	default:
		return ""
	}
}
