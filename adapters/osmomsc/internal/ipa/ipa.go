// Package ipa is the IPA multiplex, which carries SCCPlite and GSUP over TCP. A
// frame is two octets of length, one that names the stream, and the payload.
package ipa

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
)

// Stream names what a frame carries.
type Stream uint8

// The streams.
const (
	Extension Stream = 0xee // the first octet of the payload names the protocol
	SCCP      Stream = 0xfd
	control   Stream = 0xfe
)

// The messages of the control stream.
const (
	ping        = 0x00
	pong        = 0x01
	identityAck = 0x06
)

// Conn is the server's end of a multiplex.
type Conn struct {
	in  *bufio.Reader
	out io.Writer
}

// Open starts a multiplex on a connection that a client has made. It takes the
// client for what it is, and does not ask for its identity.
func Open(connection io.ReadWriter) (*Conn, error) {
	c := &Conn{bufio.NewReader(connection), connection}
	return c, c.Write(control, []byte{identityAck})
}

// Write sends one frame.
func (c *Conn) Write(s Stream, payload []byte) error {
	if len(payload) > math.MaxUint16 {
		return fmt.Errorf("%d octets do not fit an IPA frame", len(payload))
	}
	frame := append(binary.BigEndian.AppendUint16(nil, uint16(len(payload))), byte(s))
	_, err := c.out.Write(append(frame, payload...))
	return err
}

// Read returns the payload of the next frame on a stream. On the way it answers
// pings, and skips all other frames.
func (c *Conn) Read(s Stream) ([]byte, error) {
	for {
		var header [3]byte
		if _, err := io.ReadFull(c.in, header[:]); err != nil {
			return nil, err
		}
		payload := make([]byte, binary.BigEndian.Uint16(header[:]))
		if _, err := io.ReadFull(c.in, payload); err != nil {
			return nil, err
		}
		switch stream := Stream(header[2]); {
		case stream == s:
			return payload, nil
		case stream == control && len(payload) > 0 && payload[0] == ping:
			if err := c.Write(control, []byte{pong}); err != nil {
				return nil, err
			}
		}
	}
}
