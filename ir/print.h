/* The IR as text, in MoA's terms. */
#ifndef MOAC_IR_PRINT_H
#define MOAC_IR_PRINT_H

#include "ir/stmt.h"
#include "support/text.h"

/* The strings live in the IR's arena. */
const char *name_text(Ir *ir, const char *name); /* with ".1" after it if it is a keyword */
const char *op_text_name(Op op);
const char *var_text(const Var *var);
const char *array_text(const Array *array);
const char *poly_text(const Poly *p);
const char *vector_text(Ir *ir, const Vector *vector);
const char *ref_text(const Ref *ref);
const char *expr_text(const Expr *e);
const char *tensor_text(const Tensor *tensor);
const char *program_text(const Program *program);

extern const char *const FAILURE_NAMES[FAIL_DEPTH + 1];

void print_block(Text *out, Block block, int depth);
void print_program(Text *out, const Program *program);

#endif
