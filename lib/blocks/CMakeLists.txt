# libgnuradio-jscc: thin adapters between GNU Radio and the core.
file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(gnuradio-jscc SHARED ${sources})
target_link_libraries(gnuradio-jscc PUBLIC jscc gnuradio::gnuradio-runtime gnuradio::gnuradio-fec)
target_compile_features(gnuradio-jscc PUBLIC cxx_std_17)
# GNU Radio's headers take far longer to compile than these files, so they are read once.
set_target_properties(gnuradio-jscc PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
jscc_install_library(gnuradio-jscc gnuradio "jscc gnuradio-runtime gnuradio-fec")
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/gnuradio DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
