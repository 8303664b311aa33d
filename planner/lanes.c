#include "planner/lanes.h"

#include "ir/digest.h"
#include "rewrite/access.h"
#include "rewrite/cut.h"
#include "rewrite/nest.h"
#include "planner/sweeps.h"

/* Reals at twice the reversed index are neighbouring couples once the loop runs in that order. */
static void reverse_for_couples(Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    const Poly *digits = site.program ? poly_exponent_of_2(site_first(&site)->loop.count) : NULL;
    if (!digits)
        return;
    const Poly *twice = poly_times(poly_reverse(poly_var(loop), digits), 2);
    const Accesses accesses = accesses_in(plan->ir, site.facts, site_run(&site));
    for (int k = 0; k < accesses.count; k++) {
        const Ref *ref = accesses.items[k].ref;
        if (ref->array->type == TYPE_REAL && poly_mentions(ref->offset, loop) &&
            !poly_mentions(poly_sub(ref->offset, twice), loop)) {
            take(plan, (Step){.rule = RULE_REVERSE, .loop = loop});
            return;
        }
    }
}

bool deal_to_lanes(Plan *plan, const Var *loop)
{
    if (plan->lanes_are_reserved)
        return true;
    reverse_for_couples(plan, loop);
    const Plan before = *plan;
    const Var *lane = take_making(
        plan,
        (Step){.rule = RULE_LIFT, .loop = loop, .sizes = {lane_count(plan->ir)}, .stem = "lane"});
    if (lane && take(plan, (Step){.rule = RULE_LANES, .loop = lane}))
        return true;
    *plan = before;
    return take(plan, (Step){.rule = RULE_STRIP, .loop = loop});
}

/* Most vectors would pass the end of such a circle. */
static bool is_short_period(const Poly *period)
{
    int64_t elements = 0;
    return poly_as_int(period, &elements) && elements < 4 << MAX_LANE_BITS;
}

/* What a load's offset is before it wraps round, if it does so in steps of one element. */
static const Poly *unwrapped(const Access *access, const Var *loop)
{
    const Poly *offset = access->ref->offset;
    for (int k = 0; !access->is_store && k < offset->count; k++) {
        const Poly *term = poly_term(offset->ir, offset->terms[k]), *rest = poly_sub(offset, term);
        const Atom *atom = poly_as_atom(term);
        if (atom && atom->kind == ATOM_MOD && !is_short_period(atom->b) &&
            !poly_mentions(atom->b, loop) && !poly_mentions(rest, loop))
            return poly_add(rest, atom->a);
    }
    return offset;
}

static bool has_neighbour(Accesses accesses, const Access *access, int64_t distance)
{
    const Poly *offset = poly_plus(access->ref->offset, distance);
    for (const Access *other = accesses.items; other < END_OF(accesses); other++)
        if (other->ref->offset == offset && other->ref->array == access->ref->array &&
            other->is_store == access->is_store)
            return true;
    return false;
}

/* Whether shuffles serve it along with its neighbours, in couples of reals or in whole rows. */
static bool is_shuffled(Accesses accesses, const Access *access, const Poly *slope)
{
    int64_t below = 0, above = 0;
    while (has_neighbour(accesses, access, -below - 1))
        below++;
    while (has_neighbour(accesses, access, above + 1))
        above++;
    const int64_t run = below + 1 + above;
    return poly_is(slope, 2) ? run == 2 && access->ref->array->type == TYPE_REAL
                             : run == 1 << MAX_LANE_BITS && access->ref->array->type >= TYPE_REAL;
}

/* How many accesses step over elements by a fixed number, or -1 if one has no pattern. */
static int strided_accesses(const Site *site, const Var *loop, bool with_stores)
{
    const Accesses accesses = accesses_in(site->ir, site->facts, site_run(site));
    int count = 0;
    for (int k = 0; k < accesses.count; k++) {
        const Poly *slope = NULL, *rest = NULL;
        const Access *access = &accesses.items[k];
        if (!poly_linear_in(unwrapped(access, loop), loop, &slope, &rest))
            return -1;
        const bool is_dense = poly_is(slope, 1) || poly_is(slope, 0) || poly_is(slope, -1) ||
                              is_shuffled(accesses, access, slope);
        count += !is_dense && (with_stores || !access->is_store);
    }
    return count;
}

