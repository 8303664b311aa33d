/* Rules that change when the elements of a move travel, or spare them the journey. */
#include "ir/walk.h"
#include "rewrite/bounds.h"
#include "rewrite/liveness.h"
#include "rewrite/rules.h"

/* Positions in a block, both inclusive. */
typedef struct {
    int first, last;
} Life;

static Block at(Block block, int position)
{
    return block_slice(block, position, position + 1);
}

static Life life_in(Block block, const Array *array)
{
    Life life = {block.count, -1};
    for (int k = 0; k < block.count; k++)
        if (block_uses(at(block, k), array))
            life = (Life){k < life.first ? k : life.first, k};
    return life;
}

static bool is_move(const Stmt *stmt, const Array *to, const Array *from)
{
    return stmt->kind == ST_MOVE && stmt->move.to.array == to && stmt->move.from.array == from;
}

static const Placement *borrower_of(const Stmt *move)
{
    return lender_of(move) == &move->move.to ? &move->move.from : &move->move.to;
}

static bool is_with_whole(const Stmt *stmt)
{
    return stmt->kind == ST_MOVE && !lender_of(stmt)->array->per_rank &&
           lender_of(stmt)->holding == HELD_WHOLE;
}

/* The lender's elements must seem to change only by the move that gives them back. */
static bool is_left_alone(Block block, Life life, const Stmt *loan)
{
    const Array *own = borrower_of(loan)->array, *whole = lender_of(loan)->array;
    const bool gives_back = loan->move.to.array == whole;
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (stmt == loan)
            continue;
        if (stmt->kind == ST_MOVE && stmt->move.in_place && lender_of(stmt)->array == whole) {
            const Life other = life_in(block, borrower_of(stmt)->array);
            if (other.first <= life.last && life.first <= other.last &&
                (gives_back || stmt->move.to.array == whole))
                return false;
        }
        if (k == life.first && is_move(stmt, own, whole) &&
            placements_equal(&stmt->move.to, borrower_of(loan)) &&
            stmt->move.pieces == loan->move.pieces)
            continue;
        if (k >= life.first && k <= life.last &&
            (gives_back ? block_uses(at(block, k), whole)
                        : block_writes(at(block, k), whole) || block_writes(at(block, k), own)))
            return false;
    }
    return true;
}

static bool is_unknown_at(const Poly *p, void *site)
{
    return !site_sees_poly(site, p) || !is_defined(((const Site *)site)->facts, p);
}

/* lend on Y
 *   before  array Y per rank; move X to Y; ... Y ...; move Y to X
 *   after   the same, where a rank's Y may lie within its part of X, and then nothing is copied
 *   when    Y's last use moves it to X, and nothing else uses X meanwhile; or its first use
 *           fills it from X, and nothing writes either of them meanwhile */
bool rule_lend(Site *site, const Step *step)
{
    const Array *own = step->array;
    if (!own->per_rank || !site_select_declaration(site, own) || site_is_within(site, LOOP_RANKS) ||
        loan_in(site->block, own))
        return site_refuse(
            site, "%s is not per rank, outside the loops on ranks, with storage of its own",
            own->name);
    const Life life = life_in(site->block, own);
    if (life.last < 0)
        return site_refuse(site, "nothing uses %s", own->name);
    const Stmt *last = site->block.items[life.last];
    const int position =
        is_with_whole(last) && last->move.from.array == own ? life.last : life.first;
    const Stmt *move = site->block.items[position];
    if (!is_with_whole(move) || (position == life.first && move->move.to.array != own))
        return site_refuse(site, "%s neither starts from a whole array nor ends in one", own->name);
    const Array *whole = lender_of(move)->array;
    if (!array_size(site, whole) || block_any_poly((Block){&move, 1}, is_unknown_at, site))
        return site_refuse(site, "%s or the move is not known where %s is declared", whole->name,
                           own->name);
    if (!is_left_alone(site->block, life, move))
        return site_refuse(site, "%s is needed as it is while %s is in use", whole->name,
                           own->name);
    Stmt lending = *move;
    lending.move.in_place = true;
    site_select(site, position, position + 1);
    site_emit(site, stmt_copy(site->ir, &lending));
    return true;
}

/* overlap NEST
 *   before  for p < M on ranks: ... Y ...; move Y to Z
 *   after   for p < M on ranks: { ... Y ...; move piece p of Y to Z }
 *   when    both are shares of M pieces, and the loop does not use Z */
bool rule_overlap(Site *site, const Step *step)
{
    const Stmt *loop = site_first(site);
    int next = site->to;
    for (; next < site->block.count && site->block.items[next]->kind == ST_DECLARE &&
           !site->block.items[next]->declare.array->dynamic;
         next++)
        site_emit(site, site->block.items[next]);
    const Stmt *move = next < site->block.count ? site->block.items[next] : NULL;
    if (loop->loop.kind != LOOP_RANKS || overlapped_move(loop) || !move || move->kind != ST_MOVE)
        return site_refuse(site, "%s is not a loop on ranks with a move after it",
                           step->loop->name);
    const Placement to = move->move.to, from = move->move.from;
    if (to.holding != HELD_SHARES || from.holding != HELD_SHARES || !to.array->per_rank ||
        !from.array->per_rank || move->move.pieces != loop->loop.count)
        return site_refuse(site, "the move after %s is not between the shares of its pieces",
                           step->loop->name);
    if (block_uses(loop->loop.body, to.array))
        return site_refuse(site, "the loop uses %s, where the messages arrive", to.array->name);
    Block body = {0};
    block_extend(site->ir, &body, loop->loop.body);
    PUSH(site->ir->arena, body, move);
    site->to = next + 1;
    site_emit(site, stmt_with_blocks(site->ir, loop, (Block[2]){body}));
    return true;
}
