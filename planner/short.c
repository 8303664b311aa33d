#include "planner/short.h"

#include "ir/simplify.h"
#include "planner/lanes.h"
#include "planner/pass.h"
#include "planner/tuned.h"

/* Up to the most, working out the strides in run would add a quarter or more to the time. The
 * fewest get a version only if the length is fixed. */
enum { FEWEST_STAGES = 4, MOST_STAGES = 8 };

/* The lanes lie across the digits of one pass while the other pass runs. */
static const Expr *fills_lanes(const Stages *s, const Facts *facts, int64_t count)
{
    Ir *ir = s->loop->ir;
    const Expr *narrow =
        expr_le(poly_var(var_setting(ir, SETTING_LANE_BITS)), poly_int(ir, count / 2));
    return simplify_expr(facts,
                         expr_binary(OP_AND, expr_eq(s->count, poly_int(ir, count)), narrow));
}

static bool suits_versions(const Plan *plan, const Var *loop, Stages *s)
{
    return find_stages(plan->derivation.onf, loop, s) && is_binary(s) && s->pitch == 1 &&
           s->bits == s->count;
}

/* Returns the copy of the loop of stages in the other branch, or null. */
static const Var *split_version(Plan *plan, const Var *first, const Var *last,
                                const Expr *condition)
{
    const int depth = site_of(plan, first).path.count;
    if (expr_is_bool(condition, false) ||
        !take(plan, (Step){RULE_SPECIALISE, first, last, .value = condition}))
        return NULL;
    const Site inside = site_of(plan, first);
    return inside.path.count > depth
               ? stages_in(plan, frame_stmt(&inside.path.items[depth])->branch.otherwise)
               : NULL;
}

static const Var *tune_version(Plan *plan, const Var *loop, int64_t count)
{
    Stages s;
    const Site site = site_of(plan, loop);
    if (!suits_versions(plan, loop, &s) || site_is_within(&site, LOOP_SERIAL))
        return NULL;
    const Var *before = adjoining_sweep(plan, &s, true), *after = adjoining_sweep(plan, &s, false);
    const Var *other = split_version(plan, before ? before : loop, after ? after : loop,
                                     fills_lanes(&s, site.facts, count));
    return other && plan_tuned_stages(plan, loop, (Tuning){0}) ? other : NULL;
}

int64_t plan_short_versions(Plan *plan, const Var **loop)
{
    const Site site = site_of(plan, *loop);
    const bool is_fixed = poly_is_constant(site_first(&site)->loop.count);
    const int64_t most = is_fixed ? FEWEST_STAGES : MOST_STAGES;
    const Plan before = *plan;
    const Var *other = *loop;
    for (int64_t count = FEWEST_STAGES + !is_fixed; other && count <= most; count++)
        other = tune_version(plan, other, count);
    if (!other) {
        *plan = before;
        return 0;
    }
    *loop = other;
    return most;
}

const Var *member_of(const Plan *plan, const Var *loop)
{
    const Site site = site_of(plan, loop);
    return stmt_bound_var(frame_stmt(&site.path.items[site.path.count - 1]));
}

bool plan_members_on_lanes(Plan *plan, const Var *loop)
{
    const Var *member = member_of(plan, loop);
    return plan_short_stages(plan, loop, NULL) && deal_to_lanes(plan, member);
}

/* A member too short to fill any lanes takes one of them. */
static const Var *tune_member_version(Plan *plan, const Var *loop, int64_t count)
{
    Stages s;
    if (!suits_versions(plan, loop, &s))
        return NULL;
    const Var *member = member_of(plan, loop);
    const Facts *facts = site_of(plan, member).facts;
    const bool is_tiny = count < FEWEST_STAGES + plan->lanes_are_reserved;
    const Expr *condition = is_tiny || plan->lanes_are_reserved
                                ? simplify_expr(facts, expr_eq(s.count, poly_int(plan->ir, count)))
                                : fills_lanes(&s, facts, count);
    const Var *other = split_version(plan, member, member, condition);
    return other && (is_tiny ? plan_members_on_lanes(plan, loop)
                             : plan_tuned_stages(plan, loop, (Tuning){0}))
               ? other
               : NULL;
}

int64_t plan_short_members(Plan *plan, const Var **loop)
{
    /* In a strip, the vectors of one row share the work on the strides. */
    enum { FEWEST_OF_MEMBER = 2, MOST_IN_STRIPS = 6 };
    const int64_t most = plan->lanes_are_reserved ? MOST_IN_STRIPS : MOST_STAGES;
    int64_t served = 0;
    for (int64_t count = FEWEST_OF_MEMBER; count <= most; count++) {
        const Plan before = *plan;
        const Var *other = tune_member_version(plan, *loop, count);
        if (other) {
            *loop = other;
            served = count;
        } else {
            *plan = before;
        }
    }
    return served;
}
