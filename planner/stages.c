#include "planner/stages.h"

#include <math.h>

#include "ir/simplify.h"
#include "ir/walk.h"
#include "rewrite/access.h"
#include "rewrite/nest.h"

/* Elements that one stage mixes, and that the first pass may take into registers. */
enum { MAX_MIXED = 16, MAX_LEAD = 32, NARROW_LANES = 4 };

static const Poly *stride_of(const Ref *ref, const Stmt *loop)
{
    const Poly *slope = NULL, *rest = NULL;
    return poly_linear_in(ref->offset, loop->loop.index, &slope, &rest) ? slope : NULL;
}

bool is_binary(const Stages *stages)
{
    return poly_is(stages->base, 2);
}

int64_t lane_digits(const Stages *stages)
{
    const int64_t base = poly_constant_term(stages->base).num;
    const int64_t lanes = stages->is_narrow ? NARROW_LANES : 1 << MAX_LANE_BITS;
    int64_t digits = 1;
    for (int64_t span = base; span < lanes && span * base <= MAX_LEAD; span *= base)
        digits++;
    return digits;
}

/* The mixed digits are those that neither the lower loop nor the upper one runs over. */
static bool read_digits(Stages *s, const Ref *ref, const Stmt *lower, const Stmt *upper)
{
    const Poly *unit = stride_of(ref, lower), *stride = stride_of(ref, upper);
    s->base = poly_base_of(lower->loop.count);
    if (!s->base || !poly_is_constant(s->base))
        return false;
    const Poly *from = poly_exponent_in(lower->loop.count, s->base);
    const Poly *to = stride ? poly_exponent_in(stride, s->base) : NULL;
    const Poly *slope = NULL, *first = NULL;
    if (!unit || !poly_is(unit, 1) || !from || !to || !poly_as_int(poly_sub(to, from), &s->width) ||
        !poly_linear_in(from, s->loop, &slope, &first) || !poly_as_int(slope, &s->pitch))
        return false;
    const Poly *last = poly_add(first, poly_mul(slope, poly_plus(s->count, -1)));
    s->ascending = s->pitch > 0;
    s->pitch = s->ascending ? s->pitch : -s->pitch;
    s->lowest = s->ascending ? first : last;
    s->highest = poly_plus(s->ascending ? last : first, s->width);
    s->array = ref->array;
    s->size = poly_mul(stride, upper->loop.count);
    s->upper = upper;
    s->upper_stride = stride;
    if (s->width < 1 || pow(poly_height(s->base), (double)s->width) > MAX_MIXED ||
        s->pitch < s->width || s->size->count != 1 || poly_mentions(s->size, s->loop))
        return false;
    s->bits = poly_shift_in(s->size->terms[0], s->base);
    return true;
}

static bool stages_at(const Program *program, const Var *loop, bool is_known, Stages *stages)
{
    Site site;
    if (!site_of_loops(&site, program, loop, loop) || loop->time != TIME_CREATE ||
        !is_plain_loop(site_first(&site)))
        return false;
    const Nest nest = nest_of(program->ir, site_first(&site));
    if (nest.loops.count != 3 || !is_straight(nest.body))
        return false;
    const Stmt *const *loops = nest.loops.items;
    *stages = (Stages){.loop = loop, .count = loops[0]->loop.count};
    for (int k = 0; k < nest.body.count; k++) {
        const Stmt *stmt = nest.body.items[k];
        if (stmt->kind == ST_STORE && block_reads(nest.body, stmt->store.ref->array) &&
            (read_digits(stages, stmt->store.ref, loops[2], loops[1]) ||
             read_digits(stages, stmt->store.ref, loops[1], loops[2]))) {
            stages->is_narrow =
                poly_is(stages->size, (int64_t)NARROW_LANES * NARROW_LANES) &&
                prove_le(site.facts, lane_count(site.ir), poly_int(site.ir, NARROW_LANES));
            return is_known || is_sweep(facts_inside(site.facts, loops[0], 0), loops[1]);
        }
    }
    return false;
}

