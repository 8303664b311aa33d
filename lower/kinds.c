#include "lower/kinds.h"

#include <math.h>
#include <string.h>

#include "lower/builtin.h"
#include "lower/call.h"
#include "lower/control.h"
#include "lower/declarations.h"
#include "lower/kind_rules.h"
#include "lower/library.h"

/* A call that is being inferred, with what its own recursive calls pass and are taken to give. */
typedef struct Activation {
    const AstFunction *function;
    Kinds args, results;
    bool recurs, widened;
    struct Activation *caller;
} Activation;

typedef struct Inference {
    Lowering *lw;
    const Unit *unit;
    Activation *activation;
    int depth, nargin;
    NameMap variables;      /* to their kinds */
    const AstExpr *several; /* the latest right side that gives more than one result */
    bool splits;            /* the call at hand is that one */
} Inference;

struct KindOfHandle {
    const AstExpr *syntax;
    Inference where;
};

static Kind infer(Inference *in, const AstExpr *e);
static void infer_block(Inference *in, AstBlock block);

/* Text names a function only for feval. */
bool is_function_kind(Kind kind)
{
    return kind.handle && kind.handle->syntax->kind != AST_STRING;
}

/* Null if it is no variable. */
static const Kind *variable_kind(const Inference *in, const char *name)
{
    return name ? map_value(in->variables, name) : NULL;
}

static void set_kind(Inference *in, const char *name, Kind kind)
{
    if (name)
        map_set(in->lw->arena, &in->variables, name, arena_copy(in->lw->arena, &kind, sizeof kind));
}

/* Where a name such as `i` is not a variable, it is a constant. */
static Kind kind_of_name(const Inference *in, const char *name)
{
    if (variable_kind(in, name))
        return *variable_kind(in, name);
    const Builtin *builtin = find_builtin(name);
    return builtin && builtin->least == 0 ? apply_rule(builtin->rule, (Kinds){0}, NULL) : UNSET;
}

/* Makes `in` cover the other path too. False if it did so already. */
static bool widen(Inference *in, const Inference *other)
{
    bool changed = false;
    const NameMap mine = in->variables, theirs = other->variables;
    for (int k = 0; (k = map_next_change(theirs, mine, k)) < theirs.count; k++) {
        const char *name = map_name_at(theirs, k);
        const Kind *own = variable_kind(in, name), *given = map_value_at(theirs, k);
        const Kind kind = own ? join_kinds(*own, *given) : *given;
        changed |= !own || !is_same_kind(kind, *own);
        set_kind(in, name, kind);
    }
    return changed;
}

static Kinds infer_all(Inference *in, AstExprs list)
{
    Kinds kinds = {0};
    for (int k = 0; k < list.count; k++)
        PUSH(in->lw->arena, kinds, infer(in, list.items[k]));
    return kinds;
}

static bool widen_all(Kinds kinds, Kinds more)
{
    bool changed = false;
    for (int k = 0; k < kinds.count && k < more.count; k++) {
        const Kind kind = join_kinds(kinds.items[k], more.items[k]);
        changed |= !is_same_kind(kind, kinds.items[k]);
        kinds.items[k] = kind;
    }
    return changed;
}

static Kinds infer_body(const Inference *caller, Callee callee, Kinds args)
{
    const AstFunction *function = callee.function;
    for (Activation *open = caller->activation; open; open = open->caller)
        if (open->function == function && open->args.count == args.count) {
            open->recurs = true;
            caller->lw->guessed_kinds++;
            open->widened |= widen_all(open->args, args);
            return open->results;
        }
    Activation activation = {function, .caller = caller->activation};
    for (int k = 0; k < args.count; k++)
        PUSH(caller->lw->arena, activation.args, args.items[k]);
    for (int k = 0; k < function->results.count; k++)
        PUSH(caller->lw->arena, activation.results, UNSET);
    caller->lw->guessed_kinds += caller->depth > MAX_CALL_DEPTH;
    for (bool again = caller->depth <= MAX_CALL_DEPTH; again; again = activation.widened) {
        Inference in = {caller->lw, callee.unit, &activation, caller->depth + 1,
                        .nargin = args.count};
        activation.widened = false;
        activation.recurs = false;
        for (int k = 0; k < args.count && k < function->parameters.count; k++)
            set_kind(&in, function->parameters.items[k].text, activation.args.items[k]);
        infer_block(&in, function->body);
        Kinds results = {0};
        for (int k = 0; k < function->results.count; k++)
            PUSH(in.lw->arena, results, kind_of_name(&in, function->results.items[k].text));
        activation.widened |= widen_all(activation.results, results) && activation.recurs;
    }
    return activation.results;
}

