/* Compares the generated transform, named `kernel`, with FFTW at lengths of every kind. */
#include <stdlib.h>

#include "tests/callers/entries.h"
#include "tests/callers/reference.h"
#include "tests/runtime/expect.h"

enum { ALL_UP_TO = 130, RUNS = 2 };

static const int64_t LONGER[] = {360, 1000, 1009, 2401, 5040, 6561, 10007, 65536, 65537};

/* A second run, on other data, shows that the first left the tables as they were. */
static void check_length(int64_t n, double tolerance)
{
    moa_complex *x = calloc((size_t)(3 * n), sizeof *x);
    EXPECT(x != NULL);
    moa_complex *y = x + n, *wanted = y + n;
    kernel_plan *plan = NULL;
    EXPECT(kernel_create(&plan, n, NULL) == MOA_OK);
    for (int run = 0; run < RUNS; run++) {
        fill_signal(x, n, run);
        transform_by_fftw(x, wanted, n);
        EXPECT(kernel_run(plan, x, y) == MOA_OK);
        EXPECT(relative_error(y, wanted, n) < tolerance);
    }
    kernel_destroy(plan);
    free(x);
}

/* The argument is the relative L2 difference to allow. */
int main(int argc, char **argv)
{
    EXPECT(argc == 2);
    const double tolerance = strtod(argv[1], NULL);
    for (int64_t n = 1; n <= ALL_UP_TO; n++)
        check_length(n, tolerance);
    for (size_t k = 0; k < sizeof LONGER / sizeof *LONGER; k++)
        check_length(LONGER[k], tolerance);
    fftw_cleanup();
    return 0;
}
