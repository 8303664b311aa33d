/* Rules that compute costly values once: before a loop nest, or in create. */
#include "ir/print.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "rewrite/access.h"
#include "rewrite/invariants.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

enum { MAX_LEVELS = 32 };

/* A table may be this many times as large as the arguments, results and sizes together. */
enum { MAX_TABLE_RATIO = 256 };

typedef uint32_t Levels;

static Levels level_bit(int level)
{
    return UINT32_C(1) << (unsigned)level % MAX_LEVELS;
}

typedef struct {
    Site *site; /* the outermost loop */
    Site body;  /* of the innermost */
    const Frame *levels;
    int depth;
    Levels indexed; /* those whose loops index the table */
    Exprs values;
    Type type;
    /* Where the first value lies, how far apart the values are, and how large the table is. */
    const Poly *offset, *spacing, *size;
    const Expr *in_use; /* false where the nest never gets to the values */
    const Array *array;
    bool planar;
    const Expr *name; /* in place of a table, for one value that no loop changes */
} Tabulation;

static const Stmt *level_stmt(const Tabulation *t, int level)
{
    return frame_stmt(&t->levels[level]);
}

/* What must hold for control to get past a level; null if that is always so, or up to the data. */
static const Expr *passage(const Tabulation *t, int level)
{
    const Stmt *stmt = level_stmt(t, level);
    if (stmt->kind == ST_IF)
        return t->levels[level].which ? expr_unary(OP_NOT, stmt->branch.condition)
                                      : stmt->branch.condition;
    const Expr *runs = expr_lt(poly_int(t->site->ir, 0), stmt->loop.count);
    return prove(t->levels[level].facts, runs) || runs->time == TIME_RUN ? NULL : runs;
}

/* The loops that the value depends on, and those that their counts and the ifs depend on. */
static Levels levels_indexing(const Tabulation *t, const Expr *value)
{
    Levels indexed = 0;
    for (int level = t->depth - 1; level >= 0; level--) {
        const Var *index = stmt_bound_var(level_stmt(t, level));
        bool needed = index && expr_mentions(value, index);
        for (int inner = level + 1; index && inner < t->depth; inner++) {
            const Expr *bound = indexed & level_bit(inner)
                                    ? expr_whole(level_stmt(t, inner)->loop.count)
                                    : passage(t, inner);
            needed = needed || (bound && expr_mentions(bound, index));
        }
        indexed |= needed ? level_bit(level) : 0;
    }
    return indexed;
}

static Type stored_type(const Expr *value)
{
    return value->type == TYPE_COMPLEX ? TYPE_COMPLEX : TYPE_REAL;
}

/* One table holds the values that are used alike, side by side. */
static void choose_values(Tabulation *t, Exprs candidates)
{
    t->indexed = levels_indexing(t, candidates.items[0]);
    t->type = stored_type(candidates.items[0]);
    PUSH(t->site->ir->arena, t->values, candidates.items[0]);
    for (int k = 1; t->indexed && k < candidates.count; k++)
        if (levels_indexing(t, candidates.items[k]) == t->indexed &&
            stored_type(candidates.items[k]) == t->type)
            PUSH(t->site->ir->arena, t->values, candidates.items[k]);
}

static const Poly *unrounded(const Poly *p, void *context)
{
    (void)context;
    const Atom *atom = poly_as_atom(p);
    return atom->kind == ATOM_DIV && atom->b == lane_count(p->ir) ? poly_over(atom->a, atom->b) : p;
}

/* Parts that at least double from turn to turn, or halve, each start at their own size. A number
 * of whole vectors doubles if that of the elements does. */
