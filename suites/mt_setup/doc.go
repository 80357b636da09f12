// Package mtsetup is the suite on the procedures of a mobile terminated call, from
// the SETUP to its clearing, and on error handling (TS 24.008 5.2.2, 5.4, 8).
//
// It exports nothing: package suites registers its cases.
package mtsetup
