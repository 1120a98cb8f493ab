id: jscc_burst_demodulator
label: JSCC Burst Demodulator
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

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: stream
    dtype: float
    label: llrs
-   domain: message
    id: symbols
    optional: true

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }

templates:
    imports: from gnuradio import jscc
    make: jscc.burst_demodulator(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, offset=${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)}, search=${search if units == 'symbols' else '1.0 * (%s) / (%s)' % (search_hz, symbol_rate)}, clock_ppm=${clock_ppm})
    callbacks:
    - set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)})

cpp_templates:
    includes: ['#include <gnuradio/jscc/burst_demodulator.h>']
    declarations: 'jscc::burst_demodulator::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        {
            jscc_uncertainty uncertainty;
            uncertainty.frequency = ${search if units == 'symbols' else '1.0 * (%s) / (%s)' % (search_hz, symbol_rate)};
            uncertainty.clock_ppm = ${clock_ppm};
            this->${id} = jscc::burst_demodulator::make(${cpp(code)}, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, uncertainty);
            this->${id}->set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)});
        }
    callbacks:
    - set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Finds bursts, and puts out their frames' LLRs for a JSCC PDU Decoder or Pattern Decoder. It needs no gain control, carrier recovery or clock recovery before it, and searches a quarter of the symbol rate to each side. It removes tones and impulses, follows fading, equalises echoes, and takes I and Q either way round.

    Each frame has the tags jscc_snr_db (per symbol), jscc_frequency (in symbol rates), jscc_clock_ppm and jscc_position, and for the band jscc_tones, jscc_blanked, jscc_clipped, jscc_fading_db and jscc_echoes. symbols: for a constellation sink.

    Code: auto, auto:3200, NAME:K such as jc04:12800, or a code file; the same at both ends.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Offset: how far the signal lies above the samples' centre, which is its offset in Hz over the symbol rate. It can change while running.

    Search: how far from there the carrier may lie, up to 64 symbol rates. The work grows with it.

    Clock error: how far apart the two ends' sample clocks may be. Give 1200 for a sound card.

    Settings in: Hz gives the sample rate, the symbol rate and any frequencies as they are, in place of their ratios.

file_format: 1
