// grh value: L(1/2 + it) and Z(t), or a derivative of L or of log L at any point.
#include "../judge.h"

// A real character has real values on the real axis, which no ball would show.
static void expect_value(row_t *row, acb_t l, const character_t *c, const fmpq_t t) {
  if (fmpq_is_zero(t) && dirichlet_order_char(c->group, c->chi) <= 2) arb_zero(acb_imagref(l));
  expect_inside(row, "re", acb_realref(l));
  expect_inside(row, "im", acb_imagref(l));
}

static void check_value(row_t *row, slong prec) {
  FMPQ(exact);
  ARB(t);
  ARB(z);
  ACB(l);
  ACB(root);
  character_t c;
  number(exact, row, "t");
  if (!character_read(&c, row, "label")) return;
  prec += fmpq_height_bits(exact); // what the phases lose
  arb_set_fmpq(t, exact, prec);
  l_on_line(l, &c, t, prec);
  expect_value(row, l, &c, exact);
  principal_root(root, &c, prec);
  if (!acb_is_finite(root)) rule(row, UNDECIDED, "W cannot be told from -1, so the sign of Z is open");
  rotate(z, l, root, &c, t, prec);
  expect_inside(row, "z", z);
  character_clear(&c);
}

// The poles of Γ((s+a)/2) are zeros of L, but for ζ at 0.
static bool is_trivial_zero(const character_t *c, const fmpq_t sigma, const fmpq_t t) {
  return fmpq_is_zero(t) && fmpz_is_one(fmpq_denref(sigma)) && fmpq_sgn(sigma) < (dirichlet_conductor_char(c->group, c->chi) > 1) &&
         fmpz_is_odd(fmpq_numref(sigma)) == dirichlet_parity_char(c->group, c->chi);
}

static void check_derivative(row_t *row, slong prec) {
  FMPQ(sigma);
  FMPQ(t);
  ACB(s);
  ARB(factorial);
  character_t c;
  number(sigma, row, "sigma");
  number(t, row, "t");
  slong order = integer(row, "derivative");
  if (order < 0 || order > 1000) bad_input("line %ld: the derivative must be from 0 to 1000", row->line);
  if (asked_log && order == 0) bad_input("line %ld: log L itself has no one value", row->line);
  if (!(asked_imprimitive ? any_character_read : character_read)(&c, row, "label")) return;
  bool deflate = asked_deflate && c.group->q == 1;
  prec += (fmpq_height_bits(sigma) + fmpq_height_bits(t)) * (asked_log || deflate ? order + 1 : 1) + 8 * order;
  arb_set_fmpq(acb_realref(s), sigma, prec);
  arb_set_fmpq(acb_imagref(s), t, prec);
  acb_ptr jet = _acb_vec_init(order + 1);
  if (order > 0 || deflate || !is_trivial_zero(&c, sigma, t)) acb_dirichlet_l_jet(jet, s, c.group, c.chi, deflate, order + 1, prec);
  if (asked_log) { // over its constant term, which keeps clear of the cut
    ACB(inverse);
    acb_inv(inverse, jet, prec);
    acb_ptr scaled = _acb_vec_init(order + 1);
    _acb_vec_scalar_mul(scaled, jet, order + 1, inverse, prec);
    _acb_poly_log_series(jet, scaled, order + 1, order + 1, prec);
    _acb_vec_clear(scaled, order + 1);
  }
  arb_fac_ui(factorial, order, prec);
  acb_mul_arb(jet + order, jet + order, factorial, prec);
  expect_value(row, jet + order, &c, t);
  _acb_vec_clear(jet, order + 1);
  character_clear(&c);
}

static void check_either(row_t *row, slong prec) { (in_header("sigma") ? check_derivative : check_value)(row, prec); }

CHECK(.column = "re_lower", .each = check_either)
