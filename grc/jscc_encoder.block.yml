id: jscc_encoder
label: JSCC Encoder
category: '[JSCC]/Streams'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: string
    default: jc04:3200
    options: ['@NAMED_CODES@']

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: byte

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }

templates:
    imports: from gnuradio import jscc
    make: jscc.encoder(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)})

cpp_templates:
    includes: ['#include <gnuradio/jscc/encoder.h>']
    declarations: 'jscc::encoder::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::encoder::make(${cpp(code)});
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Turns each k source bits into n channel bits, one bit a byte. It suits sparse bits; for any bytes, use the JSCC PDU Encoder.

    Code: NAME:K, such as jc04:3200, or a code file. `jscc list` shows the names.

    A frame with other bytes than 0 and 1 is logged, tagged jscc_bad_input, and encoded from its lowest bits.

file_format: 1
