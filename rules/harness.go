package rules

// What the harness itself holds a stack to. The suites and the fuzzer apply these.
var (
	_ = shall("stack.survives", "ccspec", "adapter protocol",
		"A stack does not die on a stimulus, whatever it holds.")
	_ = shall("stack.responds", "ccspec", "adapter protocol",
		"A stack finishes its reaction to a stimulus within the timeout.")
	_ = shall("stack.recovers", "ccspec", "adapter protocol",
		"Whatever it has been sent, a stack whose calls are cleared still takes a plain call.")
	_ = shall("stack.keeps-claims", "ccspec", "adapter protocol",
		"A stack does not call an operation unsupported that its roles or its profile claim.")
)
