id: jscc_packet_transmitter
label: JSCC Packet Transmitter
category: '[JSCC]/Radio'
flags: [python]

parameters:
-   id: mode
    label: Mode
    dtype: string
    default: robust
    options: [robust, normal, fast]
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
    default: packet_len
    hide: part
-   id: fills_gaps
    label: Fill gaps
    dtype: bool
    default: 'False'
    hide: ${ 'none' if fills_gaps else 'part' }

inputs:
-   domain: message
    id: in

outputs:
-   domain: stream
    dtype: complex

asserts:
- ${ mode in ('robust', 'normal', 'fast') }

templates:
    imports: from gnuradio import jscc
    make: jscc.packet_transmitter(${mode}, ${sps}, ${peak}, ${length_tag}, ${fills_gaps})
    callbacks:
    - set_mode(${mode})

documentation: |-
    Sends each PDU of 1 to 1024 bytes as one burst that fits it, which a JSCC Packet Receiver or jscc-rx --packets receives. It keeps no state, and needs to know nothing of the packets' layout. Nothing comes out between two bursts.

    Mode: robust suits a receiver that learns, and has a long preamble. normal needs less energy for packets that cannot be predicted. fast takes half the time, and about 1 dB more. The receiver follows, so it can change while running.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Length tag: each burst has this tag. Give the same name to a USRP Sink as its TSB tag name.

    Fill gaps: zeros flow between the bursts, as a sound card needs.

file_format: 1
