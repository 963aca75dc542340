set(ways symbols install source-archive fetch host dependencies)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND ways deb)
endif()
foreach(way IN LISTS ways)
  add_test(NAME package/${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run ${way} ${PROJECT_BINARY_DIR})
  # Installing writes a manifest in the build folder.
  set_tests_properties(package/${way} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 RESOURCE_LOCK manifest)
endforeach()
set_tests_properties(package/fetch package/host package/dependencies PROPERTIES RESOURCE_LOCK "" COST 100)

add_test(NAME docs COMMAND ${PROJECT_SOURCE_DIR}/tests/docs/run ${PROJECT_BINARY_DIR})
