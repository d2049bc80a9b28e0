find_package(PkgConfig REQUIRED)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET GLOBAL sndfile)
find_package(fmt REQUIRED GLOBAL)
find_package(PNG REQUIRED GLOBAL)
find_package(Threads REQUIRED GLOBAL)

# Globbed, so that a new machine is only a new folder and a line in machines/table.cpp.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)

# The same objects twice: an archive with everything in sight for the tests, and the library that users get.
add_library(vz_internal STATIC ${sources})
set_target_properties(vz_internal PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_include_directories(vz_internal PUBLIC include src)
target_link_libraries(vz_internal PUBLIC PkgConfig::SNDFILE fmt::fmt PNG::PNG Threads::Threads)
set_source_files_properties(src/api/version.cpp PROPERTIES COMPILE_DEFINITIONS VZ_VERSION="${PROJECT_VERSION}")

add_library(vz SHARED $<TARGET_OBJECTS:vz_internal>)
add_library(vz::vz ALIAS vz)
set_target_properties(vz PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_features(vz PUBLIC cxx_std_20)
target_include_directories(vz PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vz PRIVATE PkgConfig::SNDFILE fmt::fmt PNG::PNG Threads::Threads)
