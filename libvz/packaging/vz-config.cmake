include("${CMAKE_CURRENT_LIST_DIR}/vz-targets.cmake")
