package draw

import (
	"bytes"
	"iter"
	"slices"
)

// simpler yields tapes that are shorter than the source's, or as long and smaller,
// the boldest first. A replay never records more than it was given, so shrinking ends.
func (s *Source) simpler() iter.Seq[[]byte] {
	const longestRun = 6 // of choices that one choice may have brought in
	tape := s.Tape()
	spliced := func(from, to int, with ...byte) []byte {
		return slices.Concat(tape[:from], with, tape[min(to, len(tape)):])
	}
	return func(yield func([]byte) bool) {
		tried := map[string]bool{string(tape): true}
		try := func(candidate []byte) bool {
			key := string(bytes.TrimRight(candidate, "\x00"))
			again := tried[key]
			tried[key] = true
			return again || yield(candidate)
		}
		for cut := len(tape); cut > 0; cut /= 2 {
			if !try(tape[:len(tape)-cut]) {
				return
			}
		}
		for _, part := range slices.SortedStableFunc(slices.Values(s.spans), func(a, b span) int { return (b.to - b.from) - (a.to - a.from) }) {
			if part.from < min(part.to, len(tape)) && (!try(spliced(part.from, part.to)) || !try(spliced(part.from, part.to, 0))) {
				return
			}
		}
		for i, choice := range tape {
			for _, lower := range below(choice) {
				if !try(spliced(i, i+1, lower)) {
					return
				}
			}
		}
		for i, choice := range tape {
			for run := 1; run <= longestRun && choice != 0; run++ {
				if !try(spliced(i, i+1+run, 0)) {
					return
				}
			}
		}
	}
}

// below lists the choices to try in place of one: all of a few, and a bisection of many.
func below(choice byte) []byte {
	const few = 16
	var lower []byte
	for gap := choice; gap > 0; {
		lower = append(lower, choice-gap)
		if choice <= few {
			gap--
		} else {
			gap /= 2
		}
	}
	return lower
}
