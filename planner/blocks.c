#include "planner/blocks.h"

#include "ir/walk.h"
#include "planner/lanes.h"
#include "planner/pass.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

/* log2 of the bytes in a block, for each level of cache. */
static const int BLOCK_BYTE_BITS[] = {15, 19, 22};

enum {
    NEAR_LEVELS = 2,
    /* log2 of the elements from which the end passes go tile by tile. With fewer than 8 lanes there
     * are fewer streams, which do well without tiles for longer. */
    LONG_BITS = 17,
    NARROW_COLUMNS_BITS = 18,
    NARROW_SQUARES_BITS = 20,
    SQUARE_BITS = 8, /* of the longest side of a tile that the lead transposes */
    COLUMN_BITS = 8, /* of the width of a tile for the stages beyond the blocks */
};

/* A wish that is `base` plus the digits of a block, over `divisor`. The caller may set the first
 * level's. */
static const Expr *wish_for(const Tuner *t, int level, const Poly *base, int64_t divisor)
{
    const Poly *asked = poly_var(var_setting(t->plan->ir, SETTING_BLOCK));
    const int element_bits = t->s.array->type == TYPE_COMPLEX ? 4 : 3;
    const Poly *elements = poly_pow2(tuner_int(t, BLOCK_BYTE_BITS[level] - element_bits));
    const Poly *usual = poly_add(base, poly_log(elements, t->s.base));
    const Expr *wish = expr_whole(poly_div(usual, tuner_int(t, divisor)));
    if (level > 0)
        return wish;
    return expr_select(
        expr_lt(asked, tuner_int(t, 1)), wish,
        expr_whole(poly_div(poly_add(base, poly_log(asked, t->s.base)), tuner_int(t, divisor))));
}

static const Poly *chosen_for(Tuner *t, const Blocking *b, Step step)
{
    return chosen(
        t, in_order(t, step, b->first ? b->first : b->middle, b->last ? b->last : b->middle));
}

static bool block_for_cache(Tuner *t, Blocking *b, int level)
{
    const Site site = site_of(t->plan, b->middle);
    const int64_t digits = t->group * t->s.pitch;
    const Poly *passes =
        chosen_for(t, b,
                   (Step){.value = wish_for(t, level, poly_neg(b->edge), digits),
                          .sizes = {tuner_int(t, 0), site_first(&site)->loop.count},
                          .stem = "block_passes"});
    if (!passes)
        return false;
    b->edge = poly_add(b->edge, poly_times(passes, digits));
    const Poly *least = b->block_bits ? poly_max(b->edge, b->block_bits) : b->edge;
    b->block_bits = chosen_for(t, b,
                               (Step){.value = wish_for(t, level, tuner_int(t, 0), 1),
                                      .sizes = {least, b->most_bits},
                                      .stem = "block_bits"});
    const Var *inside = NULL;
    if (!b->block_bits || !split_off(t->plan, &b->middle, passes, t->s.ascending, &inside))
        return false;
    const Poly *block = poly_raise(t->s.base, b->block_bits);
    const Step step = {.rule = RULE_PARTITION,
                       .array = t->s.array,
                       .sizes = {block, poly_over(t->s.size, block)},
                       .stem = "block"};
    b->first = take_making(t->plan, in_order(t, step, b->first ? b->first : inside, inside));
    return b->first != NULL;
}

static void block_levels(Tuner *t, Blocking *blocking, int from, int to)
{
    for (int level = from; blocking->middle && level < to; level++) {
        const Plan before = *t->plan;
        const Blocking so_far = *blocking;
        if (!block_for_cache(t, blocking, level)) {
            *t->plan = before;
            *blocking = so_far;
            return;
        }
    }
}

void block_for_caches(Tuner *t, Blocking *blocking)
{
    block_levels(t, blocking, 0, NEAR_LEVELS);
    if (blocking->first) {
        const Region blocks = region_of(t->plan, blocking->first, blocking->first);
        gather_weights(t->plan, &blocks);
    }
}

