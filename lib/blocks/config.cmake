# find_package(gnuradio-jscc) gives the target gnuradio::gnuradio-jscc.
include(CMakeFindDependencyMacro)
find_dependency(jscc HINTS ${CMAKE_CURRENT_LIST_DIR}/../jscc)
find_dependency(Gnuradio 3.10 COMPONENTS blocks fec)
include(${CMAKE_CURRENT_LIST_DIR}/gnuradio-jscc-targets.cmake)
