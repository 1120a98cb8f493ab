id: jscc_burst_demodulator
label: JSCC Burst Demodulator
category: '[JSCC]/Radio'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: string
    default: jc04:12800
-   id: sps
    label: Samples a symbol
    dtype: real
    default: '2'

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: stream
    dtype: float
    label: llrs
-   domain: message
    id: symbols
    optional: true

templates:
    imports: from gnuradio import jscc
    make: jscc.burst_demodulator(${code}, ${sps})

documentation: |-
    Finds bursts, and puts out their frames' LLRs for a JSCC PDU Decoder or Pattern Decoder. It needs no gain control, carrier recovery or clock recovery before it, and searches 5% of the symbol rate to each side.

    Each frame has the tags jscc_snr_db (per symbol), jscc_frequency (in symbol rates), jscc_clock_ppm and jscc_position. symbols: for a constellation sink.

    Code: NAME:K, such as jc04:12800, or a code file; the same at both ends.

    Samples a symbol: from 1.5 to 32, and it need not be whole. The ends must agree on the symbol rate.

file_format: 1