/* Whether a value that reads data has no vector form, and so would be made lane by lane. */
static bool is_scalar_work(const Expr *e, void *context)
{
    (void)context;
    if (!e->loads || (e->kind == EX_LOAD && e->type >= TYPE_REAL))
        return false;
    const Op op = e->kind == EX_OP ? e->op.op : e->kind == EX_REDUCE ? e->reduce.op : OP_SELECT;
    if (e->type == TYPE_REAL && (op == OP_MIN || op == OP_MAX || op == OP_ABS || op == OP_SQRT))
        return false;
    return e->type < TYPE_REAL || !(op == OP_ADD || op == OP_SUB || op == OP_MUL || op == OP_DIV ||
                                    op == OP_NEG || op == OP_TIMES_I || op == OP_CONJ ||
                                    op == OP_REAL || op == OP_IMAG || op == OP_COMPLEX);
}

static bool is_arithmetic(const Expr *e, void *context)
{
    (void)context;
    return (e->kind == EX_OP || e->kind == EX_REDUCE) && e->time == TIME_RUN;
}

static bool is_condition(const Expr *e, void *context)
{
    (void)context;
    return e->type == TYPE_BOOL;
}

/* No table could take such a value out of a reduction. */
static bool computes_from_index(const Expr *e, void *index)
{
    return !e->loads && expr_mentions(e, index);
}

static bool is_scalar_reduction(const Expr *e, void *index)
{
    return e->kind == EX_REDUCE && (!e->loads || poly_mentions(e->reduce.count, index) ||
                                    expr_any(e->reduce.body, computes_from_index, index));
}

static bool stores_whole_numbers(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_STORE && stmt->store.ref->array->type < TYPE_REAL;
}

static bool has_vector_form(const Stmt *loop)
{
    const Block body = loop->loop.body;
    return !block_any_expr(body, is_condition, NULL) &&
           !block_any_expr(body, is_scalar_work, NULL) &&
           !block_any_expr(body, is_scalar_reduction, (void *)loop->loop.index) &&
           !stmt_any(body, stores_whole_numbers, NULL);
}

static bool is_short(const Site *site, const Stmt *loop)
{
    enum { SHORT = 4 << MAX_LANE_BITS };
    return prove_lt(site->facts, loop->loop.count, poly_int(site->ir, SHORT));
}

/* A remainder doubles the code. Short loops and copies gain nothing for it, and a power of two that
 * may be below the number of lanes belongs to a version for small sizes. */
static bool is_worth_a_remainder(const Site *site, const Stmt *loop)
{
    return !poly_exponent_of_2(loop->loop.count) && has_vector_form(loop) &&
           block_any_expr(loop->loop.body, is_arithmetic, NULL) && !is_short(site, loop);
}

static bool is_straight_loop(const Site *site)
{
    return site->program && is_plain_loop(site_first(site)) &&
           is_straight(site_first(site)->loop.body);
}

static bool uses_on_lanes(const Stmt *stmt, void *array)
{
    return stmt->kind == ST_FOR && stmt->loop.kind == LOOP_LANES &&
           block_reads(stmt->loop.body, array) && block_writes(stmt->loop.body, array);
}

/* Loops on lanes rework it in place. */
static bool is_for_cells(const Plan *plan, const Array *array)
{
    return array->type == TYPE_COMPLEX &&
           stmt_any_with(plan->derivation.onf->body, USE_WRITE, name_bits(array->name),
                         uses_on_lanes, (void *)array);
}

/* What fills or empties an array in cells had best take whole cells, even if it only copies them,
 * or takes the other side one element at a time. */
