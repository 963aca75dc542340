find_package(ZLIB REQUIRED)
find_path(YAML_INCLUDE_DIR yaml.h REQUIRED)
find_library(YAML_LIBRARY yaml REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
set(links ${YAML_LIBRARY} ZLIB::ZLIB m)

option(CONTACT_WITH_HDF5 "Read and write FCLIB problems if HDF5 is installed" ON)
if(CONTACT_WITH_HDF5)
  find_package(HDF5 1.10 COMPONENTS C)
endif()
if(CONTACT_WITH_HDF5 AND HDF5_FOUND)
  list(FILTER sources EXCLUDE REGEX "/fclib/absent\\.c$")
  list(APPEND links HDF5::HDF5)
else()
  list(FILTER sources EXCLUDE REGEX "/fclib/(read|write|store)\\.c$")
endif()

contact_add_library(contact-io ON contact SOURCES ${sources} LINKS ${links})
target_include_directories(contact-io-objects SYSTEM PRIVATE ${YAML_INCLUDE_DIR})
if(HDF5::HDF5 IN_LIST links) # For the tests, which make damaged files.
  target_compile_definitions(contact-io-static INTERFACE $<BUILD_INTERFACE:CONTACT_WITH_HDF5>)
  target_include_directories(contact-io-static SYSTEM INTERFACE
    "$<BUILD_INTERFACE:${HDF5_C_INCLUDE_DIRS}>")
endif()
