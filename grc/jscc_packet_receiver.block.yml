id: jscc_packet_receiver
label: JSCC Packet Receiver
category: '[JSCC]/Radio'
flags: [python, cpp]

parameters:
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
-   id: learning
    label: Learning
    dtype: bool
    default: 'True'
-   id: model_file
    label: Model file
    dtype: file_save
    default: ''
    hide: ${ 'none' if learning else 'all' }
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
-   id: doppler_rate
    label: Doppler rate (Hz/s)
    dtype: real
    default: '180'
    hide: part

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: message
    id: out
    optional: true
-   domain: message
    id: frames
    optional: true
-   domain: message
    id: symbols
    optional: true

asserts:
- ${ symbol_rate > 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.packet_receiver(${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${symbol_rate}, ${learning}, ${model_file} if ${learning} else None, ${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)}, search=${search if units == 'symbols' else '1.0 * (%s) / (%s)' % (search_hz, symbol_rate)}, clock_ppm=${clock_ppm}, doppler_rate=${doppler_rate})
    callbacks:
    - set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)})

cpp_templates:
    includes: ['#include <gnuradio/jscc/packet_receiver.h>']
    declarations: 'jscc::packet_receiver::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        {
            jscc_packet_receiver_settings settings = jscc_packet_receiver_defaults();
            settings.samples_per_symbol = ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)};
            settings.symbol_rate = ${symbol_rate};
            settings.doppler_rate = ${doppler_rate};
            settings.start_time = NAN;
            settings.uncertainty.frequency = ${search if units == 'symbols' else '1.0 * (%s) / (%s)' % (search_hz, symbol_rate)};
            settings.uncertainty.clock_ppm = ${clock_ppm};
            this->${id} = jscc::packet_receiver::make(settings, ${cpp(learning)}, ${cpp(learning)} ? ${cpp(model_file)} : "");
            this->${id}->set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)});
        }
    callbacks:
    - set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)})
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Receives the packets of a JSCC Packet Transmitter or jscc-tx --packets, in any mode and of any length. It needs no gain control, carrier recovery or clock recovery before it. It removes tones and impulses, and takes I and Q either way round.

    out: each packet whose CRC holds, as a PDU. Its metadata has time, snr_db, carrier_hz, surprise and needed_model. frames: that metadata for every burst, also for one that failed. symbols: for a constellation sink.

    Samples a symbol: from 1.5 to 100,000, and it need not be whole. The ends must agree on the symbol rate.

    Learning: it predicts each packet from the earlier ones, and then needs less signal.

    Model file: keeps what was learnt. It is read at the start if it exists, and saved as packets arrive. "jscc learn LOG -o FILE" makes one from a log.

    Offset: how far the signal lies above the samples' centre, which is its offset in Hz over the symbol rate. It can change while running.

    Search: how far from there the carrier may lie, up to 64 symbol rates. The work grows with it.

    Clock error: how far apart the two ends' sample clocks may be. Give 1200 for a sound card.

    Doppler rate: the steepest change of the carrier to search. Give 10 behind a JSCC Doppler Correction.

    Settings in: Hz gives the sample rate, the symbol rate and any frequencies as they are, in place of their ratios.

file_format: 1
