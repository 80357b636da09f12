//go:build !linux

package main

import (
	"errors"
	"io"
)

func serve(io.Reader, io.Writer, bool) error { return errors.New("this adapter runs on Linux only") }
