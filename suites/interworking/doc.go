// Package interworking is the suite on calls from the ISDN (GSM 09.07 10.2.2): the
// HLR, the VMSC, and tables 6A and 6B.
//
// It exports nothing: package suites registers its cases.
package interworking
