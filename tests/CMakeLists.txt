# CppUnit tests of the core and the C++ blocks. The rest is tested with pytest, from a prefix.
pkg_check_modules(CPPUNIT REQUIRED IMPORTED_TARGET cppunit)
file(GLOB suites CONFIGURE_DEPENDS core/*_test.cc)

add_executable(core_tests ${suites} main.cc core/allocations.cc)
target_include_directories(core_tests PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_link_libraries(core_tests PRIVATE jscc_static PkgConfig::CPPUNIT)
target_link_options(core_tests PRIVATE
    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)
target_compile_options(core_tests PRIVATE -O1)
target_compile_definitions(core_tests PRIVATE JSCC_SANITIZED=$<BOOL:${JSCC_FUZZ}>)
set_target_properties(core_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

foreach(suite IN LISTS suites)
    get_filename_component(name ${suite} NAME_WE)
    add_test(NAME ${name} COMMAND core_tests ${name})
endforeach()

if(JSCC_GNURADIO)
    add_executable(block_tests blocks/flowgraph_test.cc main.cc)
    target_link_libraries(block_tests PRIVATE gnuradio-jscc PkgConfig::CPPUNIT)
    target_compile_options(block_tests PRIVATE -O1)
    add_test(NAME flowgraph_test COMMAND block_tests)
    set_tests_properties(flowgraph_test PROPERTIES TIMEOUT 120)
    add_subdirectory(radios)
endif()

add_subdirectory(fuzz)
