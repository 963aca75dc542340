/** @file
 * Problems in the HDF5 format of FCLIB. Link with libcontact-io.
 *
 *     local:  u = W r + q        global:  M v = H r + f,  u = H'v + w
 *
 * FCLIB's r and u are the forces l and the gaps y of system.h. A build without HDF5 refuses to read
 * and write with CONTACT_ERROR_UNSUPPORTED. Unless HDF5 was built thread-safe, only one thread of
 * the process may use it at a time.
 */
#ifndef CONTACT_FCLIB_H
#define CONTACT_FCLIB_H

#include <contact/io.h>

typedef enum contact_fclib_form {
  CONTACT_FCLIB_AUTO = 0,
  CONTACT_FCLIB_LOCAL = 1,
  CONTACT_FCLIB_GLOBAL = 2
} contact_fclib_form;

/** Reads a problem into a system, with its laws and with CONTACT_MEASURE_NATURAL_MAP. Equality
 * constraints and rolling friction are refused; stored guesses and solutions are not read.
 * @param form  what a global problem becomes: a condensed system, one with a stiffness, or
 * whichever solves faster. A local problem is always condensed. */
CONTACT_API contact_status contact_fclib_read(contact_context *context, const char *path,
                                              contact_fclib_form form, contact_system **out);

/** Writes a system, without its fixed unknowns. The file appears whole or not at all, and replaces
 * only another FCLIB problem. Tied, Tresca and compliant points are refused. If the stiffness is
 * far from 1, gaps are written in another unit, with a note; forces never are.
 * @param form   by default, the system's own. The local form needs a regular stiffness.
 * @param title  may be NULL */
CONTACT_API contact_status contact_fclib_write(const contact_system *system, const char *path,
                                               contact_fclib_form form, const char *title);

/** The options that `overrides` give, whose settings are "solver.KEY=VALUE". The tolerance is 1e-8
 * by default, as is usual for FCLIB. `overrides` may be NULL. */
CONTACT_API contact_status contact_fclib_options(contact_context *context,
                                                 const contact_overrides *overrides,
                                                 contact_options **out);

/** Writes summary.json and, if the last solve of `solver` converged, solution.csv. The folder is
 * treated as contact_writer_create says. `ending` holds the status and report of that solve. */
CONTACT_API contact_status contact_fclib_write_results(const contact_system *system,
                                                       const contact_solver *solver,
                                                       const contact_output *output,
                                                       const contact_ending *ending);

#endif
