// Package codec is the suite on the coding of the Bearer Capability, the other elements
// of a SETUP, and the messages that hold them (TS 24.008 9.3, 10.5.4).
//
// It exports nothing: package suites registers its cases.
package codec
