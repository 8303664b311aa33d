#include "ir/context.h"

#include <isl/ctx.h>
#include <isl/options.h>
#include <stdint.h>
#include <string.h>

#include "support/fatal.h"

/* Far above what any size condition needs; past it a proof fails. */
enum { MAX_SOLVER_OPERATIONS = 200000 };

Ir *ir_create(Arena *arena)
{
    Ir *ir = NEW(arena, Ir);
    *ir = (Ir){arena, table_new(arena), table_new(arena), .solver = must_allocate(isl_ctx_alloc())};
    isl_options_set_on_error(ir->solver, ISL_ON_ERROR_CONTINUE);
    isl_ctx_set_max_operations(ir->solver, MAX_SOLVER_OPERATIONS);
    return ir;
}

void ir_destroy(Ir *ir)
{
    isl_ctx_free(ir->solver);
}

static const void *intern(Ir *ir, unsigned char tag, const void *node, size_t bytes)
{
    unsigned char small[512];
    unsigned char *key = bytes < sizeof small ? small : arena_alloc(ir->arena, bytes + 1);
    memcpy(key, node, bytes);
    key[bytes] = tag;
    return table_key(table_slot(&ir->nodes, key, bytes + 1));
}

const void *ir_intern(Ir *ir, NodeKind kind, const void *node, size_t bytes)
{
    return intern(ir, (unsigned char)kind, node, bytes);
}

const char *ir_intern_string(Ir *ir, const char *string)
{
    return intern(ir, UINT8_MAX, string, strlen(string) + 1);
}

const void **ir_answer(Ir *ir, Question question, const void *about, const void *given)
{
    const uintptr_t key[] = {question, (uintptr_t)about, (uintptr_t)given};
    return table_slot(&ir->answers, key, sizeof key);
}

const void **ir_answer_on(Ir *ir, Question question, Subject subject)
{
    const struct {
        uintptr_t question;
        Subject subject;
    } key = {question, subject};
    return table_slot(&ir->answers, &key, sizeof key);
}
