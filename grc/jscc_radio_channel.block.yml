id: jscc_radio_channel
label: JSCC Radio Channel
category: '[JSCC]/Radio'
flags: [python]

parameters:
-   id: preset
    label: Path
    dtype: string
    default: clean
    options: [clean, tone, strong_tone, wandering_tone, carrier_leak, impulses, packets, meters, remote,
        gain_steps, rician, slow_rayleigh, fast_rayleigh, echo, equal_echo, town, far_carrier, satellite, leo_pass,
        swapped_iq]
-   id: snr_db
    label: SNR per symbol (dB)
    dtype: real
    default: '0'
-   id: offset
    label: Carrier offset (symbol rates)
    dtype: real
    default: '0.012'
    hide: ${ 'all' if units == 'hz' else 'none' }
-   id: offset_hz
    label: Carrier offset (Hz)
    dtype: real
    default: '0'
    hide: ${ 'none' if units == 'hz' else 'all' }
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
    hide: ${ 'all' if units == 'hz' else 'part' }
-   id: sample_rate
    label: Sample rate (Hz)
    dtype: real
    default: '1e6'
    hide: ${ 'none' if units == 'hz' else 'all' }
-   id: peak
    label: Sender's peak
    dtype: real
    default: '0.7'
    hide: part
-   id: seed
    label: Seed
    dtype: int
    default: '1'
    hide: part
-   id: height
    label: Height (m)
    dtype: real
    default: '550e3'
    hide: ${ 'none' if 'leo_pass' in preset else 'all' }
-   id: elevation
    label: Highest elevation (degrees)
    dtype: real
    default: '90'
    hide: ${ 'none' if 'leo_pass' in preset else 'all' }
-   id: carrier
    label: Carrier (Hz)
    dtype: real
    default: '437e6'
    hide: ${ 'none' if 'leo_pass' in preset else 'all' }
-   id: symbol_rate
    label: Symbol rate (Hz)
    dtype: real
    default: '500e3'
    hide: ${ 'none' if 'leo_pass' in preset or units == 'hz' else 'all' }

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: stream
    dtype: complex

asserts:
- ${ seed >= 0 }

templates:
    imports: from gnuradio import jscc
    make: jscc.radio_channel(${preset}, ${snr_db}, ${sps if units == 'symbols' else '1.0 * (%s) / (%s)' % (sample_rate, symbol_rate)}, ${peak}, ${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)}, ${seed}, ${height}, ${elevation}, ${carrier}, ${symbol_rate})
    callbacks:
    - set_snr_db(${snr_db})
    - set_offset(${offset if units == 'symbols' else '1.0 * (%s) / (%s)' % (offset_hz, symbol_rate)})

documentation: |-
    Simulates the way from one radio to another, for a JSCC Transmitter or Burst Modulator. Every path has noise, a carrier offset, phase noise, sample clocks that are 25 ppm apart, and a DC offset.

    Path: what else happens to the signal, such as interference, fading or echoes. Join several with +, as in town+packets. The manual's page "Sending a file" describes each.

    SNR: the mean Es/N0, without the interference. It can change while running, as can the carrier offset.

    leo_pass: a satellite's pass from horizon to horizon, with its Doppler shift and its change of level. The SNR holds at the horizon.

    Samples a symbol, Sender's peak: as at the sender, since they set the signal's power.

    Settings in: Hz gives the sample rate, the symbol rate and any frequencies as they are, in place of their ratios.

file_format: 1