/* Null if an argument may be a handle, as then its kind does not tell all. */
static const char *key_of_call(Arena *arena, const AstFunction *function, Kinds args)
{
    Text key = text_new(arena);
    text_printf(&key, "%p", (const void *)function);
    for (const Kind *k = args.items; k < END_OF(args); k++) {
        if (k->handle)
            return NULL;
        text_printf(&key, " %d%d%d%d%d", (int)k->type, k->nonnegative, k->is_text, k->is_bare,
                    k->maybe_unset);
    }
    return key.chars;
}

/* Loops infer their bodies again and again, so calls in nests would take exponential time. */
static Kinds infer_function(const Inference *caller, Callee callee, Kinds args)
{
    Lowering *lw = caller->lw;
    const char *key = key_of_call(lw->arena, callee.function, args);
    const Kinds *known = key ? *table_string_slot(&lw->kinds_of_calls, key) : NULL;
    if (known)
        return *known;
    const int guessed = lw->guessed_kinds;
    const Kinds results = infer_body(caller, callee, args);
    if (key && lw->guessed_kinds == guessed)
        *table_string_slot(&lw->kinds_of_calls, key) =
            arena_copy(lw->arena, &results, sizeof results);
    return results;
}

static Kind infer_result(Inference *in, const AstExpr *e, int which);

static Kind infer_handle_call(const Inference *in, Kind handle, Kinds args, int which);

static Kind infer_fold(const Inference *in, Kind handle, Kind item)
{
    for (Kind pair[] = {item, item};;) {
        const Kind next = join_kinds(pair[1], infer_handle_call(in, handle, (Kinds){pair, 2}, 0));
        if (is_same_kind(next, pair[1]))
            return next;
        pair[1] = next;
    }
}

/* zeros(..., 'logical'), or zeros(..., 'like', x) for a logical x. */
static bool asks_for_logical(Kinds args)
{
    const Kind last = args.count > 0 ? args.items[args.count - 1] : UNSET;
    if (last.is_text && last.handle && last.handle->syntax->kind == AST_STRING)
        return strcmp(last.handle->syntax->string.chars, "logical") == 0;
    return args.count > 1 && args.items[args.count - 2].is_text && last.type == TYPE_BOOL;
}

static Kind infer_call(const Inference *in, const Unit *unit, const char *name, Kinds args,
                       const AstExpr *last, int which)
{
    const Callee callee = find_callee(in->lw, unit, name);
    if (callee.function) {
        const Kinds results = infer_function(in, callee, args);
        return results.items && which < results.count ? results.items[which] : ANYTHING;
    }
    const Builtin *builtin = find_builtin(name);
    if (builtin && builtin->rule == RULE_AS_GIVEN && args.count > 0)
        return infer_handle_call(in, args.items[0], (Kinds){args.items + 1, args.count - 1}, which);
    if (builtin && builtin->rule == RULE_ON_CELLS && args.count > 2)
        return infer_handle_call(in, args.items[0], (Kinds){args.items + 2, args.count - 2}, 0);
    if (builtin && builtin->rule == RULE_FOLD && args.count == 2)
        return infer_fold(in, args.items[0], args.items[1]);
    if (builtin && builtin->rule == RULE_DEALT && args.count > 0)
        return args.items[which % args.count];
    if (builtin && builtin->op == OP_LOG2 && args.count == 1 && in->splits)
        return which > 0 ? either_sign(NATURAL) : join_kinds(args.items[0], MAGNITUDE);
    if (builtin && which > 0)
        return NATURAL;
    if (builtin && builtin->least == 0 && builtin->rule == RULE_COUNT && asks_for_logical(args))
        return NOTHING;
    return builtin ? apply_rule(builtin->rule, args, last) : UNSET;
}

static Kind infer_handle_call(const Inference *in, Kind handle, Kinds args, int which)
{
    if (!handle.handle || in->depth > MAX_CALL_DEPTH)
        return ANYTHING;
    const AstExpr *syntax = handle.handle->syntax;
    if (syntax->kind != AST_LAMBDA)
        return infer_call(in, handle.handle->where.unit,
                          syntax->kind == AST_HANDLE ? syntax->name : syntax->string.chars, args,
                          NULL, which);
    Inference inner = handle.handle->where;
    inner.activation = in->activation;
    inner.depth = in->depth + 1;
    for (int k = 0; k < args.count && k < syntax->lambda.parameters.count; k++)
        set_kind(&inner, syntax->lambda.parameters.items[k].text, args.items[k]);
    return infer_result(&inner, syntax->lambda.body, which);
}

