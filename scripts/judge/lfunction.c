// Characters, and L and Z on the critical line as docs/commands.md defines them.
#include "judge.h"

#define MAX_MODULUS 1000000000000 // Arb's groups go no further

static bool init(character_t *c, ulong modulus, ulong index, bool primitive) {
  if (index < 1 || index > modulus || n_gcd(modulus, index) != 1) return false;
  dirichlet_group_init(c->group, modulus);
  dirichlet_char_init(c->chi, c->group);
  dirichlet_char_log(c->chi, c->group, index);
  if (!primitive || dirichlet_conductor_char(c->group, c->chi) == modulus) return true;
  character_clear(c);
  return false;
}

bool character_init(character_t *c, ulong modulus, ulong index) { return init(c, modulus, index, true); }

static bool read_label(character_t *c, row_t *row, const char *column, bool primitive) {
  const char *label = text(row, column);
  ulong modulus, index;
  int end = 0;
  if (sscanf(label, "%13lu.%13lu%n", &modulus, &index, &end) != 2 || label[end] || modulus > MAX_MODULUS)
    bad_input("line %ld: %s is \"%s\", which is no Conrey label", row->line, column, label);
  if (init(c, modulus, index, primitive)) return true;
  rule(row, REFUTED, "%s is no %scharacter", label, primitive ? "primitive " : "");
  return false;
}

bool character_read(character_t *c, row_t *row, const char *column) { return read_label(c, row, column, true); }

bool any_character_read(character_t *c, row_t *row, const char *column) { return read_label(c, row, column, false); }

void character_clear(character_t *c) {
  dirichlet_char_clear(c->chi);
  dirichlet_group_clear(c->group);
}

ulong conjugate_index(const character_t *c) { return c->group->q == 1 ? 1 : n_invmod(c->chi->n, c->group->q); }

ulong read_modulus(row_t *row) {
  slong modulus = integer(row, "modulus");
  if (modulus < 1 || modulus > MAX_MODULUS) bad_input("line %ld: the modulus must be from 1 to 10^12", row->line);
  return modulus;
}

// W = τ(χ)/(i^a √q), which is 1 for a real character.
void root_number(acb_t w, const character_t *c, slong prec) {
  ARB(root);
  acb_one(w);
  if (dirichlet_order_char(c->group, c->chi) <= 2) return;
  acb_dirichlet_gauss_sum(w, c->group, c->chi, prec);
  if (dirichlet_parity_char(c->group, c->chi)) acb_div_onei(w, w);
  arb_sqrt_ui(root, c->group->q, prec);
  acb_div_arb(w, w, root, prec);
}

// ϑ(t) = (t/2) log(q/π) + Im log Γ((1/2 + a + it)/2).
void theta(arb_t angle, const character_t *c, const arb_t t, slong prec) {
  ACB(z);
  ARB(slope);
  arb_set_d(acb_realref(z), 0.5 + dirichlet_parity_char(c->group, c->chi));
  arb_set(acb_imagref(z), t);
  acb_mul_2exp_si(z, z, -1);
  acb_lgamma(z, z, prec);
  arb_const_pi(slope, prec);
  arb_ui_div(slope, c->group->q, slope, prec);
  arb_log(slope, slope, prec);
  arb_mul_2exp_si(slope, slope, -1);
  arb_addmul(acb_imagref(z), slope, t, prec);
  arb_set(angle, acb_imagref(z));
}

void l_on_line(acb_t l, const character_t *c, const arb_t t, slong prec) {
  ACB(s);
  arb_set_d(acb_realref(s), 0.5);
  arb_set(acb_imagref(s), t);
  if (c->group->q == 1) {
    acb_dirichlet_zeta(l, s, prec);
  } else if (arb_is_zero(t)) { // by the approximate functional equation, in about √q terms
    FMPQ(half);
    fmpq_set_si(half, 1, 2);
    acb_dirichlet_l_fmpq(l, half, c->group, c->chi, prec);
  } else {
    acb_dirichlet_l(l, s, c->group, c->chi, prec);
  }
}

// The square root of W with −π < arg W ≤ π. It is indeterminate if W cannot be told from −1.
void principal_root(acb_t root, const character_t *c, slong prec) {
  root_number(root, c, prec);
  if (arb_contains_zero(acb_imagref(root)) && !arb_is_positive(acb_realref(root)))
    acb_indeterminate(root);
  else
    acb_sqrt(root, root, prec);
}

// A square root of W that is the same at every precision, −1 included: a rough W picks the branch.
static void steady_root(acb_t root, const character_t *c, slong prec) {
  root_number(root, c, 64);
  bool left = arf_sgn(arb_midref(acb_realref(root))) < 0;
  root_number(root, c, prec);
  if (left) acb_neg(root, root);
  acb_sqrt(root, root, prec);
  if (left) acb_mul_onei(root, root);
}

// Z(t) = exp(iϑ(t))·l/root, for l = L(1/2 + it) and a square root of W.
void rotate(arb_t z, const acb_t l, const acb_t root, const character_t *c, const arb_t t, slong prec) {
  ACB(turn);
  ARB(angle);
  theta(angle, c, t, prec);
  arb_sin_cos(acb_imagref(turn), acb_realref(turn), angle, prec);
  acb_div(turn, turn, root, prec);
  acb_mul(turn, turn, l, prec);
  arb_set(z, acb_realref(turn));
}

// It sets z to Z(t), or to −Z(t) for every t, and returns its sign: 0 if eight times the
// precision does not show it.
int sign_of_z(arb_t z, const character_t *c, const fmpq_t t, slong prec) {
  ARB(at);
  ACB(l);
  ACB(root);
  for (slong bits = prec; bits <= 8 * prec; bits *= 2) {
    arb_set_fmpq(at, t, bits);
    l_on_line(l, c, at, bits);
    steady_root(root, c, bits);
    rotate(z, l, root, c, at, bits);
    if (!arb_contains_zero(z)) return arb_is_positive(z) ? 1 : -1;
  }
  return 0;
}

void derivative_on_line(acb_t derivative, const character_t *c, const arb_t t, slong prec) {
  ACB(s);
  acb_ptr jet = _acb_vec_init(2);
  arb_set_d(acb_realref(s), 0.5);
  arb_set(acb_imagref(s), t);
  if (c->group->q == 1) acb_dirichlet_zeta_jet(jet, s, 0, 2, prec); // which is quick at great heights
  else acb_dirichlet_l_jet(jet, s, c->group, c->chi, 0, 2, prec);
  acb_set(derivative, jet + 1);
  _acb_vec_clear(jet, 2);
}
