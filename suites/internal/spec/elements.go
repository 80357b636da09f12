package spec

import (
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
)

// CalledNumber returns a called party number of unknown type.
func CalledNumber(digits string) cc.Element { return cc.IECalledNumber.Of(number(digits).Bytes()...) }

// CallingNumber returns a calling party number that may be presented.
func CallingNumber(digits string) cc.Element {
	n := number(digits)
	n.Type, n.Has3a, n.Screening = cc.InternationalNumber, true, cc.NetworkProvided
	return cc.IECallingNumber.Of(n.Bytes()...)
}

func number(digits string) cc.Number {
	packed, err := cc.ParseDigits(digits)
	if err != nil {
		panic(err) // the case is wrong, and its suite's own test shows it
	}
	return cc.Number{Plan: cc.PlanISDN, Digits: packed}
}

// Facility returns a notifySS invoke with an empty argument (TS 24.080), which
// asks nothing of the receiver.
func Facility() cc.Element { return cc.IEFacility.Of(Octets("a1 08 02 01 01 02 01 10 30 00")...) }

// Multicall returns the element with which a network announces multicall.
func Multicall() cc.Element { return cc.NetworkCapabilities{Multicall: true}.Element() }

// Backup returns a Backup BC.
func Backup(b BC) cc.Element { return cc.IEBackupBearer.Of(b.Bytes()...) }

// LLCFor returns an LLC that agrees with a bearer and says no more than it does.
func LLCFor(b BC) cc.Element {
	switch {
	case b.IsDigital():
		return cc.IELLC1.Of(0x88, 0x90)
	case b.ITC == bearer.ITCSpeech:
		return cc.IELLC1.Of(0x80, 0x90, 0xa3)
	}
	return cc.IELLC1.Of(0x90, 0x90, 0xa3)
}

// The usual HLCs.
var (
	TelephonyHLC = cc.IEHLC1.Of(0x91, 0x81)
	FaxHLC       = cc.IEHLC1.Of(0x91, 0x84)
)
