# Defines SuiteSparse::NAME for each component (AMD, CAMD, CHOLMOD). SuiteSparse ships CMake
# packages from 7.2 on; older ones are found by header and library.
include(FindPackageHandleStandardArgs)

foreach(part IN LISTS SuiteSparse_FIND_COMPONENTS)
  if(NOT TARGET SuiteSparse::${part})
    find_package(${part} CONFIG QUIET)
  endif()
  if(NOT TARGET SuiteSparse::${part})
    string(TOLOWER ${part} stem)
    find_path(${part}_INCLUDE_DIR ${stem}.h PATH_SUFFIXES suitesparse)
    find_library(${part}_LIBRARY ${stem})
    mark_as_advanced(${part}_INCLUDE_DIR ${part}_LIBRARY)
    if(${part}_INCLUDE_DIR AND ${part}_LIBRARY)
      add_library(SuiteSparse::${part} UNKNOWN IMPORTED)
      set_target_properties(SuiteSparse::${part} PROPERTIES
        IMPORTED_LOCATION ${${part}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${${part}_INCLUDE_DIR})
    endif()
  endif()
  if(TARGET SuiteSparse::${part})
    set(SuiteSparse_${part}_FOUND TRUE)
  endif()
endforeach()

find_package_handle_standard_args(SuiteSparse HANDLE_COMPONENTS
  REASON_FAILURE_MESSAGE "On Debian or Ubuntu, install libsuitesparse-dev.")
