#include "planner/breakpoints.h"

#include "ir/print.h"
#include "ir/simplify.h"

/* The range comes from the locality of the two partitions. Stages in blocks must end below the top
 * digits, which number the block; cyclic ones must start above the bottom digits. */
void early_stages_range(const Stages *s, const Poly *piece_bits, const Poly *range[2])
{
    const Poly *pitch = poly_int(piece_bits->ir, s->pitch);
    const Poly *room = poly_plus(poly_sub(poly_sub(s->bits, piece_bits), s->lowest), -s->width);
    const Poly *overlap = poly_plus(poly_sub(piece_bits, s->lowest), s->pitch - 1);
    const Poly *most_in_blocks = poly_min(poly_plus(poly_div(room, pitch), 1), s->count);
    const Poly *fewest_in_blocks = poly_max(poly_div(overlap, pitch), poly_int(piece_bits->ir, 0));
    range[0] = s->ascending ? fewest_in_blocks : poly_sub(s->count, most_in_blocks);
    range[1] = s->ascending ? most_in_blocks : poly_sub(s->count, fewest_in_blocks);
}

const char *breakpoint_advice(const Derivation *derivation, const Step *refused)
{
    const Poly *pieces = refused->rule == RULE_PARTITION ? refused->sizes[1] : NULL;
    const Poly *piece_bits = pieces ? poly_exponent_of_2(pieces) : NULL;
    for (int k = derivation->steps.count - 1; piece_bits && k >= 0; k--) {
        const Step *split = &derivation->steps.items[k].step;
        const Program *whole = derivation_before(derivation, k);
        Stages stages;
        Site site;
        if (split->rule != RULE_SPLIT || !find_stages(whole, split->loop, &stages) ||
            stages.array != refused->array ||
            !site_of_loops(&site, whole, split->loop, split->loop))
            continue;
        const Poly *range[2];
        early_stages_range(&stages, piece_bits, range);
        for (int end = 0; end < 2; end++)
            range[end] = simplify_poly(site.facts, range[end]);
        return arena_printf(
            whole->ir->arena,
            "%s is split at %s; for %s pieces the split must lie between %s and %s, "
            "which is a breakpoint from %s to %s",
            split->loop->name, poly_text(split->sizes[0]), poly_text(pieces), poly_text(range[0]),
            poly_text(range[1]), poly_text(poly_plus(range[0], 1)),
            poly_text(poly_plus(range[1], 1)));
    }
    return NULL;
}
