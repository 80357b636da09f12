package isdn

import (
	"maps"
	"slices"
	"unsafe"

	"github.com/ccspec/ccspec/reference/field"
)

// table is the layout of Q.931 4.5.5 and 4.5.19, with octets 4a and 4b of
// ETS 300 102-1. Unlisted values are reserved.
func table() [fieldCount]row {
	var c Capability
	transferRates := names[TransferRate]{
		TransferPacket: "packet mode", Transfer64k: "64 kbit/s", 0x11: "2 x 64 kbit/s", 0x13: "384 kbit/s",
		0x15: "1536 kbit/s", 0x17: "1920 kbit/s", Multirate: "multirate",
	}
	return [fieldCount]row{
		FieldCodingStandard: {Octet3, unsafe.Offsetof(c.CodingStandard), codingStandard},
		FieldITC: {Octet3, unsafe.Offsetof(c.ITC), enum(5, 1, "itc", "information transfer capability", names[ITC]{
			Speech: "speech", Unrestricted: "UDI", Restricted: "RDI", Audio: "3.1 kHz audio", Audio7kHz: "7 kHz audio (UDI with tones)", Video: "video",
		})},

		FieldOutBandNegotiation: {Octet3a, unsafe.Offsetof(c.OutBandNegotiation), flag(7, "out_band_negotiation", "out-band negotiation", "not possible", "possible")},
		fieldSpare3a:            {Octet3a, unsafe.Offsetof(c.spare3a), field.Spare(field.Bits{High: 6, Low: 1}, 0, source)},

		FieldMode:         {Octet4, unsafe.Offsetof(c.Mode), enum(7, 6, "transfer_mode", "transfer mode", names[Mode]{CircuitMode: "circuit", PacketMode: "packet"})},
		FieldTransferRate: {Octet4, unsafe.Offsetof(c.TransferRate), enum(5, 1, "transfer_rate", "information transfer rate", transferRates)},

		FieldStructure: {Octet4a, unsafe.Offsetof(c.Structure), enum(7, 5, "structure", "structure", names[Structure]{
			DefaultStructure: "default", Integrity8kHz: "8 kHz integrity", SDUIntegrity: "SDU integrity", Unstructured: "unstructured",
		})},
		FieldConfiguration: {Octet4a, unsafe.Offsetof(c.Configuration), enum(4, 3, "configuration", "configuration", names[uint8]{0: "point-to-point"})},
		FieldEstablishment: {Octet4a, unsafe.Offsetof(c.Establishment), enum(2, 1, "establishment", "establishment", names[uint8]{0: "demand"})},

		FieldSymmetry:    {Octet4b, unsafe.Offsetof(c.Symmetry), enum(7, 6, "symmetry", "symmetry", names[uint8]{0: "bidirectional symmetric"})},
		FieldReverseRate: {Octet4b, unsafe.Offsetof(c.ReverseRate), enum(5, 1, "reverse_rate", "transfer rate to the caller", transferRates)},

		FieldMultiplier: {Octet4p1, unsafe.Offsetof(c.Multiplier), number("multiplier", "rate multiplier")},

		FieldLayer1: {Octet5, unsafe.Offsetof(c.Layer1), enum(5, 1, "layer1", "layer 1 protocol", names[Layer1]{
			V110: "V.110", MuLaw: "G.711 mu-law", ALaw: "G.711 A-law", G721: "G.721", H221: "H.221 and H.242",
			H223: "H.223 and H.245", NonITU: "non-ITU rate adaption", V120: "V.120", X31: "X.31 flag stuffing",
		})},

		FieldAsync:             {Octet5a, unsafe.Offsetof(c.Async), flag(7, "async", "synchronous/asynchronous", "synchronous", "asynchronous")},
		FieldInBandNegotiation: {Octet5a, unsafe.Offsetof(c.InBandNegotiation), flag(6, "negotiation", "in-band negotiation", "not possible", "possible")},
		FieldUserRate: {Octet5a, unsafe.Offsetof(c.UserRate), enum(5, 1, "user_rate", "user rate", names[UserRate]{
			RateInBand: "by E-bits or negotiated", Rate600: "0.6 kbit/s", Rate1200: "1.2 kbit/s", Rate2400: "2.4 kbit/s",
			Rate3600: "3.6 kbit/s", Rate4800: "4.8 kbit/s", Rate7200: "7.2 kbit/s", Rate8000: "8 kbit/s", Rate9600: "9.6 kbit/s",
			Rate14400: "14.4 kbit/s", Rate16000: "16 kbit/s", Rate19200: "19.2 kbit/s", Rate32000: "32 kbit/s",
			Rate38400: "38.4 kbit/s", Rate48000: "48 kbit/s", Rate56000: "56 kbit/s", Rate64000: "64 kbit/s",
			Rate57600: "57.6 kbit/s", Rate28800: "28.8 kbit/s", Rate24000: "24 kbit/s", Rate134: "0.1345 kbit/s",
			Rate100: "0.1 kbit/s", Rate75And1200: "0.075/1.2 kbit/s", Rate1200And75: "1.2/0.075 kbit/s", Rate50: "0.05 kbit/s",
			Rate75: "0.075 kbit/s", Rate110: "0.11 kbit/s", Rate150: "0.15 kbit/s", Rate200: "0.2 kbit/s",
			Rate300: "0.3 kbit/s", Rate12000: "12 kbit/s",
		})},

		FieldIntermediateRate: {Octet5b, unsafe.Offsetof(c.IntermediateRate), enum(7, 6, "intermediate_rate", "intermediate rate", names[IntermediateRate]{
			IntermediateUnused: "not used", Intermediate8k: "8 kbit/s", Intermediate16k: "16 kbit/s", Intermediate32k: "32 kbit/s",
		})},
		FieldNICOnTx:         {Octet5b, unsafe.Offsetof(c.NICOnTx), flag(5, "nic_tx", "NIC on transmission", "not required", "required")},
		FieldNICOnRx:         {Octet5b, unsafe.Offsetof(c.NICOnRx), flag(4, "nic_rx", "NIC on reception", "not accepted", "accepted")},
		FieldFlowControlOnTx: {Octet5b, unsafe.Offsetof(c.FlowControlOnTx), flag(3, "flow_control_tx", "flow control on transmission", "not required", "required")},
		FieldFlowControlOnRx: {Octet5b, unsafe.Offsetof(c.FlowControlOnRx), flag(2, "flow_control_rx", "flow control on reception", "not accepted", "accepted")},

		FieldAdaptionHeader:    {Octet5b, unsafe.Offsetof(c.AdaptionHeader), flag(7, "adaption_header", "rate adaption header", "not included", "included")},
		FieldMultipleFrame:     {Octet5b, unsafe.Offsetof(c.MultipleFrame), flag(6, "multiple_frame", "multiple frame establishment", "not supported", "supported")},
		FieldProtocolSensitive: {Octet5b, unsafe.Offsetof(c.ProtocolSensitive), flag(5, "mode_of_operation", "mode of operation", "bit transparent", "protocol sensitive")},
		FieldLLINegotiation:    {Octet5b, unsafe.Offsetof(c.LLINegotiation), flag(4, "lli_negotiation", "LLI negotiation", "LLI 256 only", "full negotiation")},
		FieldAssignorOnly:      {Octet5b, unsafe.Offsetof(c.AssignorOnly), flag(3, "assignor", "assignor/assignee", "default assignee", "assignor only")},
		FieldInBand:            {Octet5b, unsafe.Offsetof(c.InBand), flag(2, "in_band", "in-band/out-of-band negotiation", "out-of-band", "in-band")},
		fieldSpare5b:           {Octet5b, unsafe.Offsetof(c.spare5b), field.Spare(field.Bits{High: 1, Low: 1}, 0, source)},

		FieldStopBits: {Octet5c, unsafe.Offsetof(c.StopBits), enum(7, 6, "stop_bits", "stop bits", names[StopBits]{
			StopBitsUnused: "not used", OneStopBit: "1 bit", OneAndAHalfStopBits: "1.5 bits", TwoStopBits: "2 bits",
		})},
		FieldDataBits: {Octet5c, unsafe.Offsetof(c.DataBits), enum(5, 4, "data_bits", "data bits", names[DataBits]{
			DataBitsUnused: "not used", FiveDataBits: "5 bits", SevenDataBits: "7 bits", EightDataBits: "8 bits",
		})},
		FieldParity: {Octet5c, unsafe.Offsetof(c.Parity), enum(3, 1, "parity", "parity", names[Parity]{
			ParityOdd: "odd", ParityEven: "even", ParityNone: "none", ParityZero: "forced to 0", ParityOne: "forced to 1",
		})},

		FieldFullDuplex: {Octet5d, unsafe.Offsetof(c.FullDuplex), flag(7, "duplex", "duplex mode", "half duplex", "full duplex")},
		FieldModem:      {Octet5d, unsafe.Offsetof(c.Modem), modemType()},

		FieldLayer2: {Octet6, unsafe.Offsetof(c.Layer2), enum(5, 1, "layer2", "layer 2 protocol", names[Layer2]{
			0x01: "ISO 1745", Layer2Q921: "Q.921", Layer2X25: "X.25 link level", 0x07: "X.25 multilink", 0x08: "extended LAPB",
			0x09: "HDLC ARM", 0x0a: "HDLC NRM", 0x0b: "HDLC ABM", 0x0c: "LAN LLC", Layer2X75: "X.75 SLP",
			0x0e: "Q.922", 0x0f: "Q.922 core", 0x10: "user specified", 0x11: "ISO 7776",
		})},
		fieldOption6a: {Octet6a, unsafe.Offsetof(c.Layer2Options), number("layer2_6a", "layer 2 information")},
		fieldOption6b: {Octet6b, unsafe.Offsetof(c.Layer2Options) + 1, number("layer2_6b", "layer 2 information")},

		FieldLayer3: {Octet7, unsafe.Offsetof(c.Layer3), enum(5, 1, "layer3", "layer 3 protocol", names[Layer3]{
			Layer3Q931: "Q.931", Layer3X25: "X.25 packet level", 0x07: "ISO 8208", 0x08: "X.223", 0x09: "ISO 8473",
			0x0a: "T.70", 0x0b: "ISO TR 9577", 0x10: "user specified",
		})},
		fieldOption7a: {Octet7a, unsafe.Offsetof(c.Layer3Options), number("layer3_7a", "layer 3 information")},
		fieldOption7b: {Octet7b, unsafe.Offsetof(c.Layer3Options) + 1, number("layer3_7b", "layer 3 information")},
		fieldOption7c: {Octet7c, unsafe.Offsetof(c.Layer3Options) + 2, number("layer3_7c", "layer 3 information")},
	}
}

