package bearer

import (
	"unsafe"

	"github.com/ccspec/ccspec/reference/field"
)

// table is figure 10.5.88 with tables 10.5.102 to 10.5.115a, and the
// differences of tables 10.5.101a to 10.5.101m. Unlisted values are reserved.
// Offsetof ties each row to its member of Capability.
func table() [fieldCount]row {
	var c Capability
	accepted := flag("not acceptable", "acceptable")
	return [fieldCount]row{
		FieldRadioChannel: def(Octet3, span(7, 6), unsafe.Offsetof(c.RadioChannel), "radio_channel", "radio channel requirement",
			codes(names[RadioChannel]{
				FullRateOnly: "full rate only", DualHalfPreferred: "dual, half rate preferred", DualFullPreferred: "dual, full rate preferred",
			})).uplinkOnly(0b01),
		FieldCodingStandard: def(Octet3, bit(5), unsafe.Offsetof(c.CodingStandard), "coding_standard", "coding standard",
			codes(names[CodingStandard]{CodingGSM: "GSM"})),
		FieldPacketMode: def(Octet3, bit(4), unsafe.Offsetof(c.PacketMode), "transfer_mode", "transfer mode",
			flag("circuit", "packet")),
		FieldITC: def(Octet3, span(3, 1), unsafe.Offsetof(c.ITC), "itc", "information transfer capability",
			codes(names[ITC]{
				ITCSpeech: "speech", ITCUnrestricted: "UDI", ITCAudio: "3.1 kHz audio", ITCFax: "facsimile group 3", ITCOther: "other",
			}), marked(field.Reserved, names[ITC]{ITCSpeechFax: "alternate speech/fax (network internal)"})),

		FieldCompression: def(Octet4, bit(7), unsafe.Offsetof(c.Compression), "compression", "compression",
			flag("not allowed", "allowed")).downlinkCodes(flag("not possible", "possible")).spareInBackup(),
		FieldStructure: def(Octet4, span(6, 5), unsafe.Offsetof(c.Structure), "structure", "structure",
			codes(names[Structure]{SDUIntegrity: "SDU integrity", Unstructured: "unstructured"})),
		FieldFullDuplex: def(Octet4, bit(4), unsafe.Offsetof(c.FullDuplex), "duplex", "duplex mode",
			flag("half duplex", "full duplex")),
		FieldConfiguration: def(Octet4, bit(3), unsafe.Offsetof(c.Configuration), "configuration", "configuration",
			codes(names[Configuration]{PointToPoint: "point-to-point"})),
		FieldNIRR: def(Octet4, bit(2), unsafe.Offsetof(c.NIRR), "nirr", "NIRR",
			flag("no meaning", "6 kbit/s requested")).spareInBackup(),
		FieldEstablishment: def(Octet4, bit(1), unsafe.Offsetof(c.Establishment), "establishment", "establishment",
			codes(names[Establishment]{OnDemand: "demand"})),

		FieldRateAdaption: def(Octet5, span(5, 4), unsafe.Offsetof(c.RateAdaption), "rate_adaption", "rate adaption",
			codes(names[RateAdaption]{AdaptionNone: "none", AdaptionV110: "V.110", AdaptionX31: "X.31 flag stuffing", AdaptionOther: "other"})),
		FieldSignalling: def(Octet5, span(3, 1), unsafe.Offsetof(c.Signalling), "signalling", "signalling access protocol",
			codes(names[Signalling]{SignallingI440: "I.440/450"}),
			marked(field.Retired, names[Signalling]{
				SignallingX21: "X.21", SignallingX28Individual: "X.28 individual NUI", SignallingX28Universal: "X.28 universal NUI",
				SignallingX28NonDedicated: "X.28 non-dedicated PAD", SignallingX32: "X.32",
			})).backupCodes(codes(names[Signalling]{SignallingI440: "I.440/450"})),

		FieldOtherITC: def(Octet5a, span(7, 6), unsafe.Offsetof(c.OtherITC), "other_itc", "other ITC",
			codes(names[OtherITC]{Restricted: "RDI"})),
		FieldOtherRateAdaption: def(Octet5a, span(5, 4), unsafe.Offsetof(c.OtherRateAdaption), "other_rate_adaption", "other rate adaption",
			codes(names[OtherRateAdaption]{AdaptionV120: "V.120", AdaptionH223: "H.223 and H.245", AdaptionPIAFS: "PIAFS"})),
		fieldSpare5a: spare(Octet5a, span(3, 1), unsafe.Offsetof(c.spare5a)),

		FieldAdaptionHeader: def(Octet5b, bit(7), unsafe.Offsetof(c.AdaptionHeader), "adaption_header", "rate adaption header",
			flag("not included", "included")),
		FieldMultipleFrame: def(Octet5b, bit(6), unsafe.Offsetof(c.MultipleFrame), "multiple_frame", "multiple frame establishment",
			flag("not supported", "supported")),
		FieldProtocolSensitive: def(Octet5b, bit(5), unsafe.Offsetof(c.ProtocolSensitive), "mode_of_operation", "mode of operation",
			flag("bit transparent", "protocol sensitive")),
		FieldLLINegotiation: def(Octet5b, bit(4), unsafe.Offsetof(c.LLINegotiation), "lli_negotiation", "LLI negotiation",
			flag("LLI 256 only", "full negotiation")),
		FieldAssignorOnly: def(Octet5b, bit(3), unsafe.Offsetof(c.AssignorOnly), "assignor", "assignor/assignee",
			flag("default assignee", "assignor only")),
		FieldOutOfBand: def(Octet5b, bit(2), unsafe.Offsetof(c.OutOfBand), "out_of_band", "in-band/out-of-band negotiation",
			flag("in-band", "out-of-band")),
		fieldSpare5b: spare(Octet5b, bit(1), unsafe.Offsetof(c.spare5b)),

		FieldLayer1: def(Octet6, span(5, 2), unsafe.Offsetof(c.Layer1), "layer1", "layer 1 protocol",
			codes(names[Layer1]{DefaultLayer1: "default"})),
		FieldAsync: def(Octet6, bit(1), unsafe.Offsetof(c.Async), "async", "synchronous/asynchronous",
			flag("synchronous", "asynchronous")),

		FieldTwoStopBits: def(Octet6a, bit(7), unsafe.Offsetof(c.TwoStopBits), "stop_bits", "stop bits",
			flag("1 bit", "2 bits")),
		FieldInBandNegotiation: def(Octet6a, bit(6), unsafe.Offsetof(c.InBandNegotiation), "negotiation", "in-band negotiation",
			[]field.Code{{Value: 0, Name: "not possible"}}),
		FieldEightDataBits: def(Octet6a, bit(5), unsafe.Offsetof(c.EightDataBits), "data_bits", "data bits",
			flag("7 bits", "8 bits")),
		FieldUserRate: def(Octet6a, span(4, 1), unsafe.Offsetof(c.UserRate), "user_rate", "user rate",
			userRates()).backupCodes(append(codes(names[UserRate]{UserRateUnknown: "unknown"}), userRates()...)),

		FieldIntermediateRate: def(Octet6b, span(7, 6), unsafe.Offsetof(c.IntermediateRate), "intermediate_rate", "intermediate rate",
			codes(names[IntermediateRate]{Intermediate8k: "8 kbit/s", Intermediate16k: "16 kbit/s"})),
		FieldNICOnTx: def(Octet6b, bit(5), unsafe.Offsetof(c.NICOnTx), "nic_tx", "NIC on transmission",
			flag("not required", "required")),
		FieldNICOnRx: def(Octet6b, bit(4), unsafe.Offsetof(c.NICOnRx), "nic_rx", "NIC on reception",
			flag("not accepted", "accepted")),
		FieldParity: def(Octet6b, span(3, 1), unsafe.Offsetof(c.Parity), "parity", "parity",
			codes(names[Parity]{ParityOdd: "odd", ParityEven: "even", ParityNone: "none", ParityZero: "forced to 0", ParityOne: "forced to 1"})),

		FieldConnection: def(Octet6c, span(7, 6), unsafe.Offsetof(c.Connection), "connection_element", "connection element",
			codes(names[Connection]{
				Transparent: "transparent", NonTransparent: "non-transparent",
				BothPreferTransparent: "both, transparent preferred", BothPreferNonTransparent: "both, non-transparent preferred",
			})),
		FieldModem: def(Octet6c, span(5, 1), unsafe.Offsetof(c.Modem), "modem", "modem type",
			codes(names[Modem]{
				ModemNone: "none", ModemV21: "V.21", ModemV22: "V.22", ModemV22bis: "V.22bis", ModemV26ter: "V.26ter", ModemV32: "V.32",
				ModemUndefined: "undefined interface", ModemAutobauding: "autobauding",
			}), marked(field.Retired, names[Modem]{ModemV23: "V.23"})),

		FieldOtherModem: def(Octet6d, span(7, 6), unsafe.Offsetof(c.OtherModem), "other_modem", "other modem type",
			codes(names[OtherModem]{NoOtherModem: "none", ModemV34: "V.34"})),
		FieldFixedRate: def(Octet6d, span(5, 1), unsafe.Offsetof(c.FixedRate), "fnur", "fixed network user rate",
			codes(names[FixedRate]{
				NoFixedRate: "not applicable", FixedRate9600: "9.6 kbit/s", FixedRate14400: "14.4 kbit/s", FixedRate19200: "19.2 kbit/s",
				FixedRate28800: "28.8 kbit/s", FixedRate38400: "38.4 kbit/s", FixedRate48000: "48 kbit/s", FixedRate56000: "56 kbit/s",
				FixedRate64000: "64 kbit/s", FixedRate33600: "33.6 kbit/s", FixedRate32000: "32 kbit/s", FixedRate31200: "31.2 kbit/s",
			})),

		FieldAccepts14k4: def(Octet6e, bit(7), unsafe.Offsetof(c.Accepts14k4), "tch_f14_4", "TCH/F14.4", accepted).uplinkOnly(0),
		fieldSpare6e:     spare(Octet6e, bit(6), unsafe.Offsetof(c.spare6e)),
		FieldAccepts9k6:  def(Octet6e, bit(5), unsafe.Offsetof(c.Accepts9k6), "tch_f9_6", "TCH/F9.6", accepted).uplinkOnly(0),
		FieldAccepts4k8:  def(Octet6e, bit(4), unsafe.Offsetof(c.Accepts4k8), "tch_f4_8", "TCH/F4.8", accepted).uplinkOnly(0),
		FieldMaxChannels: def(Octet6e, span(3, 1), unsafe.Offsetof(c.MaxChannels), "max_channels", "maximum traffic channels",
			codes(names[MaxChannels]{0: "1 TCH", 1: "2 TCH", 2: "3 TCH", 3: "4 TCH", 4: "5 TCH", 5: "6 TCH", 6: "7 TCH", 7: "8 TCH"})).uplinkOnly(0),

		FieldUIMI: def(Octet6f, span(7, 5), unsafe.Offsetof(c.UIMI), "uimi", "UIMI",
			codes(names[UIMI]{0: "no modification", 1: "up to 1 TCH/F", 2: "up to 2 TCH/F", 3: "up to 3 TCH/F", 4: "up to 4 TCH/F"}),
			aliases[UIMI](4, 5, 6, 7)),
		FieldAirRate: def(Octet6f, span(4, 1), unsafe.Offsetof(c.AirRate), "waiur", "wanted air interface user rate",
			codes(names[AirRate]{
				NoAirRate: "not applicable", AirRate9600: "9.6 kbit/s", AirRate14400: "14.4 kbit/s", AirRate19200: "19.2 kbit/s",
				AirRate28800: "28.8 kbit/s", AirRate38400: "38.4 kbit/s", AirRate43200: "43.2 kbit/s", AirRate57600: "57.6 kbit/s",
			}), aliases(AirRate38400, 9, 10, 11, 12)).uplinkOnly(0),

		FieldAccepts28k8: def(Octet6g, bit(7), unsafe.Offsetof(c.Accepts28k8), "tch_f28_8", "TCH/F28.8", accepted).uplinkOnly(0),
		FieldAccepts32k:  def(Octet6g, bit(6), unsafe.Offsetof(c.Accepts32k), "tch_f32", "TCH/F32.0", accepted).uplinkOnly(0),
		FieldAccepts43k2: def(Octet6g, bit(5), unsafe.Offsetof(c.Accepts43k2), "tch_f43_2", "TCH/F43.2", accepted).uplinkOnly(0),
		FieldAsymmetry: def(Octet6g, span(4, 3), unsafe.Offsetof(c.Asymmetry), "asymmetry", "channel coding asymmetry",
			codes(names[Asymmetry]{Symmetric: "symmetry preferred", UplinkBiased: "uplink biased", DownlinkBiased: "downlink biased"}),
			aliases(Symmetric, 0b11)).uplinkOnly(0),
		fieldSpare6g: spare(Octet6g, span(2, 1), unsafe.Offsetof(c.spare6g)),

		FieldLayer2: def(Octet7, span(5, 1), unsafe.Offsetof(c.Layer2), "layer2", "layer 2 protocol",
			codes(names[Layer2]{Layer2ISO6429: "ISO 6429", Layer2Videotex: "videotex profile 1", Layer2NoFlowControl: "COPnoFlCt"}),
			marked(field.Retired, names[Layer2]{Layer2X25: "X.25 link level", Layer2X75: "X.75 modified"})),
	}
}

