id: jscc_error_monitor
label: JSCC Error Monitor
category: '[JSCC]/Monitoring'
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
-   id: interval
    label: Interval (s)
    dtype: real
    default: '0.25'
    hide: part

inputs:
-   domain: stream
    dtype: byte
-   domain: message
    id: reset
    optional: true

outputs:
-   domain: message
    id: report
    optional: true

asserts:
- ${ seed >= 0 }
- ${ 0 < p < 1 }
- ${ interval > 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.error_monitor(${frame_bits}, ${p}, ${seed}, ${interval})
    callbacks:
    - set_p(${p})

cpp_templates:
    includes: ['#include <gnuradio/jscc/error_monitor.h>']
    declarations: 'jscc::error_monitor::sptr ${id};'
    make: |-
        this->${id} = jscc::error_monitor::make(${frame_bits}, ${p}, ${seed}, ${interval});
    callbacks:
    - set_p(${p})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Counts the errors in decoded frames of a JSCC Bernoulli Source with the same frame size, p and seed. It needs no reference stream, and stays aligned when frames are lost, which count as frame errors.

    The counts start again when the source's p or the JSCC Channel's SNR changes, and with any message on reset. Connect the reports to a JSCC Error Display.

file_format: 1
