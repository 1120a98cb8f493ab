id: jscc_burst_modulator
label: JSCC Burst Modulator
category: '[JSCC]/Radio'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: string
    default: auto
-   id: sps
    label: Samples a symbol
    dtype: real
    default: '2'
-   id: peak
    label: Peak amplitude
    dtype: real
    default: '0.7'
    hide: part
-   id: length_tag
    label: Length tag
    dtype: string
    default: ''
    hide: ${ 'none' if length_tag else 'part' }

inputs:
-   domain: stream
    dtype: byte
    label: frames

outputs:
-   domain: stream
    dtype: complex

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }

templates:
    imports: from gnuradio import jscc
    make: jscc.burst_modulator(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${sps}, ${peak}, length_tag=${length_tag})

documentation: |-
    Turns the frames of a JSCC PDU Encoder or Pattern Encoder into radio bursts. Each burst has the tags tx_sob and tx_eob, so leave a USRP Sink's TSB tag name empty. No sample exceeds the peak amplitude.

    Code: auto, auto:3200, NAME:K such as jc04:12800, or a code file; the same at both ends.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Length tag: the key of a tag that gives each burst's number of samples. Give a USRP Sink the same as its TSB tag name; without one it can miss a burst's start or end.

file_format: 1
