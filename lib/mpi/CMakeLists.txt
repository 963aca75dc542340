contact_add_library(contact-mpi ON contact SOURCES team.c LINKS MPI::MPI_C)
target_link_libraries(contact-mpi INTERFACE MPI::MPI_C)
target_link_libraries(contact-mpi-static INTERFACE MPI::MPI_C)
