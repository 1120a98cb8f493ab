# The C example is built so that it cannot go stale; all of them are installed as sources.
add_executable(round_trip round_trip.c)
target_link_libraries(round_trip PRIVATE jscc)
install(DIRECTORY ./ DESTINATION ${CMAKE_INSTALL_DATADIR}/gr-jscc/examples
    FILES_MATCHING PATTERN *.grc PATTERN *.c PATTERN *.py PATTERN __pycache__ EXCLUDE)

# The manual links to ../examples.
file(RELATIVE_PATH to_examples
    ${CMAKE_INSTALL_FULL_DOCDIR} ${CMAKE_INSTALL_FULL_DATADIR}/gr-jscc/examples)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/link)
file(CREATE_LINK ${to_examples} ${CMAKE_CURRENT_BINARY_DIR}/link/examples SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/link/examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
