#include "support/check.h"

#include "core/text.h"

static int32_t released[4], releases;

static void note_release(void *resource) { released[releases++] = *(const int32_t *)resource; }

static contact_status acquire_and_fail(void) {
  static int32_t first = 1;
  static int32_t second = 2;
  SCOPE(scope, context);
  TRY(ct_defer(scope, note_release, &first));
  TRY(ct_defer(scope, note_release, &second));
  double *too_many = NULL;
  NEW(scope, too_many, INT64_MAX / 4);
  return CONTACT_OK;
}

TEST(a_failing_function_releases_its_scope_newest_first) {
  FAILS(acquire_and_fail(), CONTACT_ERROR_MEMORY, "out of memory");
  assert_int_equal(releases, 2);
  assert_int_equal(released[0], 2);
  assert_int_equal(released[1], 1);
}

static contact_status grow_two_arrays(int32_t **a, int32_t **b) {
  for (int32_t i = 0; i < 1000; i++) {
    RESERVE(arena, *a, i + 1);
    RESERVE(arena, *b, i + 1);
    (*a)[i] = i;
    (*b)[i] = -i;
  }
  return CONTACT_OK;
}

TEST(growing_arrays_keep_their_items) {
  int32_t *a = NULL;
  int32_t *b = NULL;
  OK(grow_two_arrays(&a, &b));
  ct_free(arena, a);
  for (int32_t i = 0; b && i < 1000; i++) assert_int_equal(b[i], -i);
}

TEST(structs_of_older_and_newer_callers_are_read) {
  contact_law ours;
  const contact_law older = {
      .size = offsetof(contact_law, shear_bound), .friction = 0.3, .stiffness = 7};
  OK(ct_struct_read(context, "law", &older, &ours, sizeof ours));
  NEAR(ours.friction, 0.3, 0);
  NEAR(ours.stiffness, 0, 0);

  struct {
    contact_law law;
    double extra;
  } newer = {{.size = sizeof newer}, 0};
  OK(ct_struct_read(context, "law", &newer, &ours, sizeof ours));
  newer.extra = 1;
  FAILS(ct_struct_read(context, "law", &newer, &ours, sizeof ours), CONTACT_ERROR_UNSUPPORTED,
        "newer libcontact");
  REFUSED(ct_struct_read(context, "law", &(contact_law){0}, &ours, sizeof ours), "`size`");
}

TEST(a_misspelt_name_gets_a_suggestion_and_a_strange_one_the_list) {
  ct_hint near = {.wrong = "frcition"};
  ct_hint far = {.wrong = "floor"};
  const char *const names[] = {"bottom", "friction", "top"};
  for (int32_t i = 0; i < COUNT_OF(names); i++) {
    ct_hint_offer(&near, names[i]);
    ct_hint_offer(&far, names[i]);
  }
  assert_string_equal(ct_hint_text(&near), "did you mean 'friction'?");
  assert_string_equal(ct_hint_text(&far), "use one of bottom, friction, top");
  assert_true(ct_same_keyword("Plane Strain", "plane_strain"));
  assert_false(ct_same_name("a b", "a_b"));
  assert_false(ct_same_name("top", "tops"));
}

TEST(a_message_can_quote_the_one_before) {
  contact_context_set_message(context, "cause");
  contact_context_set_message(context, "file:3: %s", contact_context_message(context));
  assert_string_equal(contact_context_message(context), "file:3: cause");
}

RUN_TESTS(CASE(a_failing_function_releases_its_scope_newest_first),
          CASE(growing_arrays_keep_their_items), CASE(structs_of_older_and_newer_callers_are_read),
          CASE(a_misspelt_name_gets_a_suggestion_and_a_strange_one_the_list),
          CASE(a_message_can_quote_the_one_before))
