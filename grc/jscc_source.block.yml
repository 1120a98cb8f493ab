id: jscc_source
label: JSCC Bernoulli Source
category: '[JSCC]/Link'
flags: [python, cpp]

parameters:
-   id: frame_bits
    label: Frame bits (k)
    dtype: int
    default: '3200'
-   id: p
    label: Source p
    dtype: real
    default: '0.04'
-   id: seed
    label: Seed
    dtype: int
    default: '1'
    hide: part
-   id: frames
    label: Frames
    dtype: int
    default: '0'
    hide: part

outputs:
-   domain: stream
    dtype: byte

asserts:
- ${ seed >= 0 }
- ${ frames >= 0 }
- ${ 0 < p < 1 }
- ${ frame_bits > 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.source(${frame_bits}, ${p}, ${seed}, ${frames})
    callbacks:
    - set_p(${p})

cpp_templates:
    includes: ['#include <gnuradio/jscc/source.h>']
    declarations: 'jscc::source::sptr ${id};'
    make: |-
        this->${id} = jscc::source::make(${frame_bits}, ${p}, ${seed}, ${frames});
    callbacks:
    - set_p(${p})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Random bits, one a byte, each 1 with probability p. A JSCC Error Monitor with the same frame size and seed can make any frame again.

    Source p can change while running. Frames: how many to send; 0 never ends.

file_format: 1
