package bearer

// RadioChannel is the radio channel requirement (octet 3). The network always sends
// FullRateOnly, as the bits are spare in that direction.
type RadioChannel uint8

// The radio channel requirements.
const (
	FullRateOnly      RadioChannel = 0b01
	DualHalfPreferred RadioChannel = 0b10
	DualFullPreferred RadioChannel = 0b11
)

func (v RadioChannel) String() string { return FieldRadioChannel.Spec(FromMS).Meaning(uint8(v)) }

// CodingStandard is the coding standard (octet 3).
type CodingStandard uint8

// CodingGSM is the only coding standard.
const CodingGSM CodingStandard = 0

func (v CodingStandard) String() string { return FieldCodingStandard.Spec(FromMS).Meaning(uint8(v)) }

// ITC is the information transfer capability (octet 3).
type ITC uint8

// The information transfer capabilities.
const (
	ITCSpeech       ITC = 0b000
	ITCUnrestricted ITC = 0b001
	ITCAudio        ITC = 0b010 // 3.1 kHz audio, ex PLMN
	ITCFax          ITC = 0b011
	ITCOther        ITC = 0b101 // see OtherITC
	ITCSpeechFax    ITC = 0b111 // used inside the network, never on the radio interface
)

func (v ITC) String() string { return FieldITC.Spec(FromMS).Meaning(uint8(v)) }

// SpeechVersion is a speech version indication (octets 3a etc.).
type SpeechVersion uint8

// The speech versions.
const (
	FullRateV1      SpeechVersion = 0b0000
	FullRateV2      SpeechVersion = 0b0010
	FullRateV3      SpeechVersion = 0b0100
	FullRateV4      SpeechVersion = 0b0110
	FullRateV5      SpeechVersion = 0b1000
	HalfRateV1      SpeechVersion = 0b0001
	HalfRateV3      SpeechVersion = 0b0101
	HalfRateV4      SpeechVersion = 0b0111
	HalfRateV6      SpeechVersion = 0b1011
	NoSpeechVersion SpeechVersion = 0b1111 // for an MS with CTM and without GSM
)

func (v SpeechVersion) String() string { return speechVersion.Meaning(uint8(v)) }

// Structure is the structure (octet 4).
type Structure uint8

// The structures.
const (
	SDUIntegrity Structure = 0b00
	Unstructured Structure = 0b11
)

func (v Structure) String() string { return FieldStructure.Spec(FromMS).Meaning(uint8(v)) }

// Configuration is the configuration (octet 4).
type Configuration uint8

// PointToPoint is the only configuration.
const PointToPoint Configuration = 0

func (v Configuration) String() string { return FieldConfiguration.Spec(FromMS).Meaning(uint8(v)) }

// Establishment is the establishment (octet 4).
type Establishment uint8

// OnDemand is the only kind of establishment.
const OnDemand Establishment = 0

func (v Establishment) String() string { return FieldEstablishment.Spec(FromMS).Meaning(uint8(v)) }

// RateAdaption is the rate adaption (octet 5).
type RateAdaption uint8

// The rate adaptions.
const (
	AdaptionNone  RateAdaption = 0b00
	AdaptionV110  RateAdaption = 0b01
	AdaptionX31   RateAdaption = 0b10
	AdaptionOther RateAdaption = 0b11 // see OtherRateAdaption
)

func (v RateAdaption) String() string { return FieldRateAdaption.Spec(FromMS).Meaning(uint8(v)) }

// Signalling is the signalling access protocol (octet 5).
type Signalling uint8

// The signalling access protocols. All but I.440 are retired.
const (
	SignallingI440            Signalling = 0b001
	SignallingX21             Signalling = 0b010
	SignallingX28Individual   Signalling = 0b011
	SignallingX28Universal    Signalling = 0b100
	SignallingX28NonDedicated Signalling = 0b101
	SignallingX32             Signalling = 0b110
)

func (v Signalling) String() string { return FieldSignalling.Spec(FromMS).Meaning(uint8(v)) }

// OtherITC is the other information transfer capability (octet 5a).
type OtherITC uint8

// Restricted is the only other capability: restricted digital information.
const Restricted OtherITC = 0

func (v OtherITC) String() string { return FieldOtherITC.Spec(FromMS).Meaning(uint8(v)) }

// OtherRateAdaption is the other rate adaption (octet 5a).
type OtherRateAdaption uint8

// The other rate adaptions.
const (
	AdaptionV120  OtherRateAdaption = 0b00
	AdaptionH223  OtherRateAdaption = 0b01 // H.223 and H.245
	AdaptionPIAFS OtherRateAdaption = 0b10
)

func (v OtherRateAdaption) String() string {
	return FieldOtherRateAdaption.Spec(FromMS).Meaning(uint8(v))
}

// Layer1 is the user information layer 1 protocol (octet 6).
type Layer1 uint8

// DefaultLayer1 is the only layer 1 protocol.
const DefaultLayer1 Layer1 = 0

func (v Layer1) String() string { return FieldLayer1.Spec(FromMS).Meaning(uint8(v)) }

// UserRate is the user rate (octet 6a).
type UserRate uint8