static void deal_ends_to_lanes(Plan *plan, const Array *array)
{
    const Plan before = *plan;
    const Step step = {.rule = RULE_CELLS, .array = array};
    Site life = site_of_program(plan->derivation.onf);
    if (!apply_step(plan->derivation.onf, &step).program || !site_select_declaration(&life, array))
        return;
    const Loops loops = loops_in(plan->ir, site_run(&life));
    for (int k = 0; k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        if (!is_straight_loop(&site) || !block_uses(site_run(&site), array))
            continue;
        const Stmt *loop = site_first(&site);
        const int strided = strided_accesses(&site, loops.items[k], false);
        if (!is_remainder(loop->loop.count) && (strided == 0 || strided == 1) &&
            has_vector_form(loop) && !block_any_expr(loop->loop.body, is_reduction, NULL))
            deal_to_lanes(plan, loops.items[k]);
    }
    if (!apply_step(plan->derivation.onf, &step).program)
        *plan = before;
}

static bool suits_lanes(const Site *site)
{
    const Stmt *loop = site_first(site);
    return (prove_quotient(site->facts, loop->loop.count, lane_count(site->ir)) ||
            is_worth_a_remainder(site, loop)) &&
           strided_accesses(site, loop->loop.index, true) == 0;
}

static bool is_long_reduction(const Expr *e, void *context)
{
    enum { LEAST_TERMS = 16 };
    int64_t terms = LEAST_TERMS;
    return is_reduction(e, context) &&
           (!poly_as_int(e->reduce.count, &terms) || terms >= LEAST_TERMS);
}

static bool is_sweep_of_reductions(const Site *site)
{
    return is_straight_loop(site) &&
           block_any_expr(site_first(site)->loop.body, is_long_reduction, NULL) &&
           is_worth_a_remainder(site, site_first(site)) && suits_lanes(site);
}

/* A loop that is jammed may no longer be seen to be local, and so be lost to the threads. */
static bool awaits_threads(const Plan *plan, const Site *site)
{
    return has_threads(plan->target) && !site_is_within(site, LOOP_THREADS);
}

/* Enough sums at once to keep the pipes full, and few enough for 16 registers. */
enum { SUMS_IN_REGISTERS = 8, JAMMED = 4, MOST_VECTORS = 4 };

static void deal_sums_to_lanes(Plan *plan, const Site *site)
{
    const Var *loop = site_first(site)->loop.index;
    const Block body = site_first(site)->loop.body;
    int registers = 0;
    for (int k = 0; k < body.count; k++)
        if (expr_any(stmt_expr(body.items[k]), is_reduction, NULL))
            registers += stmt_expr(body.items[k])->type == TYPE_COMPLEX ? 2 : 1;
    const int fit = SUMS_IN_REGISTERS / (registers > 1 ? registers : 1);
    const Poly *vectors = poly_int(plan->ir, fit < MOST_VECTORS ? fit : MOST_VECTORS);
    if (!take(plan, (Step){.rule = RULE_STRIPS, .loop = loop, .sizes = {vectors}}))
        deal_to_lanes(plan, loop);
}

static bool is_complex_load(const Expr *e, void *context)
{
    (void)context;
    return e->kind == EX_LOAD && e->type == TYPE_COMPLEX;
}

/* In a nest the remainder comes again and again, so a vector takes it. That vector would lie across
 * cells, and need tables of its own. */
static void deal_sweep_to_lanes(Plan *plan, const Site *site)
{
    const Stmt *loop = site_first(site);
    const bool ends_on_lanes =
        site_is_within(site, LOOP_SERIAL) && !has_ranks(plan->target) &&
        !awaits_threads(plan, site) &&
        !prove_quotient(site->facts, loop->loop.count, lane_count(plan->ir)) &&
        !block_any_expr(loop->loop.body, is_complex_load, NULL) &&
        !block_any_expr(loop->loop.body, computes_from_index, (void *)loop->loop.index);
    if (!ends_on_lanes ||
        !take(plan, (Step){RULE_STRIPS, loop->loop.index, .sizes = {poly_int(plan->ir, 1)}}))
        deal_to_lanes(plan, loop->loop.index);
}

typedef struct {
    const Var *outer, *inner;
} LoopPair;

