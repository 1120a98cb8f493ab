id: jscc_pattern_transmitter
label: JSCC Pattern Transmitter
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

outputs:
-   domain: stream
    dtype: complex

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ frames >= (1 if sweep else 0) }
- ${ seed >= 0 }

templates:
    imports: from gnuradio import jscc
    make: |-
        <% from gnuradio.jscc.companion import code_expression %>\
        jscc.pattern_transmitter(jscc.Pattern(${code_expression(code) + ', ' + p if kind == 'code' else '%r, snr_db=%s' % (str(auto), snr_db) if kind == 'mode' else "packet_mode='%s', packet_bytes=%s" % (packet_mode, packet_bytes)}, seed=${seed}, sweep=${sweep}, frames=${frames}), ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${peak}, ${length_tag})

cpp_templates:
    includes: ['#include <gnuradio/jscc/pattern_transmitter.h>']
    declarations: 'jscc::pattern_transmitter::sptr ${id};'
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
            this->${id} = jscc::pattern_transmitter::make(pattern, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${peak}, ${cpp(length_tag)});
        }
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Sends the test pattern as radio bursts, for a JSCC Pattern Receiver or jscc-rx --pattern. It scales the samples for a sweep, which a 12-bit radio allows down to 39 dB.

    Frames of: a named code with a Bernoulli source, random bytes in a mode of auto, or random packets. These settings, the sweep, the frames and the seed must be the same at both ends.

    Sweep: attenuations as FROM:TO:STEP, such as 0:6:0.5, or empty for none.

    Frames: in each step of the sweep. Without one, the test ends after so many, or never for 0.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Length tag: the key of a tag that gives each burst's number of samples. Give a USRP Sink the same as its TSB tag name.

    Settings in: Hz gives the sample rate, the symbol rate and any frequencies as they are, in place of their ratios.

file_format: 1
