/* Rules that do away with a temporary array. */
#include "ir/print.h"
#include "ir/walk.h"
#include "rewrite/access.h"
#include "rewrite/liveness.h"
#include "rewrite/locality.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

enum { MAX_FUSED_STATEMENTS = 64 };

/* A program on its way through several steps, and the innermost loop that they have fused. */
typedef struct {
    const Program *program;
    const Var *outermost, *innermost;
    const char *refusal;
} Fusion;

static bool advance(Fusion *fusion, Step step, const Var **made)
{
    const Applied applied = apply_step(fusion->program, &step);
    if (!applied.program) {
        fusion->refusal = applied.refusal;
        return false;
    }
    fusion->program = applied.program;
    if (made)
        *made = applied.made;
    return true;
}

static Block fused_body(const Fusion *fusion)
{
    Site site;
    site_of_loops(&site, fusion->program, fusion->innermost, fusion->innermost);
    return site_first(&site)->loop.body;
}

/* Gives the run one loop of the pattern's, through an array that has its index as a digit. */
static bool fuse_loop(Fusion *fusion, Block run, const Stmt *loop, Accesses accesses)
{
    for (int k = 0; k < accesses.count; k++) {
        const Ref *ref = accesses.items[k].ref;
        const Poly *slope = NULL, *rest = NULL;
        if (!accesses.items[k].is_store ||
            !poly_linear_in(ref->offset, loop->loop.index, &slope, &rest) || slope->count == 0)
            continue;
        const Step step = {RULE_PARTITION,
                           first_loop(run),
                           last_loop(run),
                           ref->array,
                           .sizes = {slope, loop->loop.count},
                           .stem = loop->loop.index->stem};
        if (!advance(fusion, step, &fusion->innermost))
            return false;
        fusion->outermost = fusion->outermost ? fusion->outermost : fusion->innermost;
        return true;
    }
    fusion->refusal = "a loop's index is no digit of what it stores";
    return false;
}

static bool fuse_like(Fusion *fusion, const Site *site, const Stmt *pattern)
{
    const Nest nest = nest_of(site->ir, pattern);
    const Accesses accesses = accesses_in(site->ir, facts_in_nest(site->facts, &nest), nest.body);
    for (int k = 0; k < nest.loops.count; k++)
        if (!fuse_loop(fusion, k ? fused_body(fusion) : site_run(site), nest.loops.items[k],
                       accesses))
            return false;
    for (const Var *left = NULL; (left = first_loop(fused_body(fusion)));) {
        if (!advance(fusion, (Step){.rule = RULE_UNROLL, .loop = left}, NULL))
            return false;
        if (fused_body(fusion).count > MAX_FUSED_STATEMENTS) {
            fusion->refusal = "the fused body would be too long";
            return false;
        }
    }
    if (!advance(fusion, (Step){.rule = RULE_CSE, .loop = fusion->innermost}, NULL))
        return false;
    /* With the dead stores gone, fewer values are common. Neither step is needed for soundness. */
    if (advance(fusion, (Step){.rule = RULE_TIDY}, NULL))
        advance(fusion, (Step){.rule = RULE_CSE, .loop = fusion->innermost}, NULL);
    return true;
}

/* The fused nest takes the plainest names that the old ones have left free. */
static void adopt(Site *site, const Fusion *fusion)
{
    const Program *program = fusion->program;
    *site = site_of_program(site->program);
    Site nest;
    if (site_of_loops(&nest, program, fusion->outermost, fusion->outermost)) {
        Names names = site_names_outside(&nest);
        nest.replacement = block_clone(&names, site_run(&nest));
        site->made = nest.replacement.items[0]->loop.index;
        program = site_rebuild(&nest);
    }
    site->replacement = program->body;
}

/* in-place RUN
 *   before  for i: y[i] = f(x[i], x[i + h]) ...; for j: x[j] = y[j]
 *   after   for i: { d = x[i]; e = x[i + h]; x[i] = f(d, e) ... }
 *   when    the run can be partitioned by each loop of its first or its last nest, and what is left
 *           unrolled. Values then pass in scalars, and an array that nothing reads any more goes.
 */
bool rule_in_place(Site *site, const Step *step)
{
    (void)step;
    const Block run = site_run(site);
    const Stmt *const patterns[] = {run.items[0], run.items[run.count - 1]};
    if (run.count < 2 || patterns[0]->kind != ST_FOR || patterns[1]->kind != ST_FOR)
        return site_refuse(site, "it takes a run from one loop nest to another");
    const char *refusal = NULL;
    for (int k = 0; k < COUNT_OF(patterns); k++) {
        Fusion fusion = {.program = site->program};
        if (fuse_like(&fusion, site, patterns[k])) {
            adopt(site, &fusion);
            return true;
        }
        refusal = refusal ? refusal : fusion.refusal;
    }
    return site_refuse(site, "%s", refusal);
}

