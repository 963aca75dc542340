/* A model on its way through its history. */
#ifndef CT_ANALYSIS_H
#define CT_ANALYSIS_H

#include <contact/analysis.h>

#include "analysis/model.h"
#include "solver/solver.h"

/* The last converged increment. Point arrays are in the frames and the order of the system. */
typedef struct ct_results {
  double time, energy;
  double *displacement; /* Along x, y, z. */
  ct_vector *reaction;  /* For each support. */
  double *force;
  double *gap; /* The normal gap, then the slip since time 0. */
  int32_t *state;
} ct_results;

/* What the checks of the theory's limits remember. */
typedef struct ct_watch {
  bool *slid; /* For each interface, whether it was warned of. */
  bool distorted;
  double distortion, energy, displacement; /* At the last scan of the cells. */
} ct_watch;

struct contact_analysis {
  ct_arena arena;
  const contact_model *model;
  ct_supports supports;
  ct_joint *joint; /* For each interface. */
  contact_system *system;
  contact_solver *solver;
  int32_t done;    /* Increments. */
  double *slip;    /* As results.gap, at the start of the piece being solved. */
  double *factors; /* Of each support, at one time. */
  double seconds_assemble;
  ct_results results;
  ct_watch watch;
};

/* Sets the system's loads, prescribed displacements and gaps to those of a time. */
contact_status ct_analysis_load(contact_analysis *analysis, double time);

/* Refuses supports that contradict each other at the end of any step. */
contact_status ct_analysis_check_supports(contact_analysis *analysis);

/* Warns, once each, when the results leave the theory of small sliding and small strain. */
void ct_analysis_watch(contact_analysis *analysis);

/* Warns of an amplitude whose peak no increment lands on. */
void ct_analysis_watch_amplitudes(const contact_model *model);

#endif
