package isdn

// CodingStandard is the coding standard (octet 3).
type CodingStandard uint8

// CodingITU is the coding standard of ITU-T, formerly CCITT.
const CodingITU CodingStandard = 0

func (v CodingStandard) String() string { return FieldCodingStandard.Spec().Meaning(uint8(v)) }

// ITC is the information transfer capability (octet 3).
type ITC uint8

// The information transfer capabilities.
const (
	Speech       ITC = 0x00
	Unrestricted ITC = 0x08
	Restricted   ITC = 0x09
	Audio        ITC = 0x10 // 3.1 kHz
	Audio7kHz    ITC = 0x11
	Video        ITC = 0x18
)

func (v ITC) String() string { return FieldITC.Spec().Meaning(uint8(v)) }

// Mode is the transfer mode (octet 4).
type Mode uint8

// The transfer modes.
const (
	CircuitMode Mode = 0b00
	PacketMode  Mode = 0b10
)

func (v Mode) String() string { return FieldMode.Spec().Meaning(uint8(v)) }

// TransferRate is the information transfer rate (octets 4 and 4b).
type TransferRate uint8

// The transfer rates that bear on the layout or on GSM.
const (
	TransferPacket TransferRate = 0x00
	Transfer64k    TransferRate = 0x10
	Multirate      TransferRate = 0x18 // octet 4.1 follows
)

func (v TransferRate) String() string { return FieldTransferRate.Spec().Meaning(uint8(v)) }

// Structure is the structure (octet 4a).
type Structure uint8

// The structures.
const (
	DefaultStructure Structure = 0
	Integrity8kHz    Structure = 1
	SDUIntegrity     Structure = 4
	Unstructured     Structure = 7
)

func (v Structure) String() string { return FieldStructure.Spec().Meaning(uint8(v)) }

// Layer1 is the user information layer 1 protocol (octet 5).
type Layer1 uint8

// The layer 1 protocols.
const (
	V110   Layer1 = 1
	MuLaw  Layer1 = 2
	ALaw   Layer1 = 3
	G721   Layer1 = 4
	H221   Layer1 = 5
	H223   Layer1 = 6
	NonITU Layer1 = 7
	V120   Layer1 = 8
	X31    Layer1 = 9
)

func (v Layer1) String() string { return FieldLayer1.Spec().Meaning(uint8(v)) }

// UserRate is the user rate (octet 5a).
type UserRate uint8

// The user rates, in bit/s.
const (
	RateInBand    UserRate = 0x00 // indicated by E-bits, or negotiated
	Rate600       UserRate = 0x01
	Rate1200      UserRate = 0x02
	Rate2400      UserRate = 0x03
	Rate3600      UserRate = 0x04
	Rate4800      UserRate = 0x05
	Rate7200      UserRate = 0x06
	Rate8000      UserRate = 0x07
	Rate9600      UserRate = 0x08
	Rate14400     UserRate = 0x09
	Rate16000     UserRate = 0x0a
	Rate19200     UserRate = 0x0b
	Rate32000     UserRate = 0x0c
	Rate38400     UserRate = 0x0d
	Rate48000     UserRate = 0x0e
	Rate56000     UserRate = 0x0f
	Rate64000     UserRate = 0x10
	Rate57600     UserRate = 0x12
	Rate28800     UserRate = 0x13
	Rate24000     UserRate = 0x14
	Rate134       UserRate = 0x15
	Rate100       UserRate = 0x16
	Rate75And1200 UserRate = 0x17
	Rate1200And75 UserRate = 0x18
	Rate50        UserRate = 0x19
	Rate75        UserRate = 0x1a
	Rate110       UserRate = 0x1b
	Rate150       UserRate = 0x1c
	Rate200       UserRate = 0x1d
	Rate300       UserRate = 0x1e
	Rate12000     UserRate = 0x1f
)

func (v UserRate) String() string { return FieldUserRate.Spec().Meaning(uint8(v)) }

// IntermediateRate is the intermediate rate (octet 5b).
type IntermediateRate uint8

// The intermediate rates.
const (
	IntermediateUnused IntermediateRate = 0
	Intermediate8k     IntermediateRate = 1
	Intermediate16k    IntermediateRate = 2
	Intermediate32k    IntermediateRate = 3
)

func (v IntermediateRate) String() string { return FieldIntermediateRate.Spec().Meaning(uint8(v)) }

// StopBits is the number of stop bits (octet 5c).
type StopBits uint8

// The numbers of stop bits.
const (
	StopBitsUnused      StopBits = 0
	OneStopBit          StopBits = 1
	OneAndAHalfStopBits StopBits = 2
	TwoStopBits         StopBits = 3
)

func (v StopBits) String() string { return FieldStopBits.Spec().Meaning(uint8(v)) }

// DataBits is the number of data bits, without parity (octet 5c).
type DataBits uint8

// The numbers of data bits.
const (
	DataBitsUnused DataBits = 0
	FiveDataBits   DataBits = 1
	SevenDataBits  DataBits = 2
	EightDataBits  DataBits = 3
)

func (v DataBits) String() string { return FieldDataBits.Spec().Meaning(uint8(v)) }

// Parity is the parity information (octet 5c).
type Parity uint8

// The parities.
const (
	ParityOdd  Parity = 0b000
	ParityEven Parity = 0b010
	ParityNone Parity = 0b011
	ParityZero Parity = 0b100
	ParityOne  Parity = 0b101
)

func (v Parity) String() string { return FieldParity.Spec().Meaning(uint8(v)) }

// Modem is the modem type (octet 5d). It has two codings: compare [Modem.Interpret].
type Modem uint8

// The modem types, as Q.931 codes them.
const (
	NoModem        Modem = 0x00
	V35            Modem = 0x0d // only in ETS 300 102-1 edition 1
	V21            Modem = 0x11
	V22            Modem = 0x12
	V22bis         Modem = 0x13
	V23            Modem = 0x14
	V26            Modem = 0x15
	V26bis         Modem = 0x16
	V26ter         Modem = 0x17
	V27            Modem = 0x18
	V27bis         Modem = 0x19
	V27ter         Modem = 0x1a
	V29            Modem = 0x1b
	V32            Modem = 0x1c
	V32Alternative Modem = 0x1d // implementations differ on the code of V.32
	V34            Modem = 0x1e
)

func (v Modem) String() string { return FieldModem.Spec().Meaning(uint8(v)) }

// Interpret returns the constant for the modem that a code of either coding names.
func (v Modem) Interpret() Modem { return Modem(FieldModem.Spec().Interpret(uint8(v))) }

// FirstEdition returns the code of a modem from V21 to V32 in ETS 300 102-1 edition 1.
func (v Modem) FirstEdition() Modem { return v &^ 0x10 }

// Layer2 is the user information layer 2 protocol (octet 6).
type Layer2 uint8

// The layer 2 protocols that GSM 09.07 names.
const (
	Layer2Q921 Layer2 = 0x02
	Layer2X25  Layer2 = 0x06
	Layer2X75  Layer2 = 0x0d
)

func (v Layer2) String() string { return FieldLayer2.Spec().Meaning(uint8(v)) }

// Layer3 is the user information layer 3 protocol (octet 7).
type Layer3 uint8

// The layer 3 protocols that GSM 09.07 names.
const (
	Layer3Q931 Layer3 = 0x02
	Layer3X25  Layer3 = 0x06
)

func (v Layer3) String() string { return FieldLayer3.Spec().Meaning(uint8(v)) }
