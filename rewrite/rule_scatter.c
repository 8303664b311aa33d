/* Rules that cut any loop into pieces, with a partial result in each for what it accumulates. */
#include "ir/print.h"
#include "ir/walk.h"
#include "rewrite/liveness.h"
#include "rewrite/locality.h"
#include "rewrite/rules.h"
#include "rewrite/sections.h"

/* The loop over the pieces, as it is put together. */
typedef struct {
    Site *site;
    const Facts *facts; /* the loop is not empty */
    Cut cut;
    bool on_ranks;
    Block before, opening, body, closing, after;
} Pieces;

static Pieces start_pieces(Site *site, const Step *step, const Poly *count, Blocks blocks,
                           bool on_ranks)
{
    const Stmt *loop = site_first(site);
    const Facts *facts =
        facts_assume(site->facts, expr_lt(poly_int(site->ir, 0), loop->loop.count));
    return (Pieces){site, facts, cut_of(site, loop, count, blocks, stem_or(step, "p")), on_ranks,
                    .body = loop->loop.body};
}

static const Array *new_array(Pieces *p, Block *block, const Array *like, const char *role,
                              const Poly *size, bool per_rank)
{
    Ir *ir = p->site->ir;
    const char *stem = arena_printf(ir->arena, "%s_%s", like->stem, role);
    const Array *array = array_named(ir, fresh_array(site_names(p->site), stem, like->type)->name,
                                     like->type, per_rank);
    PUSH(ir->arena, *block, stmt_declare(p->site->span, array, expr_whole(size)));
    return array;
}

static Placement sections_in(const Array *array, const Section *section)
{
    return (Placement){array, HELD_SECTIONS,
                       .section = arena_copy(array->ir->arena, section, sizeof *section)};
}

static void give_partial(Pieces *p, Accumulator accumulator)
{
    Ir *ir = p->site->ir;
    const Span span = p->site->span;
    const Poly *zero = poly_int(ir, 0), *one = poly_int(ir, 1), *pieces = p->cut.pieces;
    const bool per_rank = p->on_ranks || site_is_within(p->site, LOOP_RANKS);
    const Array *partials =
        new_array(p, &p->before, accumulator.array, "partials", pieces, per_rank && !p->on_ranks);
    const Array *own = new_array(p, &p->opening, accumulator.array, "own", one, per_rank);
    const Ref *partial = ref_flat(partials, pieces, poly_var(p->cut.piece));
    if (p->on_ranks) {
        const Section each = {zero, vector_of(pieces), vector_of(one), .blocks = {pieces, zero}};
        partial = ref_scalar(new_array(p, &p->before, accumulator.array, "partial", one, true));
        PUSH(ir->arena, p->after,
             stmt_move(span, (Placement){.array = partials}, sections_in(partial->array, &each),
                       pieces, pieces));
    }
    PUSH(ir->arena, p->opening, stmt_store(span, ref_scalar(own), accumulator.identity));
    p->body = block_replace_array(p->body, accumulator.array, own);
    PUSH(ir->arena, p->closing, stmt_store(span, partial, expr_load(ref_scalar(own))));
    PUSH(ir->arena, p->after, combining_loop(p->site, accumulator, partials, pieces));
}

static void emit_pieces(const Pieces *p)
{
    Ir *ir = p->site->ir;
    Block inside = {0}, all = {0};
    block_extend(ir, &inside, p->cut.lets);
    block_extend(ir, &inside, p->opening);
    PUSH(ir->arena, inside, cut_loop_with(&p->cut, p->body));
    block_extend(ir, &inside, p->closing);
    Stmt loop = *stmt_for(p->site->span, p->cut.piece, p->cut.pieces, inside);
    loop.loop.kind = p->on_ranks ? LOOP_RANKS : LOOP_SERIAL;
    block_extend(ir, &all, p->before);
    PUSH(ir->arena, all, stmt_copy(ir, &loop));
    block_extend(ir, &all, p->after);
    p->site->made = p->cut.piece;
    site_emit(p->site, stmt_if(p->site->span, expr_lt(poly_int(ir, 0), p->cut.loop->loop.count),
                               all, (Block){0}));
}

