package osmocom

import (
	"bytes"
	"io"
	"regexp"
)

// ownNoise matches what the MSC logs of the probes of Sync, and of its idle M3UA link.
var ownNoise = regexp.MustCompile(`CO:RELRE: Cannot find connection|Unknown call reference for MNCC_ALERT_REQ|Unable to create socket|WAIT_RECONNECT`)

// logFilter passes on the lines of a log that the adapter itself has not caused.
type logFilter struct {
	to      io.Writer
	pending []byte // the start of a line
}

func (f *logFilter) Write(text []byte) (int, error) {
	const longestLine = 4096
	for part := range bytes.Lines(text) {
		if f.pending = append(f.pending, part...); bytes.HasSuffix(part, []byte("\n")) || len(f.pending) > longestLine {
			if !ownNoise.Match(f.pending) {
				_, _ = f.to.Write(f.pending) // a log that nobody reads must not stop the MSC
			}
			f.pending = f.pending[:0]
		}
	}
	return len(text), nil
}
