id: jscc_pattern_decoder
label: JSCC Pattern Decoder
category: '[JSCC]/Radio'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: string
    default: jc04:12800
    options: ['@NAMED_CODES@']
-   id: p
    label: Source p
    dtype: real
    default: '0.04'
-   id: max_iterations
    label: Iteration limit
    dtype: int
    default: '0'
    hide: part
-   id: algorithm
    label: Algorithm
    dtype: enum
    default: auto
    options: [auto, thorough, int8, layered, flooding, bp, separate, list]
    option_labels: [Automatic, Thorough, 8-bit layered, Float layered, Float flooding, Polar joint BP, Polar separate BP, Polar list]
    hide: part

inputs:
-   domain: stream
    dtype: float
    label: llrs

outputs:
-   domain: stream
    dtype: byte
    label: bits

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ max_iterations >= 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.pattern_decoder(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${p}, ${max_iterations}, '${algorithm}')
    callbacks:
    - set_p(${p})
    - set_max_iterations(${max_iterations})

cpp_templates:
    includes: ['#include <gnuradio/jscc/pattern_decoder.h>']
    declarations: 'jscc::pattern_decoder::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::pattern_decoder::make(${cpp(code)}, ${p}, ${max_iterations}, "${algorithm}");
    callbacks:
    - set_p(${p})
    - set_max_iterations(${max_iterations})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Decodes the test pattern from a JSCC Burst Demodulator, for a JSCC Error Monitor. It drops frames of other kinds.

    Code: NAME:K, such as jc04:12800, or a code file; the same at both ends.

    Algorithm: Thorough tries a failed frame of an LDPC code again and again. It loses about half as many, and may take 64 times the iteration limit.

file_format: 1
