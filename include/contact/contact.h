/** @file
 * libcontact: small-strain contact with Coulomb friction by finite elements.
 *
 * There are three ways in, each built on the one before:
 *  - system.h and solver.h: a host code brings its stiffness and its constraint rows;
 *  - surface.h: it brings surface facets too, and gets the constraint rows;
 *  - mesh.h, model.h, analysis.h and accuracy.h: the library does the finite elements as well.
 *
 * Not included here: plugin.h and team.h, for authors of solvers, back ends and transports; io.h
 * and fclib.h, of libcontact-io; and mpi.h, of libcontact-mpi.
 *
 * Rules that hold unless a declaration says otherwise:
 *  - Arguments are copied, and may be freed when the call returns.
 *  - A failed call leaves its reason in the context, and a failed `create` sets `*out` to NULL.
 *  - `destroy` accepts NULL. An object is destroyed before the objects it was created from.
 *  - Indices count from 0. Vectors are interleaved: x, y (, z) of one node, then of the next.
 *  - A context and its objects serve one thread at a time. Separate contexts share nothing.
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