static bool lay_out_growing(Tabulation *t, const Stmt *loop)
{
    const Var *index = loop->loop.index;
    const Poly *part = t->size->count == 1 ? poly_map(t->size, unrounded, NULL) : t->size;
    const Poly *growth =
        poly_over(poly_substitute(part, index, poly_plus(poly_var(index), 1)), part);
    const Ratio ratio =
        growth && poly_is_constant(growth) ? poly_constant_term(growth) : ratio_of(1, 1);
    if (ratio.num < 2 * ratio.den && ratio.den < 2 * ratio.num)
        return site_refuse(t->site, "the table's rows would be ragged along %s", index->name);
    const Poly *largest =
        ratio.num > ratio.den ? poly_plus(loop->loop.count, -1) : poly_int(index->ir, 0);
    t->offset = poly_add(t->size, t->offset);
    t->size = poly_times(poly_substitute(t->size, index, largest), 2);
    return true;
}

/* A loop over what is left after the whole vectors gets a vector's room. */
static const Poly *room_for(const Poly *count)
{
    return is_remainder(count) ? lane_count(count->ir) : count;
}

/* In the order of use, with the lanes innermost. */
static bool lay_out(Tabulation *t)
{
    Ir *ir = t->site->ir;
    const Stmt *innermost = level_stmt(t, t->depth - 1);
    const bool on_lanes =
        innermost->loop.kind == LOOP_LANES && t->indexed & level_bit(t->depth - 1);
    t->planar = on_lanes && t->type == TYPE_COMPLEX;
    t->offset = on_lanes ? poly_var(innermost->loop.index) : poly_int(ir, 0);
    t->spacing = on_lanes ? innermost->loop.count : poly_int(ir, 1);
    t->size = poly_times(t->spacing, t->values.count);
    t->in_use = expr_bool(ir, true);
    for (int level = t->depth - 1 - on_lanes; level >= 0; level--) {
        const Stmt *loop = level_stmt(t, level);
        const Expr *runs = passage(t, level);
        if (runs && site_sees_polys_of(t->site, runs))
            t->in_use = expr_binary(OP_AND, runs, t->in_use);
        if (!(t->indexed & level_bit(level)))
            continue;
        if (stmt_is_while(loop))
            return site_refuse(t->site, "loop %s may stop early", loop->loop.index->name);
        if (!poly_is(loop->loop.start, 0) || !poly_is(loop->loop.step, 1))
            return site_refuse(t->site, "loop %s is strided", loop->loop.index->name);
        if (!poly_mentions(t->size, loop->loop.index)) {
            t->offset = poly_add(poly_mul(poly_var(loop->loop.index), t->size), t->offset);
            t->size = poly_mul(t->size, room_for(loop->loop.count));
        } else if (!lay_out_growing(t, loop)) {
            return false;
        }
    }
    return true;
}

/* Nothing is known of a result's extents before they are bound. */
static const Poly *add_port_sizes(const Site *site, const Poly *sum, const Port *ports, int count)
{
    for (int k = 0; k < count; k++) {
        const Poly *size = vector_product(sum->ir, &ports[k].shape);
        sum = site_sees_poly(site, size) ? poly_add(sum, size) : sum;
    }
    return sum;
}

/* Whether the table is at most twice the powers of primes in the size of the array that the body
 * writes. That array may be scratch, whose size no proof ties to those of the ports. */
static bool is_like_an_array(const Tabulation *t, const Facts *facts)
{
    Ir *ir = t->site->ir;
    const Accesses accesses = accesses_in(ir, t->body.facts, t->body.block);
    for (int k = 0; k < accesses.count; k++) {
        const Poly *size = vector_product(ir, &accesses.items[k].ref->shape);
        if (!accesses.items[k].is_store || size->count != 1)
            continue;
        const Poly *run = poly_ratio(ir, size->terms[0].coefficient);
        for (int f = 0; f < size->terms[0].monomial->count; f++)
            if (size->terms[0].monomial->factors[f].atom->kind == ATOM_PRIME)
                run = poly_mul(run, poly_factor(size->terms[0].monomial->factors[f]));
        return prove_le(facts, t->size, poly_times(run, 2));
    }
    return false;
}

