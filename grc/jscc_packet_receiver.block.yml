id: jscc_packet_receiver
label: JSCC Packet Receiver
category: '[JSCC]/Radio'
flags: [python]

parameters:
-   id: sps
    label: Samples a symbol
    dtype: real
    default: '2'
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
    hide: ${ 'none' if offset else 'part' }
-   id: search
    label: Search (symbol rates)
    dtype: real
    default: '0.25'
    hide: ${ 'none' if search > 0.25 else 'part' }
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
    make: jscc.packet_receiver(${sps}, ${symbol_rate}, ${learning}, ${model_file} if ${learning} else None, ${offset}, search=${search}, clock_ppm=${clock_ppm}, doppler_rate=${doppler_rate})
    callbacks:
    - set_offset(${offset})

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

file_format: 1
