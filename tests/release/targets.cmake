add_dependencies(test_release commands)

# .ci/check-install builds the sample against an installed library. Here it is compiled for the warnings and the lint.
add_library(library_sample OBJECT ${PROJECT_SOURCE_DIR}/samples/library/retape.cpp)
target_link_libraries(library_sample PRIVATE vz::vz)
