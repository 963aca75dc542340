/* The second scale. The macro unknowns are linear displacement fields, one set on each interface.
 * They shift x on all its sides, and are the multipliers that balance the forces' resultants,
 * moments and stretching parts across it. At the solution they vanish. */
#include "linalg/dense.h"
#include "solver/latin/latin.h"
#include "system/substructures/team.h"

enum {
  FIELDS = 12, /* Linear fields in three dimensions. */
  BATCH = 16,  /* Vectors solved at once. */
  MOST_DROPPED = 60
};

/* A field that moves an interface less than this, squared and relative, is left out. */
static const double FAINT = 1e-7;
static const double LEAST_PIVOT = 1e-12;

typedef struct homogeniser {
  ct_latin_state *l;
  int32_t fields;
  double *field; /* fields x slots: what each adds to x. */
  /* For each interface, the Gram matrix of its fields and then their size. They become its modes.
   */
  double *gram;
  int32_t *first;       /* The first mode of each interface, and then their number. */
  int64_t *block_start; /* Of each part's homogenised operator in `blocks`. */
  double *blocks;
} homogeniser;

static double *gram_of(const homogeniser *h, int32_t interface) {
  return h->gram + (int64_t)interface * (h->fields * h->fields + 1);
}

/* The value of a field at an unknown. The first fields are the shifts. */
static double field_at(const contact_system *system, const ct_latin_interface *box, int32_t field,
                       int32_t unknown) {
  const int32_t d = system->dimension;
  const int32_t node = unknown / d;
  const ct_axes *axes = system->axes ? system->axes[node] : NULL;
  const double along = axes ? axes->axis[unknown % d][field % d] : unknown % d == field % d;
  if (field < d || along == 0) return along;
  const int32_t axis = field / d - 1;
  double size = 0;
  for (int32_t k = 0; k < d; k++) size = MAX(size, box->high[k] - box->low[k]);
  const double offset =
      system->coordinates[d * node + axis] - (box->low[axis] + box->high[axis]) / 2;
  return size > 0 ? along * offset / size : 0;
}

static void sample_field(const homogeniser *h, const ct_substructure *s, int32_t field) {
  const ct_latin_state *l = h->l;
  double *value = h->field + (int64_t)field * l->slots + s->first;
  FOR_SIDES(side, s) {
    for (int32_t slot = side->slot; side->interface >= 0 && slot < side->slot + side->rows;
         slot++) {
      FOR_ENTRIES(k, &s->columns, slot) {
        value[slot] +=
            s->columns.value[k] * field_at(l->problem->system, &l->interface[side->interface],
                                           field, s->part->unknown[s->columns.row[k]]);
      }
      gram_of(h, side->interface)[h->fields * h->fields] += value[slot] * value[slot];
    }
  }
}

/* The motions of each field, less what would open the links: that part is not the macro's. */
static contact_status sample_fields(const homogeniser *h) {
  const ct_latin_state *l = h->l;
  for (int32_t field = 0; field < h->fields; field++) {
    double *value = h->field + (int64_t)field * l->slots;
    for (int32_t i = 0; i < l->owned; i++) sample_field(h, &l->own[i], field);
    TRY(ct_latin_add_up(l, value, value));
    FOR_OWN(s, l) {
      FOR_SIDES(side, s) {
        for (int32_t r = 0; r < side->rows; r++)
          value[s->first + side->slot + r] -= side->weight * l->total[2 * (side->row + r)];
      }
    }
  }
  return CONTACT_OK;
}

static void fields_at_slot(const homogeniser *h, int32_t slot, double value[FIELDS]) {
  for (int64_t f = 0; f < h->fields; f++) value[f] = h->field[f * h->l->slots + slot];
}

static void add_to_gram(const homogeniser *h, const ct_substructure *s, const ct_side *side) {
  for (int32_t r = 0; side->interface >= 0 && r < side->rows; r++) {
    double value[FIELDS];
    fields_at_slot(h, s->first + side->slot + r, value);
    for (int32_t f = 0; f < h->fields; f++)
      ct_axpy(h->fields, value[f], value, gram_of(h, side->interface) + f * h->fields);
  }
}