/* blocks LOOP at M as P
 *   before  for i < N: s = s + f(i)
 *   after   for P < M: { own = 0; for the i of block P: own = own + f(i); partials[P] = own }
 *           for k < M: s = s + partials[k]
 *   when    M > 0 is known in create. The iterations keep their order. */
bool rule_blocks(Site *site, const Step *step)
{
    const Stmt *loop = site_first(site);
    const Poly *zero = poly_int(site->ir, 0), *count = step->sizes[0];
    if (poly_time(count) != TIME_CREATE || !prove_lt(site->facts, zero, count))
        return site_refuse(site, "%s may not be positive, or create does not know it",
                           poly_text(count));
    if (block_has(loop->loop.body, ST_SETUP) || block_has(loop->loop.body, ST_CHECK) ||
        block_has(loop->loop.body, ST_MOVE))
        return site_refuse(site, "loop %s holds a check or a move, or fills a table",
                           step->loop->name);
    Pieces p = start_pieces(site, step, count, (Blocks){loop->loop.count, zero}, false);
    const Accumulators accumulators = accumulators_of(site);
    for (int k = 0; k < accumulators.count; k++)
        give_partial(&p, accumulators.items[k]);
    emit_pieces(&p);
    return true;
}

typedef struct {
    const Window *window;
    const Array *own;
} Redirection;

static const Ref *redirected(const Access *access, void *context)
{
    const Redirection *r = context;
    for (int k = 0; k < r->window->accesses.count; k++) {
        const Access *known = &r->window->accesses.items[k];
        if (known->ref == access->ref && known->facts == access->facts)
            return ref_flat(r->own, r->window->room, r->window->offsets.items[k]);
    }
    return access->ref;
}

/* A sweep with as many different stores as the section has places fills it. */
static bool needs_old_values(const Site *site, const Array *array, const Section *section)
{
    return !is_unset_before(site, array) &&
           (block_reads(site_run(site), array) ||
            !stores_every_element(site->facts, site_first(site), array,
                                  vector_product(site->ir, &section->counts)));
}

/* Under a name, as every access shows it. */
static const Poly *named_room(Pieces *p, const Poly *room)
{
    if (!poly_has_compound(room))
        return room;
    for (int k = 0; k < p->before.count; k++)
        if (p->before.items[k]->kind == ST_LET && p->before.items[k]->let.value == expr_whole(room))
            return poly_var(p->before.items[k]->let.var);
    const Var *var = fresh_var(site_names(p->site), "room", TYPE_INT, TIME_CREATE);
    PUSH(p->site->ir->arena, p->before, stmt_let(p->site->span, var, expr_whole(room)));
    return poly_var(var);
}

static bool give_sections(Pieces *p, const Array *array)
{
    Site *site = p->site;
    const Facts *inside = facts_inside(p->facts, p->cut.loop, 0);
    const Accesses accesses = accesses_to(array, inside, p->body);
    const Poly *size = array_size(site, array);
    if (!size || array->is_text || array->per_rank || has_planar(accesses))
        return site_refuse(site, "%s is text, in cells, or sized by the data", array->name);
    const Windows windows = find_windows(&p->cut, p->facts, accesses, size);
    if (windows.count == 0) {
        const char *cause = find_dependence(site->facts, p->cut.loop).cause;
        return cause ? site_refuse(site, "%s", cause)
                     : site_refuse(site, "the iterations do not write separate sections of %s",
                                   array->name);
    }
    const Placement whole = {.array = array};
    for (int k = 0; k < windows.count; k++) {
        Window *window = &windows.items[k];
        window->room = named_room(p, window->room);
        const Array *own = new_array(p, &p->before, array, "section", window->room, true);
        const Placement sections = sections_in(own, &window->section);
        if (needs_old_values(site, array, &window->section))
            PUSH(site->ir->arena, p->before,
                 stmt_move(site->span, sections, whole, size, p->cut.pieces));
        if (block_writes(site_run(site), array) && !is_dead_after(site, array))
            PUSH(site->ir->arena, p->after,
                 stmt_move(site->span, whole, sections, size, p->cut.pieces));
        p->body = map_accesses(
            site->ir, &(AccessMapper){.ref = redirected, .context = &(Redirection){window, own}},
            inside, p->body);
    }
    return !block_uses(p->body, array) ||
           site_refuse(site, "an access to %s has no section", array->name);
}

