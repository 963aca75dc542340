/* The flexibility matrix, and the order in which to factor it. */
#include "assembly/airy/airy.h"
#include "linalg/dense.h"

enum {
  ENTRIES = 27, /* Of a ct_hct_tensors. */
  HUB = 12      /* An unknown in more rules than this is eliminated last. */
};

typedef struct assembler {
  ct_arena *arena;
  const ct_airy *airy;
  bool reduced;
  int32_t count;
  ct_share *share; /* Those of one triangle that are active. */
} assembler;

static contact_status add_share(assembler *a, ct_share share) {
  if (a->airy->idle[share.unknown]) return CONTACT_OK;
  RESERVE(a->arena, a->share, a->count + 1);
  a->share[a->count++] = share;
  return CONTACT_OK;
}

static contact_status list_shares(assembler *a, int32_t triangle) {
  const ct_substitution *rules = &a->airy->rules;
  a->count = 0;
  for (int32_t k = 0; k < ct_airy_shares(a->airy, triangle); k++) {
    const ct_share share = ct_airy_share(a->airy, triangle, k);
    if (!a->reduced || rules->rule_of[share.unknown] < 0) {
      TRY(add_share(a, share));
      continue;
    }
    const ct_terms *rule = &rules->rule[rules->rule_of[share.unknown]];
    for (const ct_term *term = rule->term; term != rule->term + rule->count; term++) {
      TRY(add_share(a,
                    (ct_share){share.local, term->unknown, share.coefficient * term->coefficient}));
    }
  }
  return CONTACT_OK;
}

static void element_flexibility(const ct_airy *airy, int32_t triangle,
                                double matrix[CT_HCT_UNKNOWNS][CT_HCT_UNKNOWNS]) {
  const ct_hct hct = ct_airy_place(airy, triangle);
  const ct_elastic material = *ct_airy_material(airy, triangle);
  ct_hct_tensors basis[CT_HCT_UNKNOWNS];
  ct_hct_basis(&hct, basis);
  for (int32_t i = 0; i < CT_HCT_UNKNOWNS; i++) {
    ct_hct_tensors strain = basis[i];
    for (int32_t p = 0; p < 9; p++) ct_plane_compliance(&material, strain.at[p / 3][p % 3]);
    ct_hct_weigh(&hct, &strain);
    for (int32_t j = 0; j <= i; j++)
      matrix[i][j] = matrix[j][i] = ct_dot(ENTRIES, (double *)&strain, (double *)&basis[j]);
  }
}

static contact_status put_triangles(assembler *a, ct_sparse *out) {
  enum { BETWEEN_REPORTS = 1 << 14 };
  const int32_t triangles = a->airy->mesh.triangles;
  double matrix[CT_HCT_UNKNOWNS][CT_HCT_UNKNOWNS] = {{0}};
  for (int32_t t = 0; t < triangles; t++) {
    if (out->row && t % BETWEEN_REPORTS == 0)
      TRY(contact_context_progress(a->arena->context, "assemble", (double)t / triangles));
    TRY(list_shares(a, t));
    if (out->row) element_flexibility(a->airy, t, matrix);
    for (int32_t j = 0; j < a->count; j++) {
      const ct_share q = a->share[j];
      for (int32_t i = 0; i < a->count; i++) {
        const ct_share p = a->share[i];
        if (p.unknown < q.unknown) continue;
        ct_sparse_put(out, p.unknown, q.unknown,
                      p.coefficient * q.coefficient * matrix[q.local][p.local]);
      }
    }
  }
  return CONTACT_OK;
}

contact_status ct_airy_flexibility(ct_arena *arena, const ct_airy *airy, bool reduced,
                                   ct_sparse *flexibility) {
  SCOPE(scratch, arena->context);
  assembler a = {.arena = scratch, .airy = airy, .reduced = reduced};
  TRY(ct_sparse_begin(arena, airy->unknowns, airy->unknowns, flexibility));
  TRY(put_triangles(&a, flexibility));
  TRY(ct_sparse_allocate(arena, flexibility));
  TRY(put_triangles(&a, flexibility));
  ct_sparse_end(flexibility);
  return CONTACT_OK;
}

/* The graph of the nodes, with each port as a vertex of the border. It is a sixth the size of that
 * of the unknowns. `edge_of` gives the edge of each link between nodes. */
