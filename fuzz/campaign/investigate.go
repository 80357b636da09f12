package campaign

import (
	"errors"
	"slices"
	"time"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/fuzz/internal/store"
)

const (
	// repeats is how often a conversation is held to see something intermittent again.
	repeats = 50
	// enoughSightings, in as many batches, make a finding of what cannot be brought
	// about at will.
	enoughSightings = 3
	// minimiseTime bounds the work on one finding, and overtime how far past the end
	// of the campaign it may go.
	minimiseTime = 2 * time.Minute
	overtime     = 5 * time.Second
)

// A recipe brings a sighting about.
type recipe struct {
	*sighting
	fresh bool // it needs a stack that has heard nothing else
	tries int  // in so many it is likely to show
}

// investigate confirms and minimises a suspect that has been recorded.
func (c *campaign) investigate(s suspect) error {
	f := c.findings[s.id]
	if f.settled() {
		return nil
	}
	c.showProgress("confirming")
	r, err := c.reproduce(s)
	switch {
	case err != nil:
		return err
	case r.sighting == nil && errors.Is(s.err, errHasty):
		c.link.patience *= 2
		return c.forget(s)
	case r.sighting == nil && f.count >= enoughSightings:
		f.evidence = store.Intermittent
		return c.announce(f)
	case r.sighting == nil:
		return nil
	case r.id != s.id: // the stack was lost on a later request than it seemed
		actual := suspect{sighting: r.sighting, history: r.requests()}
		if err := errors.Join(c.record(actual), c.forget(s)); err != nil {
			return err
		}
		if s, f = actual, c.findings[r.id]; f.settled() {
			return nil
		}
	}
	return c.confirm(s, f, r)
}

// reproduce looks for a recipe: the conversation alone, or all that the connection
// carried, or the conversation again and again.
func (c *campaign) reproduce(s suspect) (recipe, error) {
	wanted := s.same
	if lost(s.err) {
		wanted = func(other *sighting) bool { return lost(other.err) }
	}
	afresh := func(requests []adapters.Request) (*sighting, error) {
		c.link.refresh()
		return c.link.try(requests, wanted)
	}
	alone := s.requests()
	if seen, err := afresh(alone); seen != nil || err != nil {
		return recipe{seen, false, 1}, err
	}
	seen, err := afresh(s.history)
	if seen != nil {
		alone = (&sighting{steps: lastConversation(seen.steps)}).requests()
		if again, err := afresh(alone); again != nil || err != nil {
			return recipe{again, false, 1}, err
		}
		// It is not the history's doing if it comes at another place the second time.
		if again, err := afresh(s.history); err != nil || (again != nil && len(again.steps) == len(seen.steps)) {
			return recipe{again, true, 1}, err
		}
	}
	for range repeats {
		if err != nil {
			break
		}
		var again *sighting
		if again, err = c.link.try(alone, wanted); again != nil {
			return recipe{again, false, repeats}, nil
		}
	}
	return recipe{seen, true, 1}, err
}

// confirm minimises a recipe, and tries the result on a fresh stack with the whole
// timeout. Whatever ends it early, the best that it has is written.
func (c *campaign) confirm(s suspect, f *finding, r recipe) error {
	hasty := errors.Is(r.err, errHasty)
	if f.sighting, f.requests = r.sighting, r.requests(); !hasty || !errors.Is(s.err, errHasty) {
		f.evidence = store.Confirmed
	}
	if err := c.write(f); err != nil {
		return err
	}
	for {
		m := minimiser{campaign: c, recipe: r, deadline: c.minimiseDeadline()}
		err := m.run()
		f.sighting, f.requests, f.minimised = m.sighting, m.requests(), err == nil && !m.late()
		var shown, tried int
		if err == nil {
			shown, tried, err = c.verify(f, r.fresh)
		}
		switch {
		case err != nil:
			return errors.Join(err, c.write(f))
		case shown == 0 && hasty:
			// The stack is slow here, and no more. If the whole timeout ran out the first
			// time, that sighting stands, unconfirmed.
			c.link.patience *= 4
			if f.evidence, f.minimised = store.Unconfirmed, false; errors.Is(s.err, errHasty) {
				return c.forget(s)
			}
			f.sighting, f.requests = s.sighting, s.history
			return c.write(f)
		case shown == 0 && !r.fresh && r.tries == 1:
			r.fresh = true // the trials have leant on what those before them left behind
			continue
		case shown < tried || r.tries > 1:
			f.evidence = store.Intermittent
		default:
			f.evidence = store.Confirmed
		}
		return c.announce(f)
	}
}

// verify runs a finding as a replay would, a few times unless that takes a timeout each.
func (c *campaign) verify(f *finding, alwaysFresh bool) (shown, tried int, err error) {
	const times = 3
	for tried < times {
		if tried == 0 || alwaysFresh {
			c.link.refresh()
		}
		seen, err := c.link.patiently(f.requests, f.same)
		if err != nil {
			return shown, tried, err
		}
		if tried++; seen != nil {
			f.sighting = seen
			if shown++; errors.Is(seen.err, adapters.ErrHang) {
				break
			}
		}
	}
	return shown, tried, nil
}

func (c *campaign) minimiseDeadline() time.Time {
	deadlines := []time.Time{time.Now().Add(minimiseTime)}
	if c.For > 0 {
		deadlines = append(deadlines, c.started.Add(c.For+overtime))
	}
	return slices.MinFunc(deadlines, time.Time.Compare)
}

func (c *campaign) announce(f *finding) error {
	err := c.write(f)
	if err == nil && c.Found != nil {
		c.Found(f.id, c.folder.FindingPath(f.id))
	}
	return err
}
