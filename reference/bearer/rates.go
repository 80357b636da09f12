package bearer

// BitsPerSecond returns the rate, or 0 when the code names none.
func (v UserRate) BitsPerSecond() int {
	return rateOf(uint8(v), []int{0, 300, 1200, 2400, 4800, 9600, 12000, 1200})
}

// BitsPerSecond returns the rate, or 0 when the code names none.
func (v FixedRate) BitsPerSecond() int {
	return rateOf(uint8(v), []int{0, 9600, 14400, 19200, 28800, 38400, 48000, 56000, 64000, 33600, 32000, 31200})
}

func rateOf(code uint8, rates []int) int {
	if int(code) < len(rates) {
		return rates[code]
	}
	return 0
}

// IsChoice reports whether the value leaves the choice to the other side.
func (v Connection) IsChoice() bool {
	return v == BothPreferTransparent || v == BothPreferNonTransparent
}

// IsVSeries reports whether the value names one ITU-T modem.
func (v Modem) IsVSeries() bool { return v >= ModemV21 && v <= ModemV32 }

// UserRates lists the rates at which a V-series modem works, fastest first.
func (v Modem) UserRates() []UserRate {
	if !v.IsVSeries() {
		return nil
	}
	return modemRates[v]
}

var modemRates = [...][]UserRate{
	ModemV21:    {UserRate300},
	ModemV22:    {UserRate1200},
	ModemV22bis: {UserRate2400},
	ModemV23:    {UserRate1200And75},
	ModemV26ter: {UserRate2400},
	ModemV32:    {UserRate9600, UserRate4800},
}
