#include "io/results/table.h"

#include <stdio.h>

#include "io/text/encoding.h"
#include "io/text/lookup.h"

enum { LONGEST_STEM = 80 };

/* Keeps letters of any script, digits, spaces and a few signs that no file system minds. */
static void safe_stem(const char *name, char stem[LONGEST_STEM + 1]) {
  int32_t size = 0;
  while (*name) {
    const int32_t length = ct_utf8_length(name);
    if (size + MAX(length, 1) > LONGEST_STEM) break;
    const bool sign = *name < ' ' || *name == '\x7F' || strchr("/\\:*?\"<>|'`$&;%!#^~", *name);
    if (length == 0 || (length == 1 && sign)) {
      stem[size++] = '_';
      name++;
      continue;
    }
    for (int32_t i = 0; i < length; i++) stem[size++] = *name++;
  }
  stem[size] = '\0';
}

contact_status ct_tables_open(ct_arena *arena, const ct_folder *folder, const contact_model *model,
                              ct_tables *tables) {
  SCOPE(scratch, arena->context);
  ct_lookup taken = {0};
  for (const char *name; (name = contact_model_interface_name(model, tables->count));
       tables->count++) {
    char stem[LONGEST_STEM + 1];
    char file[CT_FILE_NAME_SIZE];
    safe_stem(name, stem);
    (void)snprintf(file, sizeof file, "contact-%s.csv", stem);
    for (int32_t number = tables->count + 1; ct_lookup_get(&taken, ct_name_key(file)) >= 0;
         number++) {
      (void)snprintf(file, sizeof file, "contact-%s-%d.csv", stem, number);
    }
    TRY(ct_lookup_set(scratch, &taken, ct_name_key(file), tables->count));
    TRY(ct_folder_claim(folder, file));
    RESERVE(arena, tables->sinks, tables->count + 1);
    TRY(ct_sink_open(arena, folder, file, &tables->sinks[tables->count]));
    ct_put(tables->sinks[tables->count], CT_TABLE_START);
  }
  return CONTACT_OK;
}

static void put_row(ct_sink *sink, double time, const contact_point *p) {
  static const char *const states[] = {
      [CONTACT_OPEN] = ",open\n", [CONTACT_SLIP] = ",slip\n", [CONTACT_STICK] = ",stick\n"};
  const double row[] = {time,       p->position[0], p->position[1], p->position[2], p->area,
                        p->gap,     p->pressure,    p->shear[0],    p->shear[1],    p->shear[2],
                        p->slip[0], p->slip[1],     p->slip[2]};
  ct_put_reals(sink, COUNT_OF(row), row, ",", "");
  ct_put(sink, states[p->state]);
}

contact_status ct_tables_add(const ct_tables *tables, const contact_analysis *analysis) {
  for (int32_t i = 0; i < tables->count; i++) {
    contact_totals totals = {.size = sizeof totals};
    TRY(contact_analysis_get_totals(analysis, i, &totals));
    for (int32_t p = 0; p < totals.points; p++) {
      contact_point point = {.size = sizeof point};
      TRY(contact_analysis_get_point(analysis, i, p, &point));
      put_row(tables->sinks[i], contact_analysis_time(analysis), &point);
    }
    TRY(ct_sink_check(tables->sinks[i]));
  }
  return CONTACT_OK;
}
