# The package gnuradio.jscc: its Python files, and the extension that binds the blocks and the core.
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
file(GLOB sources CONFIGURE_DEPENDS jscc/bindings/*.cc)
pybind11_add_module(_native NO_EXTRAS ${sources})
target_link_libraries(_native PRIVATE gnuradio-jscc PkgConfig::SNDFILE)
target_include_directories(_native PRIVATE ${PROJECT_SOURCE_DIR}/lib)
# Two modules share types only if these agree, and conda-forge's GNU Radio sets them for its own.
file(READ ${Gnuradio_DIR}/GrPybind.cmake gnuradio_bindings)
string(REGEX MATCHALL "PYBIND11_(COMPILER_TYPE|STDLIB|BUILD_ABI)=\"[^\"]*\"" abi "${gnuradio_bindings}")
target_compile_definitions(_native PRIVATE ${abi})
target_compile_options(_native PRIVATE -O1) # glue: quick to compile matters more
set_target_properties(_native PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
jscc_set_install_rpath(_native ${JSCC_PYTHON_DIR})
install(TARGETS _native DESTINATION ${JSCC_PYTHON_DIR})
install(DIRECTORY jscc/ DESTINATION ${JSCC_PYTHON_DIR}
    FILES_MATCHING PATTERN *.py PATTERN bindings EXCLUDE PATTERN __pycache__ EXCLUDE)
