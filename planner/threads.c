/* Stages on threads, in shared, full or partitioned storage. Each phase has a number of pieces of
 * its own, which may be greater than the number of threads. */
#include "planner/threads.h"

#include "ir/simplify.h"
#include "ir/walk.h"
#include "planner/tuned.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

/* Threads that do not number a power of two get at least 2^(SPARE_BITS - 1) pieces each. */
enum { SPARE_BITS = 4 };

const Poly *thread_count(const Plan *plan)
{
    return poly_var(
        var_setting(plan->ir, has_ranks(plan->target) ? SETTING_THREADS : SETTING_PROCESSORS));
}

static const Poly *wished_piece_bits(const Plan *plan)
{
    const Poly *threads = thread_count(plan), *bits = poly_log2(threads);
    const Poly *is_odd = poly_min(poly_sub(threads, poly_pow2(bits)), poly_int(plan->ir, 1));
    return poly_add(bits, poly_times(is_odd, SPARE_BITS));
}

static const Poly *lane_bits(const Plan *plan)
{
    return poly_var(var_setting(plan->ir, SETTING_LANE_BITS));
}

const Poly *digits_for_threads(const Dealer *d)
{
    const Poly *bits = wished_piece_bits(d->plan);
    return d->dealing.tuned ? poly_add(bits, lane_bits(d->plan)) : bits;
}

/* The lowest digit of the high phase. */
static const Poly *border(const Dealer *d)
{
    return poly_add(d->s.lowest, poly_times(d->low_count, d->s.pitch));
}

/* A choice from 0 to `most`, made before the step's run; or null. */
static const Poly *chosen(Plan *plan, Step run, const Poly *wish, const Poly *most,
                          const char *stem)
{
    const Var *var =
        take_making(plan, (Step){RULE_CHOOSE, run.loop, run.last, .value = expr_whole(wish),
                                 .sizes = {poly_int(plan->ir, 0), most}, stem});
    return var ? poly_var(var) : NULL;
}

/* The dealer with as many pieces as suit the threads and this phase. They are chosen before the
 * step's run. */
static Dealer spread(const Dealer *d, const Phase *phase, Step run, bool on_lanes)
{
    const Stages *s = &d->s;
    const Poly *wish = wished_piece_bits(d->plan), *most = poly_sub(s->bits, s->highest);
    if (d->low_count && phase->is_low) {
        most = poly_plus(poly_sub(s->bits, border(d)), on_lanes ? 0 : s->pitch - s->width);
    } else if (d->low_count) {
        const Poly *above_lanes = poly_plus(border(d), -lane_digits(s));
        most = on_lanes ? above_lanes : border(d);
        wish = d->dealing.tuned && !on_lanes ? poly_min(wish, above_lanes) : wish;
    }
    Dealer own = *d;
    const Poly *bits = chosen(d->plan, run, wish, most, phase->is_low ? "low_bits" : "high_bits");
    own.piece_bits = bits ? bits : d->piece_bits;
    own.pieces = poly_pow2(own.piece_bits);
    return own;
}

/* In a batch, a block is a part of each transform. */
static Step partition_for(const Dealer *d, const Phase *phase)
{
    Step step = partition_of(d, phase);
    if (phase->is_low)
        step.sizes[0] = poly_over(poly_pow2(d->s.bits), d->pieces);
    return step;
}

static bool is_decision(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_CHOOSE || (stmt->kind == ST_LET && stmt->let.var->type == TYPE_INT);
}

static bool holds_decisions(const Stmt *stmt)
{
    return stmt->kind == ST_IF && stmt_any((Block){&stmt, 1}, is_decision, NULL);
}

static bool has_private_storage(const Plan *plan)
{
    const StorageChoice storage = plan->strategy.storage;
    return !has_ranks(plan->target) && (storage == STORAGE_FULL || storage == STORAGE_PARTITIONED);
}

