/* Rules that give each piece storage of its own, and move elements between the pieces. */
#include "ir/print.h"
#include "ir/simplify.h"
#include "ir/walk.h"
#include "rewrite/liveness.h"
#include "rewrite/locality.h"
#include "rewrite/nest.h"
#include "rewrite/rules.h"

typedef struct {
    const Array *shared;
    Placement placement;
    const Poly *piece, *pieces;
    const Poly *own_size; /* null for an array declared in the loop, which needs no piece axis */
} Privatising;

/* The offset without the piece's digit. */
static const Poly *own_offset(const Privatising *p, const Poly *offset)
{
    const Poly *stride = p->placement.stride;
    if (p->placement.holding == HELD_COPIES || p->placement.full)
        return offset;
    const Poly *round = poly_div(offset, poly_mul(stride, p->pieces));
    return poly_add(poly_mul(round, stride), poly_mod(offset, stride));
}

static const Ref *own_element(const Access *access, void *context)
{
    const Privatising *p = context;
    const Ref *ref = access->ref;
    const Poly *offset = simplify_poly(access->facts, own_offset(p, ref->offset));
    if (!p->own_size) {
        const Poly *view = vector_product(offset->ir, &ref->shape);
        const Poly *part = prove_quotient(access->facts, view, p->pieces);
        return ref_flat(ref->array, part ? part : view, offset);
    }
    const Vector shape = {2, {p->pieces, p->own_size}}, index = {2, {p->piece, offset}};
    return ref_new(p->placement.array, &shape, &index, false);
}

static bool find_shares(const Site *site, Accesses accesses, Placement *placement)
{
    Digit digit;
    if (!common_digit(site_first(site), accesses, &digit) || !poly_is(digit.shift, 0) ||
        !prove_lt(site->facts, poly_int(site->ir, 0), digit.stride))
        return false;
    *placement = (Placement){NULL, HELD_SHARES, digit.stride, .reversed = digit.reversed};
    return true;
}

static void emit_private_loop(Site *site, Privatising *p)
{
    const AccessMapper mapper = {.ref = own_element, .context = p, .only = p->shared};
    site_emit_all(site, map_accesses(site->ir, &mapper, site->facts, site_run(site)));
}

static bool fills_with_copies(const Stmt *stmt, void *array)
{
    return stmt->kind == ST_MOVE && stmt->move.to.array == array &&
           stmt->move.to.holding == HELD_COPIES;
}

static bool privatise_shared(Site *site, const Step *step, Privatising *p)
{
    const Array *array = p->shared;
    const Poly *size = array_size(site, array);
    const bool written = block_writes(site_run(site), array);
    if (!size || !poly_exponent_of_2(p->pieces) ||
        poly_time(poly_add(size, p->pieces)) != TIME_CREATE || array->per_rank)
        return site_refuse(site, "%s cannot be dealt to %s pieces", array->name,
                           poly_text(p->pieces));
    if (site_is_within(site, LOOP_THREADS) || site_is_within(site, LOOP_RANKS))
        return site_refuse(site, "elements cannot move while the processors are at work");
    const Poly *stride = p->placement.stride;
    const Poly *rounds =
        stride ? prove_quotient(site->facts, size, poly_mul(stride, p->pieces)) : NULL;
    if (rounds) {
        p->placement.full = step->rule == RULE_REPLICATE;
        p->own_size = p->placement.full ? size : poly_mul(rounds, stride);
    } else if (stmt_any(site->program->body, fills_with_copies, (void *)array)) {
        return site_refuse(site, "%s holds a copy for each piece already", array->name);
    } else if (!written) {
        p->placement = (Placement){.holding = HELD_COPIES};
        p->own_size = size;
    } else {
        return site_refuse(site, "the pieces do not write equal shares of %s", array->name);
    }
    const Expr *total = expr_whole(poly_mul(p->own_size, p->pieces));
    p->placement.array = declare_scratch(site, stem_or(step, array->stem), array->type, total);
    const Placement whole = {.array = array, .holding = HELD_WHOLE};
    if (!is_unset_before(site, array))
        site_emit(site, stmt_move(site->span, p->placement, whole, size, p->pieces));
    emit_private_loop(site, p);
    if (written && !is_dead_after(site, array))
        site_emit(site, stmt_move(site->span, whole, p->placement, size, p->pieces));
    return true;
}

