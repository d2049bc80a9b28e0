add_dependencies(test_cli commands)
target_link_libraries(test_cli PRIVATE nlohmann_json::nlohmann_json)
