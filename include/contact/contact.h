/** @file
 * libcontact: small-strain contact with Coulomb friction by finite elements.
 *
 * There are three ways in, each built on the one before:
 *  - system.h and solver.h: a host code brings its stiffness and its constraint rows;
 *  - surface.h: it brings surface facets too, and gets the constraint rows;
 *  - mesh.h, model.h, analysis.h and accuracy.h: the library does the finite elements as well.
 *
 * substructures.h takes a stiffness in parts, and inspect.h reads a model back.
 *
 * Not included here: plugin.h and team.h, for authors of solvers, back ends and transports; io.h
 * and fclib.h, of libcontact-io; and mpi.h, of libcontact-mpi.
 *
 * Rules that hold unless a declaration says otherwise:
 *  - Arguments are copied, with the arrays and strings that they point to, and may be freed when
 *    the call returns.
 *  - The caller owns what comes through `out`, and frees it with the `destroy` of its type, which
 *    accepts NULL. An object is destroyed before those that it borrows, and before its context.
 *  - A function with `_get_` in its name fills the caller's memory. A pointer that a function
 *    returns belongs to the object that was asked, and is never freed by the caller.
 *  - The caller sets `size` in each struct that has it, also in one that the library fills, and
 *    again after copying one of the library's own, which may be of a later and larger version.
 *  - A failed call sets `*out` to NULL, and leaves its reason in the context. A NULL object or
 *    `out` is CONTACT_ERROR_INPUT, without a message.
 *  - Later versions may add values to an enum, so a `switch` needs a default. Any status but
 *    CONTACT_OK is a failure, and any outcome but CONTACT_CONVERGED leaves no solution.
 *  - A callback and its `data` are kept, and must stay valid while they are set. It runs on the
 *    calling thread, and must return: no exception or longjmp may pass through the library. Those
 * of the log and of progress must not use their context or its objects, and none may destroy them.
 *  - Indices count from 0. Vectors are interleaved: x, y (, z) of one node, then of the next. An
 *    array that comes with a `count` has that many items.
 *  - A gap is positive when open, a pressure when it pushes, and a stress in tension. Units are the
 *    caller's, any consistent set.
 *  - A context and its objects serve one thread at a time, even in calls that take them as const.
 *    Separate contexts share nothing. A function that takes neither is safe in any thread.
 */
#ifndef CONTACT_CONTACT_H
#define CONTACT_CONTACT_H

#include <contact/accuracy.h>
#include <contact/analysis.h>
#include <contact/context.h>
#include <contact/inspect.h>
#include <contact/mesh.h>
#include <contact/model.h>
#include <contact/options.h>
#include <contact/solver.h>
#include <contact/substructures.h>
#include <contact/surface.h>
#include <contact/system.h>

#endif
