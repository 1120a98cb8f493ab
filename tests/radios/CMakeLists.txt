# Devices that the real gr-uhd and gr-soapy can open without hardware. Each gets a folder of its own,
# since UHD and SoapySDR load every file in the folder that they are given.
pkg_check_modules(uhd_stand_in IMPORTED_TARGET uhd)
pkg_check_modules(soapy_stand_in IMPORTED_TARGET SoapySDR)
pkg_check_modules(hackrf_mock libhackrf)
if(hackrf_mock_FOUND) # Its flags name a folder of libusb that need not be installed.
    add_library(PkgConfig::hackrf_mock INTERFACE IMPORTED)
endif()
foreach(name uhd_stand_in soapy_stand_in hackrf_mock)
    if(${name}_FOUND)
        add_library(${name} MODULE ${name}.cc)
        target_link_libraries(${name} PRIVATE PkgConfig::${name})
        target_compile_options(${name} PRIVATE -O0)
        set_target_properties(${name} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${name})
    endif()
endforeach()
