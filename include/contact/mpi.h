/** @file
 * Teams of MPI processes, from the library libcontact-mpi. See contact/team.h.
 */
#ifndef CONTACT_MPI_H
#define CONTACT_MPI_H

#include <contact/team.h>
#include <mpi.h>

/** Makes the context one rank of a team. Every process of `communicator` calls this. The library
 * talks on a duplicate, and only from the calling thread, so MPI_THREAD_FUNNELED is enough.
 * The context may be destroyed before or after MPI_Finalize. */
CONTACT_API contact_status contact_mpi_join(contact_context *context, MPI_Comm communicator);

/** The same with the Fortran handle of a communicator. */
CONTACT_API contact_status contact_mpi_join_fortran(contact_context *context, int32_t communicator);

/** For a program that makes no MPI call of its own: starts MPI, and joins all its processes. MPI is
 * finalised when the context leaves the team or is destroyed. */
CONTACT_API contact_status contact_mpi_start(contact_context *context);

#endif
