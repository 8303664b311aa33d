/* Prints a program without array IR as C. It decides nothing but the spelling. */
#ifndef MOAC_CODEGEN_CODEGEN_H
#define MOAC_CODEGEN_CODEGEN_H

#include "ir/stmt.h"
#include "ir/target.h"

/* As the runtime numbers them. */
typedef enum { ISA_BY_CPU, ISA_SSE2, ISA_AVX2, ISA_AVX512, ISA_NEON } Isa;

typedef struct {
    Target target;
    const char *name;        /* prefix of the C names */
    const char *header_file; /* for the #include; null puts the declarations in the source */
    const char *command;     /* for the heading */
    int breakpoint;          /* default for moa_options.breakpoint, or 0 */
    Isa isa;
    bool single; /* precision */
    /* Choices that are left to a function tuned_choice(place in this list, wish, low, high). */
    LIST(const Var *) open_choices;
} CodegenOptions;

typedef struct {
    const char *source, *header;
} GeneratedC;

GeneratedC generate_c(const Program *program, const CodegenOptions *options);

/* The moa_status of a failed check, as C spells it. */
const char *status_name(Failure failure);

#endif
