add_dependencies(test_msx commands)
