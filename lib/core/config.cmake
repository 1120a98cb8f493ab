# find_package(jscc) gives the target jscc::jscc.
include(${CMAKE_CURRENT_LIST_DIR}/jscc-targets.cmake)
