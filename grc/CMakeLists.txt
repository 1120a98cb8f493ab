# Block definitions for GNU Radio Companion.
file(GLOB definitions CONFIGURE_DEPENDS *.yml)
install(FILES ${definitions} DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
install(FILES ${PROJECT_SOURCE_DIR}/MANIFEST.yml RENAME MANIFEST-${PROJECT_VERSION}.yml
    DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/manifests/jscc)
