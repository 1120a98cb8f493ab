id: jscc_packet_transmitter
label: JSCC Packet Transmitter
category: '[JSCC]/Radio'
flags: [python, cpp]

parameters:
-   id: mode
    label: Mode
    dtype: string
    default: robust
    options: [robust, normal, fast]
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
    default: '19200'
    hide: ${ 'none' if units == 'hz' else 'all' }
-   id: symbol_rate
    label: Symbol rate (Hz)
    dtype: real
    default: '9600'
    hide: ${ 'none' if units == 'hz' else 'all' }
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
    make: jscc.packet_transmitter(${mode}, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${peak}, ${length_tag}, ${fills_gaps})
    callbacks:
    - set_mode(${mode})

cpp_templates:
    includes: ['#include <gnuradio/jscc/packet_transmitter.h>']
    declarations: 'jscc::packet_transmitter::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::packet_transmitter::make(${cpp(mode)}, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${peak}, ${cpp(length_tag)}, ${cpp(fills_gaps)});
    callbacks:
    - set_mode(${mode})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Sends each PDU of 1 to 1024 bytes as one burst that fits it, which a JSCC Packet Receiver or jscc-rx --packets receives. It keeps no state, and needs to know nothing of the packets' layout. Nothing comes out between two bursts.

    Mode: robust suits a receiver that learns, and has a long preamble. normal needs less energy for packets that cannot be predicted. fast takes half the time, and about 1 dB more. The receiver follows, so it can change while running.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Length tag: each burst has this tag. Give the same name to a USRP Sink as its TSB tag name.

    Fill gaps: zeros flow between the bursts, as a sound card needs.

    Settings in: Hz gives the sample rate, the symbol rate and any frequencies as they are, in place of their ratios.

file_format: 1
