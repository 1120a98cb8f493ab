# How libraries and programs are installed. Every path is relative, so a prefix can be moved.
include(CMakePackageConfigHelpers)

# Lets a target that is installed in `folder` find our libraries. The system needs no help.
function(jscc_set_install_rpath target folder)
    get_filename_component(from "${folder}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
    file(RELATIVE_PATH to_libraries "${from}" "${CMAKE_INSTALL_FULL_LIBDIR}")
    if(NOT CMAKE_INSTALL_PREFIX STREQUAL "/usr")
        set_target_properties(${target} PROPERTIES INSTALL_RPATH "$ORIGIN/${to_libraries}")
    endif()
endfunction()

# With its files for CMake and pkg-config. Its folder holds exports.map and config.cmake.
function(jscc_install_library target namespace requires)
    set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
    # Structs gain fields between releases, so a program must not load a later release's library.
    set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION}
        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} LINK_DEPENDS ${exports})
    target_link_options(${target} PRIVATE LINKER:--version-script=${exports})
    target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    jscc_set_install_rpath(${target} ${CMAKE_INSTALL_LIBDIR})
    install(TARGETS ${target} EXPORT ${target}-targets LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})

    set(folder ${CMAKE_INSTALL_LIBDIR}/cmake/${target})
    set(built ${CMAKE_CURRENT_BINARY_DIR}/${target})
    write_basic_package_version_file(${built}-config-version.cmake COMPATIBILITY AnyNewerVersion)
    install(EXPORT ${target}-targets NAMESPACE ${namespace}:: DESTINATION ${folder})
    install(FILES ${built}-config-version.cmake DESTINATION ${folder})
    install(FILES config.cmake RENAME ${target}-config.cmake DESTINATION ${folder})

    file(RELATIVE_PATH to_headers
        ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    configure_file(${PROJECT_SOURCE_DIR}/cmake/library.pc.in ${built}.pc @ONLY)
    install(FILES ${built}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

find_program(HELP2MAN help2man)

# A program's completion and manual pages. Both come from its --help, so they cannot go stale.
function(jscc_install_help program summary)
    install(FILES ${PROJECT_SOURCE_DIR}/apps/completion.bash RENAME ${program}
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    if(JSCC_MANUALS AND HELP2MAN AND NOT CMAKE_CROSSCOMPILING)
        configure_file(${PROJECT_SOURCE_DIR}/cmake/Manuals.cmake.in ${program}-manuals.cmake @ONLY)
        install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/${program}-manuals.cmake)
    endif()
endfunction()
