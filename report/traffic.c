#include "report/traffic.h"

typedef enum { ON_ROOT, ON_EACH, IN_BLOCKS, IN_A_CYCLE, IN_INNER_BLOCKS, OTHERWISE } Dealing;

/* One side of a move. */
typedef struct {
    Dealing dealing;
    const Poly *unit; /* of a cycle, or of blocks that have a total */
    Blocks blocks;
    const Poly *elements; /* that it takes, each counted once */
    bool reversed;
    const Section *section;
} Spread;

typedef struct {
    Ir *ir;
    ArrayTraits *arrays;
    const Facts *facts;
    const Stmt *move;
    const Poly *ranks, *others;
} Counting;

static const Poly *section_elements(const Counting *c, const Section *s, int left_out)
{
    const Poly *product = poly_int(c->ir, 1);
    for (int axis = 0; axis < s->counts.rank; axis++)
        if (axis != left_out)
            product = poly_mul(product, s->counts.at[axis]);
    return product;
}

static Spread section_spread(const Counting *c, const Placement *side)
{
    const Section *s = side->section;
    Spread spread = {OTHERWISE, .blocks = s->blocks, .elements = section_elements(c, s, NO_AXIS),
                     .section = s};
    if (!side->array->per_rank || s->dealt == NO_AXIS) {
        spread.dealing = side->array->per_rank ? ON_EACH : ON_ROOT;
        return spread;
    }
    spread.unit = s->strides.at[s->dealt];
    if (s->base || !prove_nonnegative(c->facts, spread.unit))
        return spread;
    const bool is_top = s->dealt == 0 && (s->counts.rank == 1 ||
                                          (s->counts.rank == 2 && poly_is(s->strides.at[1], 1)));
    spread.dealing = !s->blocks.total ? IN_A_CYCLE : is_top ? IN_BLOCKS : IN_INNER_BLOCKS;
    return spread;
}

static Spread spread_of(const Counting *c, const Placement *side)
{
    const Poly *size = c->move->move.size;
    if (side->section)
        return section_spread(c, side);
    if (side->array->spread) {
        const Home *home = *table_pointer_slot(&c->arrays->homes, side->array);
        return (Spread){home->cycle ? IN_A_CYCLE : IN_BLOCKS, home->unit, home->blocks,
                        .elements = size};
    }
    if (!side->array->per_rank || side->holding == HELD_COPIES)
        return (Spread){side->array->per_rank ? ON_EACH : ON_ROOT, .elements = size};
    const bool is_top = prove_equal(c->facts, poly_mul(side->stride, c->move->move.pieces), size);
    return (Spread){is_top ? IN_BLOCKS : IN_A_CYCLE, side->stride, .elements = size,
                    .reversed = side->reversed};
}

static Volume volume(const Counting *c, const Poly *messages, const Poly *elements)
{
    const ElementKind element = array_element(c->arrays->precision, c->move->move.to.array);
    return (Volume){messages, poly_times(elements, (int64_t)element_info(element)->bytes)};
}

/* All that the pieces hold, with what several have counted for each. */
static const Poly *held(const Counting *c, const Spread *side)
{
    const Section *s = side->section;
    if (side->dealing == ON_EACH)
        return poly_mul(side->elements, c->ranks);
    if (!s || !s->overlap)
        return side->elements;
    return poly_add(side->elements,
                    poly_mul(poly_mul(s->overlap, c->ranks), section_elements(c, s, s->dealt)));
}

static const Poly *all_but_one_share(const Counting *c, const Poly *elements)
{
    return poly_over(poly_mul(elements, c->others), c->ranks);
}

static bool is_whole(const Counting *c, const Spread *side)
{
    return prove_equal(c->facts, side->elements, c->move->move.size) &&
           (!side->blocks.shift || poly_is(side->blocks.shift, 0)) &&
           (!side->section || (poly_is(side->section->first, 0) && !side->section->overlap));
}

/* A section that is dealt as its array is needs only the rows beyond the ends of each block. */
static bool find_halo(const Counting *c, const Spread *piece, const Spread *array, Traffic *traffic)
{
    const Section *s = piece->section;
    if (!s || piece->dealing != IN_BLOCKS || array->dealing != IN_BLOCKS || !array->blocks.total ||
        s->dealt != 0 || (s->counts.rank > 1 && !poly_is(s->strides.at[1], 1)) ||
        !prove_equal(c->facts, piece->unit, array->unit) ||
        !prove_equal(c->facts, piece->blocks.total, array->blocks.total))
        return false;
    const Poly *within = NULL, *row = divide_whole_terms(c->facts, s->first, piece->unit, &within);
    int64_t drift = 0, overlap = 0;
    if (within->count > 0 ||
        !poly_as_int(poly_sub(poly_add(row, array->blocks.shift), piece->blocks.shift), &drift) ||
        (s->overlap && !poly_as_int(s->overlap, &overlap)))
        return false;
    const int64_t before = drift < 0 ? -drift : 0,
                  after = drift + overlap > 0 ? drift + overlap : 0;
    /* Two ranks in a ring are each other's neighbours on both sides, and one rank has none. */
    const Poly *borders =
        s->wrapped ? poly_mul(c->ranks, poly_min(c->others, poly_int(c->ir, 1))) : c->others;
    const Poly *sides = poly_int(c->ir, (before > 0) + (after > 0));
    const Poly *messages =
        s->wrapped ? poly_mul(c->ranks, poly_min(c->others, sides)) : poly_mul(borders, sides);
    traffic->pattern = before + after > 0 ? "halo" : "none";
    traffic->even =
        volume(c, before + after > 0 ? messages : sides,
               poly_mul(poly_times(borders, before + after), section_elements(c, s, 0)));
    return true;
}

