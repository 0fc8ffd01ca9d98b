"""Whole programs in the style of the polyhedral benchmarks: arrays and bounds behind macros,
sizes passed as parameters, and a static kernel. Each writes its result to stdout, raw, and its
kernel's time to stderr."""
import pathlib

HEADER = """
#ifndef ROWS
#define ROWS 61
#endif
#ifndef DEPTH
#define DEPTH 47
#endif
#ifdef SINGLE
#define DATA_TYPE float
#define SQRT_OF(x) sqrtf(x)
#define SCALAR(x) x##f
#else
#define DATA_TYPE double
#define SQRT_OF(x) sqrt(x)
#define SCALAR(x) x
#endif
#define PADDING 0
#define PICK(fixed, passed) passed
#define BOUND_N PICK(ROWS, n)
#define BOUND_M PICK(DEPTH, m)
#define MATRIX(name, rows, columns) name[rows + PADDING][columns + PADDING]
#define NEW_MATRIX(name, rows, columns) DATA_TYPE MATRIX((*name), rows, columns) = \\
    calloc((rows) * (columns), sizeof(DATA_TYPE))
"""
START = """/* A benchmark. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include "sizes.h"

static double now(void)
{
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}
"""
KERNELS = {"syrk": """
static void kernel(int n, int m, DATA_TYPE alpha, DATA_TYPE beta,
                   DATA_TYPE MATRIX(C, ROWS, ROWS), DATA_TYPE MATRIX(A, ROWS, DEPTH))
{
  int row, column, term;
#pragma scop
  for (row = 0; row < BOUND_N; row++) {
    for (column = 0; column <= row; column++)
      C[row][column] *= beta;
    for (term = 0; term < BOUND_M; term++)
      for (column = 0; column <= row; column++)
        C[row][column] += alpha * A[row][term] * A[column][term];
  }
#pragma endscop
}
#define RUN() kernel(n, m, SCALAR(1.25), SCALAR(0.75), *C, *A)
""", "cholesky": """
static void kernel(int n, DATA_TYPE MATRIX(C, ROWS, ROWS))
{
  int row, column, term;
#pragma scop
  for (row = 0; row < BOUND_N; row++) {
    for (column = 0; column < row; column++) {
      for (term = 0; term < column; term++)
        C[row][column] -= C[row][term] * C[column][term];
      C[row][column] /= C[column][column];
    }
    for (term = 0; term < row; term++)
      C[row][row] -= C[row][term] * C[row][term];
    C[row][row] = SQRT_OF(C[row][row]);
  }
#pragma endscop
}
#define RUN() kernel(n, *C)
""", "syr2k": """
static void kernel(int n, int m, DATA_TYPE alpha, DATA_TYPE beta, DATA_TYPE MATRIX(C, ROWS, ROWS),
                   DATA_TYPE MATRIX(A, ROWS, DEPTH), DATA_TYPE MATRIX(B, ROWS, DEPTH))
{
  int row, column, term;
#pragma scop
  for (row = 0; row < BOUND_N; row++) {
    for (column = 0; column <= row; column++)
      C[row][column] *= beta;
    for (term = 0; term < BOUND_M; term++)
      for (column = 0; column <= row; column++)
        C[row][column] += alpha * B[row][term] * A[column][term] +
                          alpha * A[row][term] * B[column][term];
  }
#pragma endscop
}
#define RUN() kernel(n, m, SCALAR(1.25), SCALAR(0.75), *C, *A, *B)
""", "symm": """
static void kernel(int n, int m, DATA_TYPE alpha, DATA_TYPE beta, DATA_TYPE MATRIX(C, ROWS, ROWS),
                   DATA_TYPE MATRIX(A, ROWS, DEPTH), DATA_TYPE MATRIX(B, ROWS, DEPTH))
{
  int row, column, term;
  DATA_TYPE left;
#pragma scop
  for (row = 0; row < BOUND_N; row++)
    for (column = 0; column < BOUND_M; column++) {
      left = 0;
      for (term = 0; term < row; term++) {
        left += C[row][term] * B[term][column];
        A[term][column] += alpha * C[row][term] * B[row][column];
      }
      A[row][column] = beta * A[row][column] + alpha * (left + C[row][row] * B[row][column]);
    }
#pragma endscop
}
#define RUN() kernel(n, m, SCALAR(1.25), SCALAR(0.75), *C, *A, *B)
""", "trmm": """
static void kernel(int n, int m, DATA_TYPE alpha, DATA_TYPE MATRIX(C, ROWS, ROWS),
                   DATA_TYPE MATRIX(A, ROWS, DEPTH))
{
  int row, column, term;
#pragma scop
  for (row = 0; row < BOUND_N; row++)
    for (column = 0; column < BOUND_M; column++) {
      for (term = row + 1; term < BOUND_N; term++)
        A[row][column] += C[term][row] * A[term][column];
      A[row][column] *= alpha;
    }
#pragma endscop
}
#define RUN() kernel(n, m, SCALAR(1.25), *C, *A)
""", "covariance": """
static void kernel(int n, int m, DATA_TYPE count, DATA_TYPE MATRIX(C, ROWS, ROWS),
                   DATA_TYPE MATRIX(X, DEPTH, ROWS), DATA_TYPE mean[ROWS])
{
  int row, column, sample;
#pragma scop
  for (column = 0; column < BOUND_N; column++) {
    mean[column] = SCALAR(0.0);
    for (sample = 0; sample < BOUND_M; sample++)
      mean[column] += X[sample][column];
    mean[column] /= count;
  }
  for (sample = 0; sample < BOUND_M; sample++)
    for (column = 0; column < BOUND_N; column++)
      X[sample][column] -= mean[column];
  for (row = 0; row < BOUND_N; row++)
    for (column = row; column < BOUND_N; column++) {
      C[row][column] = SCALAR(0.0);
      for (sample = 0; sample < BOUND_M; sample++)
        C[row][column] += X[sample][row] * X[sample][column];
      C[row][column] /= count - SCALAR(1.0);
      C[column][row] = C[row][column];
    }
#pragma endscop
}
#define RUN() kernel(n, m, (DATA_TYPE)m, *C, (void *)A, (void *)B)
"""}
MAIN = """
int main(void)
{
  int n = ROWS, m = DEPTH;
  NEW_MATRIX(C, ROWS, ROWS);
  NEW_MATRIX(A, ROWS, DEPTH);
  NEW_MATRIX(B, ROWS, DEPTH);
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n; j++)
      (*C)[i][j] = (DATA_TYPE)(i == j ? n : (i * 7 + j * 3) % 11 / 11.0);
    for (int j = 0; j < m; j++) {
      (*A)[i][j] = (DATA_TYPE)((i * j + 1) % 13 / 13.0);
      (*B)[i][j] = (DATA_TYPE)((i + 5 * j) % 17 / 17.0);
    }
  }
  double start = now();
  RUN();
  fprintf(stderr, "%f\\n", now() - start);
  fwrite(C, sizeof *C, 1, stdout);
  fwrite(A, sizeof *A, 1, stdout);
  free(A);
  free(B);
  free(C);
  return 0;
}
"""


def write_program(kernel):
    """Writes KERNEL.c, which needs -Iinclude."""
    pathlib.Path("include").mkdir(exist_ok=True)
    pathlib.Path("include/sizes.h").write_text(HEADER)
    pathlib.Path(f"{kernel}.c").write_text(START + KERNELS[kernel] + MAIN)
