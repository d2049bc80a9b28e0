target_link_libraries(test_z80 PRIVATE nlohmann_json::nlohmann_json ${Z80EX} ${Z80EX_DASM})

# It parses 1.3 GB of JSON.
set_source_files_properties(${CMAKE_CURRENT_LIST_DIR}/single_step_test.cpp PROPERTIES COMPILE_OPTIONS -O2)
