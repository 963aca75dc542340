set(base core/arena.c core/base.c core/text.c)
add_library(contact-base OBJECT ${base})
contact_configure(contact-base)
target_include_directories(contact-base PRIVATE ${PROJECT_SOURCE_DIR}/include .)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER sources EXCLUDE REGEX "^(io|mpi)/")
list(REMOVE_ITEM sources ${base})

set(links ${contact_links_CHOLMOD} ${contact_links_METIS} SuiteSparse::AMD SuiteSparse::CAMD
  LAPACK::LAPACK ${contact_links_OPENMP} ${CMAKE_DL_LIBS} m)
if(NOT contact_links_CHOLMOD)
  list(REMOVE_ITEM sources linalg/direct/cholmod.c)
endif()
if(NOT contact_links_METIS)
  list(REMOVE_ITEM sources linalg/ordering/metis.c)
endif()
set_source_files_properties(linalg/blas_vendor.c linalg/direct/cholmod.c PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)

contact_add_library(contact SOURCES ${sources} LINKS ${links})
target_compile_definitions(contact-objects PRIVATE
  CONTACT_VERSION_TEXT="${PROJECT_VERSION}"
  CT_BLAS_INT_BYTES=${contact_blas_int_bytes}
  $<$<BOOL:${contact_links_CHOLMOD}>:CONTACT_WITH_CHOLMOD>
  $<$<BOOL:${contact_links_METIS}>:CONTACT_WITH_METIS>)

if(CONTACT_BUILD_IO)
  add_subdirectory(io)
endif()
if(contact_links_MPI)
  add_subdirectory(mpi)
endif()
