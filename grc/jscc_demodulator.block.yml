id: jscc_demodulator
label: JSCC BPSK Demodulator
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
-   id: snr_mode
    label: SNR is
    dtype: enum
    default: given
    options: [given, auto]
    option_labels: [Given, Estimated]
-   id: snr_db
    label: SNR (dB)
    dtype: real
    default: '-4.5'
    hide: ${ 'none' if snr_mode == 'given' else 'all' }
-   id: rate
    label: Code rate k/n
    dtype: real
    default: '1'

inputs:
-   domain: stream
    dtype: ${ type }
-   domain: stream
    dtype: ${ type }
    label: gains
    optional: true

outputs:
-   domain: stream
    dtype: float
    label: llrs

asserts:
- ${ rate > 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.demodulator(${snr_db if snr_mode == 'given' else "'auto'"}, ${rate}, ${type.complex})
    callbacks:
    - set_snr_db(${snr_db if snr_mode == 'given' else "'auto'"})

cpp_templates:
    includes: ['#include <gnuradio/jscc/demodulator.h>']
    declarations: 'jscc::demodulator::sptr ${id};'
    make: |-
        this->${id} = jscc::demodulator::make(${snr_db if snr_mode == 'given' else 'std::nullopt'}, ${rate}, ${type.complex.lower()});
    callbacks:
    - set_snr_db(${snr_db if snr_mode == 'given' else 'std::nullopt'})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Turns BPSK samples into true LLRs. A given SNR assumes symbols of amplitude 1; the estimate finds the amplitude too, over about 130,000 samples. Complex samples must have no phase offset beyond their gains. The tag jscc_snr_db carries the estimate in either case.

    SNR: Es/N0 in dB per source bit, given the code's rate k/n (`jscc info` shows it); with a rate of 1, per symbol. It can change while running.

file_format: 1
