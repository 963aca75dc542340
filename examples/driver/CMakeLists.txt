file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(contact-program ${sources})
contact_configure(contact-program)
set_target_properties(contact-program PROPERTIES OUTPUT_NAME contact)
target_link_libraries(contact-program PRIVATE contact::contact-io ${CMAKE_DL_LIBS} m)

# The program loads libcontact-mpi only under mpirun.
set(mpi_library "")
if(TARGET contact-mpi)
  add_dependencies(contact-program contact-mpi)
  set(mpi_library $<TARGET_SONAME_FILE_NAME:contact-mpi>)
endif()
set_property(SOURCE threads.c PROPERTY COMPILE_DEFINITIONS _GNU_SOURCE)
set_property(SOURCE ranks.c PROPERTY COMPILE_DEFINITIONS _GNU_SOURCE MPI_LIBRARY="${mpi_library}")
