# The fuzzers, as a project of their own: it needs Clang, and builds the library with sanitizers.
cmake_minimum_required(VERSION 3.21)
project(contact-fuzz LANGUAGES C)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CONTACT_WITH_CHOLMOD OFF CACHE BOOL "")
set(CONTACT_WITH_METIS OFF CACHE BOOL "")
set(CONTACT_WITH_OPENMP OFF CACHE BOOL "")
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
add_compile_options(-O1 -gline-tables-only ${sanitizers})
add_link_options(${sanitizers})
add_subdirectory(../.. contact EXCLUDE_FROM_ALL)

# Only the readers guide the search. Counting in the numerical loops would just slow it.
target_compile_options(contact-io-objects PRIVATE -fsanitize=fuzzer-no-link)

# Each NAME.c is the program fuzz-NAME. Its function __wrap_X stands in for the library's calls to X.
file(GLOB sources CONFIGURE_DEPENDS *.c)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(fuzz-${name} ${source})
  contact_configure(fuzz-${name})
  target_include_directories(fuzz-${name} PRIVATE .. ../../lib)
  target_compile_options(fuzz-${name} PRIVATE -Wno-missing-prototypes -fsanitize=fuzzer)
  target_link_libraries(fuzz-${name} PRIVATE contact-io-static m -fsanitize=fuzzer)
  file(READ ${source} text)
  string(REGEX MATCHALL "__wrap_[a-z][a-z_]*" wrapped "${text}")
  list(TRANSFORM wrapped REPLACE "__wrap_" "LINKER:--wrap=")
  target_link_options(fuzz-${name} PRIVATE ${wrapped})
endforeach()