static const Expr *if_long(const Tuner *t, int64_t narrow_bits, const Poly *value)
{
    Ir *ir = t->plan->ir;
    const Expr *is_wide = expr_le(tuner_int(t, MAX_LANE_BITS), poly_exponent_of_2(lane_count(ir)));
    const Expr *is_long =
        expr_binary(OP_OR, expr_le(tuner_int(t, narrow_bits), t->s.bits),
                    expr_binary(OP_AND, is_wide, expr_le(tuner_int(t, LONG_BITS), t->s.bits)));
    return expr_select(is_long, expr_whole(value), expr_int(ir, 0));
}

/* The loop of the passes that lies at one end of the digits. */
static const Var *end_loop(const Tuner *t, const Region *passes, bool is_low)
{
    return (is_low == t->s.ascending ? first_loop : last_loop)(region_block(t->plan, passes));
}

/* A tile's rows are too short for the hardware to see what comes next. */
static void prefetch_next_tile(Tuner *t, const Region *tiles, const Poly *width)
{
    Plan *plan = t->plan;
    const Region tile = region_of_body(plan, first_loop(region_block(plan, tiles)));
    const Site last = site_of(plan, last_loop(region_block(plan, &tile)));
    const Loops loops = loops_in(plan->ir, site_run(&last));
    if (loops.count > 1)
        PUSH(plan->ir->arena, plan->hints,
             (Step){RULE_PREFETCH, loops.items[1], .array = t->s.array, .sizes = {width}});
}

/* The stages beyond the blocks take one pass over memory, a few columns at a time. */
static bool tile_upper_passes(Tuner *t, const Blocking *b, const Region *passes)
{
    const Poly *zero = tuner_int(t, 0);
    const Site middle = site_of(t->plan, b->middle);
    const Poly *left = site_first(&middle)->loop.count;
    const Step all = in_order(t, (Step){0}, b->middle, end_loop(t, passes, false));
    Step step = all;
    step.value = if_long(t, NARROW_COLUMNS_BITS, tuner_int(t, 1));
    step.sizes[0] = poly_div(poly_plus(left, MOST_DIGITS - 1), tuner_int(t, MOST_DIGITS));
    step.sizes[1] = poly_plus(b->tail, 1 - t->tail);
    step.stem = "in_columns";
    const Poly *is_tiled = chosen(t, step);
    if (!is_tiled || !take(t->plan, (Step){RULE_SPECIALISE, all.loop, all.last,
                                           .value = expr_lt(zero, is_tiled)}))
        return false;
    const Site inside = site_of(t->plan, b->middle);
    if (!inside.program || inside.path.count == middle.path.count)
        return false;
    Region region = region_of(t->plan, first_loop(inside.block), last_loop(inside.block));
    const Poly *bits = chosen(t, on_region(t->plan, &region,
                                           (Step){.value = expr_int(t->plan->ir, COLUMN_BITS),
                                                  .sizes = {tuner_int(t, MAX_LANE_BITS), b->edge},
                                                  .stem = "column_bits"}));
    if (!bits ||
        !take(t->plan,
              on_region(t->plan, &region,
                        (Step){RULE_PARTITION, .array = t->s.array,
                               .sizes = {poly_pow2(bits), poly_pow2(poly_sub(b->edge, bits))},
                               .stem = "tile"})))
        return false;
    factor_weights_by_rows(t->plan, &region);
    prefetch_next_tile(t, &region, poly_pow2(bits));
    const Site tiled = region_site(t->plan, &region);
    const Block other = frame_stmt(&tiled.path.items[middle.path.count])->branch.otherwise;
    region = region_of(t->plan, first_loop(other), last_loop(other));
    gather_weights(t->plan, &region);
    return true;
}

/* The array that the lead takes its elements from, or leaves them in. */
static const Array *far_side_of(const Tuner *t, const Site *lead)
{
    const Block pass = site_run(lead);
    const Arrays arrays = arrays_accessed(lead->ir, accesses_in(lead->ir, lead->facts, pass));
    return arrays.count == 2 && !(t->s.ascending ? block_reads : block_writes)(pass, t->s.array)
               ? arrays.items[arrays.items[0] == t->s.array]
               : NULL;
}

