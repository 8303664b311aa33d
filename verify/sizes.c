#include "verify/sizes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    EVERY_SIZE_UP_TO = 4200,
    MOST_ELEMENTS = 1 << 16,
    MOST_SMALL_TUPLES = 700,
    LARGEST_SMALL = 12,
    LARGEST_COUNT = 16, /* for a size that is no extent, such as a number of steps */
    MOST_LISTED = 24,
};

typedef struct {
    Arena *arena;
    const Program *program;
    int count;
    int64_t *pinned; /* or -1 */
    bool *is_extent;
    bool has_extents;
    Table seen;
    Sizings found;
} Maker;

static int64_t elements_of(const Maker *maker, const Port *port, const int64_t *sizes)
{
    int64_t elements = 1;
    for (int axis = 0; axis < port->shape.rank; axis++) {
        const int size = place_of_size(maker->program, poly_as_var(port->shape.at[axis]));
        int64_t extent = size == NO_SIZE ? 1 : sizes[size];
        poly_as_int(port->shape.at[axis], &extent);
        if (__builtin_mul_overflow(elements, extent, &elements))
            return INT64_MAX;
    }
    return elements;
}

static void add_tuple(Maker *maker, const int64_t *wished)
{
    int64_t *sizes = NEW_ARRAY(maker->arena, int64_t, maker->count + 1);
    Sizing sizing = {sizes, 0, true};
    bool is_free = false;
    for (int k = 0; k < maker->count; k++) {
        const bool is_count = maker->has_extents && !maker->is_extent[k];
        sizes[k] = maker->pinned[k] >= 0 ? maker->pinned[k] : wished[k];
        if (is_count && maker->pinned[k] < 0 && sizes[k] > LARGEST_COUNT)
            return;
        is_free = is_free || (maker->pinned[k] < 0 && sizes[k] > LARGEST_SMALL);
        sizing.powers =
            sizing.powers && (is_count || __builtin_popcountll((uint64_t)sizes[k]) == 1);
        if (!maker->has_extents && sizes[k] > sizing.elements)
            sizing.elements = sizes[k];
    }
    for (int a = 0; a < maker->program->arguments.count; a++) {
        const Port *port = &maker->program->arguments.items[a];
        const int64_t elements = port->array ? elements_of(maker, port, sizes) : 0;
        sizing.elements = elements > sizing.elements ? elements : sizing.elements;
    }
    const void **seen = table_slot(&maker->seen, sizes, (size_t)(maker->count + 1) * sizeof *sizes);
    if (!*seen && (!is_free || sizing.elements <= MOST_ELEMENTS))
        PUSH(maker->arena, maker->found, sizing);
    *seen = sizes;
}

/* Tuple number `code`, with its digits in that base. */
static void decode(const Maker *maker, int64_t code, int64_t base, int64_t *tuple)
{
    for (int k = 0; k < maker->count; k++) {
        tuple[k] = maker->pinned[k] < 0 ? code % base : 0;
        code /= maker->pinned[k] < 0 ? base : 1;
    }
}

static int64_t tuples_in_base(const Maker *maker, int64_t base)
{
    int64_t tuples = 1;
    for (int k = 0; k < maker->count && tuples <= MOST_SMALL_TUPLES; k++)
        tuples *= maker->pinned[k] < 0 ? base : 1;
    return tuples;
}

/* The small tuple with all its extents scaled, so that their ratios hold, and with each alone. */
static void add_scaled(Maker *maker, const int64_t *small, int64_t *tuple)
{
    static const int64_t factors[] = {4,   7,   8,   16,  27,  32,   33,  64,
                                      100, 128, 256, 512, 729, 1024, 1025};
    for (int f = 0; f < COUNT_OF(factors); f++)
        for (int only = -1; only < maker->count; only++) {
            for (int k = 0; k < maker->count; k++) {
                const bool grows =
                    only < 0 ? maker->is_extent[k] || !maker->has_extents : k == only;
                tuple[k] = small[k] * (grows ? factors[f] : 1);
            }
            add_tuple(maker, tuple);
        }
}

/* Each extent a power of a base, and each other size that base. */
static void add_powers(Maker *maker, int64_t *tuple)
{
    for (int64_t base = 2; base <= LARGEST_SMALL; base++)
        for (int64_t power = base; power <= MOST_ELEMENTS; power *= base) {
            for (int k = 0; k < maker->count; k++)
                tuple[k] = maker->is_extent[k] ? power : base;
            add_tuple(maker, tuple);
        }
}

static void add_candidates(Maker *maker)
{
    int64_t *small = NEW_ARRAY(maker->arena, int64_t, maker->count);
    int64_t *tuple = NEW_ARRAY(maker->arena, int64_t, maker->count);
    int64_t base = LARGEST_SMALL + 1;
    while (base > 2 && tuples_in_base(maker, base) > MOST_SMALL_TUPLES)
        base--;
    for (int64_t code = 0; code < tuples_in_base(maker, base); code++) {
        decode(maker, code, base, small);
        add_tuple(maker, small);
        bool scales = true;
        for (int k = 0; k < maker->count; k++)
            scales = scales && (maker->pinned[k] >= 0 ||
                                (small[k] > 0 && small[k] <= (maker->is_extent[k] ? 3 : base)));
        if (scales)
            add_scaled(maker, small, tuple);
    }
    for (int64_t size = 0; size <= MOST_ELEMENTS;
         size = size < EVERY_SIZE_UP_TO ? size + 1
                                        : INT64_C(2) << (63 - __builtin_clzll((uint64_t)size))) {
        for (int k = 0; k < maker->count; k++)
            tuple[k] =
                maker->is_extent[k] || !maker->has_extents || size <= LARGEST_COUNT ? size : 3;
        add_tuple(maker, tuple);
    }
    if (maker->has_extents)
        add_powers(maker, tuple);
}

