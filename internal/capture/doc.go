// Package capture judges the calls in a packet capture, and writes dialogues as one.
package capture
