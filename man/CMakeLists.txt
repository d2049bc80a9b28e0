find_program(LOWDOWN lowdown)
if(NOT LOWDOWN)
    message(STATUS "The man pages are left out: they need lowdown")
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.md)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM LAST_ONLY page)
    string(REGEX MATCH "[0-9]$" section ${page})
    add_custom_command(OUTPUT ${page} DEPENDS ${source} tidy.sed VERBATIM
        COMMAND ${LOWDOWN} -s -Tman --out-no-smarty -m "source=vz ${PROJECT_VERSION}" -m "volume=VZ Toolchain"
            -o ${page} ${source}
        COMMAND sed -i -f ${CMAKE_CURRENT_SOURCE_DIR}/tidy.sed ${page})
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man${section})
    list(APPEND pages ${page})
endforeach()
add_custom_target(man_pages ALL DEPENDS ${pages})