static bool is_shared_vector(const Expr *e, void *context)
{
    const LoopPair *loops = context;
    return e->kind == EX_LOAD && expr_mentions(e, loops->inner) && !expr_mentions(e, loops->outer);
}

static bool reduces_shared_vector(const Expr *e, void *loops)
{
    return e->kind == EX_REDUCE && expr_any(e->reduce.body, is_shared_vector, loops);
}

/* As in a matrix product, where each vector that is loaded can serve several columns. */
static void jam_sums(Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    const Block body = site.program ? site_first(&site)->loop.body : (Block){0};
    if (body.count != 1 || body.items[0]->kind != ST_FOR || !is_plain_loop(site_first(&site)) ||
        awaits_threads(plan, &site))
        return;
    LoopPair loops = {loop, body.items[0]->loop.index};
    if (!block_any_expr(body, reduces_shared_vector, &loops) ||
        prove_lt(site.facts, site_first(&site)->loop.count, poly_int(plan->ir, JAMMED)))
        return;
    const Site inner = site_of(plan, loops.inner);
    if (is_sweep_of_reductions(&inner))
        take(plan, (Step){.rule = RULE_JAM, .loop = loop, .sizes = {poly_int(plan->ir, JAMMED)}});
}

typedef struct {
    const Var *lane, *term;
    const Poly *count, *stride; /* of the reduction that is found */
} Walk;

static bool walks_far(const Expr *e, void *context)
{
    Walk *walk = context;
    const Poly *rest = NULL;
    return e->kind == EX_LOAD && expr_mentions(e, walk->lane) &&
           poly_linear_in(e->load->offset, walk->term, &walk->stride, &rest) &&
           !poly_is(walk->stride, 0) && !poly_is(walk->stride, 1) && !poly_is(walk->stride, -1);
}

static bool reduces_across_columns(const Expr *e, void *context)
{
    Walk *walk = context;
    if (!is_long_reduction(e, NULL))
        return false;
    walk->term = e->reduce.index;
    walk->count = e->reduce.count;
    return expr_any(e->reduce.body, walks_far, walk);
}

/* A walk across all of a large matrix defeats the caches and their prefetchers. A panel of it fits
 * the second-level cache, or else is a few streams. A small matrix keeps the loop as it is. */
static void take_sums_in_panels(Plan *plan, const Var *loop)
{
    enum { PANEL_ELEMENTS = 1 << 15, LEAST_TERMS = 8 };
    Ir *ir = plan->ir;
    const Site site = site_of(plan, loop);
    if (!site.program || !is_plain_loop(site_first(&site)) || has_threads(plan->target) ||
        site_is_within(&site, LOOP_RANKS))
        return;
    const Nest nest = nest_of(ir, site_first(&site));
    Walk walk = {.lane = nest.loops.items[nest.loops.count - 1]->loop.index};
    if (!is_straight(nest.body) || !block_any_expr(nest.body, reduces_across_columns, &walk))
        return;
    const Site inner = site_of(plan, walk.lane);
    const Poly *one = poly_int(ir, 1);
    const Poly *wish = poly_div(poly_mul(walk.count, walk.stride), poly_int(ir, PANEL_ELEMENTS));
    if (!is_sweep_of_reductions(&inner) || prove_le(site.facts, wish, one))
        return;
    const Plan before = *plan;
    if (!prove_lt(site.facts, one, wish))
        take(plan, (Step){RULE_SPECIALISE, loop, .value = expr_lt(one, wish)});
    const int start = site_of(plan, loop).from;
    const Poly *most = poly_max(poly_div(walk.count, poly_int(ir, LEAST_TERMS)), one);
    const Var *panels = take_making(
        plan, (Step){RULE_CHOOSE, loop, .value = expr_whole(wish), .sizes = {one, most}, "panels"});
    if (!panels || !take(plan, (Step){RULE_PANELS, loop, .sizes = {poly_var(panels)}})) {
        *plan = before;
        return;
    }
    const Site last = site_of(plan, loop);
    const Arrays arrays =
        last.program ? arrays_declared(block_slice(last.block, start, last.from)) : (Arrays){0};
    if (arrays.count > 0)
        take(plan, (Step){RULE_SHARE, loop, .array = arrays.items[0]});
}

