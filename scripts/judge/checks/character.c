// grh character: what a label stands for.
#include "../judge.h"

static void expect_text(row_t *row, const char *column, const char *truth) {
  if (strcmp(text(row, column), truth) != 0) rule(row, REFUTED, "%s is \"%s\", not \"%s\"", column, truth, text(row, column));
}

static void expect_turn(row_t *row, const character_t *c) {
  FMPQ(turn);
  slong modulus = c->group->q;
  ulong k = dirichlet_chi(c->group, c->chi, (integer(row, "at") % modulus + modulus) % modulus);
  if (k == DIRICHLET_CHI_NULL) {
    expect_text(row, "turn", "");
    return;
  }
  fmpq_set_si(turn, k, c->group->expo);
  char *fraction = fmpq_get_str(NULL, 10, turn);
  expect_text(row, "turn", fraction);
  flint_free(fraction);
}

// It sets primitive to the character that induces c.
static void expect_primitive(row_t *row, character_t *primitive, const character_t *c) {
  char label[48];
  dirichlet_group_init(primitive->group, dirichlet_conductor_char(c->group, c->chi));
  dirichlet_char_init(primitive->chi, primitive->group);
  dirichlet_char_lower(primitive->chi, primitive->group, c->chi, c->group);
  if (!in_header("conductor")) return;
  snprintf(label, sizeof label, "%lu.%lu", primitive->group->q, FLINT_MAX(primitive->chi->n, 1));
  expect_integer(row, "conductor", primitive->group->q);
  expect_text(row, "primitive", label);
}

static void check_character(row_t *row, slong prec) {
  ACB(w);
  character_t c, primitive;
  char conjugate[48], discriminant[24] = "";
  if (!(in_header("conductor") ? any_character_read : character_read)(&c, row, "label")) return;
  expect_primitive(row, &primitive, &c);
  int odd = dirichlet_parity_char(c.group, c.chi);
  ulong order = dirichlet_order_char(c.group, c.chi);
  snprintf(conjugate, sizeof conjugate, "%lu.%lu", c.group->q, conjugate_index(&c));
  if (order <= 2) snprintf(discriminant, sizeof discriminant, "%s%lu", odd ? "-" : "", primitive.group->q);
  expect_text(row, "parity", odd ? "odd" : "even");
  expect_integer(row, "order", order);
  expect_text(row, "conjugate", conjugate);
  expect_text(row, "discriminant", discriminant);
  root_number(w, &primitive, prec);
  expect_inside(row, "root_re", acb_realref(w));
  expect_inside(row, "root_im", acb_imagref(w));
  if (in_header("at")) expect_turn(row, &c);
  character_clear(&c);
  character_clear(&primitive);
}

CHECK(.column = "root_re_lower", .each = check_character)
