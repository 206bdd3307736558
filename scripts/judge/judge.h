// The judge confirms grh's CSV rows with Arb. It shares no code with grh.
// docs/judge.md says what each verdict rests on, and how to add a check.
#ifndef JUDGE_H
#define JUDGE_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/ulong_extras.h>
#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_dirichlet.h>
#include <flint/acb_poly.h>
#include <flint/arb.h>
#include <flint/dirichlet.h>
#else
#include <acb_dirichlet.h>
#endif

// GCC mistakes the size of Arb's one-element arrays when they are members of a struct.
#if __GNUC__ >= 11 && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif

// ARB(x), ACB(z) and FMPQ(r) declare a zero that is freed with its scope.
static inline void arb_drop(arb_t *x) { arb_clear(*x); }
static inline void acb_drop(acb_t *x) { acb_clear(*x); }
static inline void fmpq_drop(fmpq_t *x) { fmpq_clear(*x); }
#define SCOPED(type, x) __attribute__((cleanup(type##_drop))) type##_t x; type##_init(x)
#define ARB(x) SCOPED(arb, x)
#define ACB(x) SCOPED(acb, x)
#define FMPQ(x) SCOPED(fmpq, x)

// csv.c

typedef enum { CONFIRMED, UNDECIDED, REFUTED } verdict_t; // the worst prevails

typedef struct {
  long line;
  char **cells;
  bool *read; // a row is confirmed only if the checks have read every cell
  verdict_t verdict;
  char reason[200];
} row_t;

void read_header(FILE *in);
bool read_row(row_t *row, FILE *in);
void row_clear(row_t *row);
bool in_header(const char *column);
const char *unread_column(const row_t *row);

bool has(const row_t *row, const char *column); // is there, and not empty
const char *text(row_t *row, const char *column); // "" if it is not there
slong integer(row_t *row, const char *column);
void number(fmpq_t x, row_t *row, const char *column);
void bounds(fmpq_t lower, fmpq_t upper, row_t *row, const char *name); // NAME_lower and NAME_upper
bool parse_number(fmpq_t x, const char *text);
slong row_precision(const row_t *row); // bits for its longest number, with some to spare
__attribute__((noreturn, format(printf, 1, 2))) void bad_input(const char *format, ...);

// verdict.c

__attribute__((format(printf, 3, 4))) void rule(row_t *row, verdict_t verdict, const char *format, ...);
void expect_integer(row_t *row, const char *column, slong truth);
void expect_inside(row_t *row, const char *name, const arb_t truth); // of NAME_lower and NAME_upper
bool expect_status(row_t *row, const char *proved);

// lfunction.c

typedef struct {
  dirichlet_group_t group;
  dirichlet_char_t chi;
} character_t;

bool character_init(character_t *c, ulong modulus, ulong index); // false, with nothing to clear, unless primitive
bool character_read(character_t *c, row_t *row, const char *column); // likewise, and refutes the row
bool any_character_read(character_t *c, row_t *row, const char *column); // which need not be primitive
void character_clear(character_t *c);
ulong conjugate_index(const character_t *c);
ulong read_modulus(row_t *row);

void root_number(acb_t w, const character_t *c, slong prec);
void theta(arb_t angle, const character_t *c, const arb_t t, slong prec);
void l_on_line(acb_t l, const character_t *c, const arb_t t, slong prec);
void derivative_on_line(acb_t derivative, const character_t *c, const arb_t t, slong prec); // in s
void principal_root(acb_t root, const character_t *c, slong prec);
void rotate(arb_t z, const acb_t l, const acb_t root, const character_t *c, const arb_t t, slong prec);
int sign_of_z(arb_t z, const character_t *c, const fmpq_t t, slong prec);

// argument.c

bool count_zeros(slong *count, const character_t *c, const fmpq_t from, const fmpq_t to);

// ordinates.c

typedef struct {
  slong count;   // of zeros in the strip
  fmpq *bracket; // zero k is alone between bracket[2k] and bracket[2k+1], simple and on the line
} ordinates_t;

bool isolate(ordinates_t *zeros, row_t *row, const character_t *c, const fmpq_t from, const fmpq_t to);
void ordinates_clear(ordinates_t *zeros);
void narrow(arb_t gamma, const character_t *c, const fmpq_t lower, const fmpq_t upper, slong prec);

// main.c

// A check is given every row if the header has its column. It has one of the two functions.
typedef struct check {
  const char *column;
  const char *unless;                   // a column that marks the rows of another command
  void (*each)(row_t *row, slong prec); // called again with more bits while it leaves the row undecided
  void (*all)(row_t *rows, slong n);    // for consecutive rows of one label
  struct check *next;
} check_t;

void add_check(check_t *check);

// CHECK(.column = "x", .each = f) registers the check of a file in checks/.
#define CHECK(...) \
  __attribute__((constructor)) static void add_this_check(void) { \
    static check_t check = {__VA_ARGS__}; \
    add_check(&check); \
  }

// The range of --from and --height; asked_height is NULL without that flag.
extern fmpq *asked_from, *asked_height;

// The flags of grh value that its rows do not show.
extern bool asked_log, asked_deflate, asked_imprimitive;

#endif