static bool give_storage(Plan *plan, const Var *piece, const Array *array)
{
    const bool is_full = plan->strategy.storage == STORAGE_FULL;
    const char *stem =
        arena_printf(plan->ir->arena, "%s_%s", array->stem, is_full ? "copy" : "part");
    return !has_private_storage(plan) || take(plan, (Step){is_full ? RULE_BORROW : RULE_PACK, piece,
                                                           .array = array, .stem = stem});
}

/* The longest run from a statement on that can be partitioned: returns where it ends. */
static int deal_longest_run(Plan *plan, Block block, int from, Step partition)
{
    int to = from;
    while (to < block.count && !holds_decisions(block.items[to]))
        to++;
    for (; to > from; to--) {
        const Plan before = *plan;
        partition.loop = first_loop(block_slice(block, from, to));
        partition.last = last_loop(block_slice(block, to - 1, to));
        const Var *piece = partition.last ? take_making(plan, partition) : NULL;
        if (piece && give_storage(plan, piece, partition.array) &&
            take(plan, (Step){.rule = RULE_THREADS, .loop = piece}))
            break;
        *plan = before;
    }
    return to;
}

/* How an index with that many digits steps through an offset, if by a power of two. */
static const Poly *slope_of(const Poly *offset, const Var *index, const Poly *digits,
                            bool *reversed)
{
    const Poly *slope = NULL, *rest = NULL;
    *reversed = !poly_linear_in(offset, index, &slope, &rest);
    if (*reversed)
        slope = poly_over(poly_sub(offset, poly_substitute(offset, index, poly_int(index->ir, 0))),
                          poly_reverse(poly_var(index), digits));
    return slope && !poly_mentions(slope, index) && poly_exponent_of_2(slope) ? slope : NULL;
}

/* Where a loop's index lies in the array to be partitioned, and in one that it runs through in
 * order. */
typedef struct {
    const Poly *place;
    bool reversed;
    const Array *ordered;
    const Poly *ordered_stride;
} Course;

static Course course_of(const Site *site, const Array *array, const Poly *digits)
{
    const Accesses accesses = accesses_in(site->ir, site->facts, site_run(site));
    Course course = {0};
    for (int k = 0; k < accesses.count; k++) {
        const Ref *ref = accesses.items[k].ref;
        bool reversed = false;
        const Poly *slope = slope_of(ref->offset, site_first(site)->loop.index, digits, &reversed);
        if (slope && !reversed && !course.ordered) {
            course.ordered = ref->array;
            course.ordered_stride = slope;
        }
        if (slope && ref->array == array) {
            course.place = poly_exponent_of_2(slope);
            course.reversed = reversed;
        }
    }
    return course;
}

/* The lanes of a pass that mixes the lowest digits lie across higher ones, so the partition's digit
 * may not be one of its loop's. This deals it by the one that comes nearest. A loop that is too
 * short for threads stays whole, as one thread would read every other line, and then the rest. */
static bool deal_nearly(Plan *plan, const Stmt *loop, Step partition)
{
    enum { SHORT_BITS = 7 };
    const Site site = site_of(plan, loop->loop.index);
    const Poly *digits = poly_exponent_of_2(loop->loop.count);
    const Poly *wanted = poly_exponent_of_2(partition.sizes[0]);
    const Poly *bits = poly_exponent_of_2(partition.sizes[1]);
    const Course course = digits ? course_of(&site, partition.array, digits) : (Course){0};
    if (!wanted || !bits || !course.place || !course.ordered)
        return false;
    const Poly *is_long = poly_min(poly_plus(digits, -SHORT_BITS), poly_int(plan->ir, 1));
    partition.loop = partition.last = loop->loop.index;
    bits = chosen(plan, partition, poly_mul(bits, is_long), digits, "end_bits");
    if (!bits)
        return false;
    const Poly *room = poly_sub(digits, bits), *place = poly_sub(wanted, course.place);
    place =
        chosen(plan, partition, course.reversed ? poly_sub(room, place) : place, room, "end_digit");
    if (!place)
        return false;
    partition.array = course.ordered;
    partition.sizes[0] = poly_mul(course.ordered_stride, poly_pow2(place));
    partition.sizes[1] = poly_pow2(bits);
    const Var *piece = take_making(plan, partition);
    return piece && (!course.reversed || take(plan, (Step){.rule = RULE_REVERSE, .loop = piece})) &&
           take(plan, (Step){.rule = RULE_THREADS, .loop = piece});
}

