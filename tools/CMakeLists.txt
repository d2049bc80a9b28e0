find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED GLOBAL)

file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(vz_tools STATIC ${common_sources})
target_include_directories(vz_tools PUBLIC .)
target_link_libraries(vz_tools PUBLIC vz::vz fmt::fmt Threads::Threads PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)

foreach(command IN ITEMS vzwav vzlist vztok)
    file(GLOB sources CONFIGURE_DEPENDS ${command}/*.cpp)
    add_executable(${command} ${sources})
    target_link_libraries(${command} PRIVATE vz_tools)
endforeach()
