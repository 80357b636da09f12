package interworking

import (
	"cmp"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/isdn"
)

// ToGSM applies table 6B to the ISDN BC, LLC and HLC of a call. The result has no
// GSM BC if they name no service, and has the LLC and the HLC as they came. It does
// not check that the profile has the service.
func (f *Function) ToGSM(call Information) (Mapping, error) {
	m, err := f.toGSM(&call, true)
	if err != nil {
		return Mapping{}, err
	}
	out := Mapping{Information: call.layers()}
	if m.kind == undetermined {
		return out, nil
	}
	out.GSM = cc.OneBearer(m.bc)
	for name := range bearer.Fields() {
		if r := m.bc.Reading(name, bearer.FromMS); m.bc.Has(name.Octet()) && !r.Spec.IsSpare() && !r.Unused {
			out.Origins = append(out.Origins, originOf("BC", r, cmp.Or(m.sources[name], "table 6B note 21")))
		}
	}
	return out, nil
}

// gsmMapping is a GSM BC in the making.
type gsmMapping struct {
	*Function
	deduction
	bc      bearer.Capability
	sources map[bearer.Field]string
}

// toGSM rejects what table 6B does not support, also in a call that names no
// service. With note22, a bare digital circuit names one.
func (f *Function) toGSM(call *Information, note22 bool) (*gsmMapping, error) {
	d, err := deduce(call)
	if err != nil {
		return nil, err
	}
	if d.bare && note22 {
		d.kind = data
	}
	m := &gsmMapping{Function: f, deduction: d, sources: map[bearer.Field]string{}}
	for i := range table6B {
		if err := m.apply(&table6B[i]); err != nil {
			return nil, err
		}
	}
	if m.kind == data && m.Layer1 == isdn.V120 {
		for i := range v120Octet {
			_ = m.apply(&v120Octet[i]) // every value has a cell
			m.sources[v120Octet[i].gsm] = "table 6B note 24"
		}
	}
	return m, m.notes()
}

func (m *gsmMapping) apply(r *row) error {
	if r.isdn == noISDN {
		m.set(r.gsm, r.missing.to, source("table 6B", r.gsm.Octet().String(), r.gsm.String(), r.missing.note))
		return nil
	}
	c := uncompared(no)
	if m.Holds(r.isdn) {
		var refusal string
		if c, refusal = r.lookup(m.Get(r.isdn), m.profile); refusal != "" {
			return m.reject(r.isdn, refusal, source6B(r.isdn, c.note))
		}
	}
	switch {
	case c.outcome == mapped && m.element(r.isdn) == "LLC":
		m.set(r.gsm, c.to, source6B(r.isdn, c.note)+", from the LLC")
	case c.outcome == mapped:
		m.set(r.gsm, c.to, source6B(r.isdn, c.note))
	case r.missing != nil:
		m.set(r.gsm, r.missing.to, source6B(r.isdn, r.missing.note))
	}
	return nil
}

func source6B(f isdn.Field, note string) string {
	return source("table 6B", f.Octet().String(), f.String(), note)
}

func (m *gsmMapping) set(f bearer.Field, code uint8, source string) {
	m.bc, m.sources[f] = m.bc.With(f, code), source
}

// note sets a field as a note of table 6B says.
func (m *gsmMapping) note(number string, f bearer.Field, code uint8) {
	m.set(f, code, "table 6B note "+number)
}
