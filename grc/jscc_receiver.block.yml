id: jscc_receiver
label: JSCC Receiver
category: '[JSCC]/Radio'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: string
    default: auto
-   id: p
    label: Link p
    dtype: raw
    default: None
    hide: part
-   id: sps
    label: Samples a symbol
    dtype: real
    default: '2'
-   id: offset
    label: Offset (symbol rates)
    dtype: real
    default: '0'
    hide: ${ 'none' if offset else 'part' }
-   id: search
    label: Search (symbol rates)
    dtype: real
    default: '0.25'
    hide: ${ 'none' if search > 0.25 else 'part' }
-   id: clock_ppm
    label: Clock error (ppm)
    dtype: real
    default: '200'
    hide: ${ 'none' if clock_ppm > 200 else 'part' }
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

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ max_iterations >= 0 }
- ${ threads >= 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.receiver(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${p}, ${sps}, ${max_iterations}, '${algorithm}', offset=${offset}, threads=${threads}, search=${search}, clock_ppm=${clock_ppm})
    callbacks:
    - set_offset(${offset})

documentation: |-
    Receives the PDUs of a JSCC Transmitter or jscc-tx. It needs no gain control, carrier recovery or clock recovery before it, and searches a quarter of the symbol rate to each side. It removes tones and impulses, follows fading, equalises echoes, and takes I and Q either way round.

    out: messages that arrived whole, and nothing else. missing: the other messages, with their holes listed and filled with zeros. frames: each frame's result, SNR, frequency offset and iterations. symbols: for a constellation sink.

    Code: auto hears both auto and auto:3200; each frame names its length and rate. Or the sender's named code, such as ar4ja:3200. auto:K and jc04:K read each other's frames.

    Link p: for a named code, the densest Bernoulli source that the link is meant to carry, the same at both ends. None takes the code's design p. A lower value gives more margin, and takes more frames.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Offset: how far the signal lies above the samples' centre, which is its offset in Hz over the symbol rate. It can change while running.

    Search: how far from there the carrier may lie, up to 64 symbol rates. The work grows with it.

    Clock error: how far apart the two ends' sample clocks may be. Give 1200 for a sound card.

    Algorithm: Thorough tries a failed frame of an LDPC code again and again. It loses about half as many, and may take 64 times the iteration limit.

    Threads: they demodulate and decode the bursts that are waiting, and change no result. 0 is one a core.

file_format: 1
