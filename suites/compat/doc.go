// Package compat is the suite on compatibility checking (TS 24.008 5.2.2.2, annex B).
//
// It exports nothing: package suites registers its cases.
package compat
