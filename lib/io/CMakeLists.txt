file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
if(contact_links_HDF5)
  list(FILTER sources EXCLUDE REGEX "/fclib/absent\\.c$")
else()
  list(FILTER sources EXCLUDE REGEX "/fclib/(read|write|store)\\.c$")
endif()

contact_add_library(contact-io ON contact SOURCES ${sources}
  LINKS ${contact_links_HDF5} ${YAML_LIBRARY} ZLIB::ZLIB m)
target_include_directories(contact-io-objects SYSTEM PRIVATE ${YAML_INCLUDE_DIR})
