/* Rules that take whole arrays off rank 0. */
#include "ir/print.h"
#include "ir/walk.h"
#include "rewrite/access.h"
#include "rewrite/bounds.h"
#include "rewrite/liveness.h"
#include "rewrite/rules.h"

/* Gives the site a program of its own, and returns the array's port in that, or null. */
static Port *own_port(Site *site, const Array *array)
{
    Arena *arena = site->ir->arena;
    Program *program = arena_copy(arena, site->program, sizeof *program);
    site->program = program;
    const bool result = is_result(program, array);
    Port **ports = result ? &program->results.items : &program->arguments.items;
    const int count = result ? program->results.count : program->arguments.count;
    for (int k = 0; k < count; k++)
        if ((*ports)[k].array == array) {
            *ports = arena_copy(arena, *ports, (size_t)count * sizeof **ports);
            return &(*ports)[k];
        }
    return NULL;
}

static bool is_plain(Site *site, const Array *array, const Port *port)
{
    const bool is_scalar = port ? port->shape.rank == 0 : is_result(site->program, array);
    return !(array->per_rank || array->spread || array->dynamic || array->is_text || is_scalar) ||
           site_refuse(site, "%s is a scalar, text, sized by the data, or dealt out already",
                       array->name);
}

/* Selects the statements from the first use on, where the size is known; or refuses. */
static const Poly *from_first_use(Site *site, const Array *array)
{
    int first = 0;
    while (first < site->block.count &&
           !block_uses(block_slice(site->block, first, first + 1), array))
        first++;
    site_select(site, first, site->block.count);
    const Poly *size = array_size(site, array);
    if (!size)
        site_set_refusal(site, "%s is used before its shape is known", array->name);
    return size;
}

/* stand-in on X as Y
 *   before  ... X ...
 *   after   array Y; move X to Y; ... Y ...   for an argument, or
 *           array Y; ... Y ...; move Y to X   for a result */
bool rule_stand_in(Site *site, const Step *step)
{
    const Array *array = step->array;
    const Port *port = own_port(site, array);
    if (!port)
        return site_refuse(site, "%s is neither an argument nor a result", array->name);
    const Poly *size = is_plain(site, array, port) ? from_first_use(site, array) : NULL;
    if (!size)
        return false;
    const Array *copy =
        declare_scratch(site, stem_or(step, array->stem), array->type, expr_whole(size));
    const Placement outside = {.array = array}, inside = {.array = copy};
    const Poly *one = poly_int(site->ir, 1);
    if (!is_result(site->program, array))
        site_emit(site, stmt_move(site->span, inside, outside, size, one));
    site_emit_all(site, block_replace_array(site_run(site), array, copy));
    if (is_result(site->program, array))
        site_emit(site, stmt_move(site->span, outside, inside, size, one));
    return true;
}

typedef struct {
    Site *site;
    const Array *array;
    const Poly *size;
    const Facts *facts;  /* before the statement at hand */
    Block before, after; /* it */
    bool refused;
} Spreading;

/* A lone element passes through a cell on rank 0. */
static const Ref *through_cell(const Ref *ref, void *context, bool is_store)
{
    Spreading *s = context;
    Ir *ir = s->site->ir;
    if (ref->array != s->array)
        return ref;
    s->refused = s->refused || ref->planar || !is_defined(s->facts, ref->offset);
    const Array *cell = fresh_array(site_names(s->site), "element", ref->array->type);
    const Section one = {ref->offset, .dealt = NO_AXIS};
    const Placement whole = {.array = s->array},
                    part = {cell, HELD_SECTIONS,
                            .section = arena_copy(ir->arena, &one, sizeof one)};
    PUSH(ir->arena, s->before, stmt_declare(s->site->span, cell, expr_int(ir, 1)));
    const Stmt *move = stmt_move(s->site->span, is_store ? whole : part, is_store ? part : whole,
                                 s->size, poly_int(ir, 1));
    PUSH(ir->arena, *(is_store ? &s->after : &s->before), move);
    return ref_scalar(cell);
}

static const Expr *loaded_through_cell(const Expr *e, void *context)
{
    Spreading *s = context;
    s->refused = s->refused || (e->kind == EX_REDUCE && expr_reads(e, s->array));
    return e->kind == EX_LOAD ? expr_load(through_cell(e->load, context, false)) : NULL;
}

static const Ref *stored_through_cell(const Ref *ref, void *context)
{
    return through_cell(ref, context, true);
}

static bool is_collective(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_MOVE && is_exchange(stmt);
}

static bool moves_in_pieces(const Stmt *stmt, const Array *array)
{
    return (stmt->move.to.array == array && stmt->move.to.holding != HELD_WHOLE) ||
           (stmt->move.from.array == array && stmt->move.from.holding != HELD_WHOLE);
}

/* A loop on rank 0 alone would send a message for every element. */
static bool is_in_the_way(const Stmt *stmt, const Array *array)
{
    if (stmt->kind == ST_MOVE)
        return moves_in_pieces(stmt, array);
    if (stmt->kind == ST_FOR)
        return !stmt_any(stmt->loop.body, is_collective, NULL) ||
               (stmt->loop.proviso && expr_reads(stmt->loop.proviso, array));
    return stmt->kind == ST_CALL || stmt->kind == ST_DECLARE || stmt->kind == ST_RESIZE;
}

