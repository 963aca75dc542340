find_package(LAPACK REQUIRED)
find_package(SuiteSparse REQUIRED COMPONENTS AMD CAMD)
set(links LAPACK::LAPACK SuiteSparse::AMD SuiteSparse::CAMD m)

set(base core/arena.c core/base.c core/text.c)
add_library(contact-base OBJECT ${base})
contact_configure(contact-base)
target_include_directories(contact-base PRIVATE ${PROJECT_SOURCE_DIR}/include .)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER sources EXCLUDE REGEX "^io/")
list(REMOVE_ITEM sources ${base})

if(CONTACT_WITH_CHOLMOD)
  find_package(SuiteSparse REQUIRED COMPONENTS CHOLMOD)
  list(APPEND links SuiteSparse::CHOLMOD ${CMAKE_DL_LIBS})
  set_source_files_properties(linalg/cholmod.c PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)
else()
  list(REMOVE_ITEM sources linalg/cholmod.c)
endif()
if(CONTACT_WITH_OPENMP)
  find_package(OpenMP COMPONENTS C)
  if(OpenMP_C_FOUND)
    list(APPEND links OpenMP::OpenMP_C)
  endif()
endif()

contact_add_library(contact SOURCES ${sources} LINKS ${links})
target_compile_definitions(contact-objects PRIVATE
  CONTACT_VERSION_TEXT="${PROJECT_VERSION}"
  $<$<BOOL:${CONTACT_WITH_CHOLMOD}>:CONTACT_WITH_CHOLMOD>)

if(CONTACT_BUILD_IO AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/io/CMakeLists.txt)
  add_subdirectory(io)
endif()
