id: jscc_pdu_decoder
label: JSCC PDU Decoder
category: '[JSCC]/Messages'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: string
    default: auto
    options: [auto, 'auto:3200', '@NAMED_CODES@']
-   id: p
    label: Link p
    dtype: raw
    default: None
    hide: part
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

outputs:
-   domain: message
    id: out
    optional: true
-   domain: message
    id: missing
    optional: true
-   domain: message
    id: frames
    optional: true

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ max_iterations >= 0 }
- ${ threads >= 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.pdu_decoder(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${p}, ${max_iterations}, '${algorithm}', threads=${threads})
    callbacks:
    - set_max_iterations(${max_iterations})

cpp_templates:
    includes: ['#include <gnuradio/jscc/pdu_decoder.h>']
    declarations: 'jscc::pdu_decoder::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::pdu_decoder::make(${cpp(code)}, ${cpp(p, 'JSCC_P_DESIGN')}, ${max_iterations}, "${algorithm}");
        this->${id}->set_threads(${threads});
    callbacks:
    - set_max_iterations(${max_iterations})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Decodes the frames of a JSCC PDU Encoder from their LLRs.

    out: messages that arrived whole, and nothing else. missing: the other messages, with their holes listed and filled with zeros. frames: each frame's result.

    Code: auto or auto:3200, as the sender has it; each frame names its rate. Or the sender's named code, such as ar4ja:3200. auto:K and jc04:K read each other's frames.

    Link p: for a named code, the densest Bernoulli source that the link is meant to carry, the same at both ends. None takes the code's design p. A lower value gives more margin, and takes more frames.

    Iteration limit: 0 takes the algorithm's own (100; 200 for flooding; 1000 for polar BP). It can change while running.

    Algorithm: Thorough tries a failed frame of an LDPC code again and again. It loses about half as many, and may take 64 times the iteration limit.

    Threads: they decode the frames that are waiting, and change no result. 0 is one a core.

file_format: 1
