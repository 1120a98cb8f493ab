id: jscc_receiver
label: JSCC Receiver
category: '[JSCC]/Radio'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: string
    default: auto
    options: [auto, 'auto:3200', '@NAMED_CODES@']
-   id: p
    label: Link p
    dtype: raw
    default: None
    hide: part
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
-   id: offset
    label: Offset (symbol rates)
    dtype: real
    default: '0'
    hide: ${ 'all' if units == 'hz' else 'none' if offset else 'part' }
-   id: offset_hz
    label: Offset (Hz)
    dtype: real
    default: '0'
    hide: ${ 'none' if units == 'hz' else 'all' }
-   id: search
    label: Search (symbol rates)
    dtype: real
    default: '0.25'
    hide: ${ 'all' if units == 'hz' else 'none' if search > 0.25 else 'part' }
-   id: search_hz
    label: Search (Hz)
    dtype: real
    default: '0'
    hide: ${ 'none' if units == 'hz' else 'all' }
-   id: clock_ppm
    label: Clock error (ppm)
    dtype: real
    default: '200'
    hide: ${ 'none' if clock_ppm > 200 else 'part' }
-   id: max_iterations
    label: Iteration limit
    dtype: int
    default: '0'
    hide: part
-   id: algorithm
    label: Algorithm
    dtype: enum
    default: auto
    options: [auto, thorough, int8, layered, flooding, bp, separate, list]
    option_labels: [Automatic, Thorough, 8-bit layered, Float layered, Float flooding, Polar joint BP, Polar separate BP, Polar list]
    hide: part
-   id: threads
    label: Threads
    dtype: int
    default: '1'
    hide: part

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: message
    id: out
    optional: true
-   domain: message
    id: missing
    optional: true
-   domain: message
    id: frames
    optional: true
-   domain: message
    id: symbols
    optional: true

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ max_iterations >= 0 }
- ${ threads >= 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.receiver(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${p}, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${max_iterations}, '${algorithm}', offset=${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)}, threads=${threads}, search=${search if units == 'symbols' else '1.0 * (%s) / (%s)' % (search_hz, symbol_rate)}, clock_ppm=${clock_ppm})
    callbacks:
    - set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)})

cpp_templates:
    includes: ['#include <gnuradio/jscc/receiver.h>']
    declarations: 'jscc::receiver::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        {
            jscc_receiver_settings settings = jscc_receiver_defaults();
            settings.samples_per_symbol = ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)};
            settings.p = ${cpp(p, 'JSCC_P_DESIGN')};
            settings.decoder.max_iterations = ${max_iterations};
            settings.decoder.algorithm = "${algorithm}";
            settings.uncertainty.frequency = ${search if units == 'symbols' else '1.0 * (%s) / (%s)' % (search_hz, symbol_rate)};
            settings.uncertainty.clock_ppm = ${clock_ppm};
            this->${id} = jscc::receiver::make(${cpp(code)}, settings);
            this->${id}->set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)});
            this->${id}->set_threads(${threads});
        }
    callbacks:
    - set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Receives the PDUs of a JSCC Transmitter or jscc-tx. It needs no gain control, carrier recovery or clock recovery before it, and searches a quarter of the symbol rate to each side. It removes tones and impulses, follows fading, equalises echoes, and takes I and Q either way round.

    out: messages that arrived whole, and nothing else. missing: the other messages, with their holes listed and filled with zeros. frames: each frame's result, SNR, frequency offset and iterations. symbols: for a constellation sink.

    Code: auto hears both auto and auto:3200; each frame names its length and rate. Or the sender's named code, such as ar4ja:3200. auto:K and jc04:K read each other's frames.

    Link p: for a named code, the densest Bernoulli source that the link is meant to carry, the same at both ends. None takes the code's design p. A lower value gives more margin, and takes more frames.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Offset: how far the signal lies above the samples' centre, which is its offset in Hz over the symbol rate. It can change while running.

    Search: how far from there the carrier may lie, up to 64 symbol rates. The work grows with it.

    Clock error: how far apart the two ends' sample clocks may be. Give 1200 for a sound card.

    Algorithm: Thorough tries a failed frame of an LDPC code again and again. It loses about half as many, and may take 64 times the iteration limit.

    Threads: they demodulate and decode the bursts that are waiting, and change no result. 0 is one a core.

    Settings in: Hz gives the sample rate, the symbol rate and any frequencies as they are, in place of their ratios.

file_format: 1