/* The modes of an interface are orthonormal combinations of its fields. */
static contact_status choose_modes(const homogeniser *h) {
  const ct_latin_state *l = h->l;
  const int32_t n = h->fields;
  FOR_OWN(s, l) {
    for (int32_t k = 0; k < s->sides; k++) add_to_gram(h, s, &s->side[k]);
  }
  TRY(ct_team_sum(l->context, gram_of(h, l->interfaces) - h->gram, h->gram));
  for (int32_t i = 0; i < l->interfaces; i++) {
    double *vectors = gram_of(h, i);
    double values[FIELDS];
    int32_t kept = 0;
    TRY(ct_dense_eigen(l->context, n, vectors, values));
    for (int32_t f = 0; f < n; f++) {
      if (!(values[f] > FAINT * vectors[n * n])) continue;
      ct_scale(n, 1 / sqrt(values[f]), vectors + f * n);
      COPY(vectors + n * kept, vectors + f * n, n);
      kept++;
    }
    h->first[i + 1] = h->first[i] + kept;
  }
  return CONTACT_OK;
}

/* Returns how many modes a part feels, and lists them in rising order unless `mode` is NULL. */
static int32_t modes_of(const homogeniser *h, int32_t part, int32_t *mode) {
  const ct_sparse *touched = &h->l->touched;
  int32_t count = 0;
  FOR_ENTRIES(k, touched, part) {
    for (int32_t m = h->first[touched->row[k]]; m < h->first[touched->row[k] + 1]; m++, count++) {
      if (mode) mode[count] = m;
    }
  }
  return count;
}

static void fill_basis(const homogeniser *h, const ct_substructure *s, const ct_side *side) {
  const int32_t first = h->first[side->interface];
  const int64_t place = ct_search(s->modes, s->mode, first);
  for (int32_t slot = side->slot; slot < side->slot + side->rows; slot++) {
    double value[FIELDS];
    fields_at_slot(h, s->first + slot, value);
    for (int32_t m = 0; m < h->first[side->interface + 1] - first; m++) {
      s->basis[(place + m) * s->slots + slot] =
          ct_dot(h->fields, value, gram_of(h, side->interface) + m * h->fields);
    }
  }
}

/* Overwrites `count` vectors over a substructure's slots with the W that each gives as x, without
 * load. */
static contact_status respond(const ct_substructure *s, ct_arena *arena, int32_t count,
                              double *vectors) {
  SCOPE(scratch, arena->context);
  const int64_t n = s->part->count;
  double *u = NULL;
  NEW(scratch, u, n * MIN(count, BATCH));
  for (int32_t done = 0; done < count; done += BATCH) {
    const int64_t batch = MIN(count - done, BATCH);
    double *first = vectors + (int64_t)done * s->slots;
    ZERO(u, n * batch);
    for (int64_t v = 0; v < batch; v++)
      ct_sparse_multiply(&s->columns, 1, first + v * s->slots, u + v * n);
    TRY(ct_cholesky_solve(s->factor, (int32_t)batch, u));
    ZERO(first, batch * s->slots);
    for (int64_t v = 0; v < batch; v++)
      ct_sparse_multiply_transposed(&s->columns, 1, u + v * n, first + v * s->slots);
  }
  ct_free(&s->factor->arena, s->factor->work); /* Later solves need room for one vector only. */
  s->factor->work = NULL;
  return CONTACT_OK;
}

/* The homogenised operator gives the macro forces that macro displacements cause. */
static contact_status homogenise(void *data, int32_t index, ct_arena *arena) {
  const homogeniser *h = data;
  ct_substructure *s = &h->l->own[index];
  const int32_t part = h->l->decomposition->own[index];
  s->modes = modes_of(h, part, NULL);
  const int64_t size = (int64_t)s->modes * s->slots;
  NEW(arena, s->mode, s->modes);
  NEW(arena, s->macro, s->modes);
  NEW(arena, s->basis, size);
  (void)modes_of(h, part, s->mode);
  for (int32_t k = 0; k < s->sides; k++) {
    if (s->side[k].interface >= 0) fill_basis(h, s, &s->side[k]);
  }
  CLONE(arena, s->response, s->basis, size);
  TRY(respond(s, arena, s->modes, s->response));
  double *entry = h->blocks + h->block_start[part];
  for (int64_t j = 0; j < s->modes; j++) {
    for (int64_t i = j; i < s->modes; i++)
      *entry++ = ct_dot(s->slots, s->basis + i * s->slots, s->basis + j * s->slots) -
                 ct_dot(s->slots, s->basis + i * s->slots, s->response + j * s->slots);
  }
  return CONTACT_OK;
}

