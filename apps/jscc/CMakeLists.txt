# The jscc command. It links the core statically, for its helpers that read names and numbers.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(jscc_command ${sources})
set_target_properties(jscc_command PROPERTIES OUTPUT_NAME jscc)
target_link_libraries(jscc_command PRIVATE jscc_static)
install(TARGETS jscc_command DESTINATION ${CMAKE_INSTALL_BINDIR})

if(JSCC_MPI)
    find_package(MPI COMPONENTS C)
endif()
if(JSCC_MPI AND MPI_C_FOUND)
    target_link_libraries(jscc_command PRIVATE MPI::MPI_C)
    target_compile_definitions(jscc_command PRIVATE JSCC_MPI)
endif()
