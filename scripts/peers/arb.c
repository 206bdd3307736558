// Arb's side of scripts/bench-peers.sh. It prints how many results it certified.
//
//   arb zeta T      enclose the zeros of zeta up to height T
//   arb count T     count the zeros of zeta up to height T
//   arb index N     enclose zero number N of zeta
//   arb central Q   show L(1/2) != 0 for the primitive characters modulo Q
//   arb value T     enclose zeta(1/2 + iT)
//   arb jet Q N SIGMA T K   enclose the K-th derivative of L(s) for Q.N, to about 30 digits
//   arb time Q N SIGMA T K DIGITS SECONDS   print the CPU seconds that this takes to so many places, for
//                   scripts/cliffs. N = 0 stands for all characters. SIGPROF ends it after SECONDS.
//
// A last argument gives the decimal places of zeros and values, in place of 8.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

#include <acb_dirichlet.h>

static long decimals = 8;

// bits_for returns the precision that gives the decimal places of a number below size.
static slong bits_for(long size) { return FLINT_BIT_COUNT(size) + decimals * 10 / 3; }

static long zeta(long height) {
  arb_t t, count;
  fmpz_t n;
  arb_init(t);
  arb_init(count);
  fmpz_init(n);
  arb_set_si(t, height);
  acb_dirichlet_zeta_nzeros(count, t, 64);
  if (!arb_get_unique_fmpz(n, count)) return 0;
  long zeros = fmpz_get_si(n);
  fmpz_one(n);
  acb_dirichlet_hardy_z_zeros(_arb_vec_init(zeros), n, zeros, bits_for(height));
  return zeros;
}

static long count(long height) {
  arb_t t, zeros;
  arb_init(t);
  arb_init(zeros);
  arb_set_si(t, height);
  acb_dirichlet_zeta_nzeros(zeros, t, 64);
  return arb_is_int(zeros);
}

static long nth(long index) {
  arb_t ordinate;
  fmpz_t n;
  arb_init(ordinate);
  fmpz_init_set_si(n, index);
  // From 10^4 on an ordinate is below its index.
  acb_dirichlet_hardy_z_zero(ordinate, n, bits_for(index));
  return arb_is_finite(ordinate);
}

static long value(long height) {
  acb_t s;
  acb_init(s);
  acb_set_d_d(s, 0.5, height);
  acb_dirichlet_zeta(s, s, bits_for(height));
  return acb_is_finite(s);
}

static long central(long modulus) {
  const slong prec = 53;
  dirichlet_group_t group;
  dirichlet_char_t chi;
  acb_dirichlet_hurwitz_precomp_t table;
  acb_t s;
  dirichlet_group_init(group, modulus);
  dirichlet_char_init(chi, group);
  acb_init(s);
  acb_set_d(s, 0.5);
  acb_ptr values = _acb_vec_init(group->phi_q);
  acb_dirichlet_hurwitz_precomp_init_num(table, s, 0, group->phi_q, prec);
  acb_dirichlet_l_vec_hurwitz(values, s, table, group, prec);

  long nonzero = 0;
  dirichlet_char_one(chi, group);
  do {
    nonzero += dirichlet_char_is_primitive(group, chi) && !acb_contains_zero(values);
    values++;
  } while (dirichlet_char_next(chi, group) >= 0);
  return nonzero;
}

static long jet(char **arguments) {
  slong order = atol(arguments[4]), prec = 110;
  dirichlet_group_t group;
  dirichlet_char_t chi;
  acb_t s;
  dirichlet_group_init(group, atol(arguments[0]));
  dirichlet_char_init(chi, group);
  dirichlet_char_log(chi, group, atol(arguments[1]));
  acb_init(s);
  arb_set_str(acb_realref(s), arguments[2], 2 * prec);
  arb_set_str(acb_imagref(s), arguments[3], 2 * prec);
  acb_ptr jet = _acb_vec_init(order + 1);
  acb_dirichlet_l_jet(jet, s, group, chi, 0, order + 1, prec);
  return acb_is_finite(jet + order);
}

