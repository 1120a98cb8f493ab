id: jscc_pdu_encoder
label: JSCC PDU Encoder
category: '[JSCC]/Messages'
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
-   id: length_tag
    label: Length tag
    dtype: string
    default: packet_len
    hide: part
-   id: passes
    label: Passes
    dtype: int
    default: '1'
    hide: part

inputs:
-   domain: message
    id: in

outputs:
-   domain: stream
    dtype: byte

templates:
    imports: from gnuradio import jscc
    make: jscc.pdu_encoder(${code}, ${p}, ${length_tag}, ${passes})

documentation: |-
    Packs PDUs of any bytes into frames, and encodes them. Dense data takes more frames. Each frame is n + 128 bits, one a byte, and starts with a length tag. A PDU's metadata is not sent.

    Code: NAME:K, such as jc04:12800, or a code file. `jscc list` shows the names.

    Link p: the densest Bernoulli source that the link is meant to carry, the same at both ends. None takes the code's design p. A lower value gives more margin, and takes more frames.

    Passes: how often each message is sent, so that a receiver can fill its holes. 0 repeats it until the next comes.

file_format: 1
