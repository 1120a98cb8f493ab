id: jscc_error_display
label: JSCC Error Display
category: '[JSCC]/Monitoring'
flags: [python]

parameters:
-   id: span
    label: Span (s)
    dtype: real
    default: '30'
-   id: view
    label: First view
    dtype: enum
    default: time
    options: [time, snr]
    option_labels: [Over time, Against the SNR]
-   id: simulated
    label: Simulated code
    dtype: string
    default: ''
    options: ['', '@NAMED_CODES@']
    hide: ${ 'none' if simulated else 'part' }
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    default: ''
    hide: part

inputs:
-   domain: message
    id: in

asserts:
- ${ span > 0 }

templates:
    imports: from gnuradio.jscc.display import error_display
    make: |-
        <% from gnuradio.jscc.companion import code_expression %>\
        error_display(${span}, '${view}', ${code_expression(simulated)})
        ${gui_hint() % f"self.{id}.widget()"}

documentation: |-
    Plots the reports of a JSCC Error Monitor or Pattern Receiver. One view has the error rates, the iterations, p, the SNR and the throughput over time. The other has the error rates against the SNR, over the simulated curve. The flowgraph must be a QT GUI one.

    Simulated code: the code of that curve, for an Error Monitor on an AWGN channel. A Pattern Receiver names its own.

file_format: 1