static bool deal_alone(Plan *plan, const Stmt *loop, Step partition)
{
    const Plan before = *plan;
    if (has_private_storage(plan))
        return false;
    if (deal_nearly(plan, loop, partition))
        return true;
    *plan = before;
    return take(plan, (Step){.rule = RULE_THREADS, .loop = loop->loop.index});
}

/* A pass that the partition does not suit, such as one that permutes, is dealt out by itself. */
static bool deal_to_threads(Plan *plan, Block block, Step partition)
{
    bool dealt = true;
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (!first_loop((Block){&stmt, 1}))
            continue;
        const int end = deal_longest_run(plan, block, k, partition);
        if (end > k)
            k = end - 1;
        else if (stmt->kind == ST_IF)
            dealt = deal_to_threads(plan, stmt->branch.then, partition) &&
                    deal_to_threads(plan, stmt->branch.otherwise, partition) && dealt;
        else
            dealt = deal_alone(plan, stmt, partition) && dealt;
    }
    return dealt;
}

/* The pieces of the low phase are numbered by the digits just above it, and those of the high one
 * by the digits just below. So a line of the array changes hands once, at the breakpoint. */
static bool share_one_path(const Dealer *d)
{
    Phase phases[] = {d->phases[0], d->phases[1]};
    if (!plan_tuned_phases(d->plan, phases))
        return false;
    const Step both = {.loop = phases[0].first, .last = phases[1].last};
    const Dealer dealers[] = {spread(d, &phases[0], both, true), spread(d, &phases[1], both, true)};
    for (int k = 0; k < COUNT_OF(phases); k++) {
        const Region region = region_of(d->plan, phases[k].first, phases[k].last);
        Step partition = partition_of(&dealers[k], &phases[k]);
        if (phases[k].is_low)
            partition.sizes[0] = poly_pow2(border(d));
        if (!deal_to_threads(d->plan, region_block(d->plan, &region), partition))
            return false;
    }
    return true;
}

/* Threads see the whole array, so the passes are made first and then partitioned. */
static bool deal_phase(const Dealer *d, const Phase *phase)
{
    Dealer own = spread(d, phase, (Step){.loop = phase->first}, false);
    const Region region = region_of(d->plan, phase->first, phase->last);
    tune_phase(&own, phase);
    return deal_to_threads(d->plan, region_block(d->plan, &region), partition_for(&own, phase));
}

/* Each version of a loop over pieces. */
static bool deal_versions(Plan *plan, Block block)
{
    bool dealt = true;
    for (int k = 0; dealt && k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (stmt->kind == ST_IF)
            dealt = deal_versions(plan, stmt->branch.then) &&
                    deal_versions(plan, stmt->branch.otherwise);
        else if (stmt->kind == ST_FOR)
            dealt = take(plan, (Step){.rule = RULE_THREADS, .loop = stmt->loop.index});
    }
    return dealt;
}

/* A block has the form of the whole, so its passes are made within the private array. */
static bool lend_blocks(const Dealer *d, const Phase *phase)
{
    const Dealer own = spread(d, phase, (Step){.loop = phase->first}, false);
    const Var *piece = take_making(d->plan, partition_for(&own, phase));
    if (!piece || !give_storage(d->plan, piece, d->s.array))
        return false;
    const Region region = region_of(d->plan, piece, piece);
    if (d->dealing.tuned)
        plan_tuned_stages(d->plan, phase->stages, (Tuning){.stays_in_place = true, .outer = piece});
    return deal_versions(d->plan, region_block(d->plan, &region));
}

