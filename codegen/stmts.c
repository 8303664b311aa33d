#include "codegen/stmts.h"

#include "codegen/calls.h"
#include "codegen/exprs.h"
#include "codegen/loops.h"
#include "codegen/moves.h"
#include "codegen/polys.h"
#include "codegen/ranges.h"
#include "codegen/ranks.h"
#include "codegen/rooms.h"
#include "codegen/storage.h"
#include "codegen/versions.h"
#include "ir/walk.h"
#include "support/fatal.h"

Time stmt_time(const Stmt *stmt)
{
    if (stmt_bound_var(stmt))
        return stmt_bound_var(stmt)->time;
    return stmt_expr(stmt) ? stmt_expr(stmt)->time : TIME_CREATE;
}

static bool is_create_check(const Printer *p, const Stmt *check)
{
    return stmt_time(check) == TIME_CREATE && !p->at.data_dependent;
}

bool is_in_slice(const Printer *p, const Stmt *stmt)
{
    const bool measuring = p->slice == SLICE_MEASURE;
    const bool executing = is_executing(p);
    switch (stmt->kind) {
    case ST_DECLARE:
        return !stmt->declare.array->dynamic || p->slice == SLICE_COMPUTE;
    case ST_LET:
    case ST_CHOOSE:
        return executing || stmt_time(stmt) == TIME_CREATE;
    case ST_STORE:
    case ST_RESIZE:
    case ST_CALL:
    case ST_PREFETCH:
        return executing;
    case ST_OVERLAY:
        return measuring && !p->at.data_dependent && !p->at.looped;
    case ST_FOR:
    case ST_IF:
        if (stmt->kind == ST_FOR && stmt->loop.kind == LOOP_LANES)
            return executing;
        return executing || measuring || block_has(block_of(p->ir, stmt), ST_SETUP);
    case ST_CHECK:
        return is_create_check(p, stmt) ? measuring : executing;
    case ST_SETUP:
        return p->slice != SLICE_COMPUTE;
    case ST_MOVE:
        return executing || measuring;
    case ST_ASSIGN:
        break;
    }
    fatal_bug("an array assignment has reached the code generator");
}

static int place_among_open_choices(const Printer *p, const Stmt *stmt)
{
    for (int k = 0; stmt->kind == ST_CHOOSE && k < p->options->open_choices.count; k++)
        if (p->options->open_choices.items[k] == choice_origin(stmt))
            return k;
    return -1;
}

Code bound_value(Printer *p, const Stmt *stmt)
{
    if (stmt->kind == ST_LET)
        return expr_code(p, stmt->let.value, stmt->let.var->type);
    const char *wish = expr_code(p, stmt->choose.wish, TYPE_INT).text;
    const char *low = int_code(p, stmt->choose.low).text;
    const char *high = int_code(p, stmt->choose.high).text;
    const int open = place_among_open_choices(p, stmt);
    return primary(open < 0 ? format(p, "moa_clamp(%s, %s, %s)", wish, low, high)
                            : format(p, "tuned_choice(%d, %s, %s, %s)", open, wish, low, high));
}

/* What the form of a let or a choice shows about its variable. */
static Binding properties_of(Printer *p, const Stmt *stmt)
{
    const bool chosen = stmt->kind == ST_CHOOSE;
    const Poly *low = chosen ? stmt->choose.low : expr_as_whole(stmt->let.value);
    const Poly *high = chosen ? stmt->choose.high : low;
    if (!low)
        return (Binding){.large = true};
    return (Binding){
        .nonnegative = is_nonnegative(p, low),
        .large = is_large(p, high),
        .unsaturated = !chosen && p->slice != SLICE_MEASURE && may_overflow(low) ? low : NULL,
        .constant = place_among_open_choices(p, stmt) < 0 &&
                    !expr_any_binding(p, stmt_expr(stmt), is_variable) &&
                    !poly_any_binding(p, low, is_variable) &&
                    !poly_any_binding(p, high, is_variable),
    };
}

/* Create works out what it can once, and keeps in the plan whatever the other slices then use. */
static void print_binding(Printer *p, const Stmt *stmt)
{
    const Var *var = stmt_bound_var(stmt);
    Binding binding = properties_of(p, stmt);
    const bool in_plan = var->time == TIME_CREATE && !p->at.looped && !binding.constant;
    const Named field = in_plan ? field_for(p, var, c_type(var->type), var->stem) : (Named){0};
    if (var->type <= TYPE_INT && !p->at.data_dependent)
        guard_expr(p, stmt_expr(stmt));
    const char *value =
        in_plan && p->slice != SLICE_MEASURE ? use_field(p, field) : bound_value(p, stmt).text;
    binding.c = declare_constant(p, c_type(var->type), var->stem, value);
    binding.scope = p->at.scope;
    *bind_var(p, var, binding.c) = binding;
    if (in_plan && p->slice == SLICE_MEASURE)
        changes(p, field, add_line(p, "%s = %s;", use_field(p, field), use(p, binding.c)));
}