/* privatise LOOP on X as Y
 *   before  for p < M: ... X[j M + p] ...
 *   after   move X to Y; for p < M: ... Y[p, j] ...; move Y to X
 *   when    every access has p as the same digit, which divides X; or X is only read, and each
 *           piece gets a copy. A move that nothing needs is left out. An array declared in the
 *           loop is each piece's own already, and only closes up. */
bool rule_privatise(Site *site, const Step *step)
{
    const Stmt *loop = site_first(site);
    const Accesses accesses = accesses_to(step->array, site->facts, site_run(site));
    if (accesses.count == 0 || has_planar(accesses) || block_has(loop->loop.body, ST_MOVE))
        return site_refuse(site,
                           "it takes an array that the loop uses in the plain layout, and no move");
    if (step->array->dynamic || step->array->is_text || block_has(loop->loop.body, ST_CALL))
        return site_refuse(site, "%s is text or sized by the data, or the loop makes a call",
                           step->array->name);
    Privatising p = {step->array, {0}, poly_var(step->loop), loop->loop.count, NULL};
    const bool in_shares = find_shares(site, accesses, &p.placement);
    if (!arrays_contain(arrays_declared(loop->loop.body), step->array))
        return privatise_shared(site, step, &p);
    if (step->rule == RULE_REPLICATE)
        return site_refuse(site, "each piece has all of %s already", step->array->name);
    if (!in_shares)
        return site_refuse(site, "the accesses to %s do not all have %s as one digit",
                           step->array->name, step->loop->name);
    emit_private_loop(site, &p);
    return true;
}

/* replicate LOOP on X as Y
 *   As privatise, but each piece has room for all of X, and its own elements keep their offsets. */
bool rule_replicate(Site *site, const Step *step)
{
    return rule_privatise(site, step);
}

/* The nearest move before a position that touches the array, with only moves and declarations
 * after. */
static int move_before(const Site *site, int position, const Array *array)
{
    for (int k = position - 1; k >= 0; k--) {
        const Stmt *stmt = site->block.items[k];
        if (stmt->kind != ST_MOVE && stmt->kind != ST_DECLARE)
            break;
        if (block_uses((Block){&stmt, 1}, array))
            return stmt->kind == ST_MOVE ? k : -1;
    }
    return -1;
}

static bool can_exchange(const Facts *facts, const Stmt *out, const Stmt *in)
{
    const Placement from = out->move.from, to = in->move.to;
    const Poly *pieces = in->move.pieces;
    if (from.holding != HELD_SHARES || to.holding != HELD_SHARES || out->move.pieces != pieces ||
        out->move.size != in->move.size)
        return false;
    return from.stride == to.stride ||
           prove_quotient(facts, from.stride, poly_mul(to.stride, pieces)) ||
           prove_quotient(facts, to.stride, poly_mul(from.stride, pieces));
}

/* exchange LOOP on X
 *   before  move A to X; move X to B; LOOP
 *   after   move A to B; LOOP, and the move to X as well if X is needed later
 *   when    A and B are shares by one digit, or by digits that do not overlap */
bool rule_exchange(Site *site, const Step *step)
{
    const int second = move_before(site, site->from, step->array);
    const int first = second < 0 ? -1 : move_before(site, second, step->array);
    const Stmt *out = first < 0 ? NULL : site->block.items[first];
    const Stmt *in = first < 0 ? NULL : site->block.items[second];
    if (!out || out->move.to.array != step->array || in->move.from.array != step->array)
        return site_refuse(site, "the array is not gathered and dealt again just before %s",
                           step->loop->name);
    const Block between = block_slice(site->block, first + 1, second);
    if (!can_exchange(site->facts, out, in) || block_writes(between, out->move.from.array))
        return site_refuse(site, "the two moves are not between shares by separate digits");
    site_select(site, first, second + 1);
    if (!is_dead_after(site, step->array))
        site_emit(site, out);
    site_emit_all(site, between);
    site_emit(site,
              stmt_move(site->span, in->move.to, out->move.from, in->move.size, in->move.pieces));
    return true;
}