func userRates() []field.Code {
	return append(codes(names[UserRate]{
		UserRate300: "0.3 kbit/s", UserRate1200: "1.2 kbit/s", UserRate2400: "2.4 kbit/s",
		UserRate4800: "4.8 kbit/s", UserRate9600: "9.6 kbit/s", UserRate12000: "12 kbit/s",
	}), marked(field.Retired, names[UserRate]{UserRate1200And75: "1.2/0.075 kbit/s"})...)
}

// tableNumbers gives, for each octet, its table in the BC and in the Backup BC.
var tableNumbers = [octetCount]struct{ bc, backup string }{
	Octet3: {"10.5.102", "10.5.101a"}, Octet4: {"10.5.104", "10.5.101b"}, Octet5: {"10.5.105", "10.5.101c"},
	Octet5a: {"10.5.106", "10.5.101d"}, Octet5b: {"10.5.107", "10.5.107"}, Octet6: {"10.5.108", "10.5.101e"},
	Octet6a: {"10.5.109", "10.5.101f"}, Octet6b: {"10.5.110", "10.5.101g"}, Octet6c: {"10.5.111", "10.5.101h"},
	Octet6d: {"10.5.112", "10.5.101i"}, Octet6e: {"10.5.113", "10.5.101j"}, Octet6f: {"10.5.114", "10.5.101k"},
	Octet6g: {"10.5.115a", "10.5.101m"}, Octet7: {"10.5.115", "10.5.101l"},
}
