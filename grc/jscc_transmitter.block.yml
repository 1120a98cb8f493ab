id: jscc_transmitter
label: JSCC Transmitter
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
-   id: peak
    label: Peak amplitude
    dtype: real
    default: '0.7'
    hide: part
-   id: passes
    label: Passes
    dtype: int
    default: '1'

inputs:
-   domain: message
    id: in

outputs:
-   domain: stream
    dtype: complex

templates:
    imports: from gnuradio import jscc
    make: jscc.transmitter(${code}, ${p}, ${sps}, ${peak}, ${passes})

documentation: |-
    Sends PDUs of any bytes as radio bursts, which a JSCC Receiver or jscc-rx receives. Each burst has the tags tx_sob and tx_eob, so leave a USRP Sink's TSB tag name empty. No sample exceeds the peak amplitude.

    Code: NAME:K, such as jc04:12800, or a code file; the same at both ends.

    Link p: the densest Bernoulli source that the link is meant to carry, the same at both ends. None takes the code's design p. A lower value gives more margin, and takes more frames.

    Samples a symbol: from 1.5 to 32, and it need not be whole. The ends must agree on the symbol rate.

    Passes: how often each message is sent, so that a receiver can fill its holes. 0 repeats it until the next comes.

file_format: 1
