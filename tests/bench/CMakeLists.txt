# The native half of the benchmark; bench.py runs it.
include_directories(${PROJECT_SOURCE_DIR}/lib)
add_executable(bench_ours ours.cc)
target_link_libraries(bench_ours PRIVATE jscc)
add_executable(bench_link link.cc)
target_link_libraries(bench_link PRIVATE jscc)
add_executable(bench_messages messages.cc)
target_link_libraries(bench_messages PRIVATE jscc)

if(JSCC_BENCH)
    pkg_check_modules(ITPP REQUIRED IMPORTED_TARGET itpp)
    add_executable(bench_itpp itpp.cc)
    target_link_libraries(bench_itpp PRIVATE jscc PkgConfig::ITPP)
endif()
