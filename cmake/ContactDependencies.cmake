# Finds what the libraries link. Sets contact_links_NAME to the targets of each optional dependency,
# or to nothing if it is not wanted, not installed or broken.
include(${CMAKE_CURRENT_LIST_DIR}/ContactFind.cmake)

# Whether cmake/probes/`probe`.c compiles and links with the targets that follow. It is tried at
# every configuration, so that a package that has been mended is noticed.
function(contact_probe result probe)
  set(${result} FALSE PARENT_SCOPE)
  foreach(target IN LISTS ARGN)
    if(NOT TARGET ${target})
      return()
    endif()
  endforeach()
  try_compile(CONTACT_PROBE_LINKS ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR}/cmake/probes/${probe}.c
    COMPILE_DEFINITIONS -DCT_BLAS_INT_BYTES=${contact_blas_int_bytes}
    LINK_LIBRARIES ${ARGN} m OUTPUT_VARIABLE output)
  file(WRITE ${PROJECT_BINARY_DIR}/CMakeFiles/probe-${probe}.log "${output}")
  set(${result} ${CONTACT_PROBE_LINKS} PARENT_SCOPE)
endfunction()

# Takes the TARGETS of the option CONTACT_WITH_`name` if its probe links, alone or else with the help
# of OR_WITH. If not, says what the build LOSES.
function(contact_optional name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LOSES;OR_WITH" "TARGETS")
  set(contact_links_${name} "" PARENT_SCOPE)
  if(NOT CONTACT_WITH_${name})
    return()
  endif()
  string(TOLOWER ${name} probe)
  set(log ${PROJECT_BINARY_DIR}/CMakeFiles/probe-${probe}.log)
  file(REMOVE ${log})
  foreach(target IN LISTS arg_TARGETS)
    contact_find(${target})
  endforeach()
  contact_probe(usable ${probe} ${arg_TARGETS})
  if(NOT usable AND EXISTS ${log} AND arg_OR_WITH)
    contact_find(${arg_OR_WITH})
    list(APPEND arg_TARGETS ${arg_OR_WITH})
    contact_probe(usable ${probe} ${arg_TARGETS})
  endif()

  if(usable)
    set(contact_links_${name} ${arg_TARGETS} PARENT_SCOPE)
  elseif(EXISTS ${log})
    message(STATUS "libcontact: leaving out ${name}, and so ${arg_LOSES}: it is unusable; see ${log}")
  else()
    message(STATUS "libcontact: leaving out ${name}, and so ${arg_LOSES}: it is not found")
  endif()
endfunction()

# Both widths of integer go by the same symbols, so a process has one BLAS, and the host chooses it.
# LAPACK itself is asked, since a host may name its library and no width.
function(contact_measure_blas_int result)
  set(${result} 4 PARENT_SCOPE)
  if(BLA_SIZEOF_INTEGER EQUAL 8 OR BLA_VENDOR MATCHES "ilp")
    set(${result} 8 PARENT_SCOPE)
  endif()
  if(NOT CMAKE_CROSSCOMPILING)
    try_run(CONTACT_PROBE_STATUS CONTACT_PROBE_LINKS ${PROJECT_BINARY_DIR}
      ${PROJECT_SOURCE_DIR}/cmake/probes/lapack.c LINK_LIBRARIES LAPACK::LAPACK RUN_OUTPUT_VARIABLE bytes)
    if(CONTACT_PROBE_LINKS AND bytes MATCHES "bytes: ([48])")
      set(${result} ${CMAKE_MATCH_1} PARENT_SCOPE)
    endif()
  endif()
endfunction()

contact_find(LAPACK::LAPACK REQUIRED)
contact_find(SuiteSparse::AMD REQUIRED)
contact_find(SuiteSparse::CAMD REQUIRED)
contact_measure_blas_int(contact_blas_int_bytes)

contact_optional(CHOLMOD TARGETS SuiteSparse::CHOLMOD LAPACK::LAPACK LOSES "the back end 'cholmod'")
contact_optional(METIS TARGETS METIS::METIS Threads::Threads LOSES "the ordering 'metis'")
contact_optional(OPENMP TARGETS OpenMP::OpenMP_C LOSES "threads")
contact_optional(MPI TARGETS MPI::MPI_C LOSES "libcontact-mpi")
if(CONTACT_BUILD_IO)
  contact_find(ZLIB::ZLIB REQUIRED)
  find_path(YAML_INCLUDE_DIR yaml.h REQUIRED)
  find_library(YAML_LIBRARY yaml REQUIRED)
  # The header of a parallel HDF5 includes that of MPI.
  contact_optional(HDF5 TARGETS HDF5::HDF5 OR_WITH MPI::MPI_C LOSES "FCLIB files")
endif()
