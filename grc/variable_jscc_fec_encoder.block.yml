id: variable_jscc_fec_encoder
label: JSCC Encoder Definition
category: '[JSCC]/gr-fec'
flags: [show_id, python]

parameters:
-   id: code
    label: Code
    dtype: string
    default: jc04:3200
    options: ['@NAMED_CODES@']
value: ${ code }

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }

templates:
    imports: from gnuradio import jscc
    var_make: self.${id} = ${id} = jscc.fec_encoder(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)})

documentation: |-
    Name this block's ID as the coder object of a stream, tagged or async FEC encoder. A packet must hold whole frames, and fit that block's MTU, which counts bytes of source data.

    Code: NAME:K, such as jc04:3200, or a code file. `jscc list` shows the names.

file_format: 1