/* qsort is not stable. */
typedef struct {
    Sizing sizing;
    int place;
} Placed;

static int by_elements(const void *first, const void *second)
{
    const Placed *a = first, *b = second;
    if (a->sizing.elements != b->sizing.elements)
        return a->sizing.elements < b->sizing.elements ? -1 : 1;
    return a->place - b->place;
}

static void sort_sizings(Arena *arena, Sizings sizings)
{
    Placed *placed = NEW_ARRAY(arena, Placed, sizings.count);
    for (int k = 0; k < sizings.count; k++)
        placed[k] = (Placed){sizings.items[k], k};
    qsort(placed, (size_t)sizings.count, sizeof *placed, by_elements);
    for (int k = 0; k < sizings.count; k++)
        sizings.items[k] = placed[k].sizing;
}

Sizings candidate_sizes(Arena *arena, const Program *program, Pins pins)
{
    const int count = program->sizes.count;
    Maker maker = {arena,
                   program,
                   count,
                   NEW_ARRAY(arena, int64_t, count),
                   NEW_ARRAY(arena, bool, count),
                   .seen = table_new(arena)};
    for (int k = 0; k < count; k++) {
        const Var *size = program->sizes.items[k];
        const Pin *pin = find_pin(pins, size->stem);
        maker.pinned[k] = pin && pin->value >= 0 && pin->value < 0x1p62 ? (int64_t)pin->value : -1;
        maker.is_extent[k] = is_in_an_argument_shape(program, size);
        maker.has_extents |= maker.is_extent[k];
    }
    add_candidates(&maker);
    sort_sizings(arena, maker.found);
    return maker.found;
}

bool thinning_wants(const Thinning *thinning, const Program *program, const Sizing *sizing)
{
    const int64_t last = thinning->last_elements[sizing->powers];
    const int taken = thinning->taken_there[sizing->powers];
    if (taken == 0 || sizing->elements == last)
        return taken < program->sizes.count || taken == 0;
    return sizing->elements >= 2 * last + !sizing->powers;
}

void thinning_take(Thinning *thinning, const Sizing *sizing)
{
    if (thinning->last_elements[sizing->powers] != sizing->elements)
        thinning->taken_there[sizing->powers] = 0;
    thinning->last_elements[sizing->powers] = sizing->elements;
    thinning->taken_there[sizing->powers]++;
}

const char *sizes_text(Arena *arena, const Program *program, const int64_t *sizes)
{
    Text text = text_new(arena);
    for (int k = 0; k < program->sizes.count; k++)
        text_printf(&text, "%s%s = %" PRId64, k ? ", " : "", program->sizes.items[k]->stem,
                    sizes[k]);
    return text.chars;
}

static void append_tuple(Text *out, int count, const int64_t *sizes)
{
    for (int k = 0; k < count; k++)
        text_printf(out, "%s%" PRId64, k > 0 ? ", " : count > 1 ? "(" : "", sizes[k]);
    text_append(out, count > 1 ? ")" : "");
}

static const char *sizings_text(Arena *arena, const Program *program, Sizings sizings)
{
    const int count = program->sizes.count;
    if (count == 0)
        return "its fixed size";
    Text out = text_new(arena);
    for (int k = 0; k < count; k++)
        text_printf(&out, "%s%s",
                    k > 0       ? ", "
                    : count > 1 ? "("
                                : "",
                    program->sizes.items[k]->stem);
    text_append(&out, count > 1 ? ") = " : " = ");
    for (int k = 0, listed = 0; k < sizings.count; k++, listed++) {
        const int left_out = sizings.count - 1 - k;
        if (listed == MOST_LISTED / count && left_out > 1) {
            text_printf(&out, ", %d more", left_out);
            k = sizings.count - 1;
        }
        text_append(&out, k > 0 ? ", " : "");
        append_tuple(&out, count, sizings.items[k].sizes);
        int end = k;
        while (count == 1 && end + 1 < sizings.count &&
               sizings.items[end + 1].sizes[0] == sizings.items[end].sizes[0] + 1)
            end++;
        if (end > k + 2) {
            text_printf(&out, " to %" PRId64, sizings.items[end].sizes[0]);
            k = end;
        }
    }
    return out.chars;
}

void append_equalities(Text *out, const Program *program, Sizings exact, Sizings numeric)
{
    if (exact.count > 0)
        text_printf(out, "exact at %s", sizings_text(out->arena, program, exact));
    if (numeric.count > 0)
        text_printf(out, "%snumeric at %s", exact.count > 0 ? ", and " : "",
                    sizings_text(out->arena, program, numeric));
}