/* Keeps the split only if the middle then goes on lanes. */
static bool deal_between_wraps(Plan *plan, const Var *loop, Rule rule)
{
    const Plan before = *plan;
    const Var *middle = split_off_wraps(plan, loop);
    const Site site = middle ? site_of(plan, middle) : (Site){0};
    if (site.program && strided_accesses(&site, middle, true) == 0 &&
        take(plan, (Step){.rule = rule, .loop = middle}))
        return true;
    *plan = before;
    return false;
}

static bool deal_accumulators(Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    if (!is_straight_loop(&site))
        return false;
    const Stmt *stmt = site_first(&site);
    const Poly *processors = poly_var(var_setting(plan->ir, SETTING_PROCESSORS));
    const Poly *threads = poly_var(var_setting(plan->ir, SETTING_THREADS));
    /* Such a loop combines the results of threads or ranks. */
    if (prove_le(site.facts, stmt->loop.count, processors) ||
        prove_le(site.facts, stmt->loop.count, threads))
        return false;
    return !is_remainder(stmt->loop.count) && has_vector_form(stmt) &&
           !block_any_expr(stmt->loop.body, computes_from_index, (void *)loop) &&
           !block_any_expr(stmt->loop.body, is_reduction, NULL) &&
           accumulators_of(&site).count > 0 && !is_short(&site, stmt) &&
           deal_between_wraps(plan, loop, RULE_PARTIALS);
}

void plan_reductions_on_lanes(Plan *plan)
{
    const Loops loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; k < loops.count; k++)
        deal_accumulators(plan, loops.items[k]);
    deal_reductions(plan, LOOP_LANES, deal_accumulators);
}

void plan_sweeps_on_lanes(Plan *plan)
{
    Loops loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = loops.count - 1; k >= 0; k--)
        take_sums_in_panels(plan, loops.items[k]);
    loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; k < loops.count; k++)
        jam_sums(plan, loops.items[k]);
    loops = loops_in(plan->ir, plan->derivation.onf->body);
    for (int k = 0; k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        if (!is_straight_loop(&site))
            continue;
        if (is_sweep_of_reductions(&site) && !awaits_threads(plan, &site))
            deal_sums_to_lanes(plan, &site);
        else if (suits_lanes(&site))
            deal_sweep_to_lanes(plan, &site);
        else if (strided_accesses(&site, loops.items[k], true) < 0 &&
                 is_worth_a_remainder(&site, site_first(&site)))
            deal_between_wraps(plan, loops.items[k], RULE_STRIP);
    }
    const Arrays arrays = arrays_declared(plan->derivation.onf->body);
    for (int k = 0; k < arrays.count; k++)
        if (is_for_cells(plan, arrays.items[k]))
            deal_ends_to_lanes(plan, arrays.items[k]);
}

static bool reads_on_lanes(const Stmt *stmt, void *array)
{
    if (stmt->kind != ST_FOR || stmt->loop.kind != LOOP_LANES)
        return false;
    Ir *ir = stmt->loop.index->ir;
    const Accesses accesses = accesses_to(array, facts_of_settings(ir), stmt->loop.body);
    for (int k = 0; k < accesses.count; k++)
        if (!accesses.items[k].is_store && !accesses.items[k].ref->planar &&
            poly_mentions(accesses.items[k].ref->offset, stmt->loop.index))
            return true;
    return false;
}

void plan_cells(Plan *plan)
{
    const Arrays arrays = arrays_declared(plan->derivation.onf->body);
    for (int k = 0; k < arrays.count; k++)
        if (arrays.items[k]->type == TYPE_COMPLEX &&
            stmt_any_with(plan->derivation.onf->body, USE_READ, name_bits(arrays.items[k]->name),
                          reads_on_lanes, (void *)arrays.items[k]))
            take(plan, (Step){.rule = RULE_CELLS, .array = arrays.items[k]});
}
