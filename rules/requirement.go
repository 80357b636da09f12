// Package rules is the catalogue of requirements and the judges that apply them.
//
// A judge states the whole set of reactions that the specifications permit, given
// what a stack declares in its profile. It never asks what the reference would
// have done, and does not import it.
//
// [CheckMessage] and [CheckElement] judge octets alone, [Judge] one reply to one
// SETUP, and a [Monitor] a whole conversation.
package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ccspec/ccspec/reference/profile"
)

// ID is the stable name of a requirement, such as "ms.compression.not-added".
type ID string

// Level is how binding a requirement is.
type Level string

// Breaking a Shall is a failure, and breaking a Should a warning. A point on
// which the specifications conflict, or that we could not confirm in their text,
// is a Should.
const (
	Shall  Level = "shall"
	Should Level = "should"
)

// Requirement is one point of a specification.
type Requirement struct {
	ID     ID           `json:"id"`
	Spec   string       `json:"spec"`
	Clause string       `json:"clause"`
	Level  Level        `json:"level"`
	Role   profile.Role `json:"role"`
	Text   string       `json:"text"` // one sentence, in our own words

	receipt effect
}

// Source gives the specification, the clause and the level.
func (r *Requirement) Source() string { return r.Spec + " " + r.Clause + " (" + string(r.Level) + ")" }

// Catalogue lists every requirement, ordered by id.
func Catalogue() []*Requirement {
	return slices.SortedFunc(slices.Values(catalogue), func(a, b *Requirement) int { return cmp.Compare(a.ID, b.ID) })
}

// Lookup returns the requirement with the given id, or nil.
func Lookup(id ID) *Requirement {
	if i := slices.IndexFunc(catalogue, func(r *Requirement) bool { return r.ID == id }); i >= 0 {
		return catalogue[i]
	}
	return nil
}

const (
	ts24008 = "TS 24.008"
	ts27001 = "TS 27.001"
	gsm0907 = "GSM 09.07"
)

var catalogue []*Requirement

func shall(id ID, spec, clause, text string) *Requirement {
	return define(id, Shall, spec, clause, text)
}
func should(id ID, spec, clause, text string) *Requirement {
	return define(id, Should, spec, clause, text)
}

// define takes the role from the first part of the id.
func define(id ID, level Level, spec, clause, text string) *Requirement {
	r := &Requirement{ID: id, Spec: spec, Clause: clause, Level: level, Role: profile.RoleAny, Text: text}
	for _, role := range []profile.Role{profile.RoleCodec, profile.RoleMS, profile.RoleNetwork, profile.RoleInterworking} {
		if strings.HasPrefix(string(id), string(role)+".") {
			r.Role = role
		}
	}
	catalogue = append(catalogue, r)
	return r
}

// effect is what the breach of a static rule means to whoever receives it.
type effect uint8

const (
	doubtful  effect = iota // the specification leaves the reaction open
	harmless                // the receiver carries on as if it were right
	malformed               // the element is syntactically incorrect (TS 24.007 11.4.2)
)

func (r *Requirement) onReceipt(e effect) *Requirement {
	r.receipt = e
	return r
}

// mutual is a point that binds both sides, as one requirement for each.
type mutual struct{ ms, network *Requirement }

func bothShall(id ID, spec, msClause, networkClause, text string) mutual {
	return mutual{shall("ms."+id, spec, msClause, text), shall("network."+id, spec, networkClause, text)}
}

// msShall defines a point that the network only should follow.
func msShall(id ID, clause, text string) mutual {
	return mutual{shall("ms."+id, ts24008, clause, text), should("network."+id, ts24008, clause, text)}
}

func (r mutual) of(role profile.Role) *Requirement {
	if role == profile.RoleMS {
		return r.ms
	}
	return r.network
}