// attempt returns the bits by which the widest of the values is too wide.
static slong attempt(char **arguments, slong bits, slong prec) {
  slong label = atol(arguments[1]), order = atol(arguments[4]), count = 1, lacking = WORD_MIN;
  dirichlet_group_t group;
  dirichlet_char_t chi;
  acb_t s;
  dirichlet_group_init(group, atol(arguments[0]));
  dirichlet_char_init(chi, group);
  acb_init(s);
  arb_set_str(acb_realref(s), arguments[2], prec + 64);
  arb_set_str(acb_imagref(s), arguments[3], prec + 64);
  acb_ptr values = _acb_vec_init(label ? order + 1 : (slong)group->phi_q);
  if (label) dirichlet_char_log(chi, group, label);
  if (label == 0 && order == 0) {
    acb_dirichlet_hurwitz_precomp_t table;
    acb_dirichlet_hurwitz_precomp_init_num(table, s, acb_is_one(s), group->phi_q, prec);
    acb_dirichlet_l_vec_hurwitz(values, s, table, group, prec);
    values++, count = group->phi_q - 1; // the principal character may have its pole
  } else if (order == 0) {
    acb_dirichlet_l(values, s, group, chi, prec);
  } else {
    acb_dirichlet_l_jet(values, s, group, chi, 0, order + 1, prec);
    values += order;
    for (slong k = 2; k <= order; k++) acb_mul_ui(values, values, k, prec);
  }
  for (acb_ptr value = values; value < values + count; value++) {
    if (!acb_is_finite(value)) return prec;
    double radius = fmax(mag_get_d_log2_approx(arb_radref(acb_realref(value))), mag_get_d_log2_approx(arb_radref(acb_imagref(value))));
    lacking = FLINT_MAX(lacking, (slong)radius + bits);
  }
  return lacking;
}

// Only the attempt that succeeds is timed, as if the precision had been known.
static double timed(char **arguments) {
  slong bits = atol(arguments[5]) * 10 / 3 + 1, prec = bits + 20;
  double sigma = atof(arguments[2]), conductor = atof(arguments[0]) * (fabs(atof(arguments[3])) + fabs(sigma) / 3) / 6.3;
  if (sigma < 0.5 && conductor > 1) prec += (0.5 - sigma) * log2(conductor);
  long limit = atof(arguments[6]) * 1e6;
  for (;;) {
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value = {limit / 1000000, limit % 1000000}}, NULL);
    clock_t start = clock();
    slong lacking = attempt(arguments, bits, prec);
    if (lacking <= 0) return (double)(clock() - start) / CLOCKS_PER_SEC;
    prec += lacking + 10;
    flint_cleanup(); // or its constants would be ready
  }
}

int main(int argc, char **argv) {
  long n = argc == 3 || argc == 4 ? atol(argv[2]) : 0;
  if (argc == 4) decimals = atol(argv[3]);
  if (n > 0 && strcmp(argv[1], "zeta") == 0) {
    printf("%ld\n", zeta(n));
  } else if (n > 0 && strcmp(argv[1], "count") == 0) {
    printf("%ld\n", count(n));
  } else if (n > 0 && strcmp(argv[1], "index") == 0) {
    printf("%ld\n", nth(n));
  } else if (n > 0 && strcmp(argv[1], "value") == 0) {
    printf("%ld\n", value(n));
  } else if (n > 0 && strcmp(argv[1], "central") == 0) {
    printf("%ld\n", central(n));
  } else if (argc == 7 && strcmp(argv[1], "jet") == 0) {
    printf("%ld\n", jet(argv + 2));
  } else if (argc == 9 && strcmp(argv[1], "time") == 0) {
    printf("%f\n", timed(argv + 2));
  } else {
    fputs("usage: arb zeta T | arb count T | arb index N | arb central Q | arb value T\n       arb jet Q N SIGMA T K | arb time Q N SIGMA T K DIGITS SECONDS\n", stderr);
    return 2;
  }
  return 0;
}
