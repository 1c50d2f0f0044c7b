/* Exact hybrid simulation of tests/models/t7.andl by the method and defaults that Snoopy's manual describes:
 * CVODE (BDF, dense, 1e-5, 1e-10) with one ODE for the cumulative propensity, restarted at each firing.
 * Needs Debian's libsundials-dev.
 * cc -O3 t7-cvode.c -lsundials_cvode -lm && ./a.out RUNS   prints milliseconds per run. */
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <time.h>

#define STRUCT(y) NV_Ith_S(y, 0)
#define HAZARD(y) NV_Ith_S(y, 1)

static double tem, gen, target;

static double assembly(N_Vector y) { return STRUCT(y) >= 1 ? 7.5e-6 * gen * STRUCT(y) : 0; }
static double total(N_Vector y) { return 0.025 * gen + 1.25 * tem + assembly(y); }

static int derivative(double t, N_Vector y, N_Vector dy, void *user) {
  STRUCT(dy) = 1000 * tem - 1.99 * STRUCT(y);
  HAZARD(dy) = total(y);
  return 0;
}

static int jump(double t, N_Vector y, double *root, void *user) {
  root[0] = HAZARD(y) - target;
  return 0;
}

static double run(void *cvode, N_Vector y) {
  tem = 1, gen = 0, STRUCT(y) = 0;
  for (double t = 0;;) {
    target = -log(1 - drand48());
    HAZARD(y) = 0;
    CVodeReInit(cvode, t, y);
    if (CVode(cvode, 200, y, &t, CV_NORMAL) != CV_ROOT_RETURN) return tem;
    double u = drand48() * total(y);
    if ((u -= tem) < 0) gen++;
    else if ((u -= assembly(y)) < 0) gen--, STRUCT(y)--;
    else if ((u -= 0.25 * tem) < 0) tem--;
    else gen--, tem++;
  }
}

int main(int argc, char **argv) {
  int runs = argc > 1 ? atoi(argv[1]) : 100;
  SUNContext context;
  SUNContext_Create(NULL, &context);
  N_Vector y = N_VNew_Serial(2, context);
  N_VConst(0, y);
  SUNMatrix matrix = SUNDenseMatrix(2, 2, context);
  void *cvode = CVodeCreate(CV_BDF, context);
  CVodeInit(cvode, derivative, 0, y);
  CVodeSStolerances(cvode, 1e-5, 1e-10);
  CVodeSetLinearSolver(cvode, SUNLinSol_Dense(y, matrix, context), matrix);
  CVodeSetMaxNumSteps(cvode, 100000);
  CVodeRootInit(cvode, 1, jump);
  double sum = 0;
  clock_t start = clock();
  for (int i = 0; i < runs; i++) sum += run(cvode, y);
  fprintf(stderr, "mean tem(200) = %.2f\n", sum / runs);
  printf("%.3f\n", 1e3 * (clock() - start) / CLOCKS_PER_SEC / runs);
}
