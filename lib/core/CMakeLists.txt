# libjscc: every algorithm, in C, without GNU Radio.

pkg_check_modules(CORE_LIBRARIES REQUIRED IMPORTED_TARGET
    volk gsl zlib fftw3f libbrotlienc libbrotlidec liblzma libisal)
# M4RI's pkg-config file adds x86 compiler flags and libpng, which nothing here needs.
find_library(M4RI_LIBRARY m4ri REQUIRED)
# JBIG-KIT has no pkg-config file. Debian has its T.85 codec in libjbig, and others in libjbig85.
find_library(JBIG_LIBRARY NAMES jbig85 jbig REQUIRED)
find_package(Iconv REQUIRED)
find_library(FFTW_THREADS_LIBRARY fftw3f_threads REQUIRED)

add_library(jscc_internals INTERFACE)
target_include_directories(jscc_internals INTERFACE ${PROJECT_SOURCE_DIR}/include .)
target_link_libraries(jscc_internals INTERFACE
    ${FFTW_THREADS_LIBRARY} PkgConfig::CORE_LIBRARIES PkgConfig::JANSSON ${M4RI_LIBRARY}
    ${JBIG_LIBRARY} Iconv::Iconv OpenMP::OpenMP_C Threads::Threads m)
# Fused multiply-adds would make results depend on the processor. The other two let loops vectorise.
target_compile_options(jscc_internals INTERFACE -ffp-contract=off -fno-math-errno -fno-trapping-math)
# Otherwise every complex product checks for infinities.
target_compile_options(jscc_internals INTERFACE $<$<C_COMPILER_ID:GNU>:-fcx-limited-range>)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
set(kernel_sources ${sources})
list(FILTER kernel_sources INCLUDE REGEX "/kernels/[^/]*$")
list(REMOVE_ITEM sources ${kernel_sources})

file(GLOB tables CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/codes/*.code
    ${PROJECT_SOURCE_DIR}/codes/packet-*.json ${PROJECT_SOURCE_DIR}/codes/nr-bg2.json)
jscc_embed(embedded.c ${tables} ${PROJECT_SOURCE_DIR}/codes/measured.json)

add_library(jscc_objects OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/embedded.c)
target_link_libraries(jscc_objects PRIVATE jscc_internals)
target_compile_definitions(jscc_objects PRIVATE JSCC_VERSION="${PROJECT_VERSION}")
set(objects $<TARGET_OBJECTS:jscc_objects>)

# Compiles every file in a kernels/ folder for one instruction set; see base/isa.h.
macro(jscc_add_kernels isa)
    string(TOUPPER ${isa} upper_isa)
    add_library(jscc_${isa} OBJECT ${kernel_sources})
    target_link_libraries(jscc_${isa} PRIVATE jscc_internals)
    target_compile_definitions(jscc_${isa} PRIVATE JSCC_ISA_SUFFIX=${isa} JSCC_ISA_IS_${upper_isa})
    target_compile_options(jscc_${isa} PRIVATE $<IF:$<CONFIG:Debug>,-DJSCC_DEBUG,-O3> ${ARGN})
    list(APPEND objects $<TARGET_OBJECTS:jscc_${isa}>)
endmacro()

# Ordering the instructions before registers are allocated makes the decoder 5% faster.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    set_source_files_properties(ldpc/kernels/int8.c PROPERTIES
        COMPILE_OPTIONS "-fschedule-insns;-fsched-pressure")
endif()

jscc_add_kernels(generic)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
    jscc_add_kernels(avx2 -mavx2 -mpclmul)
    jscc_add_kernels(avx512 -mavx512bw -mavx512dq -mavx512vl -mpclmul -mprefer-vector-width=512)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
    jscc_add_kernels(neon)
endif()

add_library(jscc SHARED ${objects})
target_link_libraries(jscc PRIVATE jscc_internals)
jscc_install_library(jscc jscc "")
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/jscc DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
file(GLOB baselines ${PROJECT_SOURCE_DIR}/codes/nr-bg2*.json)
install(FILES ${baselines} DESTINATION ${CMAKE_INSTALL_DATADIR}/gr-jscc/codes)

# The same code with nothing hidden, for the command and the tests.
add_library(jscc_static STATIC ${objects})
target_link_libraries(jscc_static PUBLIC jscc_internals)
