find_package(ZLIB REQUIRED)
find_path(YAML_INCLUDE_DIR yaml.h REQUIRED)
find_library(YAML_LIBRARY yaml REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
contact_add_library(contact-io ON contact SOURCES ${sources} LINKS ${YAML_LIBRARY} ZLIB::ZLIB m)
target_include_directories(contact-io-objects SYSTEM PRIVATE ${YAML_INCLUDE_DIR})
