# The Python apps. Each is a package here, installed inside gnuradio.jscc, and a launcher.
get_filename_component(python_root ${GR_PYTHON_DIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH python_root ${CMAKE_INSTALL_FULL_BINDIR} ${python_root})

foreach(app demo monitor plot rx tx)
    configure_file(launcher.in jscc-${app} @ONLY)
    install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/jscc-${app} DESTINATION ${CMAKE_INSTALL_BINDIR})
    install(DIRECTORY jscc_${app} DESTINATION ${JSCC_PYTHON_DIR}/apps
        FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)
endforeach()
