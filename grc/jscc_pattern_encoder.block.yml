id: jscc_pattern_encoder
label: JSCC Pattern Encoder
category: '[JSCC]/Radio'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: string
    default: jc04:12800
    options: ['@NAMED_CODES@']

inputs:
-   domain: stream
    dtype: byte
    label: bits

outputs:
-   domain: stream
    dtype: byte
    label: frames

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }

templates:
    imports: from gnuradio import jscc
    make: jscc.pattern_encoder(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)})

cpp_templates:
    includes: ['#include <gnuradio/jscc/pattern_encoder.h>']
    declarations: 'jscc::pattern_encoder::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::pattern_encoder::make(${cpp(code)});
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Encodes a JSCC Bernoulli Source's frames as the test pattern, for a JSCC Burst Modulator. Each frame carries the end of its number, so that the other end can count errors and missed bursts.

    Code: NAME:K, such as jc04:12800, or a code file; the same at both ends.

file_format: 1
