id: jscc_burst_modulator
label: JSCC Burst Modulator
category: '[JSCC]/Radio'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: string
    default: auto
    options: [auto, 'auto:3200', '@NAMED_CODES@']
-   id: units
    label: Settings in
    dtype: enum
    default: symbols
    options: [symbols, hz]
    option_labels: [Symbol rates, Hz]
    hide: part
-   id: sps
    label: Samples a symbol
    dtype: real
    default: '2'
    hide: ${ 'all' if units == 'hz' else 'none' }
-   id: sample_rate
    label: Sample rate (Hz)
    dtype: real
    default: '1e6'
    hide: ${ 'none' if units == 'hz' else 'all' }
-   id: symbol_rate
    label: Symbol rate (Hz)
    dtype: real
    default: '500e3'
    hide: ${ 'none' if units == 'hz' else 'all' }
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
    make: jscc.burst_modulator(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${peak}, length_tag=${length_tag})

cpp_templates:
    includes: ['#include <gnuradio/jscc/burst_modulator.h>']
    declarations: 'jscc::burst_modulator::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::burst_modulator::make(${cpp(code)}, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${peak}, ${cpp(length_tag)});
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Turns the frames of a JSCC PDU Encoder or Pattern Encoder into radio bursts. Each burst has the tags tx_sob and tx_eob, so leave a USRP Sink's TSB tag name empty. No sample exceeds the peak amplitude.

    Code: auto, auto:3200, NAME:K such as jc04:12800, or a code file; the same at both ends.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Length tag: the key of a tag that gives each burst's number of samples. Give a USRP Sink the same as its TSB tag name; without one it can miss a burst's start or end.

    Settings in: Hz gives the sample rate, the symbol rate and any frequencies as they are, in place of their ratios.

file_format: 1
