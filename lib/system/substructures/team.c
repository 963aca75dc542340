#include "system/substructures/team.h"

#include "core/context.h"

/* What a rank is about to do, if it is not a reduction of so many numbers. */
enum { SETTLING = -1, EXCHANGING = -2 };

/* More than there are statuses. */
enum { STATUSES = 64 };

typedef struct ct_team {
  contact_team table;
  contact_status failure; /* One that all ranks know of. */
  char message[CT_MESSAGE_SIZE];
} ct_team;

static void leave(void *resource) {
  ct_team *team = resource;
  if (team->table.destroy) team->table.destroy(team->table.data);
  *team = (ct_team){.table.ranks = 1};
}

contact_status contact_context_set_team(contact_context *context, const contact_team *team) {
  REQUIRE_HANDLE(context);
  contact_team table = {.ranks = 1};
  if (team) {
    TRY(ct_struct_read(context, "team", team, &table, sizeof table));
    REQUIRE(context, table.reduce && table.exchange, "a team needs `reduce` and `exchange`");
    REQUIRE(context, table.rank >= 0 && table.rank < table.ranks, "a team of %d has no rank %d",
            table.ranks, table.rank);
  }
  if (!context->team) {
    ct_team *fresh = NULL;
    NEW(&context->arena, fresh, 1);
    TRY(ct_defer(&context->arena, leave, fresh));
    context->team = fresh;
  }
  leave(context->team);
  context->team->table = table;
  return CONTACT_OK;
}

int32_t contact_context_rank(const contact_context *context) {
  return context && context->team ? context->team->table.rank : 0;
}

int32_t contact_context_ranks(const contact_context *context) {
  return context && context->team ? context->team->table.ranks : 1;
}

/* A sum to which only one rank adds serves as a broadcast. */
static contact_status share_message(const contact_context *context, int32_t speaker) {
  ct_team *team = context->team;
  double letters[CT_MESSAGE_SIZE] = {0};
  for (int32_t k = 0; speaker == team->table.rank && context->message[k]; k++)
    letters[k] = context->message[k];
  TRY(team->table.reduce(team->table.data, CONTACT_REDUCE_SUM, CT_MESSAGE_SIZE, letters));
  for (int32_t k = 0; k < CT_MESSAGE_SIZE; k++) team->message[k] = (char)letters[k];
  return CONTACT_OK;
}

static contact_status call_roll(contact_context *context, contact_status status, double intent) {
  ct_team *team = context->team;
  const contact_team *table = &team->table;
  if (team->failure != CONTACT_OK) return FAIL(context, team->failure, "%s", team->message);
  const double precedence = table->ranks - table->rank;
  double roll[] = {status == CONTACT_OK ? 0 : STATUSES * precedence + (double)status, intent,
                   -intent};
  TRY(table->reduce(table->data, CONTACT_REDUCE_MAXIMUM, COUNT_OF(roll), roll));
  if (roll[0] > 0) {
    TRY(share_message(context, table->ranks - (int32_t)(roll[0] / STATUSES)));
    team->failure = (contact_status)((int64_t)roll[0] % STATUSES);
  } else if (roll[1] != -roll[2]) {
    static const char apart[] =
        "the ranks are out of step; each must make the same calls with the same input";
    COPY(team->message, apart, sizeof apart);
    team->failure = CONTACT_ERROR_STATE;
  }
  return team->failure == CONTACT_OK ? CONTACT_OK
                                     : FAIL(context, team->failure, "%s", team->message);
}

static contact_status reduce(contact_context *context, contact_reduction how, int64_t count,
                             double *values) {
  if (contact_context_ranks(context) == 1) return CONTACT_OK;
  TRY(call_roll(context, CONTACT_OK, 2 * (double)count + (double)how));
  return context->team->table.reduce(context->team->table.data, how, count, values);
}

contact_status ct_team_sum(contact_context *context, int64_t count, double *values) {
  return reduce(context, CONTACT_REDUCE_SUM, count, values);
}

contact_status ct_team_maximum(contact_context *context, int64_t count, double *values) {
  return reduce(context, CONTACT_REDUCE_MAXIMUM, count, values);
}

contact_status ct_team_exchange(contact_context *context, const int64_t *start, const double *sent,
                                double *received) {
  if (contact_context_ranks(context) == 1) return CONTACT_OK;
  TRY(call_roll(context, CONTACT_OK, EXCHANGING));
  return context->team->table.exchange(context->team->table.data, start, sent, received);
}

contact_status ct_team_settle(contact_context *context, contact_status status) {
  return contact_context_ranks(context) == 1 ? status : call_roll(context, status, SETTLING);
}

contact_status contact_context_agree(contact_context *context, contact_status status) {
  REQUIRE_HANDLE(context);
  status = ct_team_settle(context, status);
  if (context->team) context->team->failure = CONTACT_OK;
  return status;
}
