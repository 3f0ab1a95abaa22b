// Times CHOLMOD for sparse.js: ordering with its AMD, factoring, and solving for many right-hand sides.
// Standard input: size, entries and width as int32; then a symmetric matrix's starts, indices (int32) and values
// (double); then the right-hand sides by column. Standard output: one line of JSON with each step's least CPU time.
#include <cholmod.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void take(void *to, size_t size, size_t count) {
  if (fread(to, size, count, stdin) == count) return;
  fputs("The input is cut short\n", stderr);
  exit(1);
}

int main(int argc, char **argv) {
  if (argc != 3) {
    fputs("Usage: sparse-cholmod REPEATS simplicial|supernodal\n", stderr);
    return 1;
  }
  cholmod_common common;
  cholmod_start(&common);
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_AMD;
  common.supernodal = argv[2][1] == 'i' ? CHOLMOD_SIMPLICIAL : CHOLMOD_SUPERNODAL;

  int header[3];
  take(header, sizeof(int), 3);
  size_t size = header[0], entries = header[1], width = header[2];
  cholmod_sparse *matrix = cholmod_allocate_sparse(size, size, entries, 1, 1, 1, CHOLMOD_REAL, &common);
  cholmod_dense *b = cholmod_allocate_dense(size, width, size, CHOLMOD_REAL, &common);
  take(matrix->p, sizeof(int), size + 1);
  take(matrix->i, sizeof(int), entries);
  take(matrix->x, sizeof(double), entries);
  take(b->x, sizeof(double), size * width);

  cholmod_dense *x = NULL, *first_work = NULL, *second_work = NULL;
  double analyse = INFINITY, factor = INFINITY, solve = INFINITY;
  for (int repeat = atoi(argv[1]); repeat > 0; repeat--) {
    double start = seconds();
    cholmod_factor *lower = cholmod_analyze(matrix, &common);
    double analysed = seconds();
    cholmod_factorize(matrix, lower, &common);
    double factored = seconds();
    cholmod_solve2(CHOLMOD_A, lower, b, NULL, &x, NULL, &first_work, &second_work, &common);
    solve = fmin(solve, seconds() - factored);
    factor = fmin(factor, factored - analysed);
    analyse = fmin(analyse, analysed - start);
    if (common.status != CHOLMOD_OK) return 1;
    cholmod_free_factor(&lower, &common);
  }
  double squares = 0;
  for (size_t i = 0; i < size * width; i++) squares += ((double *)x->x)[i] * ((double *)x->x)[i];
  printf("{\"analyse\": %g, \"factor\": %g, \"solve\": %g, \"entries\": %.0f, \"squares\": %.17g}\n", analyse, factor,
         solve, common.lnz, squares);
  return 0;
}
