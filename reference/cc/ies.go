package cc

// IE names an information element by its place in a message, so the two Bearer
// Capabilities of a SETUP have different names.
type IE uint8

// The information elements.
const (
	IERepeat IE = iota + 1 // the repeat indicator of the Bearer Capabilities
	IEBearer1
	IEBearer2
	IEBackupBearer
	IECause
	IESecondCause
	IECallState
	IEAuxiliaryStates
	IEFacility
	IEAdvancedRecallFacility
	IEOptionalRecallFacility
	IEProgress
	IESignal
	IECallingNumber
	IECallingSubaddress
	IECalledNumber
	IECalledSubaddress
	IERedirectingNumber
	IERedirectingSubaddress
	IEConnectedNumber
	IEConnectedSubaddress
	IELLCRepeat
	IELLC1
	IELLC2
	IEHLCRepeat
	IEHLC1
	IEHLC2
	IEUserUser
	IESSVersion
	IEPriority
	IEAlertingPattern
	IENetworkCapabilities
	IECauseOfNoCLI
	IECapabilities
	IEStreamID
	IESupportedCodecs
	IEAllowedActions
	IECLIRSuppression
	IECLIRInvocation
	IEReverseDirection
	IEServiceUpgrade
	IERedial
)

const repeatIEI = 0xd0

type definition struct {
	name, clause string
	iei          byte
	format       Format // in a message that gives the element an IEI
	read         reader
}

var elements = [...]definition{
	0:                        {name: "unknown element"},
	IERepeat:                 {"Repeat indicator", "10.5.4.22", repeatIEI, FormatHalfTV, readRepeat},
	IEBearer1:                {"BC", "10.5.4.5", 0x04, FormatTLV, readBearer},
	IEBearer2:                {"BC 2", "10.5.4.5", 0x04, FormatTLV, readBearer},
	IEBackupBearer:           {"Backup BC", "10.5.4.4a", 0x41, FormatTLV, readBackupBearer},
	IECause:                  {"Cause", "10.5.4.11", 0x08, FormatTLV, readCause},
	IESecondCause:            {"Second cause", "10.5.4.11", 0x08, FormatTLV, readCause},
	IECallState:              {"Call state", "10.5.4.6", 0, FormatV, readCallState},
	IEAuxiliaryStates:        {"Auxiliary states", "10.5.4.4", 0x24, FormatTLV, readAuxiliaryStates},
	IEFacility:               {"Facility", "10.5.4.15", 0x1c, FormatTLV, nil},
	IEAdvancedRecallFacility: {"Facility (advanced recall alignment)", "10.5.4.15", 0x1d, FormatTLV, nil},
	IEOptionalRecallFacility: {"Facility (recall alignment not essential)", "10.5.4.15", 0x1b, FormatTLV, nil},
	IEProgress:               {"Progress indicator", "10.5.4.21", 0x1e, FormatTLV, readProgress},
	IESignal:                 {"Signal", "10.5.4.23", 0x34, FormatTV, readSignal},
	IECallingNumber:          {"Calling party number", "10.5.4.9", 0x5c, FormatTLV, readNumber},
	IECallingSubaddress:      {"Calling party subaddress", "10.5.4.10", 0x5d, FormatTLV, readSubaddress},
	IECalledNumber:           {"Called party number", "10.5.4.7", 0x5e, FormatTLV, readNumber},
	IECalledSubaddress:       {"Called party subaddress", "10.5.4.8", 0x6d, FormatTLV, readSubaddress},
	IERedirectingNumber:      {"Redirecting party number", "10.5.4.21b", 0x74, FormatTLV, readNumber},
	IERedirectingSubaddress:  {"Redirecting party subaddress", "10.5.4.21c", 0x75, FormatTLV, readSubaddress},
	IEConnectedNumber:        {"Connected number", "10.5.4.13", 0x4c, FormatTLV, readNumber},
	IEConnectedSubaddress:    {"Connected subaddress", "10.5.4.14", 0x4d, FormatTLV, readSubaddress},
	IELLCRepeat:              {"LLC repeat indicator", "10.5.4.22", repeatIEI, FormatHalfTV, readRepeat},
	IELLC1:                   {"LLC", "10.5.4.18", 0x7c, FormatTLV, nil},
	IELLC2:                   {"LLC 2", "10.5.4.18", 0x7c, FormatTLV, nil},
	IEHLCRepeat:              {"HLC repeat indicator", "10.5.4.22", repeatIEI, FormatHalfTV, readRepeat},
	IEHLC1:                   {"HLC", "10.5.4.16", 0x7d, FormatTLV, readHLC},
	IEHLC2:                   {"HLC 2", "10.5.4.16", 0x7d, FormatTLV, readHLC},
	IEUserUser:               {"User-user", "10.5.4.25", 0x7e, FormatTLV, readUserUser},
	IESSVersion:              {"SS version", "10.5.4.24", 0x7f, FormatTLV, nil},
	IEPriority:               {"Priority", "10.5.1.11", 0x80, FormatHalfTV, readPriority},
	IEAlertingPattern:        {"Alerting pattern", "10.5.4.26", 0x19, FormatTLV, readAlertingPattern},
	IENetworkCapabilities:    {"Network CC capabilities", "10.5.4.29", 0x2f, FormatTLV, readNetworkCapabilities},
	IECauseOfNoCLI:           {"Cause of no CLI", "10.5.4.30", 0x3a, FormatTLV, readCauseOfNoCLI},
	IECapabilities:           {"CC capabilities", "10.5.4.5a", 0x15, FormatTLV, readCapabilities},
	IEStreamID:               {"Stream identifier", "10.5.4.28", 0x2d, FormatTLV, readStreamID},
	IESupportedCodecs:        {"Supported codecs", "10.5.4.32", 0x40, FormatTLV, readCodecs},
	IEAllowedActions:         {"Allowed actions", "10.5.4.27", 0x7b, FormatTLV, readAllowedActions},
	IECLIRSuppression:        {"CLIR suppression", "10.5.4.11a", 0xa1, FormatT, nil},
	IECLIRInvocation:         {"CLIR invocation", "10.5.4.11b", 0xa2, FormatT, nil},
	IEReverseDirection:       {"Reverse call setup direction", "10.5.4.22a", 0xa3, FormatT, nil},
	IEServiceUpgrade:         {"Service upgrade indicator", "10.5.4.35", 0xa4, FormatT, nil},
	IERedial:                 {"Redial", "10.5.4.34", 0xa3, FormatT, nil},
}

// String returns the element's name.
func (ie IE) String() string { return elements[ie].name }

// Clause returns the clause of TS 24.008 that defines the element's contents.
func (ie IE) Clause() string { return elements[ie].clause }

// IEI returns the element's identifier, in bits 8-5 if it is half an octet.
func (ie IE) IEI() byte { return elements[ie].iei }
