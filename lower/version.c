#include "lower/version.h"

#include "ir/walk.h"
#include "lower/call.h"
#include "lower/declarations.h"
#include "lower/power.h"
#include "lower/results.h"
#include "lower/routine.h"
#include "lower/value.h"

/* Each is for a size that must be a power, or a shape that is needed. */
enum { MAX_RESTARTS = 200 };

static bool is_power(const Lowering *lw, const Size *size, Power least)
{
    return size->power >= least && !size->radix && !is_a_radix(lw, size) &&
           poly_as_var(size->value);
}

static const Expr *bind_bits(Lowering *lw, Size *size)
{
    size->bits = size->bits ? size->bits : fresh_var(&lw->names, "t", TYPE_INT, TIME_CREATE);
    emit(lw, stmt_let(lw->span, size->bits, expr_whole(poly_log2(poly_var(size->var)))));
    size->value = poly_pow2(poly_var(size->bits));
    return expr_eq(poly_var(size->var), size->value);
}

static const Stmt *power_check(Lowering *lw, const Expr *condition, const char *what)
{
    const char *message = arena_printf(lw->arena, "%s must be a power of two", what);
    return stmt_check(lw->span, condition, FAIL_SIZE, message);
}

static const Expr *tuned_for(Lowering *lw, Size *size)
{
    const Expr *condition =
        is_power(lw, size, POWER_SUSPECTED) ? bind_bits(lw, size) : expr_bool(lw->ir, true);
    if (!size->bits || size->least_bits == 0 || size->radix)
        return condition;
    return expr_binary(OP_AND, condition,
                       expr_le(poly_int(lw->ir, size->least_bits), poly_var(size->bits)));
}

static void choose_sizes(Lowering *lw, Version *version)
{
    for (int k = 0; k < lw->sizes.count; k++)
        lw->sizes.items[k].value = poly_var(lw->sizes.items[k].var);
    fix_definitions(lw, version->signature);
    for (int k = 0; k < lw->sizes.count; k++) {
        Size *size = &lw->sizes.items[k];
        if (is_power(lw, size, POWER_REQUIRED))
            emit(lw, power_check(lw, bind_bits(lw, size), size->var->stem));
        if (size->radix)
            bind_digits(lw, size);
    }
    assume_sampled_sizes(lw, version->signature);
    version->condition = expr_bool(lw->ir, true);
    for (int k = 0; lw->tuned && k < lw->sizes.count; k++)
        version->condition =
            expr_binary(OP_AND, version->condition, tuned_for(lw, &lw->sizes.items[k]));
    version->shared = lw->scope.block.count;
    lw->scope.facts = facts_assume(lw->scope.facts, version->condition);
}

static void lower_version(Lowering *lw, void *context)
{
    Version *version = context;
    const AstFunction *function = main_function(lw);
    lw->scope = (Scope){.facts = facts_at_start(lw->program)};
    choose_sizes(lw, version);
    Values arguments = argument_values(lw, version->signature);
    Values results = inline_function(
        lw, (Frame){{function, lw->spec}, .nargin = arguments.count, function->results.count},
        arguments, NULL);
    version->shapes = NEW_ARRAY(lw->arena, Vector, results.count);
    for (int k = 0; k < results.count; k++)
        version->shapes[k] = deliver_result(lw, version->signature, k, results.items[k]);
    version->scope = lw->scope;
}

Version try_version(Lowering *lw, Signature *signature, bool tuned)
{
    Version version = {.signature = signature};
    lw->tuned = tuned;
    do {
        for (int k = 0; !tuned && k < lw->sizes.count; k++)
            lw->sizes.items[k].least_bits = 0;
        version.outcome = attempt(lw, lower_version, &version);
    } while (version.outcome == OUTCOME_RESTART && lw->restarts++ < MAX_RESTARTS);
    version.complaint = lw->complaint;
    return version;
}

bool worth_tuning(const Lowering *lw)
{
    for (int k = 0; k < lw->sizes.count; k++) {
        const Size *size = &lw->sizes.items[k];
        if (size->radix || is_a_radix(lw, size))
            continue;
        if (size->power == POWER_SUSPECTED ||
            (size->power == POWER_REQUIRED && size->least_bits > 0))
            return true;
    }
    return false;
}

static Block own_part(const Version *version)
{
    return block_slice(version->scope.block, version->shared, version->scope.block.count);
}

bool shapes_agree(Lowering *lw, const Version *general, const Version *tuned)
{
    lw->scope = tuned->scope;
    for (int k = 0; k < lw->program->results.count; k++) {
        for (int d = 0; !lw->program->results.items[k].extents && d < general->shapes[k].rank; d++)
            if (depends_on_block(expr_whole(general->shapes[k].at[d]), own_part(general)))
                return false;
        if (!same_dims(lw, &general->shapes[k], &tuned->shapes[k]))
            return false;
    }
    return true;
}

static const Var *shared_name_for(const Version *tuned, const Expr *value)
{
    for (int k = 0; k < tuned->shared; k++) {
        const Stmt *stmt = tuned->scope.block.items[k];
        if (stmt->kind == ST_LET && stmt->let.var->type == TYPE_INT && stmt->let.value == value)
            return stmt->let.var;
    }
    return NULL;
}

/* The general version may make the tuned one's test again, under names of its own, and need not
 * keep what lies under it. */
static Block without_tuned_case(Block block, const Version *tuned, const Expr *test)
{
    Ir *ir = test->ir;
    Block out = {0};
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        const Var *name = stmt->kind == ST_LET && stmt->let.var->type == TYPE_INT
                              ? shared_name_for(tuned, stmt->let.value)
                              : NULL;
        if (name)
            test = expr_substitute(tuned->condition, name, poly_var(stmt->let.var));
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            inner[b] = without_tuned_case(inner[b], tuned, test);
        if (stmt->kind == ST_IF && stmt_expr(stmt) == test)
            block_extend(ir, &out, inner[1]);
        else
            PUSH(ir->arena, out, stmt_with_blocks(ir, stmt, inner));
    }
    return out;
}

const Program *program_of_versions(Lowering *lw, const Version *general, const Version *tuned)
{
    Program *program = lw->program;
    const Version *first = tuned ? tuned : general;
    block_extend(lw->ir, &program->body, block_slice(first->scope.block, 0, first->shared));
    if (general && tuned) {
        PUSH(lw->arena, program->body,
             stmt_if(program->span, tuned->condition, own_part(tuned),
                     without_tuned_case(own_part(general), tuned, tuned->condition)));
    } else {
        if (tuned)
            PUSH(lw->arena, program->body, power_check(lw, tuned->condition, "each size"));
        block_extend(lw->ir, &program->body, own_part(first));
    }
    for (int k = 0; k < program->results.count; k++)
        program->results.items[k].shape = (general ? general : first)->shapes[k];
    add_called_routines(lw);
    return program;
}
