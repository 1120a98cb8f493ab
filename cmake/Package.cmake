# The manual, the API reference, and the Debian package that `./dev package` builds.
install(FILES README.md CHANGELOG.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN doxygen EXCLUDE)

find_program(DOXYGEN doxygen)
if(JSCC_MANUALS AND DOXYGEN)
    set(reference ${PROJECT_BINARY_DIR}/reference)
    file(GLOB_RECURSE documented CONFIGURE_DEPENDS include/*.h docs/doxygen/*)
    add_custom_command(OUTPUT ${reference}/index.html DEPENDS ${documented}
        COMMAND ${CMAKE_COMMAND} -E env JSCC_REFERENCE=${reference}
            JSCC_WARN_AS_ERROR=$<IF:$<BOOL:${JSCC_WERROR}>,FAIL_ON_WARNINGS,NO>
            ${DOXYGEN} docs/doxygen/Doxyfile
        WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    add_custom_target(api_reference ALL DEPENDS ${reference}/index.html)
    install(DIRECTORY ${reference} DESTINATION ${CMAKE_INSTALL_DOCDIR})
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The gr-jscc developers")
set(CPACK_PACKAGE_DESCRIPTION "One code both compresses a sparse bit stream and protects it.
This package has the blocks, the C and Python libraries with their headers,
a burst link for software radios, and tools that design and simulate codes.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION comm)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuradio (>= 3.10), python3-numpy, python3-matplotlib, \
python3-pil, python3-pyqt5, python3-pyqtgraph, python3-zmq, gir1.2-gtk-3.0")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gnuradio-dev, openmpi-bin")
file(WRITE ${PROJECT_BINARY_DIR}/triggers "activate-noawait ldconfig\n")
# Python leaves its caches beside the modules, where dpkg would not remove them.
file(WRITE ${PROJECT_BINARY_DIR}/prerm "#!/bin/sh\nset -e\npy3clean -p ${PROJECT_NAME}\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/triggers ${PROJECT_BINARY_DIR}/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
