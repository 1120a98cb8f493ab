# Block definitions for GNU Radio Companion.
file(GLOB definitions CONFIGURE_DEPENDS *.yml)

# A Code field offers each shipped table, and each of the papers' codes at one length.
file(GLOB tables CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/codes ../codes/*.code)
list(SORT tables COMPARE NATURAL)
list(TRANSFORM tables REPLACE "-([0-9]+)\\.code$" ":\\1")
set(protographs ar3a ar4ja gp35-1 gp35-2 gp35-3 gp35-4 gp47-1 gp47-2 dp01 dp01-link dp04 dp04-link
    dp06-link dp04-fast)
list(TRANSFORM protographs APPEND :3200)
string(JOIN "', '" NAMED_CODES ${tables} ${protographs} dpc:512 sdpc:512)

foreach(definition ${definitions})
    get_filename_component(name ${definition} NAME)
    configure_file(${definition} ${name} @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}
        DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
endforeach()
install(FILES ${PROJECT_SOURCE_DIR}/MANIFEST.yml RENAME MANIFEST-${PROJECT_VERSION}.yml
    DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/manifests/jscc)
