/* The verdict on each step of a derivation, for -verify, -report and derive. */
#ifndef MOAC_EXECUTE_CHECKER_H
#define MOAC_EXECUTE_CHECKER_H

#include "driver/options.h"

typedef struct {
    bool passed;
    const char *text; /* one line: what was proved, and where the two programs were equal */
    bool lacks_tools; /* it failed for want of a C compiler or a launcher */
} StepVerdict;

typedef struct Checker Checker;

/* It lives in the IR's arena, and remembers what it has evaluated. */
Checker *checker_new(const Compilation *compilation, const Options *options);

/* Psi reduction, against a direct evaluation of the spec's array operators. */
StepVerdict check_reduction(Checker *checker);

/* Step k of any derivation from the compilation's DNF. */
StepVerdict check_step(Checker *checker, const Derivation *derivation, int k);

/* The program's C, built and run, against the evaluator. */
StepVerdict check_compiled_c(Checker *checker, Diag *diag, const Program *onf);

/* Draws the prime and the arguments. It follows from the programs and $MOAC_SEED, so runs repeat.
 */
uint64_t verification_seed(const Program *first, const Program *second);

#endif