static bool is_affordable(const Tabulation *t)
{
    const Program *program = t->site->program;
    const Poly *data = poly_int(program->ir, MAX_TABLE_RATIO);
    data = add_port_sizes(t->site, data, program->arguments.items, program->arguments.count);
    data = add_port_sizes(t->site, data, program->results.items, program->results.count);
    for (int k = 0; k < program->sizes.count; k++)
        data = poly_add(data, poly_var(program->sizes.items[k]));
    const Facts *facts = facts_assume(t->site->facts, t->in_use);
    return poly_time(t->size) == TIME_CREATE && site_sees_poly(t->site, t->size) &&
           prove_whole(facts, t->size) &&
           (prove_le(facts, t->size, poly_times(data, MAX_TABLE_RATIO)) ||
            is_like_an_array(t, facts));
}

static const Ref *entry_of(const Tabulation *t, int value)
{
    const Vector size = vector_of(t->size);
    const Vector at = vector_of(poly_add(t->offset, poly_times(t->spacing, value)));
    return ref_new(t->array, &size, &at, t->planar);
}

static Block filling(const Tabulation *t)
{
    Ir *ir = t->site->ir;
    Block body = {0};
    for (int k = 0; k < t->values.count; k++)
        PUSH(ir->arena, body, stmt_store(t->body.span, entry_of(t, k), t->values.items[k]));
    for (int level = t->depth - 1; level >= 0; level--) {
        const Stmt *stmt = level_stmt(t, level);
        if (t->indexed & level_bit(level))
            body = block_of(ir, stmt_for(stmt->span, stmt->loop.index, stmt->loop.count, body));
        else if (passage(t, level))
            body = block_of(ir, stmt_if(stmt->span, passage(t, level), body, (Block){0}));
    }
    return block_clone(site_names(t->site), body);
}

static const Expr *looked_up(const Expr *e, void *context)
{
    const Tabulation *t = context;
    for (int k = 0; k < t->values.count; k++)
        if (t->values.items[k] == e)
            return t->name ? t->name : expr_load(entry_of(t, k));
    return NULL;
}

static void emit_nest_with_lookups(Tabulation *t)
{
    Ir *ir = t->site->ir;
    for (int k = 0; k < t->body.block.count; k++) {
        const Stmt *stmt = t->body.block.items[k];
        const Mapper mapper = {.before = looked_up, .context = t};
        site_emit(&t->body, may_read_tables(stmt) ? map_stmt_head(ir, &mapper, stmt) : stmt);
    }
    Site rebuilt;
    const Var *outermost = level_stmt(t, 0)->loop.index;
    site_of_loops(&rebuilt, site_rebuild(&t->body), outermost, outermost);
    site_emit(t->site, site_first(&rebuilt));
}

static bool is_inner_name(const Atom *atom, void *context)
{
    const Tabulation *t = context;
    for (int level = 0; level < t->depth; level++)
        if (atom->var && stmt_bound_var(level_stmt(t, level)) == atom->var)
            return false;
    return atom->var && !site_sees(t->site, atom->var);
}

static bool has_inner_name(const Poly *p, void *t)
{
    return poly_any_atom(p, is_inner_name, t);
}

static bool is_run_time_check(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_CHECK && stmt->check.condition->time == TIME_RUN;
}

/* The filling repeats the control around the values, so that must not depend on the nest's work. */
static bool can_repeat_control(Tabulation *t)
{
    for (int level = 0; level < t->depth; level++) {
        const Stmt *stmt = level_stmt(t, level);
        const Expr *control = stmt->kind == ST_FOR ? expr_whole(stmt->loop.count) : stmt_expr(stmt);
        if (!control || (stmt->kind == ST_IF && control->time == TIME_RUN) ||
            (stmt->kind == ST_FOR && stmt->loop.kind == LOOP_RANKS) ||
            expr_any_poly(control, has_inner_name, t))
            return site_refuse(t->site, "the way to the values depends on what the nest computes");
        /* Such a loop puts off to run even a check on sizes, which the values may rely on. */
        if (stmt->kind == ST_FOR && loop_time(stmt) == TIME_RUN &&
            block_has(stmt->loop.body, ST_CHECK))
            return site_refuse(t->site, "the nest holds a check that only run makes");
    }
    return !stmt_any(site_run(t->site), is_run_time_check, NULL) ||
           site_refuse(t->site, "the nest holds a check on the data");
}

