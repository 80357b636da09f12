package ipa

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func open(t *testing.T, input string) (*Conn, *bytes.Buffer) {
	t.Helper()
	written := new(bytes.Buffer)
	c, err := Open(struct {
		io.Reader
		io.Writer
	}{iotest.OneByteReader(hex.NewDecoder(strings.NewReader(input))), written})
	if got := hex.EncodeToString(written.Bytes()); err != nil || got != "0001fe06" {
		t.Fatalf("Open wrote %s, %v; want an ID ACK", got, err)
	}
	written.Reset()
	return c, written
}

func TestReadAnswersPingsAndSkipsOtherStreams(t *testing.T) {
	c, written := open(t, "0001fe00"+"0000fe"+"0002ee0504"+"0003fd010203")
	if got, err := c.Read(SCCP); err != nil || !bytes.Equal(got, []byte{1, 2, 3}) {
		t.Errorf("Read = %x, %v; want 010203", got, err)
	}
	if got := hex.EncodeToString(written.Bytes()); got != "0001fe01" {
		t.Errorf("wrote %s, want one pong", got)
	}
}

func TestReadReportsAFrameThatIsCutShort(t *testing.T) {
	c, _ := open(t, "0003fd01")
	if _, err := c.Read(SCCP); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("Read fails with %v, want an unexpected end", err)
	}
}

func TestWrite(t *testing.T) {
	c, written := open(t, "")
	if err := c.Write(SCCP, make([]byte, 0x102)); err != nil || !bytes.HasPrefix(written.Bytes(), []byte{1, 2, 0xfd}) || written.Len() != 0x105 {
		t.Errorf("Write gave %x, %v", written.Bytes(), err)
	}
	if err := c.Write(SCCP, make([]byte, 1<<16)); err == nil {
		t.Error("a payload too long for the length field was sent")
	}
}
