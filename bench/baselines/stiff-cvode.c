/* CVODE's BDF on a model that bench/stiff/emit-c.ts writes. Needs Debian's libsundials-dev and libsuitesparse-dev.
 * ./a.out dense|klu RTOL ATOL END INTERVALS RUNS FILE   prints the best milliseconds per run; rows go to FILE.
 * dense: a difference Jacobian, as Snoopy does by default. klu: sparse, with the analytic Jacobian. */
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <time.h>

extern const int SIZE, STARTS[], ROWS[];
extern const double INITIAL[];
void slopes(double t, const double *y, double *out);
void partials(double t, const double *y, double *out);

static int derivative(double t, N_Vector y, N_Vector dy, void *user) {
  slopes(t, NV_DATA_S(y), NV_DATA_S(dy));
  return 0;
}

static int jacobian(double t, N_Vector y, N_Vector dy, SUNMatrix matrix, void *user, N_Vector a, N_Vector b, N_Vector c) {
  for (int j = 0; j <= SIZE; j++) SM_INDEXPTRS_S(matrix)[j] = STARTS[j];
  for (int p = 0; p < STARTS[SIZE]; p++) SM_INDEXVALS_S(matrix)[p] = ROWS[p];
  partials(t, NV_DATA_S(y), SM_DATA_S(matrix));
  return 0;
}

int main(int argc, char **argv) {
  if (argc != 8) return 2;
  int sparse = strcmp(argv[1], "klu") == 0, intervals = atoi(argv[5]), runs = atoi(argv[6]);
  double end = atof(argv[4]), best = INFINITY, t;
  double *table = malloc(sizeof(double) * SIZE * intervals);
  SUNContext context;
  SUNContext_Create(NULL, &context);
  N_Vector y = N_VNew_Serial(SIZE, context);
  N_VConst(0, y);
  SUNMatrix matrix = sparse ? SUNSparseMatrix(SIZE, SIZE, STARTS[SIZE], CSC_MAT, context) : SUNDenseMatrix(SIZE, SIZE, context);
  SUNLinearSolver solver = sparse ? SUNLinSol_KLU(y, matrix, context) : SUNLinSol_Dense(y, matrix, context);
  /* AMD fills these matrices far less than the default, COLAMD. */
  if (sparse) SUNLinSol_KLUSetOrdering(solver, 0);
  void *cvode = CVodeCreate(CV_BDF, context);
  CVodeInit(cvode, derivative, 0, y);
  CVodeSStolerances(cvode, atof(argv[2]), atof(argv[3]));
  CVodeSetLinearSolver(cvode, solver, matrix);
  if (sparse) CVodeSetJacFn(cvode, jacobian);
  CVodeSetMaxNumSteps(cvode, 1000000);
  CVodeSetMaxErrTestFails(cvode, 50);
  for (int run = 0; run < runs; run++) {
    clock_t start = clock();
    memcpy(NV_DATA_S(y), INITIAL, sizeof(double) * SIZE);
    CVodeReInit(cvode, 0, y);
    for (int row = 0; row < intervals; row++) {
      if (CVode(cvode, end * (row + 1) / intervals, y, &t, CV_NORMAL) < 0) return 1;
      memcpy(table + row * SIZE, NV_DATA_S(y), sizeof(double) * SIZE);
    }
    best = fmin(best, 1e3 * (clock() - start) / CLOCKS_PER_SEC);
  }
  printf("%.3f\n", best);
  FILE *file = fopen(argv[7], "w");
  if (!file) return 1;
  for (int i = 0; i < SIZE * intervals; i++) fprintf(file, "%.12g\n", table[i]);
  return fclose(file);
}