/* Of the `which`-th result of a name, a call or an index. */
static Kind infer_reference(Inference *in, const AstExpr *e, int which)
{
    const AstExprs syntax = call_arguments(e);
    const Kinds args = infer_all(in, syntax);
    const char *name = target_name(e);
    in->lw->span = e->span;
    in->splits = e == in->several;
    if (name && !variable_kind(in, name))
        return infer_call(in, in->unit, name, args,
                          syntax.count > 0 ? syntax.items[syntax.count - 1] : NULL, which);
    Kind base = name                   ? *variable_kind(in, name)
                : e->kind == AST_INDEX ? infer(in, e->index.base)
                                       : ANYTHING;
    if (e->kind == AST_INDEX && is_function_kind(base))
        return infer_handle_call(in, base, args, which);
    base.maybe_unset = false;
    base.handle = e->kind == AST_INDEX ? NULL : base.handle;
    return base;
}

static Kind infer_result(Inference *in, const AstExpr *e, int which)
{
    return which == 0 ? infer(in, e) : infer_reference(in, e, which);
}

/* Text may name a function too, for feval. */
static Kind handle_kind(const Inference *in, const AstExpr *e)
{
    const struct KindOfHandle handle = {e, e->kind == AST_LAMBDA ? *in
                                                                 : (Inference){.unit = in->unit}};
    Kind kind = e->kind == AST_STRING ? TEXT : NOTHING;
    kind.handle = arena_copy(in->lw->arena, &handle, sizeof handle);
    return kind;
}

static Kind infer_range(Inference *in, const AstExpr *e)
{
    const AstExpr *by = e->range.step;
    Kind first = infer(in, e->range.first), step = by ? infer(in, by) : NATURAL;
    Kind last = infer(in, e->range.last);
    bool descends = by && by->kind == AST_UNARY && by->unary.op == AST_OP_NEGATE &&
                    kind_at(in->lw, by->unary.operand).nonnegative;
    return kind_of(join_kinds(first, step).type <= TYPE_INT ? TYPE_INT : TYPE_REAL,
                   descends ? last.nonnegative : join_kinds(first, step).nonnegative);
}

static Kind infer_matrix(Inference *in, const AstExpr *e)
{
    Kinds rows = {0};
    for (int k = 0; k < e->rows.count; k++)
        PUSH(in->lw->arena, rows, join_kinds_from(infer_all(in, e->rows.items[k]), 0));
    Kind all = rows.count > 0 ? join_kinds_from(rows, 0) : EMPTY;
    all.handle = NULL;
    return all;
}

static Kind infer_node(Inference *in, const AstExpr *e)
{
    Kind operands[2] = {NOTHING, NOTHING};
    switch (e->kind) {
    case AST_NUMBER:
        if (e->number.imaginary)
            return ANYTHING;
        return e->number.value == floor(e->number.value) ? NATURAL : MAGNITUDE;
    case AST_COLON:
    case AST_END:
        return NATURAL;
    case AST_NAME:
    case AST_INDEX:
        return infer_reference(in, e, 0);
    case AST_UNARY:
        operands[0] = infer(in, e->unary.operand);
        return apply_rule(operator_rule(e->unary.op), (Kinds){operands, 1}, NULL);
    case AST_BINARY:
        operands[0] = infer(in, e->binary.left);
        operands[1] = infer(in, e->binary.right);
        return apply_rule(operator_rule(e->binary.op), (Kinds){operands, 2}, e->binary.right);
    case AST_RANGE:
        return infer_range(in, e);
    case AST_MATRIX:
        return infer_matrix(in, e);
    case AST_STRING:
    case AST_HANDLE:
    case AST_LAMBDA:
        return handle_kind(in, e);
    case AST_TILDE:
    case AST_CELL_INDEX:
    case AST_FIELD:
    case AST_DYNAMIC_FIELD:
    case AST_CELL:
        break;
    }
    return ANYTHING;
}

static Kind infer(Inference *in, const AstExpr *e)
{
    in->lw->span = e->span;
    count_step(in->lw);
    Kind kind = infer_node(in, e);
    const void **slot = table_pointer_slot(&in->lw->kinds, e);
    Kind all = *slot ? join_kinds(kind, *(const Kind *)*slot) : kind;
    *slot = arena_copy(in->lw->arena, &all, sizeof all);
    return kind;
}

static Kind after_indexed_assignment(Kind base, Kind right)
{
    const bool stays_logical =
        base.type == TYPE_BOOL && !base.is_bare && right.type != TYPE_COMPLEX;
    Kind kind = base.is_text ? TEXT : stays_logical ? NOTHING : join_kinds(base, right);
    kind.is_text = base.is_bare && base.type == TYPE_BOOL ? right.is_text : base.is_text;
    kind.maybe_unset = false;
    return base.maybe_unset ? join_kinds(kind, right) : kind;
}

