//go:build peers

package main

/*
#cgo pkg-config: libosmogsm libosmocore
#include <osmocom/core/msgb.h>
#include <osmocom/gsm/gsm48_ie.h>
#include <osmocom/gsm/mncc.h>
*/
import "C"

import (
	"fmt"
	"unsafe"

	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/profile"
)

// A codec decodes the length and the contents of an element, and encodes the
// result again if asked to.
type codec func(lv []byte, reencode bool) (adapters.Reply, error)

var codecs = map[profile.Element]codec{
	profile.ElementBC: through(
		func(v *C.struct_gsm_mncc_bearer_cap, lv *C.uint8_t) C.int { return C.gsm48_decode_bearer_cap(v, lv) },
		func(m *C.struct_msgb, v *C.struct_gsm_mncc_bearer_cap) C.int {
			return C.gsm48_encode_bearer_cap(m, 0, v)
		},
		bearerFields),
	profile.ElementCause: through(
		func(v *C.struct_gsm_mncc_cause, lv *C.uint8_t) C.int { return C.gsm48_decode_cause(v, lv) },
		func(m *C.struct_msgb, v *C.struct_gsm_mncc_cause) C.int { return C.gsm48_encode_cause(m, 0, v) },
		func(v *C.struct_gsm_mncc_cause) adapters.Decoded {
			return fields(map[string]C.int{"coding_standard": v.coding, "location": v.location, "recommendation": v.rec_val, "cause": v.value})
		}),
	profile.ElementProgress: through(
		func(v *C.struct_gsm_mncc_progress, lv *C.uint8_t) C.int { return C.gsm48_decode_progress(v, lv) },
		func(m *C.struct_msgb, v *C.struct_gsm_mncc_progress) C.int { return C.gsm48_encode_progress(m, 0, v) },
		func(v *C.struct_gsm_mncc_progress) adapters.Decoded {
			return fields(map[string]C.int{"coding_standard": v.coding, "location": v.location, "description": v.descr})
		}),
	profile.ElementCalledNumber: through(
		func(v *C.struct_gsm_mncc_number, lv *C.uint8_t) C.int { return C.gsm48_decode_called(v, lv) },
		func(m *C.struct_msgb, v *C.struct_gsm_mncc_number) C.int { return C.gsm48_encode_called(m, v) },
		numberFields),
	profile.ElementCallingNumber: through(
		func(v *C.struct_gsm_mncc_number, lv *C.uint8_t) C.int { return C.gsm48_decode_calling(v, lv) },
		func(m *C.struct_msgb, v *C.struct_gsm_mncc_number) C.int { return C.gsm48_encode_calling(m, v) },
		numberFields),
}

// slack follows the input and the result, so that a library that oversteps them
// does so in the same way every time, and harms nothing of ours.
const slack = 2048

func through[T any](decode func(*T, *C.uint8_t) C.int, encode func(*C.struct_msgb, *T) C.int, describe func(*T) adapters.Decoded) codec {
	return func(lv []byte, reencode bool) (adapters.Reply, error) {
		var input [slack]byte
		for i := range input {
			input[i] = 0x80 // ends any chain of extension bits
		}
		copy(input[:], lv)
		var result struct {
			value T
			guard [slack]byte
		}
		status := decode(&result.value, (*C.uint8_t)(&input[0]))
		switch {
		case result.guard != [slack]byte{}:
			return adapters.Reply{}, fmt.Errorf("%w: the decoder wrote past the end of its result", adapters.ErrCrash)
		case status < 0:
			return adapters.Reply{Refused: true}, nil
		case !reencode:
			return adapters.Reply{Decoded: new(describe(&result.value))}, nil
		}
		message := C.msgb_alloc(slack, nil)
		defer C.msgb_free(message)
		if encode(message, &result.value) < 0 {
			return adapters.Reply{Refused: true}, nil
		}
		return adapters.Reply{Hex: C.GoBytes(unsafe.Pointer(message.data), C.int(message.len))}, nil
	}
}

func fields(values map[string]C.int) adapters.Decoded {
	decoded := adapters.Decoded{Fields: map[string]int{}}
	for key, value := range values {
		decoded.Fields[key] = int(value)
	}
	return decoded
}

func bearerFields(v *C.struct_gsm_mncc_bearer_cap) adapters.Decoded {
	d := &v.data
	decoded := fields(map[string]C.int{
		"radio_channel": v.radio, "coding_standard": v.coding, "transfer_mode": v.mode, "itc": v.transfer, "ctm": v.speech_ctm,
		"rate_adaption": C.int(d.rate_adaption), "signalling": C.int(d.sig_access), "async": d.async,
		"stop_bits": d.nr_stop_bits - 1, "data_bits": d.nr_data_bits - 7, // the library counts the bits
		"user_rate": C.int(d.user_rate), "intermediate_rate": C.int(d.interm_rate), "parity": C.int(d.parity),
		"connection_element": C.int(d.transp), "modem": C.int(d.modem_type),
	})
	for _, version := range v.speech_ver {
		if version < 0 || bearer.ITC(v.transfer) != bearer.ITCSpeech {
			break
		}
		decoded.SpeechVersions = append(decoded.SpeechVersions, int(version))
	}
	return decoded
}

func numberFields(v *C.struct_gsm_mncc_number) adapters.Decoded {
	decoded := fields(map[string]C.int{"type_of_number": v._type, "numbering_plan": v.plan, "presentation": v.present, "screening": v.screen})
	decoded.Digits = C.GoString(&v.number[0])
	return decoded
}