static void print_branch(Printer *p, const Stmt *stmt)
{
    const Expr *condition = stmt->branch.condition;
    const bool unknown = condition->time == TIME_RUN;
    const bool both = unknown && p->slice == SLICE_MEASURE;
    if (!unknown && !p->at.data_dependent)
        guard_expr(p, condition);
    if (!unknown && p->slice == SLICE_MEASURE)
        ask_for_fewer_lanes(p, condition);
    const Place outside =
        both ? enter_bare(p) : enter(p, "if (%s)", expr_code(p, condition, TYPE_BOOL).text);
    p->at.data_dependent |= unknown;
    print_statements(p, stmt->branch.then);
    if (both) {
        leave(p, outside);
        enter_bare(p);
        p->at.data_dependent = true;
    } else {
        enter_else(p);
    }
    print_statements(p, stmt->branch.otherwise);
    leave(p, outside);
}

const char *status_name(Failure failure)
{
    static const char *const names[] = {"MOA_ERR_SIZE",  "MOA_ERR_OPTION", "MOA_ERR_ARGUMENT",
                                        "MOA_ERR_INDEX", "MOA_ERR_ASSERT", "MOA_ERR_SIZE",
                                        "MOA_ERR_DEPTH"};
    return names[failure];
}

static void print_check(Printer *p, const Stmt *stmt)
{
    if (p->at.rank_loop && p->slice != SLICE_MEASURE)
        fatal_bug("a rank loop holds a check on the data");
    if (stmt->check.message) {
        const char *message = comment_safe(p->arena, stmt->check.message);
        line_keep(add_line(p, "/* %s */", message));
    }
    guard_expr(p, stmt->check.condition);
    line_keep(add_failure_if(p, negated_code(p, stmt->check.condition).text,
                             status_name(stmt->check.failure)));
}

static void print_setup(Printer *p, const Stmt *stmt)
{
    const Place outside = enter_bare(p);
    p->at.in_setup = true;
    print_statements(p, stmt->setup);
    leave(p, outside);
}

static void print_prefetch(Printer *p, const Stmt *stmt)
{
    const Storage *storage = storage_of(p, stmt->hint.array);
    if (storage->scalar)
        return;
    p->has_lanes = true;
    const char *offset = int_code(p, stmt->hint.offset).text;
    line_keep(add_line(p, "MOA_PREFETCH(%s, %s);", use(p, storage->c), offset));
}

/* With a second result in the caller's array, the argument would still need its copy. */
static void print_overlay(Printer *p, const Stmt *stmt)
{
    const Program *program = p->program;
    for (int k = 0; k < program->results.count; k++)
        if (program->results.items[k].array != stmt->hint.array &&
            program->results.items[k].shape.rank > 0)
            return;
    for (int k = 0; k < program->arguments.count; k++)
        if (program->arguments.items[k].array == stmt->hint.under)
            line_keep(add_line(p, "%s->ports[%d].read_first = true;", use_plan(p), k));
}

void print_statement(Printer *p, const Stmt *stmt)
{
    if (!is_in_slice(p, stmt))
        return;
    switch (stmt->kind) {
    case ST_DECLARE:
        print_declaration(p, stmt);
        break;
    case ST_LET:
    case ST_CHOOSE:
        print_binding(p, stmt);
        break;
    case ST_STORE:
        add_store(p, stmt->store.ref,
                  expr_code(p, stmt->store.value, stmt->store.ref->array->type));
        break;
    case ST_FOR:
        print_loop(p, stmt);
        break;
    case ST_IF:
        print_branch(p, stmt);
        break;
    case ST_CHECK:
        print_check(p, stmt);
        break;
    case ST_SETUP:
        print_setup(p, stmt);
        break;
    case ST_MOVE:
        print_move(p, stmt);
        break;
    case ST_RESIZE:
        print_resize(p, stmt);
        break;
    case ST_CALL:
        print_call(p, stmt);
        break;
    case ST_PREFETCH:
        print_prefetch(p, stmt);
        break;
    case ST_OVERLAY:
        print_overlay(p, stmt);
        break;
    case ST_ASSIGN:
        break;
    }
}

/* The checks of the two ends of an index as one, or null if these are anything else. */
static const Stmt *joined_checks(Printer *p, const Stmt *a, const Stmt *b)
{
    if (a->kind != ST_CHECK || b->kind != ST_CHECK || a->check.failure != b->check.failure ||
        !a->check.message || !b->check.message ||
        !index_test_extent(a->check.condition, b->check.condition))
        return NULL;
    return stmt_check(a->span, expr_binary(OP_AND, a->check.condition, b->check.condition),
                      a->check.failure, format(p, "%s; %s", a->check.message, b->check.message));
}

static void print_in_order(Printer *p, Block block)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *joined =
            k + 1 < block.count ? joined_checks(p, block.items[k], block.items[k + 1]) : NULL;
        p->at.position = k;
        print_statement(p, joined ? joined : block.items[k]);
        k += joined != NULL;
    }
}

void print_statements(Printer *p, Block block)
{
    Table *uses = NEW(p->arena, Table);
    *uses = table_new(p->arena);
    p->at.block = block;
    p->at.uses = uses;
    if (p->at.collective)
        print_on_ranks(p, block);
    else
        print_in_order(p, block);
}
