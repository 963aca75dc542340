/* Communication in the context's team. Without a team, these do nothing.
 *
 * Each operation opens with a roll call. A rank that has failed answers that call from
 * ct_team_settle instead, and then the operation fails on every rank. So code in a team leaves
 * through TRY like any other. */
#ifndef CT_TEAM_H
#define CT_TEAM_H

#include <contact/team.h>

#include "core/base.h"

contact_status ct_team_sum(contact_context *context, int64_t count, double *values);
contact_status ct_team_maximum(contact_context *context, int64_t count, double *values);

/* As `exchange` of contact_team. */
contact_status ct_team_exchange(contact_context *context, const int64_t *start, const double *sent,
                                double *received);

/* Ends a public call that communicates: contact_context_agree, but a failure stays in force. */
contact_status ct_team_settle(contact_context *context, contact_status status);

#endif
