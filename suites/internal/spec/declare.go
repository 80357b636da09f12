// Package spec is the language in which the suites are written: how a case is
// declared, the steps that it takes with a stack, and Gomega matchers for what
// comes back. A suite imports it, and Gomega, with a dot.
//
// Every exchange of every case is also judged by package rules. A case therefore
// states only the point that it is about.
package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/onsi/ginkgo/v2/types"

	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/rules"
)

// Group is the cases on one clause.
type Group struct {
	Path  string // the start of its cases' ids
	Title string
	Cases []*Case
	where types.CodeLocation
}

// Case is one distinct point of a specification.
type Case struct {
	ID           string
	Requirements []rules.ID // the first is the one that a failed expectation breaks
	Role         profile.Role
	where        types.CodeLocation
	body         func(*Probe)
}

var groups []*Group

// Groups returns all that has been declared, ordered by path.
func Groups() []*Group {
	return slices.SortedStableFunc(slices.Values(groups), func(a, b *Group) int { return strings.Compare(a.Path, b.Path) })
}

// Describe declares a group of cases. The path is "suite/role/topic".
func Describe(path, title string, cases func()) bool {
	groups = append(groups, &Group{Path: path, Title: title, where: caller()})
	cases()
	return true
}

// DescribeBoth declares a group for the MS and one for the network, where the
// specification is symmetric. The path has a * for the role.
func DescribeBoth(path, title string, cases func(profile.Role)) bool {
	for _, role := range []profile.Role{profile.RoleMS, profile.RoleNetwork} {
		Describe(strings.Replace(path, "*", string(role), 1), title, func() { cases(role) })
		groups[len(groups)-1].where = caller()
	}
	return true
}

// caller is the place of a declaration. Ginkgo shows it, and runs specs in its order.
func caller() types.CodeLocation { return types.NewCodeLocation(2) }

// A Subject is a stack in one role, with the steps that a case can take with it.
type Subject[S any] interface {
	*S
	Attach(*Probe)
}

// It declares a case on one or more requirements, whose ids are separated by
// spaces. In an id, * stands for the role.
func It[S any, P Subject[S]](name, requirements string, body func(P)) {
	group := groups[len(groups)-1]
	role := strings.Split(group.Path, "/")[1]
	if strings.HasPrefix(group.Path, "codec/") || strings.HasPrefix(group.Path, "interworking/") {
		role = strings.Split(group.Path, "/")[0]
	}
	c := &Case{ID: group.Path + "/" + name, Role: profile.Role(role), where: caller(), body: func(p *Probe) {
		subject := P(new(S))
		subject.Attach(p)
		body(subject)
	}}
	for id := range strings.FieldsSeq(strings.ReplaceAll(requirements, "*", role)) {
		c.Requirements = append(c.Requirements, rules.ID(id))
	}
	group.Cases = append(group.Cases, c)
}

// Name makes part of a case id from values: "CALL CONFIRMED" becomes
// "call-confirmed", and "9.6 kbit/s" becomes "9.6k".
func Name(parts ...fmt.Stringer) string {
	var words []string
	for _, part := range parts {
		text := strings.ReplaceAll(strings.ToLower(part.String()), " kbit/s", "k")
		words = append(words, strings.FieldsFunc(text, func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') && r != '.' })...)
	}
	return strings.Join(words, "-")
}

// Text is a part of a [Name] that is already text.
type Text string

func (t Text) String() string { return string(t) }
