/* Recursive descent into postfix code:
 *
 *   sum     = product {(+ | -) product}
 *   product = signed {(* | /) signed}
 *   signed  = (+ | -) signed | atom [(^ | **) signed]
 *   atom    = number | name | name "(" sum {, sum} ")" | "(" sum ")"
 */
#include "io/text/expression.h"

#include "core/text.h"
#include "io/text/number.h"

/* Each level of nesting leaves at most three operands waiting. */
enum { DEEPEST = 64, STACK_SIZE = 3 * DEEPEST + 4, LONGEST_NAME = 32 };

/* Pushes `value` or a coordinate, or applies a function to the top of the stack. */
typedef struct step {
  const char *name;
  double (*unary)(double);
  double (*binary)(double, double);
  double value;
  int32_t axis_from_1;
} step;

typedef struct program {
  int64_t count;
  step *steps;
} program;

typedef struct parser {
  ct_arena *arena;
  const char *text, *at;
  int32_t depth;
  program code;
} parser;

static double add(double a, double b) { return a + b; }
static double subtract(double a, double b) { return a - b; }
static double multiply(double a, double b) { return a * b; }
static double divide(double a, double b) { return a / b; }
static double negate(double a) { return -a; }
static double sign(double a) { return a == 0 || isnan(a) ? a : copysign(1, a); }

/* Unlike fmin and fmax, these do not hide a NaN. */
static double smaller(double a, double b) { return a < b || isnan(a) ? a : b; }
static double larger(double a, double b) { return a > b || isnan(a) ? a : b; }

static const step names[] = {
    {"x", .axis_from_1 = 1},    {"y", .axis_from_1 = 2},    {"z", .axis_from_1 = 3},
    {"pi", .value = CT_PI},     {"sqrt", .unary = sqrt},    {"abs", .unary = fabs},
    {"sign", .unary = sign},    {"exp", .unary = exp},      {"log", .unary = log},
    {"ln", .unary = log},       {"log10", .unary = log10},  {"sin", .unary = sin},
    {"cos", .unary = cos},      {"tan", .unary = tan},      {"asin", .unary = asin},
    {"acos", .unary = acos},    {"atan", .unary = atan},    {"sinh", .unary = sinh},
    {"cosh", .unary = cosh},    {"tanh", .unary = tanh},    {"floor", .unary = floor},
    {"ceil", .unary = ceil},    {"min", .binary = smaller}, {"max", .binary = larger},
    {"atan2", .binary = atan2}, {"hypot", .binary = hypot}, {"pow", .binary = pow}};

static int32_t operands(const step *s) { return s->binary ? 2 : s->unary != NULL; }

static double evaluate(const double x[3], void *data) {
  const program *code = data;
  double stack[STACK_SIZE] = {0};
  int32_t top = 0;
  for (const step *s = code->steps; s < code->steps + code->count; s++) {
    top += 1 - operands(s);
    if (s->binary) {
      stack[top] = s->binary(stack[top], stack[top + 1]);
    } else if (s->unary) {
      stack[top] = s->unary(stack[top]);
    } else {
      stack[top] = s->axis_from_1 ? x[s->axis_from_1 - 1] : s->value;
    }
  }
  return stack[top];
}

static contact_status emit(parser *p, step next) {
  RESERVE(p->arena, p->code.steps, p->code.count + 1);
  p->code.steps[p->code.count++] = next;
  return CONTACT_OK;
}

static long column(const parser *p) { return (long)(p->at - p->text) + 1; }

/* Skips spaces, then `word` if it comes next. */
static bool take(parser *p, const char *word) {
  p->at += strspn(p->at, " \t\r\n");
  const bool found = strncmp(p->at, word, strlen(word)) == 0;
  if (found) p->at += strlen(word);
  return found;
}

static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/* For what often follows a number by mistake. */
static const char *remedy(const parser *p) {
  const char *at = p->at;
  if (strchr("#;!", *at)) return "; start a comment with a space and '#'";
  const char *before = at;
  while (before > p->text && before[-1] == ' ') before--;
  if (before == p->text || !ct_is_digit(before[-1])) return "";
  if (ct_is_digit(at[strchr("_'", *at) != NULL])) return "; write no separator of thousands";
  return is_letter(*at) || *at == '(' ? "; leave out units, and write '*' for a product" : "";
}

