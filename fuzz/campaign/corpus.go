package campaign

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/fuzz/internal/mutate"
	"github.com/ccspec/ccspec/fuzz/internal/store"
	"github.com/ccspec/ccspec/reference/profile"
)

const (
	// maxCorpus bounds the inputs that are kept for a role, in memory and on disk.
	maxCorpus = 10_000
	// longestRealWait bounds an advance on a real clock, where no timer is waited out.
	longestRealWait = 10 * time.Millisecond
)

// An input is a conversation that is to be held.
type input struct {
	requests []adapters.Request
	origin   origin
}

type origin uint8

const (
	seed   origin = iota
	stored        // by an earlier campaign
	mutant
)

// role is what a campaign keeps for one role of the stack.
type role struct {
	name    profile.Role
	mutator mutate.Mutator
	queue   []input                 // seeds and stored inputs that have not run yet
	seeds   [][]mutate.Conversation // by shape
	corpus  []mutate.Conversation   // each drew a new kind of reaction
	files   map[string]bool         // of the corpus

	executions, resumed, reactions int
	states                         [unknownState + 1]bool
}

// newRole returns nil if no seed is for the role.
func (c *campaign) newRole(name profile.Role, seeds [][]adapters.Request, random *rand.Rand) *role {
	r := &role{name: name, files: map[string]bool{}}
	r.mutator = mutate.Mutator{Rand: random, Role: name, Profile: c.link.session.Profile, Donor: r.parent}
	if c.link.session.Identity.Clock == adapters.RealClock {
		r.mutator.LongestWait = longestRealWait
	}
	shapes := map[string]int{}
	for _, requests := range seeds {
		if len(requests) < 2 || requests[0].Op != adapters.OpReset || requests[0].Role != name {
			continue
		}
		for _, conversation := range r.fit(requests) {
			key := shape(conversation)
			if _, ok := shapes[key]; !ok {
				shapes[key], r.seeds = len(r.seeds), append(r.seeds, nil)
			}
			r.seeds[shapes[key]] = append(r.seeds[shapes[key]], conversation)
		}
	}
	if len(r.seeds) == 0 {
		return nil
	}
	// The shapes take turns, or a sweep of one message would hold up all else.
	const learnt = 64 // of each shape
	for round, dealt, groups := 0, 0, slices.Clone(r.seeds); len(groups) > 0; round++ {
		for _, group := range groups {
			if round < learnt {
				r.mutator.Learn(group[round])
			}
			if dealt++; c.shard.Holds(dealt) {
				r.queue = append(r.queue, input{requests: group[round], origin: seed})
			}
		}
		groups = slices.DeleteFunc(groups, func(group []mutate.Conversation) bool { return len(group) == round+1 })
	}
	return r
}

// fit makes a conversation one that this stack can be sent. It ends before a long
// wait on a real clock, a message that no radio link carries, or an access or a part
// that the profile lacks. In a role without calls each operation stands alone, with
// the messages that follow it.
func (r *role) fit(requests []adapters.Request) (fitted []mutate.Conversation) {
	if !hasCalls(r.name) {
		for _, request := range requests[1:] {
			switch last, part := len(fitted)-1, request.Op.Part(); {
			case part != "" && !r.mutator.Profile.Interworking.Has(part):
				return fitted
			case request.Op == adapters.OpL3 && last >= 0:
				fitted[last] = append(fitted[last], request)
			default:
				fitted = append(fitted, mutate.Conversation{requests[0], request})
			}
		}
		return fitted
	}
	end := slices.IndexFunc(requests, func(request adapters.Request) bool {
		return (r.mutator.LongestWait > 0 && request.Millis > r.mutator.LongestWait.Milliseconds()) ||
			len(request.Hex) > mutate.MaxOctets ||
			(request.Op == adapters.OpAccess && !r.mutator.Profile.Has(request.Access))
	})
	if end < 0 {
		end = len(requests)
	}
	return []mutate.Conversation{requests[:end:end]}
}

// shape names the kinds of a conversation's requests.
func shape(requests []adapters.Request) string {
	var kinds strings.Builder
	for i := range requests {
		kinds.WriteString(stimulusName(&requests[i], requests[0].Role) + " ")
	}
	return kinds.String()
}

// parent draws a conversation to mutate: the shorter of two, as that is quicker to
// hold, and more of it is new.
func (r *role) parent() mutate.Conversation {
	one, other := r.pick(), r.pick()
	if len(other) < len(one) {
		return other
	}
	return one
}

func (r *role) pick() mutate.Conversation {
	random := r.mutator.Rand
	if len(r.corpus) > 0 && random.IntN(2) == 0 {
		return r.corpus[random.IntN(len(r.corpus))]
	}
	group := r.seeds[random.IntN(len(r.seeds))]
	return group[random.IntN(len(group))]
}

// keep adds an input that has drawn a new kind of reaction to the corpus.
func (c *campaign) keep(r *role, in input, reaction uint32) error {
	if len(r.corpus) >= maxCorpus || len(in.requests) > mutate.MaxRequests {
		return nil
	}
	r.corpus = append(r.corpus, slices.Clone(in.requests))
	r.mutator.Learn(in.requests)
	path := c.folder.InputPath(r.name, reaction)
	if in.origin != mutant || r.files[path] || len(r.files) >= maxCorpus {
		return nil
	}
	r.files[path] = true
	return store.Write(path, store.File{Requests: in.requests})
}

// resume queues the stored corpus behind one seed of each shape, and reads the
// stored findings. A file that cannot be read is left as it is.
func (c *campaign) resume() error {
	for _, r := range c.roles {
		paths, err := c.folder.Inputs(r.name)
		if err != nil {
			return err
		}
		// A slow stack, which does not get through them all, gets others each night.
		r.mutator.Rand.Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
		var inputs []input
		for _, path := range paths[:min(len(paths), maxCorpus)] {
			r.files[path] = true
			if file, err := store.Read(path); err != nil {
				c.note("left out %v", err)
			} else if file.Requests[0].Role == r.name {
				r.resumed++
				for _, conversation := range r.fit(file.Requests) {
					inputs = append(inputs, input{requests: conversation, origin: stored})
				}
			}
		}
		r.queue = slices.Insert(r.queue, min(len(r.queue), len(r.seeds)/max(1, c.Shards)), inputs...)
	}
	return c.readEarlierFindings()
}

func (r *role) stateNames() (names []string) {
	letter := map[profile.Role]string{profile.RoleMS: "U", profile.RoleNetwork: "N"}[r.name]
	for state := range unknownState {
		if r.states[state] && letter != "" {
			names = append(names, letter+strconv.Itoa(int(state)))
		}
	}
	return names
}
