package osmocom

import (
	"fmt"
	"strings"
	"testing"
)

func TestLogFilter(t *testing.T) {
	var log strings.Builder
	f := &logFilter{to: &log}
	for _, text := range []string{"one\nReceived CO:RELRE: Cannot ", "find connection 5\ntw", "o\n"} {
		fmt.Fprint(f, text)
	}
	if log.String() != "one\ntwo\n" {
		t.Errorf("the log is %q", &log)
	}
}