// The user rates, in bit/s.
const (
	UserRateUnknown   UserRate = 0b0000 // Backup Bearer Capability only
	UserRate300       UserRate = 0b0001
	UserRate1200      UserRate = 0b0010
	UserRate2400      UserRate = 0b0011
	UserRate4800      UserRate = 0b0100
	UserRate9600      UserRate = 0b0101
	UserRate12000     UserRate = 0b0110
	UserRate1200And75 UserRate = 0b0111 // retired
)

func (v UserRate) String() string { return FieldUserRate.Spec(Backup).Meaning(uint8(v)) }

// IntermediateRate is the intermediate rate (octet 6b).
type IntermediateRate uint8

// The intermediate rates.
const (
	Intermediate8k  IntermediateRate = 0b10
	Intermediate16k IntermediateRate = 0b11
)

func (v IntermediateRate) String() string {
	return FieldIntermediateRate.Spec(FromMS).Meaning(uint8(v))
}

// Parity is the parity information (octet 6b).
type Parity uint8

// The parities.
const (
	ParityOdd  Parity = 0b000
	ParityEven Parity = 0b010
	ParityNone Parity = 0b011
	ParityZero Parity = 0b100
	ParityOne  Parity = 0b101
)

func (v Parity) String() string { return FieldParity.Spec(FromMS).Meaning(uint8(v)) }

// Connection is the connection element (octet 6c).
type Connection uint8

// The connection elements.
const (
	Transparent              Connection = 0b00
	NonTransparent           Connection = 0b01
	BothPreferTransparent    Connection = 0b10
	BothPreferNonTransparent Connection = 0b11
)

func (v Connection) String() string { return FieldConnection.Spec(FromMS).Meaning(uint8(v)) }

// Modem is the modem type (octet 6c).
type Modem uint8

// The modem types.
const (
	ModemNone        Modem = 0
	ModemV21         Modem = 1
	ModemV22         Modem = 2
	ModemV22bis      Modem = 3
	ModemV23         Modem = 4 // retired
	ModemV26ter      Modem = 5
	ModemV32         Modem = 6
	ModemUndefined   Modem = 7
	ModemAutobauding Modem = 8
)

func (v Modem) String() string { return FieldModem.Spec(FromMS).Meaning(uint8(v)) }

// OtherModem is the other modem type (octet 6d).
type OtherModem uint8

// The other modem types.
const (
	NoOtherModem OtherModem = 0b00
	ModemV34     OtherModem = 0b10
)

func (v OtherModem) String() string { return FieldOtherModem.Spec(FromMS).Meaning(uint8(v)) }

// FixedRate is the fixed network user rate, FNUR (octet 6d). The codes are not
// in order of speed: compare [FixedRate.BitsPerSecond].
type FixedRate uint8

// The fixed network user rates, in bit/s.
const (
	NoFixedRate    FixedRate = 0
	FixedRate9600  FixedRate = 1
	FixedRate14400 FixedRate = 2
	FixedRate19200 FixedRate = 3
	FixedRate28800 FixedRate = 4
	FixedRate38400 FixedRate = 5
	FixedRate48000 FixedRate = 6
	FixedRate56000 FixedRate = 7
	FixedRate64000 FixedRate = 8
	FixedRate33600 FixedRate = 9
	FixedRate32000 FixedRate = 10
	FixedRate31200 FixedRate = 11
)

func (v FixedRate) String() string { return FieldFixedRate.Spec(FromMS).Meaning(uint8(v)) }

// MaxChannels is the maximum number of traffic channels, less one (octet 6e).
type MaxChannels uint8

func (v MaxChannels) String() string { return FieldMaxChannels.Spec(FromMS).Meaning(uint8(v)) }

// UIMI is the user initiated modification indication (octet 6f): the number of
// channels that the user may ask for, or 0 for no modification.
type UIMI uint8

func (v UIMI) String() string { return FieldUIMI.Spec(FromMS).Meaning(uint8(v)) }

// AirRate is the wanted air interface user rate, WAIUR (octet 6f).
type AirRate uint8

// The air interface user rates, in bit/s.
const (
	NoAirRate    AirRate = 0
	AirRate9600  AirRate = 1
	AirRate14400 AirRate = 2
	AirRate19200 AirRate = 3
	AirRate28800 AirRate = 5
	AirRate38400 AirRate = 6
	AirRate43200 AirRate = 7
	AirRate57600 AirRate = 8
)

func (v AirRate) String() string { return FieldAirRate.Spec(FromMS).Meaning(uint8(v)) }

// Asymmetry is the channel coding asymmetry indication (octet 6g).
type Asymmetry uint8

// The asymmetry preferences.
const (
	Symmetric      Asymmetry = 0b00
	UplinkBiased   Asymmetry = 0b01
	DownlinkBiased Asymmetry = 0b10
)

func (v Asymmetry) String() string { return FieldAsymmetry.Spec(FromMS).Meaning(uint8(v)) }

// Layer2 is the user information layer 2 protocol (octet 7).
type Layer2 uint8

// The layer 2 protocols.
const (
	Layer2X25           Layer2 = 0b00110 // retired
	Layer2ISO6429       Layer2 = 0b01000 // in-band flow control
	Layer2Videotex      Layer2 = 0b01010
	Layer2NoFlowControl Layer2 = 0b01100
	Layer2X75           Layer2 = 0b01101 // retired
)

func (v Layer2) String() string { return FieldLayer2.Spec(FromMS).Meaning(uint8(v)) }
