id: jscc_modulator
label: JSCC BPSK Modulator
category: '[JSCC]/Link'
flags: [python, cpp]

parameters:
-   id: type
    label: Samples
    dtype: enum
    default: float
    options: [float, complex]
    option_labels: [Real, Complex]
    option_attributes:
        complex: [False, True]
    hide: part

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: ${ type }

templates:
    imports: from gnuradio import jscc
    make: jscc.modulator(${type.complex})

cpp_templates:
    includes: ['#include <gnuradio/jscc/modulator.h>']
    declarations: 'jscc::modulator::sptr ${id};'
    make: |-
        this->${id} = jscc::modulator::make(${type.complex.lower()});
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Sends bit 0 as -1, and bit 1 as +1. It reads the lowest bit of each byte.

file_format: 1
