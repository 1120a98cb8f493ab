# The Python apps. Each is a package here, installed inside gnuradio.jscc._apps, and a launcher.
get_filename_component(python_root ${GR_PYTHON_DIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH python_root ${CMAKE_INSTALL_FULL_BINDIR} ${python_root})

function(jscc_add_app app summary)
    configure_file(launcher.in jscc-${app} @ONLY)
    install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/jscc-${app} DESTINATION ${CMAKE_INSTALL_BINDIR})
    install(DIRECTORY jscc_${app} DESTINATION ${JSCC_PYTHON_DIR}/_apps
        FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)
    jscc_install_help(jscc-${app} ${summary})
endfunction()

jscc_add_app(demo "send a picture or a file through a noisy flowgraph")
jscc_add_app(monitor "watch a link's error rates live")
jscc_add_app(plot "draw the results of jscc")
jscc_add_app(reproduce "compute and draw a figure of the papers")
jscc_add_app(rx "receive a file or a test pattern from radio bursts")
jscc_add_app(tx "send a file or a test pattern as radio bursts")
