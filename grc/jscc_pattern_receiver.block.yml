id: jscc_pattern_receiver
label: JSCC Pattern Receiver
category: '[JSCC]/Radio'
flags: [python, cpp]

parameters:
-   id: kind
    label: Frames of
    dtype: enum
    default: code
    options: [code, mode, packets]
    option_labels: [A named code, A mode of auto, Packets]
-   id: code
    label: Code
    dtype: string
    default: jc04:3200
    options: ['@NAMED_CODES@']
    hide: ${ 'none' if kind == 'code' else 'all' }
-   id: p
    label: Source p
    dtype: raw
    default: None
    hide: ${ 'part' if kind == 'code' else 'all' }
-   id: auto
    label: Code
    dtype: enum
    default: auto:12800
    options: ['auto:12800', 'auto:3200']
    hide: ${ 'none' if kind == 'mode' else 'all' }
-   id: snr_db
    label: Rate for SNR (dB)
    dtype: real
    default: '-5.9'
    hide: ${ 'none' if kind == 'mode' else 'all' }
-   id: packet_mode
    label: Mode
    dtype: enum
    default: normal
    options: [robust, normal, fast]
    hide: ${ 'none' if kind == 'packets' else 'all' }
-   id: packet_bytes
    label: Packet bytes
    dtype: int
    default: '32'
    hide: ${ 'none' if kind == 'packets' else 'all' }
-   id: sweep
    label: Sweep (dB)
    dtype: string
    default: ''
-   id: frames
    label: Frames
    dtype: int
    default: '0'
-   id: seed
    label: Seed
    dtype: int
    default: '1'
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
    default: 500e3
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
-   id: timeout
    label: Timeout (s)
    dtype: real
    default: '0'
    hide: part

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: message
    id: report
    optional: true
-   domain: message
    id: frames
    optional: true
-   domain: message
    id: symbols
    optional: true

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ frames >= (1 if sweep else 0) }
- ${ seed >= 0 }
- ${ max_iterations >= 0 }

templates:
    imports: from gnuradio import jscc
    make: |-
        <% from gnuradio.jscc.companion import code_expression %>\
        jscc.pattern_receiver(jscc.Pattern(${code_expression(code) + ', ' + p if kind == 'code' else '%r, snr_db=%s' % (str(auto), snr_db) if kind == 'mode' else "packet_mode='%s', packet_bytes=%s" % (packet_mode, packet_bytes)}, seed=${seed}, sweep=${sweep}, frames=${frames}), ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${symbol_rate}, ${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)}, ${search if units == 'symbols' else '1.0 * (%s) / (%s)' % (search_hz, symbol_rate)}, ${clock_ppm}, timeout=${timeout}, settings=jscc.DecoderSettings(${max_iterations}, '${algorithm}'))
    callbacks:
    - set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)})

cpp_templates:
    includes: ['#include <gnuradio/jscc/pattern_receiver.h>']
    declarations: 'jscc::pattern_receiver::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        {
            jscc::pattern pattern;
        % if kind == 'code':
            pattern.code = ${cpp(code)};
            pattern.p = ${cpp(p, 'JSCC_P_DESIGN')};
        % elif kind == 'mode':
            pattern.code = "${auto}";
            pattern.snr_db = ${snr_db};
        % else:
            pattern.packet_mode = "${packet_mode}";
            pattern.packet_bytes = ${packet_bytes};
        % endif
            pattern.seed = ${seed};
            pattern.sweep = ${cpp(sweep)};
            pattern.frames = ${frames};
            jscc_pattern_receiver_settings settings = {};
            settings.samples_per_symbol = ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)};
            settings.symbol_rate = ${symbol_rate};
            settings.timeout_samples = ${timeout} * settings.symbol_rate * settings.samples_per_symbol;
            settings.uncertainty.frequency = ${search if units == 'symbols' else '1.0 * (%s) / (%s)' % (search_hz, symbol_rate)};
            settings.uncertainty.clock_ppm = ${clock_ppm};
            jscc_decoder_settings decoding = jscc_decoder_defaults();
            decoding.p = 0.5; // The pattern's own p takes its place.
            decoding.max_iterations = ${max_iterations};
            decoding.algorithm = "${algorithm}";
            this->${id} = jscc::pattern_receiver::make(pattern, settings, decoding);
            this->${id}->set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)});
        }
    callbacks:
    - set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Measures error rates against the SNR, on the bursts of a JSCC Pattern Transmitter or jscc-tx --pattern. With a sweep it counts every lost frame. Without one, a clear step in the SNR starts a new point. It ends the flowgraph when the test is complete.

    report: the counts and the curve, for a JSCC Error Display. frames: each frame's SNR and errors. symbols: for a constellation sink.

    Frames of: a named code with a Bernoulli source, random bytes in a mode of auto, or random packets. These settings, the sweep, the frames and the seed must be the same at both ends.

    Sweep: attenuations as FROM:TO:STEP, such as 0:6:0.5, or empty for none.

    Frames: in each step of the sweep. Without one, the test ends after so many, or never for 0.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Offset, Search and Clock error: as for the JSCC Receiver.

    Timeout: with a radio, the sweep ends once it is overdue by this long for each step that is left. 0 waits for the end of the samples.

    Settings in: Hz gives the sample rate, the symbol rate and any frequencies as they are, in place of their ratios.

file_format: 1
