# Imports outside targets, for the build and for the installed package alike. A package that is
# missing or broken never stops the configuration: its target just stays undefined.
set(contact_module_dir ${CMAKE_CURRENT_LIST_DIR})

# Some finders end CMake on a half-installed package, as FindMPI does if the compiler wrapper names
# headers that are not there. No error can be caught, so another process tries them first.
function(contact_finder_survives result package)
  set(${result} TRUE PARENT_SCOPE)
  if(CONTACT_${package}_FINDER_SURVIVES)
    return()
  endif()

  set(settings "")
  get_cmake_property(variables VARIABLES)
  string(JOIN "|" steering "${package}.*" "CMAKE_(C_COMPILER|C_FLAGS|MAKE_PROGRAM|TOOLCHAIN_FILE|SYSROOT)"
    "CMAKE_(PREFIX|PROGRAM|LIBRARY|INCLUDE|IGNORE|FIND_ROOT)_PATH")
  list(FILTER variables INCLUDE REGEX "^(${steering})$")
  foreach(variable IN LISTS variables)
    string(APPEND settings "set(${variable} [==[${${variable}}]==] CACHE STRING \"\")\n")
  endforeach()

  set(folder ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/contact-find-${package})
  string(JOIN " " arguments ${package} ${ARGN})
  file(REMOVE_RECURSE ${folder})
  file(WRITE ${folder}/CMakeLists.txt "cmake_minimum_required(VERSION 3.16)\n${settings}"
    "project(trial C)\nfile(TOUCH reached)\nfind_package(${arguments})\n")
  execute_process(COMMAND ${CMAKE_COMMAND} -G ${CMAKE_GENERATOR} -S . -B build WORKING_DIRECTORY ${folder}
    RESULT_VARIABLE failed OUTPUT_QUIET ERROR_FILE ${folder}/errors.log)

  if(failed AND EXISTS ${folder}/reached)
    message(STATUS "libcontact: ${package} is installed in part only; see ${folder}/errors.log")
    set(${result} FALSE PARENT_SCOPE)
  else()
    set(CONTACT_${package}_FINDER_SURVIVES TRUE CACHE INTERNAL "")
  endif()
endfunction()

# Tries to define `target`, which is PACKAGE::NAME, unless the host has. Further arguments go to
# find_package. A host's finders are passed over, since they need not define these targets.
function(contact_find target)
  if(TARGET ${target})
    return()
  endif()
  set(CMAKE_MODULE_PATH ${contact_module_dir})
  string(REGEX MATCH "^(.*)::(.*)$" match ${target})
  set(package ${CMAKE_MATCH_1})
  set(arguments MODULE ${ARGN})
  if(package STREQUAL "SuiteSparse")
    list(APPEND arguments COMPONENTS ${CMAKE_MATCH_2})
  elseif(package MATCHES "^(OpenMP|MPI|HDF5)$")
    list(APPEND arguments COMPONENTS C)
  endif()

  set(safe TRUE)
  if(package MATCHES "^(MPI|HDF5)$") # These ask compiler wrappers.
    contact_finder_survives(safe ${package} ${arguments})
  endif()
  if(safe)
    find_package(${package} ${arguments})
  endif()
endfunction()
