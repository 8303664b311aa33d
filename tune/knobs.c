#include "tune/knobs.h"

#include <math.h>
#include <string.h>

#include "ir/walk.h"
#include "text/schedule.h"
#include "tune/hook.h"

typedef struct {
    const Program *program;
    const Var *var;
} Query;

static bool binds(const Stmt *stmt, void *var)
{
    return stmt->kind == ST_CHOOSE && stmt->choose.var == var;
}

static bool is_made_anew(const Stmt *stmt, void *context)
{
    Query *before = context;
    if (stmt->kind != ST_CHOOSE || stmt_any(before->program->body, binds, (void *)stmt->choose.var))
        return false;
    before->var = stmt->choose.var;
    return true;
}

static bool works_with(const Stmt *stmt, void *context)
{
    const Var *var = context;
    const Block none[2] = {{0}};
    return stmt->kind != ST_CHECK &&
           block_mentions(block_of(var->ir, stmt_with_blocks(var->ir, stmt, none)), var);
}

static bool is_telling_copy(const Stmt *stmt, void *context)
{
    const Query *query = context;
    return stmt->kind == ST_CHOOSE && choice_origin(stmt) == query->var &&
           stmt_any(query->program->body, works_with, (void *)stmt->choose.var);
}

Knobs find_knobs(const Derivation *derivation)
{
    Knobs knobs = {0};
    for (int k = 0; k < derivation->steps.count; k++) {
        const Derived *derived = &derivation->steps.items[k];
        Query made = {derivation_before(derivation, k), NULL};
        if ((derived->step.rule == RULE_CHOOSE || derived->step.rule == RULE_BREAKPOINT) &&
            stmt_any(derived->program->body, is_made_anew, &made) &&
            stmt_any(derivation->onf->body, is_telling_copy, &(Query){derivation->onf, made.var}))
            PUSH(derivation->onf->ir->arena, knobs, (Knob){k, made.var});
    }
    /* If a choice was dropped and its name used again, it is the later that lives. */
    Knobs living = {0};
    for (int k = 0; k < knobs.count; k++) {
        bool is_last = true;
        for (int later = k + 1; later < knobs.count; later++)
            is_last = is_last && knobs.items[later].var != knobs.items[k].var;
        if (is_last)
            PUSH(derivation->onf->ir->arena, living, knobs.items[k]);
    }
    return living;
}

typedef struct {
    int64_t least, most;
} Range;

/* A wish, with a range for each free size. */
typedef struct {
    int64_t wish;
    Range *ranges;
} Region;

typedef LIST(Region) Regions;

static int64_t boundary(int64_t below, int64_t above)
{
    return (int64_t)fmin(sqrt((double)below * (double)above), (double)(above - 1));
}

static Range range_around(const Workload *w, int place, int64_t size)
{
    Range range = {size / 2 + 1, 2 * size - 1};
    for (int k = 0; k < w->points.count; k++) {
        const int64_t other = w->points.items[k][place];
        if (other < size && boundary(other, size) >= range.least)
            range.least = boundary(other, size) + 1;
        if (other > size && boundary(size, other) < range.most)
            range.most = boundary(size, other);
    }
    return range;
}

/* Widens the first, if the two have one wish and make a box. */
static bool absorbs(Region *first, const Region *second, int axes)
{
    int apart = -1;
    for (int k = 0; k < axes; k++) {
        const Range a = first->ranges[k], b = second->ranges[k];
        if (a.least == b.least && a.most == b.most)
            continue;
        if (apart >= 0 || a.most + 1 != b.least)
            return false;
        apart = k;
    }
    if (apart < 0 || first->wish != second->wish)
        return false;
    first->ranges[apart].most = second->ranges[apart].most;
    return true;
}

static Regions regions_of(Arena *arena, const Tuned *tuned, int knob)
{
    const Workload *w = tuned->workload;
    Regions regions = {0};
    for (int p = 0; p < w->points.count; p++) {
        if (!tuned->wishes[p] || tuned->wishes[p][knob] == NO_WISH)
            continue;
        const Region region = {tuned->wishes[p][knob], NEW_ARRAY(arena, Range, w->free.count)};
        for (int k = 0; k < w->free.count; k++)
            region.ranges[k] =
                range_around(w, w->free.items[k], w->points.items[p][w->free.items[k]]);
        int k = 0;
        while (k < regions.count && !absorbs(&regions.items[k], &region, w->free.count))
            k++;
        if (k == regions.count)
            PUSH(arena, regions, region);
    }
    return regions;
}

static const Expr *both(const Expr *a, const Expr *b)
{
    return expr_is_bool(a, true) ? b : expr_binary(OP_AND, a, b);
}

/* A caller's own block still counts, and wishes found on two ranks would not suit a thousand. */
static const Expr *as_timed(Ir *ir, const Tuned *tuned, const Expr *usual)
{
    const Var *block = var_setting(ir, SETTING_BLOCK), *threads = var_setting(ir, SETTING_THREADS);
    const Expr *condition = expr_bool(ir, true);
    if (tuned->processors > 0)
        condition =
            expr_eq(poly_var(var_setting(ir, SETTING_PROCESSORS)), poly_int(ir, tuned->processors));
    /* Ranks may differ in their threads, so only a wish that looks at them already may do so. */
    if (tuned->threads > 0 && expr_mentions(usual, threads))
        condition = both(condition, expr_eq(poly_var(threads), poly_int(ir, tuned->threads)));
    if (expr_mentions(usual, block))
        condition = both(condition, expr_le(poly_var(block), poly_int(ir, 0)));
    return condition;
}

static const Expr *tuned_wish(const Tuned *tuned, int knob, const Expr *usual)
{
    const Program *dnf = tuned->derivation->dnf;
    Ir *ir = dnf->ir;
    const Regions regions = regions_of(ir->arena, tuned, knob);
    const Expr *wish = usual;
    for (int r = regions.count - 1; r >= 0; r--) {
        const Expr *condition = as_timed(ir, tuned, usual);
        for (int k = 0; k < tuned->workload->free.count; k++) {
            const Poly *size = poly_var(dnf->sizes.items[tuned->workload->free.items[k]]);
            const Range range = regions.items[r].ranges[k];
            condition = both(condition, expr_le(poly_int(ir, range.least), size));
            condition = both(condition, expr_le(size, poly_int(ir, range.most)));
        }
        wish = expr_select(condition, expr_int(ir, regions.items[r].wish), wish);
    }
    return wish;
}

const char *tuned_schedule(const Tuned *tuned, const char *comment)
{
    Derivation changed = *tuned->derivation;
    Arena *arena = changed.dnf->ir->arena;
    if (tuned->knobs.count > 0)
        changed.steps.items =
            arena_copy(arena, changed.steps.items, (size_t)changed.steps.count * sizeof(Derived));
    for (int k = 0; k < tuned->knobs.count; k++) {
        Step *step = &changed.steps.items[tuned->knobs.items[k].step].step;
        step->value = tuned_wish(tuned, k, step->value);
    }
    const char *text = schedule_text(&changed);
    const int heading = (int)strcspn(text, "\n") + 1;
    return arena_printf(arena, "%.*s%s%s", heading, text, comment, text + heading);
}
