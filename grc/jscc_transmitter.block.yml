id: jscc_transmitter
label: JSCC Transmitter
category: '[JSCC]/Radio'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: string
    default: auto
    options: [auto, 'auto:3200', '@NAMED_CODES@']
-   id: snr_db
    label: Rate for SNR (dB)
    dtype: raw
    default: None
-   id: repair
    label: Repair frames (%)
    dtype: raw
    default: None
    hide: part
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
-   id: peak
    label: Peak amplitude
    dtype: real
    default: '0.7'
    hide: part
-   id: passes
    label: Passes
    dtype: int
    default: '1'
-   id: length_tag
    label: Length tag
    dtype: string
    default: ''
    hide: ${ 'none' if length_tag else 'part' }

inputs:
-   domain: message
    id: in

outputs:
-   domain: stream
    dtype: complex

asserts:
- ${ jscc.companion.names_a_code(code, globals()) }
- ${ passes >= 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.transmitter(${__import__('gnuradio.jscc').jscc.companion.code_expression(code)}, ${p}, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${peak}, ${passes}, snr_db=${snr_db}, repair=${repair}, length_tag=${length_tag})
    callbacks:
    - set_snr_db(${snr_db})

cpp_templates:
    includes: ['#include <gnuradio/jscc/transmitter.h>']
    declarations: 'jscc::transmitter::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        {
            jscc_packer_settings settings = jscc_packer_defaults();
            settings.p = ${cpp(p, 'JSCC_P_DESIGN')};
            settings.snr_db = ${cpp(snr_db, 'NAN')};
            settings.repair_percent = ${cpp(repair, 'NAN')};
            this->${id} = jscc::transmitter::make(${cpp(code)}, settings, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${peak}, ${passes}, ${cpp(length_tag)});
        }
    callbacks:
    - set_snr_db(${'JSCC_DEFAULT_SNR_DB' if snr_db() is None else snr_db})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Sends PDUs of any bytes as radio bursts, which a JSCC Receiver or jscc-rx receives. Each burst has the tags tx_sob and tx_eob, so leave a USRP Sink's TSB tag name empty. No sample exceeds the peak amplitude.

    Code: auto, or auto:3200 for short frames. These compress each message, add repair frames, and choose a rate. A named code such as jc04:12800 sends the bytes as they are, at one rate. The receiver needs the same.

    Rate for SNR: for auto, the path's Es/N0 per symbol, from -10 dB up. The fastest rate that works there is used, and the receiver follows. None takes -5.9. It can change while running.

    Repair frames: for auto, how many to add to every 100 data frames. None takes 4. A message of one frame has none.

    Link p: for a named code, the densest Bernoulli source that the link is meant to carry, the same at both ends. None takes the code's design p. A lower value gives more margin, and takes more frames.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Passes: how often each message is sent, so that a receiver can fill its holes, and add up frames that fail alone. 0 repeats it until the next comes.

    Length tag: the key of a tag that gives each burst's number of samples. Give a USRP Sink the same as its TSB tag name; without one it can miss a burst's start or end.

    Settings in: Hz gives the sample rate, the symbol rate and any frequencies as they are, in place of their ratios.

file_format: 1
