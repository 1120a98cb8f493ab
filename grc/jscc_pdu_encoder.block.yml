id: jscc_pdu_encoder
label: JSCC PDU Encoder
category: '[JSCC]/Messages'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: string
    default: auto
    options: [auto, 'auto:3200', '@NAMED_CODES@']
-   id: snr_db
    label: Rate for SNR (dB)
    dtype: raw
    default: None
-   id: repair
    label: Repair frames (%)
    dtype: raw
    default: None
    hide: part
-   id: p
    label: Link p
    dtype: raw
    default: None
    hide: part
-   id: length_tag
    label: Length tag
    dtype: string
    default: packet_len
    hide: part
-   id: passes
    label: Passes
    dtype: int
    default: '1'
    hide: part

inputs:
-   domain: message
    id: in

outputs:
-   domain: stream
    dtype: byte

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ passes >= 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.pdu_encoder(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${p}, ${length_tag}, ${passes}, snr_db=${snr_db}, repair=${repair})
    callbacks:
    - set_snr_db(${snr_db})

cpp_templates:
    includes: ['#include <gnuradio/jscc/pdu_encoder.h>']
    declarations: 'jscc::pdu_encoder::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        {
            jscc_packer_settings settings = jscc_packer_defaults();
            settings.p = ${cpp(p, 'JSCC_P_DESIGN')};
            settings.snr_db = ${cpp(snr_db, 'NAN')};
            settings.repair_percent = ${cpp(repair, 'NAN')};
            this->${id} = jscc::pdu_encoder::make(${cpp(code)}, settings, ${cpp(length_tag)}, ${passes});
        }
    callbacks:
    - set_snr_db(${'JSCC_DEFAULT_SNR_DB' if snr_db() is None else snr_db})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Packs PDUs of any bytes into frames, and encodes them. Each frame is n + 128 bits, one a byte, and starts with a length tag. A PDU's metadata is not sent.

    Code: auto, or auto:3200 for short frames. These compress each message, add repair frames, and choose a rate. A named code such as jc04:12800 sends the bytes as they are, at one rate. The receiver needs the same.

    Rate for SNR: for auto, the path's Es/N0 per symbol, from -10 dB up. The fastest rate that works there is used, and the receiver follows. None takes -5.9. It can change while running.

    Repair frames: for auto, how many to add to every 100 data frames. None takes 4. A message of one frame has none.

    Link p: for a named code, the densest Bernoulli source that the link is meant to carry, the same at both ends. None takes the code's design p. A lower value gives more margin, and takes more frames.

    Passes: how often each message is sent, so that a receiver can fill its holes, and add up frames that fail alone. 0 repeats it until the next comes.

file_format: 1