static bool find_values(Tabulation *t, Site *site, const Step *step, Time latest)
{
    const Var *inner = step->last ? step->last : step->loop;
    *t = (Tabulation){.site = site};
    if (site->to != site->from + 1 || site_first(site)->kind != ST_FOR)
        return site_refuse(site, "it takes a loop, and a loop inside it");
    site_of_loops(&t->body, site->program, inner, inner);
    site_descend(&t->body, t->body.from, 0);
    t->levels = t->body.path.items + site->path.count;
    t->depth = t->body.path.count - site->path.count;
    if (t->depth > MAX_LEVELS)
        return site_refuse(site, "the nest is too deep");
    const Exprs candidates = costly_invariants(&t->body, site, latest);
    if (candidates.count == 0)
        return site_refuse(site, "the body of %s has no costly value that is known so early",
                           inner->name);
    if (!can_repeat_control(t))
        return false;
    choose_values(t, candidates);
    return lay_out(t);
}

static bool emit_named_value(Tabulation *t, const Step *step)
{
    const Expr *value = t->values.items[0];
    t->site->made = fresh_var(site_names(t->site), stem_or(step, "scale"), t->type, value->time);
    t->name = expr_var(t->site->made);
    site_emit(t->site, stmt_let(t->site->span, t->site->made,
                                expr_select(t->in_use, value, expr_int(value->ir, 0))));
    emit_nest_with_lookups(t);
    return true;
}

static bool emit_table(Tabulation *t, const Step *step, bool in_create)
{
    Site *site = t->site;
    if (!t->indexed)
        return emit_named_value(t, step);
    if (!is_affordable(t))
        return site_refuse(site, "a table of %s entries may be far larger than the data",
                           poly_text(t->size));
    const Expr *size = expr_select(t->in_use, expr_whole(t->size), expr_int(site->ir, 0));
    t->array = declare_scratch(site, stem_or(step, "weight"), t->type, size);
    if (in_create)
        site_emit(site, stmt_copy(site->ir, &(Stmt){ST_SETUP, site->span, .setup = filling(t)}));
    else
        site_emit_all(site, filling(t));
    emit_nest_with_lookups(t);
    return true;
}

/* tabulate OUTER to INNER
 *   before  for col: for row: ... f(row) ...
 *   after   array W; for row: W[row] = f(row); for col: for row: ... W[row] ...
 *   when    f is costly, reads no array, and some loop of the nest repeats it. If no loop changes
 *           it, a let stands for the table. */
bool rule_tabulate(Site *site, const Step *step)
{
    Tabulation t;
    if (!find_values(&t, site, step, TIME_RUN))
        return false;
    bool repeated = false;
    for (int level = 0; level < t.depth; level++)
        repeated =
            repeated || (level_stmt(&t, level)->kind == ST_FOR && !(t.indexed & level_bit(level)));
    return repeated ? emit_table(&t, step, false)
                    : site_refuse(site, "each value is used only once");
}

/* hoist OUTER to INNER
 *   As tabulate, but create fills the table, which stays in the plan.
 *   when    f is known in create, and so is all the control around the nest. A loop in that is over
 *           the ranks, or has the same table in every turn. */
bool rule_hoist(Site *site, const Step *step)
{
    Tabulation t;
    if (site_admits_setups(site) &&
        !(find_values(&t, site, step, TIME_CREATE) && emit_table(&t, step, true)))
        return false;
    return site_admits_setups(site) ||
           site_refuse(site, "create does not reach %s just once, or always alike",
                       step->loop->name);
}