var codingStandard = enum(7, 6, "coding_standard", "coding standard", names[CodingStandard]{
	CodingITU: "ITU-T", 1: "ISO/IEC", 2: "national", 3: "network specific",
})

// modemType has the coding of Q.931, and as aliases that of ETS 300 102-1 edition 1.
// The other codes are for national use or for the user to specify.
func modemType() *field.Spec {
	spec := enum(6, 1, "modem", "modem type", names[Modem]{
		NoModem: "none", V21: "V.21", V22: "V.22", V22bis: "V.22bis", V23: "V.23", V26: "V.26", V26bis: "V.26bis", V26ter: "V.26ter",
		V27: "V.27", V27bis: "V.27bis", V27ter: "V.27ter", V29: "V.29", V32: "V.32", V34: "V.34", V35: "V.35",
	})
	for m := V21; m <= V32; m++ {
		spec.Codes = append(spec.Codes, field.Code{Value: uint8(m.FirstEdition()), Status: field.Alias, As: uint8(m)})
	}
	spec.Codes = append(spec.Codes, field.Code{Value: uint8(V32Alternative), Status: field.Alias, As: uint8(V32)})
	spec.Other = &field.Code{}
	return spec
}

const source = "Q.931"

type row struct {
	octet  Octet
	member uintptr
	spec   *field.Spec
}

type names[T ~uint8] map[T]string

func enum[T ~uint8](high, low uint8, key, name string, values names[T]) *field.Spec {
	spec := &field.Spec{Key: key, Name: name, Table: source, Bits: field.Bits{High: high, Low: low}}
	for _, v := range slices.Sorted(maps.Keys(values)) {
		spec.Codes = append(spec.Codes, field.Code{Value: uint8(v), Name: values[v]})
	}
	return spec
}

func flag(bit uint8, key, name, zero, one string) *field.Spec {
	return enum(bit, bit, key, name, names[uint8]{0: zero, 1: one})
}

// number is a field of bits 7-1 in which every value is legal.
func number(key, name string) *field.Spec { return open(enum(7, 1, key, name, names[uint8]{})) }

func open(spec *field.Spec) *field.Spec {
	spec.Other = &field.Code{}
	return spec
}