static void infer_assignment(Inference *in, const AstStmt *stmt)
{
    AstExprs targets = stmt->assign.targets;
    Kinds kinds = {0};
    in->several = targets.count > 1 ? stmt->assign.value : NULL;
    for (int k = 0; k < targets.count; k++)
        PUSH(in->lw->arena, kinds, infer_result(in, stmt->assign.value, k));
    for (int k = 0; k < kinds.count; k++) {
        const char *name = target_name(targets.items[k]);
        Kind kind = kinds.items[k];
        infer_all(in, call_arguments(targets.items[k]));
        const bool deletes =
            stmt->assign.value->kind == AST_MATRIX && stmt->assign.value->rows.count == 0;
        const Kind *base = targets.items[k]->kind == AST_INDEX ? variable_kind(in, name) : NULL;
        if (base)
            kind = after_indexed_assignment(*base, deletes ? UNSET : kind);
        if (is_name(stmt->assign.value, CLEAR_BUILTIN) && find_builtin(name))
            kind = apply_rule(find_builtin(name)->rule, (Kinds){0}, NULL);
        kind.maybe_unset = is_name(stmt->assign.value, CLEAR_BUILTIN);
        set_kind(in, name, kind);
    }
}

/* A branch may be decided, and then a name that only it sets may be a constant after all. */
static void cover_constants(Inference *in, const Inference *other)
{
    for (int k = 0; (k = map_next_change(in->variables, other->variables, k)) < in->variables.count;
         k++) {
        const char *name = map_name_at(in->variables, k);
        if (variable_kind(other, name))
            continue;
        Kind kind = join_kinds(*variable_kind(in, name), kind_of_name(other, name));
        kind.maybe_unset = true;
        set_kind(in, name, kind);
    }
}

/* 1 or 0 if the test compares nargin with a number, and otherwise -1. */
static int verdict_on_nargin(const Inference *in, const AstExpr *test)
{
    if (test->kind != AST_BINARY || !is_name(test->binary.left, "nargin") ||
        variable_kind(in, "nargin") || test->binary.right->kind != AST_NUMBER)
        return -1;
    const double gap = in->nargin - test->binary.right->number.value;
    const AstOperator op = test->binary.op;
    if (op < AST_OP_LESS || op > AST_OP_NOT_EQUAL)
        return -1;
    const bool verdicts[] = {(gap < 0), gap <= 0, (gap > 0), gap >= 0, gap == 0, gap != 0};
    return verdicts[op - AST_OP_LESS];
}

static void infer_if(Inference *in, const AstStmt *stmt, int clause)
{
    if (clause == stmt->choice.clauses.count) {
        infer_block(in, stmt->choice.otherwise);
        return;
    }
    const AstExpr *test = stmt->choice.clauses.items[clause].test;
    const int verdict = verdict_on_nargin(in, test);
    infer(in, test);
    Inference arm = *in;
    if (verdict != 0)
        infer_block(verdict == 1 ? in : &arm, arm_of(stmt, clause));
    if (verdict != 1)
        infer_if(in, stmt, clause + 1);
    if (verdict >= 0)
        return;
    cover_constants(in, &arm);
    cover_constants(&arm, in);
    widen(in, &arm);
}

static void infer_loop(Inference *in, const AstStmt *stmt)
{
    const Kind element = stmt->kind == AST_FOR ? infer(in, stmt->for_loop.values) : UNSET;
    set_kind(in, loop_variable_name(stmt), element);
    Inference round;
    do {
        round = *in;
        set_kind(&round, loop_variable_name(stmt), element);
        if (stmt->kind == AST_WHILE)
            infer(&round, stmt->loop.condition);
        infer_block(&round, loop_body(stmt));
        cover_constants(&round, in);
    } while (widen(in, &round));
}

static void infer_block(Inference *in, AstBlock block)
{
    for (int k = 0; k < block.count; k++) {
        const AstStmt *stmt = block.items[k];
        if (stmt->kind == AST_EXPRESSION)
            infer(in, stmt->expression);
        else if (stmt->kind == AST_ASSIGN)
            infer_assignment(in, stmt);
        else if (stmt->kind == AST_IF)
            infer_if(in, stmt, 0);
        else if (is_loop(stmt))
            infer_loop(in, stmt);
    }
}

Kinds infer_kinds(Lowering *lw, Kinds arguments)
{
    return infer_function(&(Inference){.lw = lw}, (Callee){main_function(lw), lw->spec}, arguments);
}

Kind kind_at(Lowering *lw, const AstExpr *e)
{
    const Kind *kind = *table_pointer_slot(&lw->kinds, e);
    return kind ? *kind : ANYTHING;
}
