id: jscc_decoder
label: JSCC Decoder
category: '[JSCC]/Streams'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: string
    default: jc04:3200
    options: ['@NAMED_CODES@']
-   id: p_mode
    label: Source p is
    dtype: enum
    default: given
    options: [given, auto]
    option_labels: [Given, Estimated]
-   id: p
    label: Source p
    dtype: real
    default: '0.04'
    hide: ${ 'none' if p_mode == 'given' else 'all' }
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
-   id: threads
    label: Threads
    dtype: int
    default: '1'
    hide: part

inputs:
-   domain: stream
    dtype: float
    label: llrs
-   domain: stream
    dtype: float
    label: priors
    optional: true

outputs:
-   domain: stream
    dtype: byte
    label: bits
-   domain: stream
    dtype: float
    label: soft
    optional: true

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ max_iterations >= 0 }
- ${ threads >= 0 }
- ${ p_mode == 'auto' or 0 < p < 1 }

templates:
    imports: from gnuradio import jscc
    make: jscc.decoder(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${p if p_mode == 'given' else "'auto'"}, ${max_iterations}, '${algorithm}', ${threads})
    callbacks:
    - set_p(${p if p_mode == 'given' else "'auto'"})
    - set_max_iterations(${max_iterations})

cpp_templates:
    includes: ['#include <gnuradio/jscc/decoder.h>']
    declarations: 'jscc::decoder::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::decoder::make(${cpp(code)}, ${p if p_mode == 'given' else 'JSCC_P_AUTO'}, ${max_iterations}, "${algorithm}", ${threads});
    callbacks:
    - set_p(${p if p_mode == 'given' else 'JSCC_P_AUTO'})
    - set_max_iterations(${max_iterations})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Turns each n LLRs into k source bits. A positive LLR means 1, and NaN is an erasure. The LLRs must be true ones, as from the JSCC BPSK Demodulator, since they are weighed against the source's prior.

    Each frame's first bit has the tags jscc_checks_hold, jscc_iterations and jscc_p. The optional output has the bits' LLRs.

    priors: optional side information, as k LLRs for each frame, which take the place of p. A copy of the source with a share q of wrong bits gives ln((1 - q) / q) for its ones, and minus that for its zeros. NaN and 0 say nothing.

    Code: NAME:K, such as jc04:3200, or a code file. `jscc list` shows the names.

    Source p: the probability that a source bit is 1, given or estimated for each frame. It can change while running.

    Iteration limit: 0 takes the algorithm's own (100; 200 for flooding; 1000 for polar BP). It can change while running.

    Threads: they share out the frames that are at hand, and keep their order. 0 is one a core.

    Algorithm: Thorough tries a failed frame of an LDPC code again and again. It loses about half as many, and may take 64 times the iteration limit.

file_format: 1
