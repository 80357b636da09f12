package cc

import (
	"slices"

	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/field"
)

// WellFormed reports whether a receiver can use the element, or must take it as
// syntactically incorrect (TS 24.007 11.4.2). A legacy receiver also knows the
// values of earlier phases.
func (e Element) WellFormed(d Direction, legacy bool) bool {
	if e.IE == IEBearer1 || e.IE == IEBearer2 || e.IE == IEBackupBearer {
		variant := d.BearerVariant()
		if e.IE == IEBackupBearer {
			variant = bearer.Backup
		}
		c, err := bearer.Parse(e.Value)
		return e.Standing != Truncated && err == nil && c.WellFormed(variant, legacy)
	}
	readings, err := e.AppendReadings(nil, d)
	if err != nil {
		return false
	}
	coded := e.IE == IECause || e.IE == IESecondCause || e.IE == IEProgress || e.IE == IECallState
	if coded && Coding(readings[0].Value) != CodingGSM { // the tables do not apply, and a default is assumed
		return true
	}
	return !slices.ContainsFunc(readings, func(r field.Reading) bool { return !r.Status().Usable(legacy) })
}
