/* cse LOOP
 *   before  straight code
 *   after   the same last stores, with each common subexpression computed once and named. A load of
 *           an element that was just stored is that value, so what passed through memory between
 *           statements passes through registers.
 *   when    any two accesses to a written array are surely one element, or surely two */

#include "ir/print.h"
#include "ir/walk.h"
#include "rewrite/liveness.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

typedef struct {
    const Ref *ref;
    const Expr *value; /* in terms of memory as it was before the code */
    Span span;
    bool done;
} Effect;

typedef struct {
    int uses; /* counting only those that are always evaluated */
    const char *stem;
    const Expr *name;
} Node;

typedef struct {
    Site *site;
    const Facts *facts;
    LIST(Effect) effects;
    Table lets;  /* variable to value */
    Table nodes; /* expression to Node */
    const Ref *unclear[2];
    Names names;
    Block out;
} Code;

static Node *node_of(Code *code, const Expr *e)
{
    const void **slot = table_pointer_slot(&code->nodes, e);
    if (!*slot)
        *slot = NEW(code->site->ir->arena, Node);
    return (Node *)*slot;
}

/* The earlier store to this very element, if any. */
static Effect *effect_on(Code *code, const Ref *ref)
{
    Effect *same = NULL;
    for (int k = 0; k < code->effects.count; k++) {
        Effect *effect = &code->effects.items[k];
        if (effect->ref->array != ref->array)
            continue;
        const bool one_layout = effect->ref->planar == ref->planar;
        if (one_layout && effect->ref->offset == ref->offset) {
            same = effect;
        } else if (!one_layout || !prove_apart(code->facts, effect->ref->offset, ref->offset)) {
            code->unclear[0] = effect->ref;
            code->unclear[1] = ref;
        }
    }
    return same;
}

/* Views differ where offsets do not, and one element must be one node. */
static const Expr *first_load_of(Code *code, const Expr *load)
{
    const uintptr_t key[] = {(uintptr_t)load->load->array, (uintptr_t)load->load->offset,
                             load->load->planar};
    const void **slot = table_slot(&code->lets, key, sizeof key);
    if (!*slot)
        *slot = load;
    return *slot;
}

static const Expr *current_value(const Expr *e, void *context)
{
    Code *code = context;
    if (e->kind == EX_VAR)
        return *table_pointer_slot(&code->lets, e->var);
    if (e->kind != EX_LOAD)
        return NULL;
    const Effect *effect = effect_on(code, e->load);
    return effect ? effect->value : first_load_of(code, e);
}

static void execute(Code *code, const Stmt *stmt)
{
    const Expr *value =
        map_expr(&(Mapper){.before = current_value, .context = code}, stmt_expr(stmt));
    Node *node = node_of(code, value);
    if (stmt->kind == ST_LET) {
        *table_pointer_slot(&code->lets, stmt->let.var) = value;
        node->stem = node->stem ? node->stem : stmt->let.var->stem;
        return;
    }
    Effect *earlier = effect_on(code, stmt->store.ref);
    if (earlier)
        earlier->value = value;
    else
        PUSH(code->site->ir->arena, code->effects,
             (Effect){stmt->store.ref, value, stmt->span, false});
}

static int eager_operands(const Expr *e)
{
    if (e->kind != EX_OP)
        return 0;
    return op_is_lazy(e->op.op) ? 1 : op_info(e->op.op)->operands;
}

static void count_uses(Code *code, const Expr *e)
{
    if (node_of(code, e)->uses++ > 0)
        return;
    for (int k = 0; k < eager_operands(e); k++)
        count_uses(code, e->op.args[k]);
}

static const Expr *name_if_any(const Expr *e, void *code)
{
    return node_of(code, e)->name;
}

static const Expr *with_names(Code *code, const Expr *e)
{
    return map_expr(&(Mapper){.before = name_if_any, .context = code}, e);
}

static void bind(Code *code, const Expr *e)
{
    Node *node = node_of(code, e);
    if (node->name)
        return;
    const char *stem = node->stem              ? node->stem
                       : !e->loads             ? "w"
                       : expr_is_op(e, OP_MUL) ? "c"
                                               : "d";
    const Type type = e->type == TYPE_INT ? TYPE_REAL : e->type;
    const Var *var = fresh_var(&code->names, stem, type, TIME_RUN);
    PUSH(e->ir->arena, code->out, stmt_let(code->site->span, var, with_names(code, e)));
    node->name = expr_var(var);
}

static bool is_worth_naming(Code *code, const Expr *e)
{
    return node_of(code, e)->uses > 1 && e->kind != EX_NUMBER && e->kind != EX_EXACT &&
           e->kind != EX_TEST && e->kind != EX_VAR && e->type != TYPE_INT &&
           !(e->kind == EX_ROOT && poly_is_constant(e->turns));
}

