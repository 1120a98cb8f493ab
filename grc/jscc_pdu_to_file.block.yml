id: jscc_pdu_to_file
label: JSCC PDU to File
category: '[JSCC]/Messages'
flags: [python, cpp]

parameters:
-   id: path
    label: File
    dtype: file_save
    default: ''

inputs:
-   domain: message
    id: in

templates:
    imports: from gnuradio import jscc
    make: jscc.pdu_to_file(${path})

cpp_templates:
    includes: ['#include <gnuradio/jscc/pdu_to_file.h>']
    declarations: 'jscc::pdu_to_file::sptr ${id};'
    make: |-
        <% from gnuradio.jscc.companion import cpp %>\
        this->${id} = jscc::pdu_to_file::make(${cpp(path)});
    packages: [gnuradio-jscc]
    link: ['gnuradio::gnuradio-jscc']

documentation: |-
    Writes each PDU to the file, whole or not at all, in place of the one before.

file_format: 1
