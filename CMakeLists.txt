cmake_minimum_required(VERSION 3.25)
project(vz VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Tapes and BASIC programs of the VZ200, VZ300 and their Z80 relatives")

option(BUILD_TESTING "Build the tests and benchmarks" ON)
option(VZ_WERROR "Treat compiler warnings as errors" OFF)
option(VZ_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Designated initializers leave fields at their defaults on purpose.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(VZ_WERROR)
    add_compile_options(-Werror)
endif()
if(VZ_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(libvz)
if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