static bool still_reads(Code *code, const Expr *e, const Array *array)
{
    if (!e->loads || node_of(code, e)->name)
        return false;
    for (int k = 0; e->kind == EX_OP && k < op_info(e->op.op)->operands; k++)
        if (still_reads(code, e->op.args[k], array))
            return true;
    if (e->kind == EX_REDUCE)
        return still_reads(code, e->reduce.body, array);
    return e->kind == EX_LOAD && e->load->array == array;
}

static bool may_store(Code *code, const Effect *effect)
{
    for (const Effect *other = code->effects.items; other < END_OF(code->effects); other++)
        if (other != effect && !other->done && still_reads(code, other->value, effect->ref->array))
            return false;
    return true;
}

static void emit_store(Code *code, Effect *effect)
{
    PUSH(code->site->ir->arena, code->out,
         stmt_store(effect->span, effect->ref, with_names(code, effect->value)));
    effect->done = true;
}

/* The other of a + b and a - b. Computing the two together frees both operands' registers. */
static const Expr *partner_of(Code *code, const Expr *e)
{
    if (!expr_is_op(e, OP_ADD) && !expr_is_op(e, OP_SUB))
        return NULL;
    const Expr *partner =
        expr_binary(e->op.op == OP_ADD ? OP_SUB : OP_ADD, e->op.args[0], e->op.args[1]);
    return node_of(code, partner)->uses > 0 ? partner : NULL;
}

/* Depth first, so that few values are live at once. */
static void prepare(Code *code, const Expr *e)
{
    if (node_of(code, e)->name)
        return;
    for (int k = 0; k < eager_operands(e); k++)
        prepare(code, e->op.args[k]);
    if (!is_worth_naming(code, e))
        return;
    bind(code, e);
    const Expr *partner = partner_of(code, e);
    if (partner && is_worth_naming(code, partner))
        bind(code, partner);
}

static void schedule_effect(Code *code, Effect *effect)
{
    prepare(code, effect->value);
    if (may_store(code, effect))
        emit_store(code, effect);
    else if (effect->value->loads)
        bind(code, effect->value);
}

static void schedule(Code *code)
{
    Effect *const begin = code->effects.items, *const end = begin + code->effects.count;
    for (Effect *effect = begin; effect < end; effect++) {
        const Expr *value = effect->value;
        effect->done = value->kind == EX_LOAD && value->load->array == effect->ref->array &&
                       value->load->offset == effect->ref->offset &&
                       value->load->planar == effect->ref->planar;
        if (!effect->done)
            count_uses(code, value);
    }
    for (Effect *effect = begin; effect < end; effect++) {
        if (effect->done)
            continue;
        schedule_effect(code, effect);
        const Expr *partner = partner_of(code, effect->value);
        for (Effect *next = effect + 1; partner && next < end; next++)
            if (next->value == partner && next->ref->array == effect->ref->array && !next->done)
                schedule_effect(code, next);
    }
    for (Effect *effect = begin; effect < end; effect++)
        if (!effect->done)
            emit_store(code, effect);
}

static bool holds_ints(const Stmt *stmt, void *context)
{
    (void)context;
    return (stmt->kind == ST_LET ? stmt->let.var->type : stmt->store.ref->array->type) == TYPE_INT;
}

bool rewrite_straight_code(Site *site, const Step *step, ValuesRewriter *rewrite)
{
    const Stmt *loop = site_first(site);
    const Block body = loop->loop.body;
    if (body.count == 0 || !is_straight(body) || stmt_any(body, holds_ints, NULL))
        return site_refuse(site, "the body of %s is not straight code on numbers",
                           step->loop->name);
    Arena *arena = site->ir->arena;
    Code code = {.site = site,
                 .facts = facts_inside(site->facts, loop, 0),
                 .lets = table_new(arena),
                 .nodes = table_new(arena),
                 .names = site_names_outside(site)};
    names_take(&code.names, step->loop->name);
    for (int k = 0; k < body.count; k++)
        execute(&code, body.items[k]);
    if (code.unclear[0])
        return site_refuse(site, "%s and %s may or may not be one element",
                           ref_text(code.unclear[0]), ref_text(code.unclear[1]));
    const Expr **values = NEW_ARRAY(arena, const Expr *, code.effects.count);
    for (int k = 0; k < code.effects.count; k++)
        values[k] = code.effects.items[k].value;
    if (rewrite && !rewrite(site, values, code.effects.count))
        return false;
    for (int k = 0; k < code.effects.count; k++)
        code.effects.items[k].value = values[k];
    if (code.effects.count > 0)
        schedule(&code);
    site_emit(site, loop_with_body(loop, code.out));
    return true;
}

bool rule_cse(Site *site, const Step *step)
{
    return rewrite_straight_code(site, step, NULL);
}
