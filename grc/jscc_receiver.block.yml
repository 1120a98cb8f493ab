id: jscc_receiver
label: JSCC Receiver
category: '[JSCC]/Radio'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: string
    default: jc04:12800
-   id: p
    label: Link p
    dtype: raw
    default: None
    hide: part
-   id: sps
    label: Samples a symbol
    dtype: real
    default: '2'
-   id: max_iterations
    label: Iteration limit
    dtype: int
    default: '0'
    hide: part
-   id: algorithm
    label: Algorithm
    dtype: enum
    default: auto
    options: [auto, int8, layered, flooding, bp, separate, list]
    option_labels: [Automatic, 8-bit layered, Float layered, Float flooding, Polar joint BP, Polar separate BP, Polar list]
    hide: part

inputs:
-   domain: stream
    dtype: complex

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
-   domain: message
    id: symbols
    optional: true

templates:
    imports: from gnuradio import jscc
    make: jscc.receiver(${code}, ${p}, ${sps}, ${max_iterations}, '${algorithm}')

documentation: |-
    Receives the PDUs of a JSCC Transmitter or jscc-tx. It needs no gain control, carrier recovery or clock recovery before it, and searches 5% of the symbol rate to each side.

    out: messages that arrived whole, and nothing else. missing: the other messages, with their holes listed and filled with zeros. frames: each frame's result, SNR, frequency offset and iterations. symbols: for a constellation sink.

    Code: NAME:K, such as jc04:12800, or a code file; the same at both ends.

    Link p: the densest Bernoulli source that the link is meant to carry, the same at both ends. None takes the code's design p. A lower value gives more margin, and takes more frames.

    Samples a symbol: from 1.5 to 32, and it need not be whole. The ends must agree on the symbol rate.

file_format: 1
