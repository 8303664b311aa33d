/* The fixed text of each kind of glue is a file in glue/templates/, with holes written @name@. */
#ifndef MOAC_GLUE_TEMPLATE_H
#define MOAC_GLUE_TEMPLATE_H

#include "codegen/codegen.h"
#include "support/text.h"

typedef struct {
    const char *name;
    Text value;
} Hole;

typedef struct {
    Arena *arena;
    LIST(Hole) holes;
} Form;

/* With the holes `command`, `prefix`, `max_rank`, `fingerprint` and `ask_for_fingerprint`, and by
 * the target either `alone`, or `mpi` and `comm`. */
Form form_new(const Program *program, const CodegenOptions *options);

/* A hole starts empty, and each call adds to it. */
void form_add(Form *form, const char *hole, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A line that starts with @if name@ is dropped if that hole is empty. A hole that is alone on its
 * line holds whole lines, which get its indent. */
const char *form_fill(const Form *form, const char *template_file);

#endif
