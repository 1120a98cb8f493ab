# CppUnit tests of the core and the C++ blocks. The rest is tested with pytest, from a prefix.
pkg_check_modules(CPPUNIT REQUIRED IMPORTED_TARGET cppunit)
file(GLOB suites CONFIGURE_DEPENDS core/*_test.cc)

# The 8-bit decoder's AVX-512 kernel, with SIMDe's plain C for each instruction.
add_library(emulated_avx512 OBJECT ${PROJECT_SOURCE_DIR}/lib/core/ldpc/kernels/int8.c)
target_link_libraries(emulated_avx512 PRIVATE jscc_internals)
target_include_directories(emulated_avx512 SYSTEM PRIVATE simde)
target_compile_definitions(emulated_avx512 PRIVATE
    JSCC_ISA_SUFFIX=emulated_avx512 JSCC_ISA_IS_AVX512 JSCC_DEBUG)
target_compile_options(emulated_avx512 PRIVATE -O1 -Wno-psabi -fno-sanitize=all)

add_executable(core_tests ${suites} main.cc core/allocations.cc $<TARGET_OBJECTS:emulated_avx512>)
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
set_tests_properties(encoder_test PROPERTIES COST 1) # The longest starts first.

if(JSCC_GNURADIO)
    add_executable(block_tests blocks/flowgraph_test.cc main.cc)
    target_link_libraries(block_tests PRIVATE gnuradio-jscc PkgConfig::CPPUNIT)
    target_compile_options(block_tests PRIVATE -O1)
    add_test(NAME flowgraph_test COMMAND block_tests)
    set_tests_properties(flowgraph_test PROPERTIES TIMEOUT 120)
    add_subdirectory(radios)
endif()

add_subdirectory(fuzz)