static contact_status assemble(ct_arena *arena, const homogeniser *h, ct_sparse *out) {
  const ct_latin_state *l = h->l;
  int32_t *mode = NULL;
  NEW(arena, mode, l->modes);
  TRY(ct_sparse_begin(arena, l->modes, l->modes, out));
  for (int32_t pass = 0; pass < 2; pass++) {
    if (pass == 1) TRY(ct_sparse_allocate(arena, out));
    const double *entry = h->blocks;
    for (int32_t part = 0; part < l->decomposition->count; part++) {
      const int32_t count = modes_of(h, part, mode);
      for (int32_t j = 0; j < count; j++) {
        for (int32_t i = j; i < count; i++) ct_sparse_put(out, mode[i], mode[j], *entry++);
      }
    }
  }
  ct_sparse_end(out);
  return CONTACT_OK;
}

/* A zero pivot is a motion that nothing holds. Its balance follows from that of the other modes or
 * cannot be had, so the mode is left out, which does not change the solution. */
static contact_status factor(ct_arena *arena, const homogeniser *h) {
  SCOPE(scratch, arena->context);
  ct_latin_state *l = h->l;
  ct_sparse matrix;
  bool *dropped = NULL;
  TRY(assemble(scratch, h, &matrix));
  NEW(scratch, dropped, l->modes);
  for (int32_t m = 0; m < l->modes; m++) dropped[m] = ct_sparse_at(&matrix, m, m) < LEAST_PIVOT;
  const ct_symmetric a = {.order = l->modes, .term = {&matrix}, .skip = dropped};
  for (int32_t count = 0; count <= MOST_DROPPED; count++) {
    ct_plan plan;
    int32_t singular = -1;
    TRY(ct_cholesky_plan(scratch, &a, CT_ORDER_AUTO, &plan));
    TRY(ct_cholesky_create(arena->context, &a, &plan, LEAST_PIVOT, &l->macro, &singular));
    if (singular < 0) return ct_defer(arena, ct_cholesky_destroy, l->macro);
    dropped[singular] = true;
  }
  return FAIL(
      arena->context, CONTACT_ERROR_INPUT,
      "more than %d motions of the substructures meet no stiffness; support the loose parts",
      MOST_DROPPED);
}

contact_status ct_latin_homogenise(ct_arena *arena, ct_latin_state *l) {
  SCOPE(scratch, arena->context);
  const int32_t d = l->problem->system->dimension;
  const int32_t parts = l->decomposition->count;
  homogeniser h = {.l = l, .fields = l->problem->system->coordinates ? d * (d + 1) : d};
  NEW(scratch, h.field, (int64_t)h.fields * l->slots);
  NEW(scratch, h.gram, (int64_t)l->interfaces * (h.fields * h.fields + 1));
  NEW(scratch, h.first, l->interfaces + 1);
  NEW(scratch, h.block_start, parts + 1);
  TRY(sample_fields(&h));
  TRY(choose_modes(&h));
  l->modes = h.first[l->interfaces];
  if (l->modes == 0) return CONTACT_OK;
  for (int32_t part = 0; part < parts; part++) {
    const int64_t count = modes_of(&h, part, NULL);
    h.block_start[part + 1] = h.block_start[part] + count * (count + 1) / 2;
  }
  NEW(scratch, h.blocks, h.block_start[parts]);
  NEW(arena, l->amplitude, l->modes);
  TRY(ct_thread_pool_run(&l->pool, "homogenise", homogenise, &h));
  TRY(ct_team_sum(arena->context, h.block_start[parts], h.blocks));
  return factor(arena, &h);
}
