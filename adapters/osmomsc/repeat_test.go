//go:build peers && linux

package main

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/onsi/gomega"
)

// randomRequest draws a step of a call, fitting or not, on one of a few transactions.
func randomRequest(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	const speech = "0403200280"
	switch n := random.IntN(20); {
	case n == 0:
		return `"op":"reset","role":"network"`
	case n < 3:
		return speechCall
	case n == 3:
		return `"op":"mm","connected":` + pick("true", "true", "false")
	case n == 4:
		return `"op":"service"`
	case n < 8:
		return fmt.Sprintf(`"op":"user","action":%q`, pick("alert", "answer", "hangup"))
	}
	return fmt.Sprintf(`"op":"l3","hex":"%s%s"`, pick("83", "83", "83", "03", "03", "93"), pick(
		"08"+speech, "08"+speech, "05"+speech+"5e028121", "08", "01", "07", "07", "0f", "2502e090", "2d", "2a", "34", "18", "1c", "352c31", "31", "1701a0"))
}

// Two MSCs that compete for the processors run at different speeds. If the end of a
// reaction hung on timing, a message would come a reply late from one of them.
func TestTheSameStimuliGetTheSameReplies(t *testing.T) {
	a, b := startAdapter(t), startAdapter(t)
	random := rand.New(rand.NewPCG(1, 2))
	for step := range 3000 {
		request := randomRequest(random)
		a.send(request)
		b.send(request)
		a.Expect(a.reply()).To(gomega.And(gomega.Equal(b.reply()), gomega.HavePrefix(`{"id":1`), gomega.Not(gomega.ContainSubstring("error"))),
			"step %d: %s", step, request)
	}
}
