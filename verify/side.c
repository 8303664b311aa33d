#include "verify/side.h"

#include <inttypes.h>

#include "verify/polys.h"

static int64_t whole_or_zero(Machine *m, const Poly *p)
{
    return p ? eval_whole(m, p) : 0;
}

static void eval_section(Machine *m, Side *side)
{
    const Section *s = side->placement->section;
    if (!side->placement->array->per_rank && side->pieces != 1)
        machine_trap(m, "several sections lie in %s, which is not per rank",
                     side->placement->array->name);
    side->first = eval_whole(m, s->first);
    side->counts = eval_vector(m, &s->counts);
    side->strides = eval_vector(m, &s->strides);
    side->total = whole_or_zero(m, s->blocks.total);
    side->shift = whole_or_zero(m, s->blocks.shift);
    side->overlap = whole_or_zero(m, s->overlap);
    side->digits = whole_or_zero(m, s->digits);
    side->base = whole_or_zero(m, s->base);
    if (s->base && side->base < 1)
        machine_trap(m, "a section has digits in base %" PRId64, side->base);
}

static void eval_shares(Machine *m, Side *side)
{
    const int64_t size = side->size, pieces = side->pieces;
    if ((pieces & (pieces - 1)) != 0)
        machine_trap(m, "a move has %" PRId64 " pieces, which is not a power of two", pieces);
    if (size == 0)
        return;
    side->stride = eval_whole(m, side->placement->stride);
    if (side->stride < 1 || size % pieces != 0 || size / pieces % side->stride != 0)
        machine_trap(m,
                     "a move cannot deal %" PRId64 " elements evenly to %" PRId64
                     " pieces in runs of %" PRId64,
                     size, pieces, side->stride);
}

Side eval_side(Machine *m, const Stmt *move, const Placement *placement)
{
    Side side = {placement, eval_whole(m, move->move.size), eval_whole(m, move->move.pieces),
                 .stride = 1};
    const Array *array = placement->array;
    if (side.size < 0 || side.pieces < 1)
        machine_trap(m, "a move has %" PRId64 " elements in %" PRId64 " pieces", side.size,
                     side.pieces);
    if (array->per_rank && placement->holding == HELD_WHOLE)
        machine_trap(m, "a move takes the per-rank array %s for a whole one", array->name);
    if (array->spread && placement->holding != HELD_WHOLE)
        machine_trap(m, "a move takes the spread array %s for pieces", array->name);
    if (placement->holding == HELD_SECTIONS)
        eval_section(m, &side);
    if (placement->holding == HELD_SHARES)
        eval_shares(m, &side);
    return side;
}

int64_t side_pieces(const Side *side)
{
    return side->placement->holding == HELD_WHOLE ? 1 : side->pieces;
}

static int64_t at_least_zero(int64_t value)
{
    return value > 0 ? value : 0;
}

/* How many of the dealt indices belong to earlier blocks. */
static int64_t before_block(const Side *side, int64_t piece)
{
    const int64_t count = at_least_zero(side->counts.at[side->placement->section->dealt]);
    const int64_t total = at_least_zero(side->total), longer = total % side->pieces;
    const int64_t start =
        total / side->pieces * piece + (piece < longer ? piece : longer) - side->shift;
    if (piece == 0)
        return 0;
    return piece == side->pieces || start > count ? count : at_least_zero(start);
}

static int64_t axis_count(const Side *side, int64_t piece, int axis)
{
    const Section *s = side->placement->section;
    const int64_t count = at_least_zero(side->counts.at[axis]);
    if (axis != s->dealt)
        return count;
    const int64_t own = s->blocks.total ? before_block(side, piece + 1) - before_block(side, piece)
                                        : (count - piece + side->pieces - 1) / side->pieces;
    return own > 0 ? at_least_zero(own + side->overlap) : 0;
}

static int64_t dealt_index(const Side *side, int64_t piece, int64_t own)
{
    int64_t index = side->placement->section->blocks.total ? before_block(side, piece) + own
                                                           : piece + own * side->pieces;
    if (side->base == 0)
        return index;
    int64_t reversed = 0;
    for (int64_t k = 0; k < side->digits; k++, index /= side->base)
        reversed = reversed * side->base + index % side->base;
    return reversed;
}

