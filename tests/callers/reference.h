/* A signal, its transform by FFTW, and the distance from that. */
#ifndef MOAC_TESTS_CALLERS_REFERENCE_H
#define MOAC_TESTS_CALLERS_REFERENCE_H

#include <complex.h>
#include <fftw3.h>
#include <math.h>

#include "moa.h"

static inline void fill_signal(moa_complex *x, int64_t n, int variant)
{
    for (int64_t k = 0; k < n; k++)
        x[k] = sin((double)(k * k % 1009 + variant)) + I * cos((double)(k * 37 % 613));
}

static inline void transform_by_fftw(moa_complex *x, moa_complex *y, int64_t n)
{
    fftw_plan plan = fftw_plan_dft_1d((int)n, x, y, FFTW_FORWARD, FFTW_ESTIMATE | FFTW_UNALIGNED);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
}

/* In the 2-norm. */
static inline double relative_error(const moa_complex *got, const moa_complex *wanted, int64_t n)
{
    double error = 0, norm = 0;
    for (int64_t k = 0; k < n; k++) {
        error += pow(cabs(got[k] - wanted[k]), 2);
        norm += pow(cabs(wanted[k]), 2);
    }
    return sqrt(error / norm);
}

#endif
