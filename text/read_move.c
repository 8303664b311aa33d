/* Moves, their placements, and the homes of spread arrays. */
#include "text/reader.h"

Home read_home(Reader *r, const Syntax *s)
{
    static const char *const kinds[] = {"blocks", "cycle"};
    if (!s)
        return (Home){0};
    const bool is_cyclic = read_word(r, s, kinds, COUNT_OF(kinds)) == 1;
    expect_arguments(r, s, is_cyclic ? 2 : 3);
    const Poly *unit = read_poly(r, part(s, 0)), *second = read_poly(r, part(s, 1));
    return is_cyclic ? (Home){unit, .cycle = second}
                     : (Home){unit, .blocks = {second, read_poly(r, part(s, 2))}};
}

static void read_clause(Reader *r, const Syntax *s, Section *section)
{
    enum { BLOCKS, CYCLE, OVERLAP, REVERSED, WRAPPED };
    static const char *const names[] = {"blocks", "cycle", "overlap", "reversed", "wrapped"};
    static const int arguments[] = {3, 1, 1, 2, 0};
    const int clause = read_word(r, s, names, COUNT_OF(names));
    expect_arguments(r, s, arguments[clause]);
    if (clause <= CYCLE)
        section->dealt = read_axis(r, part(s, 0), section->counts.rank);
    else if (clause != WRAPPED && section->dealt == NO_AXIS)
        reader_fail(r, s, "this needs an axis that is dealt in blocks or in a cycle");
    if (clause == BLOCKS)
        section->blocks = (Blocks){read_poly(r, part(s, 1)), read_poly(r, part(s, 2))};
    if (clause == OVERLAP)
        section->overlap = read_poly(r, part(s, 0));
    if (clause == REVERSED) {
        section->digits = read_poly(r, part(s, 0));
        section->base = read_poly(r, part(s, 1));
    }
    section->wrapped = section->wrapped || clause == WRAPPED;
}

static const Section *read_section(Reader *r, const Syntax *clauses)
{
    const Syntax *head = part(clauses, 0);
    expect_arguments(r, head, 3);
    Section *section = NEW(r->ir->arena, Section);
    *section = (Section){read_poly(r, part(head, 0)), read_vector(r, part(head, 1)),
                         read_vector(r, part(head, 2)), .dealt = NO_AXIS};
    if (section->counts.rank != section->strides.rank || section->counts.rank > MAX_SECTION_RANK)
        reader_fail(r, head, "a section has as many strides as counts, and at most %d",
                    MAX_SECTION_RANK);
    for (int k = 1; k < clauses->parts.count; k++)
        read_clause(r, part(clauses, k), section);
    return section;
}

static bool takes_word(const Syntax *words, int *at, const char *word)
{
    const bool found = *at < words->parts.count && spelt(part(words, *at), word);
    *at += found;
    return found;
}

static Placement read_placement(Reader *r, const Syntax *s)
{
    const Syntax *words = part(s, 0), *stride = part(s, 1);
    Placement placement = {read_array(r, s), .holding = HELD_WHOLE};
    int at = 0;
    if (!stride && takes_word(words, &at, "section"))
        return (Placement){placement.array, HELD_SECTIONS, .section = read_section(r, words)};
    if (stride) {
        placement.full = takes_word(words, &at, "full");
        placement.reversed = takes_word(words, &at, "reversed");
        placement.holding = takes_word(words, &at, "shares") ? HELD_SHARES : HELD_WHOLE;
        placement.stride = read_poly(r, stride);
    } else if (takes_word(words, &at, "copies")) {
        placement.holding = HELD_COPIES;
    }
    if (at < words->parts.count || (stride && placement.holding != HELD_SHARES))
        reader_fail(r, s,
                    "expected (copies), ([full] [reversed] shares by STRIDE) or (section(...))");
    return placement;
}

void read_move(Reader *r, const Syntax *s, Stmt *stmt)
{
    static const char *const manner[] = {"place"};
    stmt->move.size = read_poly(r, part(s, 0));
    stmt->move.pieces = read_poly(r, part(s, 1));
    stmt->move.from = read_placement(r, part(s, 2));
    stmt->move.to = read_placement(r, part(s, 3));
    stmt->move.in_place = part(s, 4) && read_word(r, part(s, 4), manner, COUNT_OF(manner)) == 0;
    if (stmt->move.from.array->type != stmt->move.to.array->type)
        reader_fail(r, s, "the two arrays are of different types");
    if (stmt->move.in_place && (stmt->move.from.array->per_rank == stmt->move.to.array->per_rank ||
                                lender_of(stmt)->holding != HELD_WHOLE))
        reader_fail(r, s,
                    "only a move between a whole array and one that is per rank can be in place");
}
