id: jscc_file_to_pdu
label: JSCC File to PDU
category: '[JSCC]/Messages'
flags: [python, cpp]

parameters:
-   id: path
    label: File
    dtype: file_open
    default: ''

outputs:
-   domain: message
    id: out

templates:
    imports: from gnuradio import jscc
    make: jscc.file_to_pdu(${path})

cpp_templates:
    includes: ['#include <gnuradio/jscc/file_to_pdu.h>']
    declarations: 'jscc::file_to_pdu::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::file_to_pdu::make(${cpp(path)});
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Sends a whole file, of up to 250 MB, as one PDU. The flowgraph ends when it has gone through.

file_format: 1