bool run_on_threads(Dealer *d)
{
    const bool in_private = has_private_storage(d->plan);
    const Plan before = *d->plan;
    if (!in_private && d->dealing.tuned && d->phase_count == 2 && share_one_path(d))
        return true;
    *d->plan = before;
    for (const Phase *phase = d->phases; phase < d->phases + d->phase_count; phase++)
        if (!(in_private && phase->is_low ? lend_blocks : deal_phase)(d, phase))
            return false;
    return true;
}

/* Enough to go round about evenly, or none to share with. */
static const Expr *suits_threads(const Plan *plan, const Poly *count)
{
    const Poly *threads = thread_count(plan);
    return expr_binary(OP_OR, expr_le(poly_times(threads, AMPLE_TURNS), count),
                       expr_eq(poly_mod(count, threads), poly_int(plan->ir, 0)));
}

/* Returns the loop of stages in the version for few transforms, or null on failure. */
static const Var *deal_batch(Plan *plan, const Stages *s, Dealing dealing)
{
    const Poly *length = poly_raise(s->base, s->highest), *count = poly_over(s->size, length);
    const Var *before = adjoining_sweep(plan, s, true), *after = adjoining_sweep(plan, s, false);
    const Expr *unasked =
        expr_lt(poly_var(var_setting(plan->ir, SETTING_BREAKPOINT)), poly_int(plan->ir, 1));
    const Expr *condition =
        expr_binary(OP_AND, suits_threads(plan, count),
                    dealing.takes_breakpoint ? unasked : expr_bool(plan->ir, true));
    const Step step = {RULE_SPECIALISE, before ? before : s->loop, after ? after : s->loop,
                       .value = condition};
    if (condition->kind == EX_TEST && poly_is_constant(condition->test.poly))
        return NULL;
    const int depth = site_of(plan, s->loop).path.count;
    const Site site = take(plan, step) ? site_of(plan, s->loop) : (Site){0};
    if (!site.program || site.path.count != depth + 1)
        return NULL;
    const Block few = frame_stmt(&site.path.items[depth])->branch.otherwise;
    const Region region = region_of(plan, step.loop, step.last);
    const Step partition = {RULE_PARTITION, .array = s->array, .sizes = {length, count},
                            .stem = "item"};
    if (!plan_tuned_stages(plan, s->loop, (Tuning){.stays_in_place = true, .is_confined = true}) ||
        !deal_to_threads(plan, region_block(plan, &region), partition))
        return NULL;
    return few.items[site.from]->loop.index;
}

const Var *plan_batch_on_threads(Plan *plan, const Var *loop, Dealing dealing)
{
    const Plan before = *plan;
    Stages s;
    if (!dealing.tuned || has_private_storage(plan) ||
        !find_stages(plan->derivation.onf, loop, &s) || !is_binary(&s) ||
        poly_is_constant(s.highest) || s.size == poly_pow2(s.highest))
        return loop;
    const Var *few = deal_batch(plan, &s, dealing);
    if (!few)
        *plan = before;
    return few ? few : loop;
}

bool plan_phase_of_rank(Plan *plan, const Phase *phase, bool tuned)
{
    const Dealing dealing = {.tuned = tuned, .level = LOOP_THREADS};
    if (phase->is_low) {
        const Plan before = *plan;
        if (plan_stages_in_pieces(plan, plan_batch_on_threads(plan, phase->stages, dealing),
                                  dealing))
            return true;
        *plan = before;
        return false;
    }
    /* The stages are at the top of the rank's share, so the digits below serve for them all. */
    const Plan before = *plan;
    const Poly *none = poly_int(plan->ir, 0);
    Dealer d = {plan, dealing, .piece_bits = none, .low_count = none};
    if (find_stages(plan->derivation.onf, phase->stages, &d.s)) {
        const Var *sweep = adjoining_sweep(plan, &d.s, !d.s.ascending);
        const Var *end = sweep ? sweep : phase->stages;
        const Phase own = {phase->stages, d.s.ascending ? phase->stages : end,
                           d.s.ascending ? end : phase->stages, false};
        if (deal_phase(&d, &own))
            return true;
    }
    *plan = before;
    return false;
}