static const Var *lifted(Tuner *t, const Var *loop, const Poly *bits)
{
    return take_making(t->plan, (Step){RULE_LIFT, loop, .sizes = {poly_pow2(bits)}});
}

/* A lead that reverses the digits takes a square at a time, with long rows on both sides. */
static bool tile_lead(Tuner *t, const Var *lead)
{
    Plan *plan = t->plan;
    const Site site = site_of(plan, lead);
    const Array *far = far_side_of(t, &site);
    const Poly *side =
        poly_min(tuner_int(t, SQUARE_BITS), poly_plus(poly_div(t->s.bits, tuner_int(t, 2)), -2));
    const Poly *bits =
        far ? chosen(t, (Step){.loop = lead,
                               .value = if_long(t, NARROW_SQUARES_BITS, side),
                               .sizes = {tuner_int(t, 0), poly_div(t->s.bits, tuner_int(t, 2))},
                               .stem = "square_bits"})
            : NULL;
    if (!bits || !take(plan, (Step){RULE_SPECIALISE, lead,
                                    .value = expr_le(tuner_int(t, MAX_LANE_BITS), bits)}))
        return false;
    const Var *low = lifted(t, lead, poly_sub(bits, poly_exponent_of_2(lane_count(plan->ir))));
    const Var *square = low ? lifted(t, lead, poly_sub(t->s.bits, poly_times(bits, 2))) : NULL;
    if (!square || !take(plan, (Step){.rule = RULE_INTERCHANGE, .loop = lead}) ||
        !take(plan, (Step){.rule = RULE_INTERCHANGE, .loop = lead}) ||
        !take(plan, (Step){.rule = RULE_REVERSE, .loop = lead}) ||
        !take(plan, (Step){RULE_PACK, square, .array = far, .stem = "square"}))
        return false;
    const Site packed = site_of(plan, square);
    const int copy = t->s.ascending ? 1 : 2;
    const Loops copying =
        loops_in(plan->ir, block_slice(site_first(&packed)->loop.body, copy, copy + 1));
    return copying.count > 0 && deal_to_lanes(plan, copying.items[0]);
}

static bool reverses_digits(const Atom *atom, void *context)
{
    (void)context;
    return atom->kind == ATOM_REVERSE;
}

static bool has_reversal(const Poly *p, void *context)
{
    return poly_any_atom(p, reverses_digits, context);
}

void block_for_memory(Tuner *t, Blocking *blocking, const Region *passes)
{
    blocking->last = end_loop(t, passes, false);
    block_for_caches(t, blocking);
    if (prove_lt(region_site(t->plan, passes).facts, t->s.bits, tuner_int(t, LONG_BITS)) ||
        !blocking->first) {
        gather_weights(t->plan, passes);
        return;
    }
    block_levels(t, blocking, NEAR_LEVELS, COUNT_OF(BLOCK_BYTE_BITS));
    Plan before = *t->plan;
    if (!blocking->middle || !tile_upper_passes(t, blocking, passes))
        *t->plan = before;
    before = *t->plan;
    const Var *lead = end_loop(t, passes, true);
    const Site site = site_of(t->plan, lead);
    if (!block_any_poly(site_run(&site), has_reversal, NULL) || !tile_lead(t, lead))
        *t->plan = before;
}

void plan_hints(Plan *plan)
{
    const Program *program = plan->derivation.onf;
    const Loops loops = loops_in(plan->ir, program->body);
    for (int k = 0; k < loops.count; k++) {
        const Site site = site_of(plan, loops.items[k]);
        const Block body = site_first(&site)->loop.body;
        for (int a = 0;
             body.count > 0 && body.items[0]->kind == ST_DECLARE && a < program->arguments.count;
             a++)
            if (program->arguments.items[a].array &&
                block_reads(body, program->arguments.items[a].array))
                take(plan, (Step){RULE_OVERWRITE, loops.items[k],
                                  .array = program->arguments.items[a].array});
    }
    for (int k = 0; k < plan->hints.count; k++)
        take(plan, plan->hints.items[k]);
}
