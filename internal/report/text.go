package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ccspec/ccspec/internal/verdict"
	"github.com/ccspec/ccspec/rules"
)

// Style says how the summary is written.
type Style struct {
	Colour  bool
	Verbose bool // explain every case that went wrong, and not only one for each fault
}

// How much of a long list the summary shows.
const (
	mostExamples = 4
	mostIDs      = 3
	mostReasons  = 8
)

// WriteText writes the summary: each fault once, then the counts and the verdict.
func (r *Run) WriteText(w io.Writer, style Style) error {
	t := &textWriter{Run: r, Style: style, explained: map[string]bool{}}
	failures, warnings := r.faults(verdict.Fail, rules.Shall), r.faults(verdict.Warning, rules.Should)
	for _, f := range slices.Concat(warnings, failures) {
		t.fault(f)
	}
	for i, same := range r.reasons(verdict.Error) {
		if i < mostReasons || style.Verbose {
			t.cases(same.Cases[:1], same.Cases, "the same error")
		}
	}
	for i := range r.Cases {
		if style.Verbose && needsExplaining(&r.Cases[i]) {
			t.explainOnce(&r.Cases[i])
		}
	}
	for _, stale := range r.Stale {
		t.printf("%s known failures, %s\n", t.paint(verdict.Fail, "STALE"), verdict.Plain(stale.String()))
	}
	if len(r.Stale) > 0 {
		t.printf("  --update-known-failures brings the file up to date\n\n")
	}
	t.table("Requirements broken", failures)
	t.table("Warnings", warnings)
	t.tallies("Known failures", r.reasons(verdict.KnownFailure))
	t.tallies("Not applicable", r.reasons(verdict.NotApplicable))
	t.conclusion()
	_, err := io.WriteString(w, t.text.String())
	return err
}

type textWriter struct {
	*Run
	Style
	text      strings.Builder
	explained map[string]bool
}

func (t *textWriter) printf(format string, args ...any) { fmt.Fprintf(&t.text, format, args...) }

func (t *textWriter) paint(outcome verdict.Outcome, text string) string {
	code, ok := map[verdict.Outcome]int{verdict.Pass: 32, verdict.Fail: 31, verdict.Warning: 33, verdict.Error: 35}[outcome]
	if !t.Colour || !ok {
		return text
	}
	return fmt.Sprintf("\x1b[1;%dm%s\x1b[0m", code, text)
}

func (t *textWriter) fault(f *fault) {
	t.cases(f.Examples[:min(len(f.Examples), mostExamples)], f.Cases, string(f.Requirement.ID)+" is broken")
}

// cases explains the examples, and names some of the rest.
func (t *textWriter) cases(examples, all []*verdict.Case, what string) {
	for _, c := range examples {
		t.explainOnce(c)
	}
	var rest []string
	for _, c := range all {
		if !t.explained[c.ID] {
			rest = append(rest, verdict.Plain(c.ID))
		}
	}
	if len(rest) > 0 && !t.Verbose {
		more := ""
		if len(rest) > mostIDs {
			more = ", ..."
		}
		t.printf("  %s in %s: %s%s\n\n", what, count(len(rest), "more case"), strings.Join(rest[:min(len(rest), mostIDs)], ", "), more)
	}
}

func (t *textWriter) explainOnce(c *verdict.Case) {
	if !t.explained[c.ID] {
		t.explained[c.ID] = true
		heading := c.Outcome.Heading()
		t.printf("%s%s\n", t.paint(c.Outcome, heading), strings.TrimPrefix(t.explain(c), heading))
	}
}

func (t *textWriter) table(title string, faults []*fault) {
	if len(faults) == 0 {
		return
	}
	width := len(slices.MaxFunc(faults, func(a, b *fault) int { return len(a.Requirement.ID) - len(b.Requirement.ID) }).Requirement.ID)
	t.printf("%s\n", title)
	for _, f := range faults {
		t.printf("%6d  %-*s  %s\n", len(f.Cases), width, f.Requirement.ID, f.Requirement.Source())
	}
	t.printf("\n")
}

func (t *textWriter) tallies(title string, tallies []tally) {
	if len(tallies) == 0 {
		return
	}
	t.printf("%s\n", title)
	hidden := 0
	for i, each := range tallies {
		if i < mostReasons || t.Verbose {
			t.printf("%6d  %s\n", len(each.Cases), verdict.Plain(cmp.Or(each.Reason, "(no reason given)")))
		} else {
			hidden += len(each.Cases)
		}
	}
	if hidden > 0 {
		t.printf("%6d  for %s, which --verbose lists\n", hidden, count(len(tallies)-mostReasons, "other reason"))
	}
	t.printf("\n")
}

func (t *textWriter) conclusion() {
	for _, note := range t.Notes {
		t.printf("note: %s\n", verdict.Plain(note))
	}
	t.printf("%s\n%s\n", t.subject(), t.counted())
	outcome := map[Verdict]verdict.Outcome{Conforms: verdict.Pass, DoesNotConform: verdict.Fail, Undecided: verdict.Error}[t.Verdict]
	t.printf("%s%s\n", t.paint(outcome, strings.ToUpper(string(t.Verdict))), verdict.Plain(t.qualification()))
}

// counted gives the number of cases with each outcome.
func (r *Run) counted() string {
	text := fmt.Sprintf("%d passed, %d failed, %s, %s, %s, %d not applicable", r.Counts[verdict.Pass], r.Counts[verdict.Fail],
		count(r.Counts[verdict.Warning], "warning"), count(r.Counts[verdict.KnownFailure], "known failure"),
		count(r.Counts[verdict.Error], "error"), r.Counts[verdict.NotApplicable])
	exchanges := 0
	for i := range r.Cases {
		exchanges += r.Cases[i].Exchanges
	}
	if r.Command == "run" {
		text += "; " + count(exchanges, "exchange")
	}
	return fmt.Sprintf("%s in %.1f s", text, r.Duration.Seconds())
}

// qualification says what the verdict does not cover.
func (r *Run) qualification() (text string) {
	if r.Verdict == Conforms && r.Counts[verdict.KnownFailure] > 0 {
		text += ", but for the known failures"
	}
	if len(r.Stale) > 0 {
		text += ": the known failures are out of date"
	}
	if r.Partial {
		text += " (partial run)"
	}
	if reason, _, _ := strings.Cut(r.Stopped, "\n"); reason != "" {
		text += ": " + reason
	}
	return text
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
