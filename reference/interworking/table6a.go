package interworking

import (
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/isdn"
)

// table6A maps a GSM BC to an ISDN BC. A later row overrides an earlier one, as
// note 15 asks of octet 6d. The notes that weigh one field against another are in
// toisdn.go.
var table6A = []row{
	dropped(bearer.FieldRadioChannel),
	fromGSM(bearer.FieldCodingStandard, isdn.FieldCodingStandard,
		is(bearer.CodingGSM, isdn.CodingITU)),
	fromGSM(bearer.FieldPacketMode, isdn.FieldMode,
		is(no, isdn.CircuitMode),
		is(yes, isdn.PacketMode).by("note 7")),
	fromGSM(bearer.FieldITC, isdn.FieldITC,
		is(bearer.ITCSpeech, isdn.Speech),
		is(bearer.ITCUnrestricted, isdn.Unrestricted),
		is(bearer.ITCAudio, isdn.Audio),
		is(bearer.ITCFax, isdn.Audio).by("note 1"),
		uncompared(bearer.ITCOther)),
	fromGSM(bearer.FieldOtherITC, isdn.FieldITC,
		is(bearer.Restricted, isdn.Restricted).by("note 18").given(restricted)),
	dropped(bearer.FieldCompression), // note 14
	dropped(bearer.FieldStructure),   // note 4
	fromGSM(bearer.FieldFullDuplex, isdn.FieldFullDuplex, sameBit...),
	dropped(bearer.FieldConfiguration), // note 4
	dropped(bearer.FieldEstablishment), // note 4
	dropped(bearer.FieldNIRR),          // note 12
	fromGSM(bearer.FieldRateAdaption, isdn.FieldLayer1,
		uncompared(bearer.AdaptionNone).by("note 2"),
		is(bearer.AdaptionV110, isdn.V110),
		is(bearer.AdaptionX31, isdn.X31),
		uncompared(bearer.AdaptionOther)),
	fromGSM(bearer.FieldOtherRateAdaption, isdn.FieldLayer1,
		is(bearer.AdaptionV120, isdn.V120).by("note 17"),
		is(bearer.AdaptionH223, isdn.H223).by(later).given(multimedia)),
	dropped(bearer.FieldSignalling),

	fromGSM(bearer.FieldAsync, isdn.FieldAsync, sameBit...),
	dropped(bearer.FieldLayer1), // the rate adaption stands for it
	fromGSM(bearer.FieldTwoStopBits, isdn.FieldStopBits,
		is(no, isdn.OneStopBit),
		is(yes, isdn.TwoStopBits)),
	fromGSM(bearer.FieldInBandNegotiation, isdn.FieldInBandNegotiation,
		is(no, no)),
	fromGSM(bearer.FieldEightDataBits, isdn.FieldDataBits,
		is(no, isdn.SevenDataBits),
		is(yes, isdn.EightDataBits)),
	fromGSM(bearer.FieldUserRate, isdn.FieldUserRate,
		is(bearer.UserRate300, isdn.Rate300),
		is(bearer.UserRate1200, isdn.Rate1200),
		is(bearer.UserRate2400, isdn.Rate2400),
		is(bearer.UserRate4800, isdn.Rate4800),
		is(bearer.UserRate9600, isdn.Rate9600),
		is(bearer.UserRate12000, isdn.Rate12000).by("note 7"),
		is(bearer.UserRate1200And75, isdn.Rate75And1200).given(legacy)),
	dropped(bearer.FieldIntermediateRate), // note 13 alone sets the ISDN field
	fromGSM(bearer.FieldNICOnTx, isdn.FieldNICOnTx, is(no, no), is(yes, yes).by("note 8")),
	fromGSM(bearer.FieldNICOnRx, isdn.FieldNICOnRx, is(no, no), is(yes, yes).by("note 8")),
	fromGSM(bearer.FieldParity, isdn.FieldParity,
		is(bearer.ParityOdd, isdn.ParityOdd),
		is(bearer.ParityEven, isdn.ParityEven),
		is(bearer.ParityNone, isdn.ParityNone),
		is(bearer.ParityZero, isdn.ParityZero),
		is(bearer.ParityOne, isdn.ParityOne)),
	dropped(bearer.FieldConnection),
	fromGSM(bearer.FieldModem, isdn.FieldModem, // in the coding of prA1 (note 9)
		uncompared(bearer.ModemNone).by("note 5"),
		is(bearer.ModemV21, isdn.V21),
		is(bearer.ModemV22, isdn.V22),
		is(bearer.ModemV22bis, isdn.V22bis),
		is(bearer.ModemV23, isdn.V23).given(legacy),
		is(bearer.ModemV26ter, isdn.V26ter),
		is(bearer.ModemV32, isdn.V32),
		uncompared(bearer.ModemUndefined).by("note 5"),
		uncompared(bearer.ModemAutobauding).by("notes 5, 10")),

	fromGSM(bearer.FieldLayer2, isdn.FieldLayer2,
		is(bearer.Layer2X25, isdn.Layer2X25).by("note 6").given(legacy),
		uncompared(bearer.Layer2ISO6429),
		uncompared(bearer.Layer2NoFlowControl),
		uncompared(bearer.Layer2Videotex).by("note 7"),
		is(bearer.Layer2X75, isdn.Layer2X25).by("note 6").given(legacy)),
	fromGSM(bearer.FieldFixedRate, isdn.FieldUserRate,
		uncompared(bearer.NoFixedRate).by("note 7"),
		is(bearer.FixedRate9600, isdn.Rate9600).by("note 15"),
		is(bearer.FixedRate14400, isdn.Rate14400).by("note 15"),
		is(bearer.FixedRate19200, isdn.Rate19200).by("note 15"),
		is(bearer.FixedRate28800, isdn.Rate28800).by("note 15"),
		is(bearer.FixedRate38400, isdn.Rate38400).by("note 15"),
		is(bearer.FixedRate48000, isdn.Rate48000).by("note 15"),
		is(bearer.FixedRate56000, isdn.Rate56000).by("note 15"),
		is(bearer.FixedRate64000, isdn.Rate64000).by("note 16"), // which keeps it out of the BC
		is(bearer.FixedRate32000, isdn.Rate32000).by(later).given(rate32k)),
	dropped(bearer.FieldMaxChannels),
	dropped(bearer.FieldAirRate),
	fromGSM(bearer.FieldOtherModem, isdn.FieldModem,
		uncompared(bearer.NoOtherModem),
		is(bearer.ModemV34, isdn.V34).by("note 15")),
	dropped(bearer.FieldAccepts4k8), // note 19
	dropped(bearer.FieldAccepts9k6),
	dropped(bearer.FieldAccepts14k4),
	dropped(bearer.FieldUIMI),
}
