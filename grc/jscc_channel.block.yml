id: jscc_channel
label: JSCC Channel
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
-   id: snr_db
    label: SNR (dB)
    dtype: real
    default: '-4.5'
-   id: rate
    label: Code rate k/n
    dtype: real
    default: '1'
-   id: model
    label: Model
    dtype: enum
    default: awgn
    options: [awgn, rayleigh]
    option_labels: [AWGN, Rayleigh]
-   id: seed
    label: Seed
    dtype: int
    default: '1'
    hide: part

inputs:
-   domain: stream
    dtype: ${ type }

outputs:
-   domain: stream
    dtype: ${ type }
-   domain: stream
    dtype: ${ type }
    label: gains
    optional: true

asserts:
- ${ seed >= 0 }
- ${ rate > 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.channel(${snr_db}, ${rate}, '${model}', ${seed}, ${type.complex})
    callbacks:
    - set_snr_db(${snr_db})

cpp_templates:
    includes: ['#include <gnuradio/jscc/channel.h>']
    declarations: 'jscc::channel::sptr ${id};'
    make: |-
        this->${id} = jscc::channel::make(${snr_db}, ${rate}, "${model}", ${seed}, ${type.complex.lower()});
    callbacks:
    - set_snr_db(${snr_db})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Adds Gaussian noise to symbols of power 1. With Rayleigh fading, each symbol first gets a gain of its own: connect the gains to the demodulator.

    SNR: Es/N0 in dB per source bit, given the code's rate k/n (`jscc info` shows it); with a rate of 1, per symbol. It can change while running.

file_format: 1
