/* overwrite LOOP on X
 *   before  for i < 2^k: { array Z; fill Z from X's part i; set Y's part reverse(i) from Z }
 *   after   overlay Y on X
 *           for i < 2^k: if i <= reverse(i): { fill a Z for each of the two; set both parts }
 *   when    the loop is local, the parts are the same digit of the argument X and of the result Y,
 *           and the loop is the last to read X and the first to use Y */
#include "ir/walk.h"
#include "rewrite/liveness.h"
#include "rewrite/locality.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

static const Port *result_like(const Site *site, const Array *argument)
{
    const Program *program = site->program;
    for (int a = 0; a < program->arguments.count; a++)
        for (int k = 0; program->arguments.items[a].array == argument && k < program->results.count;
             k++) {
            const Port *result = &program->results.items[k];
            const Poly *size = array_size(site, result->array), *own = array_size(site, argument);
            if (result->type == argument->type && !result->array->spread && !argument->spread &&
                size && own && prove_equal(site->facts, size, own) &&
                block_writes(site_run(site), result->array))
                return result;
        }
    return NULL;
}

/* Create knows that run comes here, once, with the result untouched, and that the argument is not
 * wanted afterwards. */
static bool is_the_handover(const Site *site, const Array *argument, const Array *result)
{
    for (int k = 0; k <= site->path.count; k++) {
        const bool is_own = k == site->path.count;
        const Frame frame =
            is_own ? (Frame){site->block, .position = site->from} : site->path.items[k];
        const Stmt *stmt = frame_stmt(&frame);
        if ((!is_own && stmt->kind != ST_IF) || is_decided_in_run(stmt) ||
            block_uses(block_slice(frame.block, 0, frame.position), result) ||
            block_uses(block_slice(frame.block, frame.position + 1, frame.block.count), argument))
            return false;
    }
    return true;
}

static bool takes_the_same_digit(const Site *site, const Array *argument, const Array *result)
{
    Digit read, written;
    return common_digit(site_first(site), accesses_to(argument, site->facts, site_run(site)),
                        &read) &&
           common_digit(site_first(site), accesses_to(result, site->facts, site_run(site)),
                        &written) &&
           read.stride == written.stride && poly_is(read.shift, 0) && poly_is(written.shift, 0) &&
           prove_lt(site->facts, poly_int(site->ir, 0), read.stride);
}

typedef struct {
    const Array *own;
    const Poly *size, *side;
} Halves;

static const Ref *in_its_half(const Ref *ref, void *context)
{
    const Halves *h = context;
    if (ref->array != h->own)
        return ref;
    const Vector size = vector_of(poly_times(h->size, 2));
    const Vector at = vector_of(poly_add(poly_mul(h->side, h->size), ref->offset));
    return ref_new(ref->array, &size, &at, ref->planar);
}

/* The part of the body, for the turn and then for its partner if that is another. */
static const Stmt *for_both(Site *site, Halves halves, Block part, const Poly *gap)
{
    Ir *ir = site->ir;
    const Var *index = site_first(site)->loop.index;
    const Var *side = fresh_var(site_names(site), "side", TYPE_INT, TIME_CREATE);
    const Var *turn = fresh_var(site_names(site), index->stem, TYPE_INT, TIME_CREATE);
    halves.side = poly_var(side);
    part = map_block(ir, &(Mapper){.ref = in_its_half, .context = &halves}, part);
    Block body =
        block_of(ir, stmt_let(site->span, turn,
                              expr_whole(poly_add(poly_var(index), poly_mul(halves.side, gap)))));
    block_extend(ir, &body, block_substitute(part, index, poly_var(turn)));
    return stmt_for(site->span, side, poly_plus(poly_min(gap, poly_int(ir, 1)), 1), body);
}

static bool does_more_than_fill(const Stmt *stmt, void *own)
{
    return stmt->kind != ST_FOR && (stmt->kind != ST_STORE || stmt->store.ref->array != own);
}

bool rule_overwrite(Site *site, const Step *step)
{
    Ir *ir = site->ir;
    const Stmt *loop = site_first(site);
    const Block body = loop->loop.body;
    const Port *result = result_like(site, step->array);
    if (!result || !is_the_handover(site, step->array, result->array))
        return site_refuse(
            site,
            "%s is not the last to read an argument %s, and the first to use a result like it",
            step->loop->name, step->array->name);
    const Array *own =
        body.count > 2 && body.items[0]->kind == ST_DECLARE ? body.items[0]->declare.array : NULL;
    const Poly *size = own ? expr_as_whole(body.items[0]->declare.size) : NULL;
    const Block filling = block_slice(body, 1, size ? 2 : 1),
                rest = block_slice(body, size ? 2 : 0, body.count);
    if (!size || own->dynamic || !site_sees_poly(site, size) ||
        !prove_quotient(site->facts, size, lane_count(ir)) ||
        stmt_any(filling, does_more_than_fill, (void *)own) || block_uses(filling, result->array) ||
        block_uses(rest, step->array) || block_has(body, ST_CHECK) || block_has(body, ST_SETUP))
        return site_refuse(
            site, "the body does not first pack whole vectors of %s into an array of its own",
            step->array->name);
    const Poly *digits = poly_exponent_of_2(loop->loop.count), *index = poly_var(step->loop);
    const char *cause = find_dependence(site->facts, loop).cause;
    if (cause)
        return site_refuse(site, "%s", cause);
    if (!digits || !takes_the_same_digit(site, step->array, result->array))
        return site_refuse(site, "%s and %s do not have %s as the same binary digits",
                           step->array->name, result->array->name, step->loop->name);
    const Var *gap = fresh_var(site_names(site), "gap", TYPE_INT, TIME_CREATE);
    const Halves halves = {own, size, NULL};
    Block pair = block_of(ir, stmt_declare(site->span, own, expr_whole(poly_times(size, 2))));
    PUSH(ir->arena, pair, for_both(site, halves, filling, poly_var(gap)));
    PUSH(ir->arena, pair, for_both(site, halves, rest, poly_var(gap)));
    Block turn = block_of(
        ir, stmt_let(site->span, gap, expr_whole(poly_sub(poly_reverse(index, digits), index))));
    PUSH(ir->arena, turn,
         stmt_if(site->span, expr_le(poly_int(ir, 0), poly_var(gap)), pair, (Block){0}));
    site_emit(site, stmt_copy(ir, &(Stmt){ST_OVERLAY, site->span,
                                          .hint = {result->array, step->array, NULL}}));
    site_emit(site, loop_with_body(loop, turn));
    return true;
}