static Block without_lone_elements(Spreading *s, const Facts *facts, Block block)
{
    Ir *ir = s->site->ir;
    Block out = {0};
    for (int k = 0; k < block.count; facts = facts_after(facts, block.items[k++])) {
        const Stmt *stmt = block.items[k];
        if (s->refused || !block_uses((Block){&stmt, 1}, s->array)) {
            PUSH(ir->arena, out, stmt);
            continue;
        }
        s->refused = is_in_the_way(stmt, s->array);
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            inner[b] = without_lone_elements(s, facts_inside(facts, stmt, b), inner[b]);
        s->facts = facts;
        s->before = s->after = (Block){0};
        const Mapper mapper = {
            .before = loaded_through_cell, .ref = stored_through_cell, .context = s};
        stmt = stmt_with_blocks(ir, map_stmt_head(ir, &mapper, stmt), inner);
        block_extend(ir, &out, s->before);
        PUSH(ir->arena, out, stmt);
        block_extend(ir, &out, s->after);
    }
    return out;
}

static bool emit_spread(Site *site, const Array *array, const Poly *size, Block block,
                        const Facts *facts)
{
    Spreading spreading = {site, array, .size = size};
    block = without_lone_elements(&spreading, facts, block);
    site_emit_all(site, block_replace_array(block, array, array_spread(array)));
    return !spreading.refused ||
           site_refuse(site, "a loop or a call on rank 0 alone uses %s", array->name);
}

typedef struct {
    const Site *site;
    const Array *array;
    const Poly *size;
    Home home;
} Housing;

/* As the first loop that takes it in slices deals it, so that the loop needs no message. */
static bool note_slices(const Stmt *stmt, void *context)
{
    Housing *h = context;
    const Section *s = stmt->kind != ST_MOVE               ? NULL
                       : stmt->move.to.array == h->array   ? stmt->move.from.section
                       : stmt->move.from.array == h->array ? stmt->move.to.section
                                                           : NULL;
    if (!s || s->dealt != 0 || s->base)
        return false;
    const Facts *facts = h->site->facts;
    const Poly *unit = s->strides.at[0], *slices = poly_over(h->size, unit);
    if (!slices || !site_sees_poly(h->site, unit) || !is_defined(facts, unit) ||
        !prove_nonnegative(facts, unit) || !is_defined(facts, slices))
        return false;
    const bool covers = prove_equal(facts, slices, s->counts.at[0]);
    const Blocks blocks = s->blocks;
    if (covers && !blocks.total && site_sees_poly(h->site, stmt->move.pieces))
        h->home = (Home){unit, .cycle = stmt->move.pieces};
    else if (covers && blocks.total &&
             site_sees_poly(h->site, poly_add(blocks.total, blocks.shift)) &&
             is_defined(facts, blocks.total) && is_defined(facts, blocks.shift))
        h->home = (Home){unit, .blocks = blocks};
    else
        h->home = (Home){unit, .blocks = {slices, poly_int(unit->ir, 0)}};
    return covers || !poly_is(unit, 1);
}

static bool note_repeated_slices(const Stmt *stmt, void *housing)
{
    return stmt->kind == ST_FOR && stmt_any(stmt->loop.body, note_slices, housing);
}

static bool spread_scratch(Site *site, const Array *array)
{
    if (!site_select_declaration(site, array) || site_is_within(site, LOOP_THREADS))
        return site_refuse(site, "%s is not declared outside the loops on threads", array->name);
    Stmt declaration = *site_first(site);
    const Expr *declared = declaration.declare.size;
    const bool may_be_empty =
        expr_is_op(declared, OP_SELECT) && declared->op.args[2] == expr_int(site->ir, 0);
    const Poly *size = expr_as_whole(may_be_empty ? declared->op.args[1] : declared);
    if (!size || (may_be_empty && !is_defined(site->facts, size)))
        return site_refuse(site, "no formula gives the size of %s", array->name);
    const Block rest = block_slice(site->block, site->from + 1, site->to);
    Housing housing = {site, array, size,
                       .home = {poly_int(site->ir, 1), {size, poly_int(site->ir, 0)}}};
    if (!stmt_any(rest, note_repeated_slices, &housing))
        stmt_any(rest, note_slices, &housing);
    declaration.declare.array = array_spread(array);
    declaration.declare.home = housing.home;
    site_emit(site, stmt_copy(site->ir, &declaration));
    return emit_spread(site, array, size, rest, site->facts);
}

static bool spread_port(Site *site, Port *port, const Poly *cycle)
{
    const Array *array = port->array;
    if (cycle &&
        (poly_time(cycle) != TIME_CREATE ||
         !prove_le(site->facts, poly_var(var_setting(site->ir, SETTING_PROCESSORS)), cycle)))
        return site_refuse(site, "there may be more ranks than %s pieces", poly_text(cycle));
    const Poly *size = from_first_use(site, array);
    if (!size)
        return false;
    Vector others = port->shape;
    const int axis = port->shape.rank - 1 - port_shared_axis(port);
    others.at[axis] = poly_int(site->ir, 1);
    port->home = (Home){vector_product(site->ir, &others), .cycle = cycle};
    if (!cycle)
        port->home.blocks = (Blocks){port->shape.at[axis], poly_int(site->ir, 0)};
    port->array = array_spread(array);
    return emit_spread(site, array, size, site_run(site), site->facts);
}

/* spread on X at M
 *   after   X lies on all the ranks. An argument or a result is dealt along its last axis, in
 *           blocks or in a cycle of M pieces, and any other array as the first loop that takes it.
 *   when    only moves touch X, and statements that take single elements, which become moves */
bool rule_spread(Site *site, const Step *step)
{
    Port *port = own_port(site, step->array);
    if (!is_plain(site, step->array, port))
        return false;
    if (!port && step->sizes[0])
        return site_refuse(site, "only an argument or a result takes a number of pieces");
    return port ? spread_port(site, port, step->sizes[0]) : spread_scratch(site, step->array);
}
