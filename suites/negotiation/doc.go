// Package negotiation is the suite on the negotiation of the bearer (TS 27.001
// 8.3.3.1, annex B; TS 24.008 5.3.4, 5.3.6, 9.3.2.2).
//
// It exports nothing: package suites registers its cases.
package negotiation