bool find_stages(const Program *program, const Var *loop, Stages *stages)
{
    return stages_at(program, loop, false, stages);
}

bool read_stages(const Program *program, const Var *loop, Stages *stages)
{
    return stages_at(program, loop, true, stages);
}

const Var *stages_in(const Plan *plan, Block block)
{
    const Loops loops = loops_in(plan->ir, block);
    Stages s;
    for (int k = 0; k < loops.count; k++)
        if (find_stages(plan->derivation.onf, loops.items[k], &s))
            return loops.items[k];
    return NULL;
}

static bool all_at(Accesses accesses, const Poly *offset)
{
    for (int k = 0; k < accesses.count; k++)
        if (accesses.items[k].ref->offset != offset)
            return false;
    return accesses.count > 0;
}

const Poly *reversed_base(const Stmt *loop, const Poly *offset)
{
    for (int k = 0; k < offset->count; k++) {
        const Poly *term = poly_term(offset->ir, offset->terms[k]);
        const Atom *atom = poly_as_atom(term);
        if (atom && atom->kind == ATOM_REVERSE && atom->a == poly_var(loop->loop.index) &&
            poly_raise(atom_base(atom), atom->b) == loop->loop.count &&
            !poly_mentions(poly_sub(offset, term), loop->loop.index))
            return atom_base(atom);
    }
    return NULL;
}

Step reversal_of(const Var *loop, const Poly *base)
{
    return (Step){.rule = RULE_REVERSE, .loop = loop, .sizes = {poly_is(base, 2) ? NULL : base}};
}

const Stmt *adjoining_loop(const Plan *plan, const Var *loop, bool before)
{
    const Site site = site_of(plan, loop);
    const int direction = before ? -1 : 1;
    int at = site.from + direction;
    while (at >= 0 && at < site.block.count &&
           (site.block.items[at]->kind == ST_DECLARE ||
            (site.block.items[at]->kind == ST_LET && !site.block.items[at]->let.value->loads)))
        at += direction;
    return at >= 0 && at < site.block.count && is_plain_loop(site.block.items[at])
               ? site.block.items[at]
               : NULL;
}

const Var *adjoining_sweep(Plan *plan, const Stages *stages, bool before)
{
    const Site site = site_of(plan, stages->loop);
    const Stmt *sweep = adjoining_loop(plan, stages->loop, before);
    if (!sweep || sweep->loop.count != stages->size || !is_straight(sweep->loop.body) ||
        !is_sweep(site.facts, sweep))
        return NULL;
    const Var *index = sweep->loop.index;
    const Accesses accesses = accesses_to(stages->array, site.facts, (Block){&sweep, 1});
    const Poly *offset = accesses.count > 0 ? accesses.items[0].ref->offset : NULL;
    if (offset && all_at(accesses, offset) &&
        !poly_mentions(poly_sub(offset, poly_var(index)), index))
        return index;
    const Poly *base = offset && offset->count == 1 ? reversed_base(sweep, offset) : NULL;
    return base && all_at(accesses, offset) && take(plan, reversal_of(index, base)) ? index : NULL;
}

bool split_off(Plan *plan, const Var **loop, const Poly *amount, bool at_front, const Var **part)
{
    *part = NULL;
    if (poly_is(amount, 0))
        return true;
    if (!*loop)
        return false;
    const Site site = site_of(plan, *loop);
    const Poly *others = simplify_poly(site.facts, poly_sub(site_first(&site)->loop.count, amount));
    const Var *earlier = *loop, *later = NULL;
    if (poly_is(others, 0)) {
        *part = earlier;
        *loop = NULL;
        return true;
    }
    later = take_making(
        plan, (Step){.rule = RULE_SPLIT, .loop = earlier, .sizes = {at_front ? amount : others}});
    *part = at_front ? earlier : later;
    *loop = at_front ? later : earlier;
    return later != NULL;
}
