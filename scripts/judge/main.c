// The command line, and the way of each row through the checks.
#include <errno.h>

#include "judge.h"

static const char usage[] =
    "usage: judge [--from T0] [--height T] [--log-derivative] [--deflate] [--imprimitive] [FILE]\n"
    "Confirms the rows of grh --format csv, from FILE or standard input. With --height, a list of\n"
    "zeros must also be complete in (T0, T]. The other flags say that rows of value came with them.\n"
    "Exit code: 0 all confirmed, 1 a row refuted, 2 bad input, 3 a row undecided.";

enum { MAX_DOUBLINGS = 2 };

fmpq *asked_from, *asked_height;
bool asked_log, asked_deflate, asked_imprimitive;
static check_t *checks;
static long tally[REFUTED + 1];

void add_check(check_t *check) {
  check->next = checks;
  checks = check;
}

static bool applies(const check_t *check) { return in_header(check->column) && !(check->unless && in_header(check->unless)); }

static void run_each(const check_t *check, row_t *row) {
  row_t attempt;
  for (int doublings = 0; doublings <= MAX_DOUBLINGS; doublings++) {
    attempt = *row;
    attempt.verdict = CONFIRMED;
    check->each(&attempt, row_precision(row) << doublings);
    if (attempt.verdict != UNDECIDED) break;
  }
  rule(row, attempt.verdict, "%s", attempt.reason);
}

static void report(row_t *row) {
  static const char *const words[] = {"confirmed", "undecided", "refuted"};
  const char *column = unread_column(row);
  if (column) rule(row, UNDECIDED, "no check reads the column %s", column);
  printf("line %ld: %s%s%s\n", row->line, words[row->verdict], row->verdict ? ": " : "", row->reason);
  fflush(stdout);
  tally[row->verdict]++;
}

static void judge(row_t *rows, slong n) {
  for (check_t *check = checks; check; check = check->next)
    if (check->all && applies(check)) check->all(rows, n);
  for (row_t *row = rows; row < rows + n; row++) {
    for (check_t *check = checks; check; check = check->next)
      if (check->each && applies(check) && row->verdict != REFUTED) run_each(check, row);
    report(row);
    row_clear(row);
  }
}

static FILE *read_arguments(int argc, char **argv) {
  static fmpq_t from, height;
  const char *path = NULL;
  fmpq_init(asked_from = from);
  fmpq_init(height);
  for (int i = 1; i < argc; i++) {
    const char *word = argv[i];
    fmpq *value = strcmp(word, "--from") == 0 ? from : strcmp(word, "--height") == 0 ? (asked_height = height) : NULL;
    if (value) {
      if (++i == argc || !parse_number(value, argv[i]) || fmpq_sgn(value) < 0) bad_input("%s needs a number, 0 or more", word);
    } else if (strcmp(word, "--log-derivative") == 0) {
      asked_log = true;
    } else if (strcmp(word, "--deflate") == 0) {
      asked_deflate = true;
    } else if (strcmp(word, "--imprimitive") == 0) {
      asked_imprimitive = true;
    } else if (strcmp(word, "--help") == 0) {
      puts(usage);
      exit(0);
    } else if (path || word[0] == '-') {
      bad_input("unexpected argument %s\n%s", word, usage);
    } else {
      path = word;
    }
  }
  if (fmpq_cmp(from, height) > 0) bad_input("--from needs a --height above it");
  FILE *in = path ? fopen(path, "r") : stdin;
  if (!in) bad_input("%s: %s", path, strerror(errno));
  return in;
}

int main(int argc, char **argv) {
  FILE *in = read_arguments(argc, argv);
  read_header(in);
  check_t *check = checks;
  while (check && !applies(check)) check = check->next;
  if (!check) bad_input("the first line is no header that the judge knows; run grh with --format csv");

  row_t *rows = NULL, row;
  slong n = 0;
  while (read_row(&row, in)) {
    if (n > 0 && !(has(&row, "label") && strcmp(text(&row, "label"), text(rows, "label")) == 0)) {
      judge(rows, n);
      n = 0;
    }
    rows = flint_realloc(rows, (n + 1) * sizeof *rows);
    rows[n++] = row;
  }
  if (n == 0) bad_input("the input has no rows");
  judge(rows, n);
  flint_free(rows);

  fprintf(stderr, "%ld confirmed, %ld refuted, %ld undecided\n", tally[CONFIRMED], tally[REFUTED], tally[UNDECIDED]);
  return tally[REFUTED] ? 1 : tally[UNDECIDED] ? 3 : 0;
}
