id: variable_jscc_fec_decoder
label: JSCC Decoder Definition
category: '[JSCC]/gr-fec'
flags: [show_id, python]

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
value: ${ code }

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ max_iterations >= 0 }
- ${ p_mode == 'auto' or 0 < p < 1 }

templates:
    imports: from gnuradio import jscc
    var_make: self.${id} = ${id} = jscc.fec_decoder(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${p if p_mode == 'given' else "'auto'"}, ${max_iterations}, '${algorithm}')
    callbacks:
    - self.${id}.set_p(${p if p_mode == 'given' else "'auto'"})
    - self.${id}.set_max_iterations(${max_iterations})

documentation: |-
    Name this block's ID as the coder object of a stream, tagged or async FEC decoder. A packet must hold whole frames, and fit that block's MTU, which counts bytes of source data. Its input must be true LLRs, positive for 1.

    Code: NAME:K, such as jc04:3200, or a code file. `jscc list` shows the names.

    Source p: the probability that a source bit is 1, given or estimated for each frame. It can change while running.

    Iteration limit: 0 takes the algorithm's own (100; 200 for flooding; 1000 for polar BP). It can change while running.

    Algorithm: Thorough tries a failed frame of an LDPC code again and again. It loses about half as many, and may take 64 times the iteration limit.

file_format: 1