static contact_status unexpected(const parser *p, const char *wanted) {
  contact_context *context = p->arena->context;
  REQUIRE(context, *p->at, "the text ends at column %ld; %s must follow", column(p), wanted);
  REQUIRE(context, *p->at != ',',
          "a comma at column %ld; write decimals with a point, and no separator of thousands",
          column(p));
  return FAIL(context, CONTACT_ERROR_INPUT, "'%.12s' at column %ld, where %s must come%s", p->at,
              column(p), wanted, remedy(p));
}

static contact_status parse_sum(parser *p);

static contact_status parse_brackets(parser *p, int32_t count) {
  if (!take(p, "(")) return unexpected(p, "'('");
  for (int32_t i = 0; i < count; i++) {
    if (i > 0 && !take(p, ",")) return unexpected(p, "a second argument");
    TRY(parse_sum(p));
  }
  return take(p, ")") ? CONTACT_OK : unexpected(p, "an operator or ')'");
}

static contact_status parse_name(parser *p) {
  char name[LONGEST_NAME + 1] = "";
  int32_t length = 0;
  for (; length < LONGEST_NAME; length++) {
    if (!is_letter(p->at[length]) && !ct_is_digit(p->at[length]) && p->at[length] != '_') break;
    name[length] = p->at[length];
  }
  for (const step *known = names; known < names + COUNT_OF(names); known++) {
    if (!ct_same_name(name, known->name)) continue;
    p->at += length;
    if (operands(known)) TRY(parse_brackets(p, operands(known)));
    return emit(p, *known);
  }
  REQUIRE(p->arena->context, !ct_same_name(name, "t") && !ct_same_name(name, "time"),
          "an expression cannot use the time; give an 'amplitude'");
  ct_hint hint = {.wrong = name};
  for (int32_t i = 0; i < COUNT_OF(names); i++) ct_hint_offer(&hint, names[i].name);
  return FAIL(p->arena->context, CONTACT_ERROR_INPUT, "unknown name '%s' at column %ld; %s", name,
              column(p), ct_hint_text(&hint));
}

static contact_status parse_atom(parser *p) {
  if (*p->at == '(') return parse_brackets(p, 1);
  if (is_letter(*p->at)) return parse_name(p);
  step number = {0};
  const char *end = ct_parse_real(p->at, &number.value);
  if (end == p->at) return unexpected(p, "a number, a name or '('");
  p->at = end;
  return emit(p, number);
}

static contact_status parse_signed(parser *p) {
  REQUIRE(p->arena->context, ++p->depth <= DEEPEST,
          "nested deeper than the limit of %d at column %ld", DEEPEST, column(p));
  if (take(p, "-")) {
    TRY(parse_signed(p));
    TRY(emit(p, (step){.unary = negate}));
  } else if (take(p, "+")) {
    TRY(parse_signed(p));
  } else {
    TRY(parse_atom(p));
    if (take(p, "^") || take(p, "**")) {
      TRY(parse_signed(p));
      TRY(emit(p, (step){.binary = pow}));
    }
  }
  p->depth--;
  return CONTACT_OK;
}

/* Operands joined from the left by either of two operators. */
static contact_status parse_chain(parser *p, contact_status (*parse)(parser *), const step two[2]) {
  TRY(parse(p));
  for (;;) {
    const bool first = take(p, two[0].name);
    if (!first && !take(p, two[1].name)) return CONTACT_OK;
    TRY(parse(p));
    TRY(emit(p, two[!first]));
  }
}

static contact_status parse_product(parser *p) {
  static const step operators[] = {{"*", .binary = multiply}, {"/", .binary = divide}};
  return parse_chain(p, parse_signed, operators);
}

static contact_status parse_sum(parser *p) {
  static const step operators[] = {{"+", .binary = add}, {"-", .binary = subtract}};
  return parse_chain(p, parse_product, operators);
}

contact_status ct_expression_compile(ct_arena *arena, const char *text, contact_field *field) {
  parser p = {.arena = arena, .text = text, .at = text};
  TRY(parse_sum(&p));
  if (*p.at) return unexpected(&p, "an operator");
  for (int64_t i = 0; i < p.code.count; i++) {
    if (!p.code.steps[i].axis_from_1) continue;
    program *code = NULL;
    CLONE(arena, code, &p.code, 1);
    *field = (contact_field){.function = evaluate, .data = code};
    return CONTACT_OK;
  }
  *field = (contact_field){.value = evaluate((const double[3]){0}, &p.code)};
  ct_free(arena, p.code.steps);
  return CONTACT_OK;
}