static void link_nodes(const ct_airy *airy, ct_graph *graph, int32_t *edge_of) {
  const int32_t nodes = airy->mesh.mesh->nodes;
  for (int32_t e = 0; e < airy->mesh.edges; e++) {
    const int32_t *node = airy->mesh.edge[e].node;
    const int32_t port =
        graph->border && airy->rim_of[e] >= 0 ? airy->rim[airy->rim_of[e]].port : -1;
    const int32_t ends[3] = {node[0], node[1], nodes + port};
    for (int32_t k = 0; k < 9; k++) {
      if (k / 3 == k % 3 || (port < 0 && MAX(k / 3, k % 3) == 2)) continue;
      const int64_t at = graph->start[ends[k / 3] + 1]++;
      if (!edge_of) continue;
      graph->neighbour[at] = ends[k % 3];
      edge_of[at] = e;
    }
  }
}

static contact_status make_graph(ct_arena *arena, const ct_airy *airy, bool bordered,
                                 ct_graph *graph, int32_t **edge_of) {
  const contact_mesh *mesh = airy->mesh.mesh;
  const int32_t border = bordered ? airy->ports : 0;
  *graph = (ct_graph){.vertices = mesh->nodes + border,
                      .border = border,
                      .dimension = 2,
                      .coordinates = mesh->coordinates};
  NEW(arena, graph->weight, graph->vertices);
  NEW(arena, graph->start, (int64_t)graph->vertices + 1);
  for (int32_t v = 0; v < graph->vertices; v++) graph->weight[v] = 4;
  link_nodes(airy, graph, NULL);
  const int64_t links = ct_counts_to_cursors(graph->vertices, graph->start);
  NEW(arena, graph->neighbour, links);
  NEW(arena, *edge_of, links);
  link_nodes(airy, graph, *edge_of);
  return CONTACT_OK;
}

/* Marks as `taken` the unknowns that are not ordered with their nodes. */
static contact_status set_aside(const ct_airy *airy, bool reduced, bool *taken, ct_arena *arena,
                                ct_list *last) {
  int32_t *uses = NULL;
  NEW(arena, uses, airy->unknowns);
  for (int32_t r = 0; reduced && r < airy->rules.rules; r++) {
    for (int32_t k = 0; k < airy->rules.rule[r].count; k++)
      uses[airy->rules.rule[r].term[k].unknown]++;
  }
  for (int32_t j = 0; j < airy->unknowns; j++) {
    const bool active = ct_airy_is_active(airy, reduced, j);
    taken[j] = !active || uses[j] > HUB || j >= airy->first_cut;
    if (active && taken[j]) TRY(ct_list_add(arena, last, j));
  }
  return CONTACT_OK;
}

static void take(ct_plan *plan, bool *taken, int32_t unknown) {
  if (!taken[unknown]) plan->unknown[plan->count++] = unknown;
  taken[unknown] = true;
}

/* The slope of an edge goes just before the earlier of its nodes, whose triangles include its own.
 */
contact_status ct_airy_plan(ct_arena *arena, const ct_airy *airy, bool reduced, int32_t border,
                            ct_ordering ordering, ct_plan *plan) {
  SCOPE(scratch, arena->context);
  ct_graph graph;
  ct_list last = {0};
  int32_t *edge_of = NULL;
  int32_t *order = NULL;
  bool *taken = NULL;
  *plan = (ct_plan){0};
  TRY(make_graph(scratch, airy, border > 0, &graph, &edge_of));
  NEW(scratch, order, graph.vertices);
  NEW(scratch, taken, airy->unknowns);
  NEW(arena, plan->unknown, (int64_t)airy->unknowns + border);
  TRY(ct_order(arena->context, &graph, ordering, order, &plan->fill));
  TRY(set_aside(airy, reduced, taken, scratch, &last));
  for (int32_t v = 0; v < airy->mesh.mesh->nodes; v++) {
    FOR_EDGES(k, &graph, order[v]) take(plan, taken, airy->first_slope + edge_of[k]);
    for (int32_t k = 0; k < 3; k++) take(plan, taken, 3 * order[v] + k);
  }
  for (int32_t k = 0; k < last.count; k++) plan->unknown[plan->count++] = last.item[k];
  for (int32_t k = 0; k < border; k++) plan->unknown[plan->count++] = airy->unknowns + k;
  return CONTACT_OK;
}
