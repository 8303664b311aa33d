#include "bench/loops_by_hand.h"

#include <math.h>
#include <string.h>

void one_pole_by_hand(int64_t n, const double *restrict x, double *restrict y)
{
    double state = 0;
    for (int64_t k = 0; k < n; k++)
        y[k] = state = 0.9 * state + x[k];
}

void insertion_sort_by_hand(int64_t n, const double *restrict x, double *restrict y)
{
    memcpy(y, x, (size_t)n * sizeof *y);
    for (int64_t k = 1; k < n; k++) {
        const double v = y[k];
        int64_t j = k - 1;
        for (; j >= 0 && y[j] > v; j--)
            y[j + 1] = y[j];
        y[j + 1] = v;
    }
}

void matrix_square_by_hand(int64_t n, const double *restrict x, double *restrict y)
{
    const int64_t m = (int64_t)sqrt((double)n);
    memcpy(y, x, (size_t)n * sizeof *y);
    for (int64_t j = 0; j < m; j++)
        for (int64_t i = 0; i < m; i++) {
            double s = 0;
            for (int64_t k = 0; k < m; k++)
                s += x[i + k * m] * x[k + j * m];
            y[i + j * m] = s;
        }
}

void sieve_by_hand(int64_t n, const double *restrict x, double *restrict y)
{
    memcpy(y, x, (size_t)n * sizeof *y);
    for (int64_t p = 2; p * p <= n; p++)
        if (y[p - 1] != 0)
            for (int64_t k = p * p; k <= n; k += p)
                y[k - 1] = 0;
}

void histogram_of_by_hand(int64_t n, const double *restrict x, double *restrict y)
{
    memset(y, 0, (size_t)n * sizeof *y);
    for (int64_t k = 0; k < n; k++)
        y[(int64_t)floor((x[k] + 0.5) * 64)] += 1;
}

void swap_reversed_by_hand(int64_t n, const double *restrict x, double *restrict y)
{
    memcpy(y, x, (size_t)n * sizeof *y);
    for (int64_t i = 0, j = 0; i < n - 1; i++) {
        if (i < j) {
            const double t = y[j];
            y[j] = y[i];
            y[i] = t;
        }
        int64_t k = n / 2;
        for (; k <= j; k /= 2)
            j -= k;
        j += k;
    }
}

void binary_search_by_hand(int64_t n, const double *restrict x, double *restrict y)
{
    for (int64_t k = 0; k < n; k++) {
        int64_t low = 1, high = n;
        while (low < high) {
            const int64_t middle = (low + high) / 2;
            if (x[middle - 1] < x[k])
                low = middle + 1;
            else
                high = middle;
        }
        y[k] = (double)low;
    }
}
