version: 1
name: libosmocore
description: the element codecs of gsm48_ie.h

access: [gsm]

codec:
  elements: [bc, cause, calling-number, called-number, progress]
  directions: [dl, ul]
  # The library hands each code to its caller, which has to check it.
  refuses_reserved: false
  # struct gsm_mncc_bearer_cap has no member for these. The library still has to
  # keep them when it encodes a BC again.
  unreported_fields: [
    compression, structure, duplex, configuration, nirr, establishment,
    other_itc, other_rate_adaption,
    adaption_header, multiple_frame, mode_of_operation, lli_negotiation, assignor, out_of_band,
    layer1, negotiation, nic_tx, nic_rx, other_modem, fnur,
    tch_f14_4, tch_f9_6, tch_f4_8, max_channels, uimi, waiur, tch_f28_8, tch_f32, tch_f43_2, asymmetry,
    layer2,
  ]