/* Whether the sweep reads the array only at the element that its one store then sets. */
static const Stmt *pointwise_store(const Site *site, const Array *array)
{
    const Nest nest = nest_of(site->ir, site_first(site));
    const Stmt *store = nest.body.count ? nest.body.items[nest.body.count - 1] : NULL;
    if (!store || store->kind != ST_STORE)
        return NULL;
    const Accesses accesses = accesses_in(site->ir, facts_in_nest(site->facts, &nest), nest.body);
    for (const Access *a = accesses.items; a < accesses.items + accesses.count - 1; a++)
        if (a->is_store || a->ref->array == store->store.ref->array ||
            (a->ref->array == array && a->ref->offset != store->store.ref->offset))
            return NULL;
    return store;
}

/* The one outer array that the loop writes, if each turn reads its share of `work` before it writes
 * the same share of that; otherwise null. */
static const Array *home_by_shares(const Site *site, const Array *work)
{
    const Stmt *loop = site_first(site);
    const Block body = loop->loop.body;
    const Accesses all = accesses_in(site->ir, site->facts, site_run(site));
    const Array *home = NULL;
    for (int k = 0; k < all.count && !home; k++)
        if (all.items[k].is_store &&
            !arrays_contain(arrays_declared(body), all.items[k].ref->array))
            home = all.items[k].ref->array;
    Digit read, written;
    if (!home || home == work || block_writes(body, work) || block_reads(body, home) ||
        block_has(body, ST_MOVE) || block_has(body, ST_CALL) || !is_unset_before(site, home) ||
        !common_digit(loop, accesses_to(work, site->facts, site_run(site)), &read) ||
        !common_digit(loop, accesses_to(home, site->facts, site_run(site)), &written) ||
        read.stride != written.stride || read.shift != written.shift ||
        read.reversed != written.reversed)
        return NULL;
    int first_write = 0;
    while (!block_writes(block_slice(body, first_write, first_write + 1), home))
        first_write++;
    return block_uses(block_slice(body, first_write, body.count), work) ? NULL : home;
}

static bool fills_table(const Stmt *stmt, void *array)
{
    return stmt->kind == ST_SETUP && block_writes(stmt->setup, array);
}

static Block without_statement(Ir *ir, Block block, int position)
{
    Block rest = {0};
    block_extend(ir, &rest, block_slice(block, 0, position));
    block_extend(ir, &rest, block_slice(block, position + 1, block.count));
    return rest;
}

/* share LOOP on X
 *   before  array X; ...; for i: Y[i] = f(X[i])
 *   after   the same with Y for X, and without the loop if it only copied
 *   when    the loop sets all of Y and is the last use of X; the two are alike in type and size;
 *           nothing else uses Y while X is in use
 *   also    for a loop whose turns each read one share of X, and then write that share of a new Y
 */
bool rule_share(Site *site, const Step *step)
{
    const Array *work = step->array;
    const int start = declaration_position(block_slice(site->block, 0, site->from), work);
    if (start < 0)
        return site_refuse(site, "it takes an array declared in the loop's own block");
    const Stmt *store = pointwise_store(site, work);
    const Array *home = store ? store->store.ref->array : home_by_shares(site, work);
    if (!home || has_planar(accesses_in(site->ir, site->facts, site_run(site))))
        return site_refuse(site, "the loop is not pointwise in %s", work->name);
    Block between = block_slice(site->block, start + 1, site->from);
    const Poly *size = array_size(site, work), *room = array_size(site, home);
    if (home->spread || work->spread || home->type != work->type ||
        home->per_rank != work->per_rank || home->is_text || !size || !room ||
        !prove_equal(site->facts, size, room) ||
        (store && !stores_every_element(site->facts, site_first(site), home, size)))
        return site_refuse(site, "the loop does not set all of an array like %s", work->name);
    const int late = declaration_position(between, home);
    if (late >= 0)
        between = without_statement(site->ir, between, late);
    if (block_uses(between, home) || arrays_contain(arrays_declared(between), home) ||
        block_uses(block_slice(site->block, site->to, site->block.count), work))
        return site_refuse(site, "%s and %s are in use at once", work->name, home->name);
    if (stmt_any(between, fills_table, (void *)work))
        return site_refuse(site, "%s is a table, which create fills", work->name);
    const Expr *value = store ? store->store.value : NULL;
    const bool only_copies = value && value->kind == EX_LOAD && value->load->array == work;
    Block kept = {0};
    if (late >= 0) /* it takes the place of the array that goes */
        PUSH(site->ir->arena, kept, site->block.items[start]);
    block_extend(site->ir, &kept, between);
    block_extend(site->ir, &kept, block_slice(site->block, site->from, site->to - only_copies));
    site_select(site, start, site->to);
    site_emit_all(site, block_replace_array(kept, work, home));
    return true;
}