static bool is_beyond_a_rank(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_SETUP || stmt->kind == ST_MOVE ||
           (stmt->kind == ST_FOR &&
            (stmt->loop.kind == LOOP_RANKS || stmt->loop.kind == LOOP_THREADS));
}

static bool may_scatter(Site *site)
{
    const Stmt *loop = site_first(site);
    const char *name = loop->loop.index->stem;
    if (site_is_within(site, LOOP_RANKS) || site_is_within(site, LOOP_THREADS))
        return site_refuse(site, "a loop around %s is dealt out already", name);
    if (loop->loop.index->time != TIME_CREATE)
        return site_refuse(site, "the count of %s depends on the data", name);
    if (block_allocates(loop->loop.body))
        return site_refuse(site, "loop %s makes a call, or sizes an array by the data", name);
    return !(site_may_fail_in_run(site) || stmt_any(loop->loop.body, is_beyond_a_rank, NULL)) ||
           site_refuse(
               site, "loop %s holds a check, a move or a loop that is dealt out, or fills a table",
               name);
}

static bool scatter(Site *site, const Step *step, Blocks blocks)
{
    Ir *ir = site->ir;
    if (!may_scatter(site))
        return false;
    Pieces p =
        start_pieces(site, step, poly_var(var_setting(ir, SETTING_PROCESSORS)), blocks, true);
    const Accumulators accumulators = accumulators_of(site);
    const Arrays used = arrays_accessed(ir, accesses_in(ir, site->facts, p.body));
    const Arrays inner = arrays_declared(p.body);
    for (int k = 0; k < accumulators.count; k++)
        give_partial(&p, accumulators.items[k]);
    for (int k = 0; k < used.count; k++)
        if (!arrays_contain(inner, used.items[k]) && block_uses(p.body, used.items[k]) &&
            !give_sections(&p, used.items[k]))
            return false;
    for (int k = 0; k < inner.count; k++)
        p.body =
            block_replace_array(p.body, inner.items[k],
                                array_named(ir, inner.items[k]->name, inner.items[k]->type, true));
    emit_pieces(&p);
    return true;
}

/* scatter LOOP at TOTAL, SHIFT as P
 *   before  for i < N: ... X[i] ...
 *   after   move X to sections; for P < ranks on ranks: for the i of block P: ...; move them back
 *   when    each array that the loop writes has its index as one digit of a single section, or
 *           is an accumulator; 0 <= SHIFT <= TOTAL - N */
bool rule_scatter(Site *site, const Step *step)
{
    const Poly *zero = poly_int(site->ir, 0), *count = site_first(site)->loop.count;
    const Blocks blocks = {step->sizes[0] ? step->sizes[0] : count,
                           step->sizes[1] ? step->sizes[1] : zero};
    const Facts *facts =
        facts_while_running(inners_of(site_first(site)),
                            facts_assume(site->facts, expr_lt(zero, count)), poly_var(step->loop));
    if (step->sizes[0] &&
        (poly_time(blocks.total) != TIME_CREATE || poly_time(blocks.shift) != TIME_CREATE ||
         !prove_nonnegative(facts, blocks.shift) ||
         !prove_le(facts, poly_add(count, blocks.shift), blocks.total)))
        return site_refuse(site, "the iterations may not lie within %s places from %s on",
                           poly_text(blocks.total), poly_text(blocks.shift));
    return scatter(site, step, blocks);
}

/* scatter-cyclic LOOP as P
 *   As scatter, with iteration i in piece mod(i, ranks). */
bool rule_scatter_cyclic(Site *site, const Step *step)
{
    return scatter(site, step, (Blocks){0});
}