static bool is_narrow(const Spread *side)
{
    const Section *s = side->section;
    return side->dealing == IN_INNER_BLOCKS &&
           (s->counts.rank > 2 || poly_is_constant(s->counts.at[1 - s->dealt]));
}

static void find_regular(const Counting *c, const Spread *to, const Spread *from, Traffic *traffic)
{
    const Poly *size = c->move->move.size, *pairs = poly_mul(c->ranks, c->others);
    if (!is_whole(c, to) || !is_whole(c, from) || to->dealing == OTHERWISE ||
        from->dealing == OTHERWISE)
        return;
    const bool is_same_digit =
        to->dealing == from->dealing &&
        (to->dealing == IN_BLOCKS || prove_equal(c->facts, to->unit, from->unit));
    if (to->dealing == ON_EACH) {
        traffic->pattern = "all-gather";
        traffic->even = volume(c, pairs, poly_mul(size, c->others));
    } else if (!is_same_digit) {
        /* With few rows above it, an inner digit does not reach every rank. */
        if (is_narrow(to) || is_narrow(from))
            return;
        traffic->pattern = "all-to-all";
        traffic->even = volume(c, pairs, all_but_one_share(c, size));
    } else if (to->reversed == from->reversed) {
        traffic->pattern = "none";
        traffic->even = volume(c, poly_int(c->ir, 0), poly_int(c->ir, 0));
    } else {
        const Poly *palindromes =
            poly_pow2(poly_div(poly_plus(poly_log2(c->ranks), 1), poly_int(c->ir, 2)));
        const Poly *moving = poly_sub(c->ranks, palindromes);
        traffic->pattern = "swaps";
        traffic->even = volume(c, moving, poly_over(poly_mul(size, moving), c->ranks));
    }
}

static Traffic through_root(const Counting *c, const Spread *to, const Spread *from)
{
    const Spread *root = to->dealing == ON_ROOT ? to : from, *other = root == to ? from : to;
    if (root->section) {
        const Volume one = volume(c, poly_int(c->ir, 1), root->elements);
        return (Traffic){"one element", .most = one};
    }
    const Section *s = other->section;
    const Poly *all = held(c, other);
    Traffic traffic = {other->dealing == ON_EACH ? "broadcast"
                       : root == to              ? "gather"
                                                 : "scatter",
                       .most = volume(c, c->others, all)};
    if (!s || s->dealt == NO_AXIS ||
        (!s->blocks.total || s->blocks.total == s->counts.at[s->dealt]))
        traffic.even = volume(c, c->others, all_but_one_share(c, all));
    if (s && !s->wrapped && !prove_nonnegative(c->facts, s->first))
        traffic.even = (Volume){0};
    return traffic;
}

ArrayTraits *array_traits(const Program *program, bool single)
{
    ArrayTraits *arrays = NEW(program->ir->arena, ArrayTraits);
    *arrays =
        (ArrayTraits){spread_homes(program->ir->arena, program), find_precision(program, single)};
    return arrays;
}

Traffic traffic_of(ArrayTraits *arrays, const Facts *facts, const Stmt *move, bool is_overlapped)
{
    Ir *ir = move->move.size->ir;
    const Poly *ranks = poly_var(var_setting(ir, SETTING_PROCESSORS));
    const Counting c = {ir, arrays, facts, move, ranks, poly_plus(ranks, -1)};
    const Spread to = spread_of(&c, &move->move.to), from = spread_of(&c, &move->move.from);
    if (to.dealing == ON_ROOT || from.dealing == ON_ROOT)
        return through_root(&c, &to, &from);
    const Spread *piece = from.section ? &from : &to;
    const Poly *senders = is_overlapped ? poly_max(move->move.pieces, ranks) : ranks;
    Traffic traffic = {"irregular",
                       .most = volume(&c, poly_mul(senders, c.others), held(&c, piece))};
    if (!find_halo(&c, piece, piece == &to ? &from : &to, &traffic))
        find_regular(&c, &to, &from, &traffic);
    return traffic;
}