int64_t side_length(const Side *side, int64_t piece)
{
    if (side->placement->holding != HELD_SECTIONS)
        return side->placement->holding == HELD_SHARES && !side->placement->full
                   ? side->size / side->pieces
                   : side->size;
    int64_t length = 1;
    for (int axis = 0; axis < side->counts.rank; axis++)
        if (__builtin_mul_overflow(length, axis_count(side, piece, axis), &length))
            return INT64_MAX;
    return length;
}

static int64_t section_element(const Side *side, int64_t piece, int64_t offset)
{
    const Section *s = side->placement->section;
    uint64_t sum = (uint64_t)side->first;
    for (int axis = side->counts.rank - 1; axis >= 0; axis--) {
        const int64_t count = axis_count(side, piece, axis);
        if (count == 0)
            return NO_ELEMENT;
        const int64_t index =
            axis == s->dealt ? dealt_index(side, piece, offset % count) : offset % count;
        sum += (uint64_t)index * (uint64_t)side->strides.at[axis];
        offset /= count;
    }
    const int64_t element = (int64_t)sum;
    if (s->wrapped && side->size > 0)
        return (element % side->size + side->size) % side->size;
    return element >= 0 && element < side->size ? element : NO_ELEMENT;
}

static int64_t digit_of(const Side *side, int64_t piece)
{
    return side->placement->reversed
               ? reverse_digits(piece, __builtin_ctzll((unsigned long long)side->pieces))
               : piece;
}

int64_t side_element(const Side *side, int64_t piece, int64_t offset)
{
    if (offset >= side_length(side, piece))
        return NO_ELEMENT;
    if (side->placement->holding == HELD_SECTIONS)
        return section_element(side, piece, offset);
    if (side->placement->holding != HELD_SHARES)
        return offset;
    const int64_t run = offset / side->stride, digit = digit_of(side, piece);
    if (side->placement->full)
        return run % side->pieces == digit ? offset : NO_ELEMENT;
    return (run * side->pieces + digit) * side->stride + offset % side->stride;
}

int64_t side_offset(const Side *side, int64_t element, int64_t *piece)
{
    const bool is_shared = side->placement->holding == HELD_SHARES;
    const int64_t run = element / side->stride;
    *piece = is_shared ? digit_of(side, run % side->pieces) : 0;
    return is_shared && !side->placement->full
               ? run / side->pieces * side->stride + element % side->stride
               : element;
}

/* The block that has this place. */
static int block_with(int64_t place, int64_t total, int64_t blocks)
{
    int block = 0;
    for (; block + 1 < blocks; block++) {
        place -= total / blocks + (block < total % blocks);
        if (place < 0)
            break;
    }
    return block;
}

static int home_rank(Machine *m, const Home *home, int64_t element, int64_t ranks)
{
    const int64_t slice = element / eval_whole(m, home->unit);
    if (home->cycle)
        return block_with(slice % eval_whole(m, home->cycle), eval_whole(m, home->cycle), ranks);
    return block_with(slice + eval_whole(m, home->blocks.shift), eval_whole(m, home->blocks.total),
                      ranks);
}

void side_owners(Machine *m, const Side *side, int *owners)
{
    const Array *array = side->placement->array;
    const int64_t ranks = variable_value(m, var_setting(array->ir, SETTING_PROCESSORS)).whole;
    if (!m->homes.arena)
        m->homes = spread_homes(m->arena, m->program);
    const Home *home = array->spread ? *table_pointer_slot(&m->homes, array) : NULL;
    for (int64_t element = 0; element < side->size; element++)
        owners[element] = home ? home_rank(m, home, element, ranks) : OWNER_NONE;
    for (int64_t piece = 0; !home && piece < side_pieces(side); piece++) {
        const int owner = array->per_rank ? block_with(piece, side->pieces, ranks) : (int)piece;
        for (int64_t offset = 0; offset < side_length(side, piece); offset++) {
            const int64_t element = side_element(side, piece, offset);
            if (element != NO_ELEMENT)
                owners[element] = owners[element] == OWNER_NONE || owners[element] == owner
                                      ? owner
                                      : OWNER_SEVERAL;
        }
    }
}
