id: jscc_doppler_correction
label: JSCC Doppler Correction
category: '[JSCC]/Radio'
flags: [python, cpp]

parameters:
-   id: sample_rate
    label: Sample rate (Hz)
    dtype: real
    default: samp_rate
-   id: path
    label: Doppler file
    dtype: file_open
    default: ''
-   id: start_time
    label: Start time (UNIX)
    dtype: raw
    default: None
    hide: ${ 'part' if path else 'all' }
-   id: centre
    label: Centre (Hz)
    dtype: real
    default: '0'
    hide: ${ 'none' if centre else 'part' }

inputs:
-   domain: stream
    dtype: complex
-   domain: message
    id: freq
    optional: true

outputs:
-   domain: stream
    dtype: complex

asserts:
- ${ sample_rate > 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.doppler_correction(${sample_rate}, ${path} or None, ${start_time}, ${centre})

cpp_templates:
    includes: ['#include <gnuradio/jscc/doppler_correction.h>']
    declarations: 'jscc::doppler_correction::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::doppler_correction::make(${sample_rate}, ${cpp(path)}, ${cpp(start_time, 'NAN')}, ${centre});
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Takes a predicted Doppler shift off the samples, before a receiver. The shift changes smoothly, because a step would ruin the burst that it falls in.

    Doppler file: lines of a time and a shift in Hz. Times are UNIX or ISO 8601; small ones are seconds from the first sample.

    Start time: that of the first sample, for a recording. None takes the clock's.

    freq: frequencies in Hz from a tracking program, in place of a file: numbers, pairs of "freq" and a number, or dictionaries with that key. Centre is taken off each, so set it to the radio's frequency if they are absolute.

file_format: 1
