# A project of its own, built against an installed libvz: cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX
cmake_minimum_required(VERSION 3.25)
project(retape LANGUAGES CXX)

find_package(vz 1 REQUIRED)
add_executable(retape retape.cpp)
target_link_libraries(retape PRIVATE vz::vz)
