/* Gillespie's direct method, specialised to tests/models/vilar.andl: the native code to beat.
 * cc -O3 -march=native vilar.c -lm && ./a.out RUNS   prints milliseconds per run. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static uint64_t s0 = 1, s1 = 0x9e3779b97f4a7c15, s2 = 0xbf58476d1ce4e5b9, s3 = 0x94d049bb133111eb;

static inline double uniform(void) { /* xoshiro256+, in (0, 1) */
  uint64_t r = s0 + s3, q = s1 << 17;
  s2 ^= s0; s3 ^= s1; s1 ^= s2; s0 ^= s3; s2 ^= q; s3 = s3 << 45 | s3 >> 19;
  return ((int64_t)(r >> 12) + 0.5) * 0x1p-52;
}

static double run(void) {
  double Da = 1, Dr = 1, Dpa = 0, Dpr = 0, Ma = 0, Mr = 0, A = 0, R = 0, C = 0, t = 0;
  for (;;) {
    double c0 = Da * A, c1 = c0 + Dr * A, c2 = c1 + 50 * Dpa, c3 = c2 + 100 * Dpr,
           c4 = c3 + 50 * Da, c5 = c4 + 0.01 * Dr, c6 = c5 + 500 * Dpa, c7 = c6 + 50 * Dpr,
           c8 = c7 + 50 * Ma, c9 = c8 + 5 * Mr, c10 = c9 + 2 * A * R, c11 = c10 + C,
           c12 = c11 + 10 * Ma, c13 = c12 + 0.5 * Mr, c14 = c13 + A, total = c14 + 0.2 * R;
    t -= log(uniform()) / total;
    if (t > 200) return R;
    double v = uniform() * total;
    if (v < c0) Da--, A--, Dpa++;
    else if (v < c1) Dr--, A--, Dpr++;
    else if (v < c2) Dpa--, Da++, A++;
    else if (v < c3) Dpr--, Dr++, A++;
    else if (v < c4) Ma++;
    else if (v < c5) Mr++;
    else if (v < c6) Ma++;
    else if (v < c7) Mr++;
    else if (v < c8) A++;
    else if (v < c9) R++;
    else if (v < c10) A--, R--, C++;
    else if (v < c11) C--, R++;
    else if (v < c12) Ma--;
    else if (v < c13) Mr--;
    else if (v < c14) A--;
    else R--;
  }
}

int main(int argc, char **argv) {
  int runs = argc > 1 ? atoi(argv[1]) : 100;
  double sum = 0;
  clock_t start = clock();
  for (int i = 0; i < runs; i++) sum += run();
  fprintf(stderr, "mean R(200) = %.1f\n", sum / runs);
  printf("%.3f\n", 1e3 * (clock() - start) / CLOCKS_PER_SEC / runs);
}
