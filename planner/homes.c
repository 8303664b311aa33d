#include "planner/homes.h"

#include "ir/digest.h"
#include "planner/ranks.h"
#include "rewrite/access.h"

typedef LIST(Port) Ports;

/* Text and scalars stay on rank 0, and so does a result whose shape the data decides. */
static Ports array_ports(const Program *program)
{
    Ports ports = {0};
    for (int k = 0; k < program->arguments.count + program->results.count; k++) {
        const Port port = k < program->arguments.count
                              ? program->arguments.items[k]
                              : program->results.items[k - program->arguments.count];
        if (port.array && port.shape.rank > 0 && !port.extents && !port.is_text)
            PUSH(program->ir->arena, ports, port);
    }
    return ports;
}

const Port *port_against_layout(const Program *program, Layout layout)
{
    const Ports ports = array_ports(program);
    for (const Port *port = ports.items; port < END_OF(ports); port++)
        if (port->array->spread && layout != (port->home.cycle ? LAYOUT_CYCLIC : LAYOUT_BLOCK))
            return port;
    return NULL;
}

static bool has_shares(const Stmt *stmt, void *context)
{
    (void)context;
    return stmt->kind == ST_MOVE &&
           (stmt->move.to.holding == HELD_SHARES || stmt->move.from.holding == HELD_SHARES);
}

/* As many pieces as a loop of binary stages has, unless there are too few elements for those. */
static const Poly *cycle_for(const Plan *plan, const Port *port)
{
    const Program *program = plan->derivation.onf;
    const Poly *ranks = poly_var(var_setting(plan->ir, SETTING_PROCESSORS));
    if (!stmt_any(program->body, has_shares, NULL))
        return ranks;
    const Site start = site_of_program(program);
    const Poly *extent = port->shape.at[port->shape.rank - 1 - port_shared_axis(port)];
    const Poly *bits = rank_piece_bits(plan->ir);
    if (site_sees_poly(&start, extent))
        bits = poly_min(bits, poly_div(poly_log2(extent), poly_int(plan->ir, 2)));
    return poly_max(poly_pow2(bits), ranks);
}

static bool give_stand_in(Plan *plan, const Array *array)
{
    return take(plan, (Step){.rule = RULE_STAND_IN,
                             .array = array,
                             .stem = arena_printf(plan->ir->arena, "%s_work", array->stem)});
}

void plan_layout(Plan *plan)
{
    const Ports ports = array_ports(plan->derivation.onf);
    for (int k = 0; plan->strategy.layout != LAYOUT_ROOT && k < ports.count; k++) {
        const Port *port = &ports.items[k];
        const Step step = {
            .rule = RULE_SPREAD,
            .array = port->array,
            .sizes = {plan->strategy.layout == LAYOUT_CYCLIC ? cycle_for(plan, port) : NULL}};
        const Plan before = *plan;
        if (!port->array->spread && !take(plan, step) &&
            !(give_stand_in(plan, port->array) && take(plan, step)))
            *plan = before;
    }
}

typedef struct {
    const Array *array;
    int count; /* the most on any one path */
    bool repeated, overlaps, in_blocks;
} Moves;

static void watch(Moves *moves, Block block, bool in_loop)
{
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (!may_access(stmt, moves->array->bits))
            continue;
        Block inner[2];
        const int so_far = moves->count;
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++) {
            const int other_branch = moves->count;
            moves->count = so_far;
            watch(moves, inner[b], in_loop || stmt->kind == ST_FOR);
            moves->count = moves->count > other_branch ? moves->count : other_branch;
        }
        if (stmt->kind != ST_MOVE || !is_exchange(stmt) ||
            !block_uses((Block){&stmt, 1}, moves->array))
            continue;
        const Section *section =
            stmt->move.to.section ? stmt->move.to.section : stmt->move.from.section;
        moves->count += !section || section->dealt != NO_AXIS;
        moves->repeated |= in_loop;
        moves->overlaps |= in_loop && section && section->overlap;
        moves->in_blocks |= section && section->dealt != NO_AXIS && section->blocks.total;
    }
}

static Moves moves_of(const Plan *plan, const Array *array)
{
    Moves moves = {.array = array};
    watch(&moves, plan->derivation.onf->body, false);
    return moves;
}

/* The caller's arrays have no margins for a halo, and lie as the layout says. */
static bool wants_stand_in(const Plan *plan, const Array *array)
{
    const Moves moves = moves_of(plan, array);
    const bool often = moves.count > 1 || (moves.count > 0 && moves.repeated);
    if (plan->strategy.exchange == EXCHANGE_ROOT)
        return plan->strategy.layout != LAYOUT_ROOT;
    if (plan->strategy.layout == LAYOUT_BLOCK)
        return moves.overlaps;
    return often && (plan->strategy.layout == LAYOUT_ROOT || moves.in_blocks);
}

static const Array *newest_array(const Plan *plan, Arrays older)
{
    const Arrays arrays = arrays_declared(plan->derivation.onf->body);
    for (int k = 0; k < arrays.count; k++)
        if (!arrays_contain(older, arrays.items[k]))
            return arrays.items[k];
    return NULL;
}

static void plan_stand_ins(Plan *plan)
{
    const Ports ports = array_ports(plan->derivation.onf);
    for (int k = 0; k < ports.count; k++) {
        const Plan before = *plan;
        if (wants_stand_in(plan, ports.items[k].array) &&
            give_stand_in(plan, ports.items[k].array) &&
            plan->strategy.exchange == EXCHANGE_DIRECT &&
            !take(plan, (Step){.rule = RULE_SPREAD,
                               .array = newest_array(
                                   plan, arrays_declared(before.derivation.onf->body))}))
            *plan = before;
    }
}

/* A piece that takes a little of every row never lies as the array does. */
static bool may_lie_within(const Placement *side)
{
    const Section *s = side->section;
    if (!s)
        return side->holding == HELD_SHARES && !side->full;
    return s->dealt == 0 && !s->base &&
           (s->counts.rank == 1 || (s->counts.rank == 2 && poly_is(s->strides.at[1], 1)));
}

static bool gather_borrower(const Stmt *stmt, void *arrays)
{
    if (stmt->kind != ST_MOVE || lender_of(stmt)->holding != HELD_WHOLE)
        return false;
    const Placement *side = stmt->move.to.array->per_rank ? &stmt->move.to : &stmt->move.from;
    if (side->array->per_rank && may_lie_within(side) &&
        !arrays_contain(*(Arrays *)arrays, side->array))
        PUSH(side->array->ir->arena, *(Arrays *)arrays, side->array);
    return false;
}

void plan_homes(Plan *plan)
{
    plan_stand_ins(plan);
    plan_layout(plan);
    const Arrays arrays = arrays_declared(plan->derivation.onf->body);
    for (int k = 0; plan->strategy.exchange == EXCHANGE_DIRECT && k < arrays.count; k++) {
        const Array *array = arrays.items[k];
        if (!array->per_rank && !array->spread && moves_of(plan, array).count > 0)
            take(plan, (Step){.rule = RULE_SPREAD, .array = array});
    }
    Arrays borrowers = {0};
    stmt_any(plan->derivation.onf->body, gather_borrower, &borrowers);
    for (int k = 0; k < borrowers.count; k++)
        take(plan, (Step){.rule = RULE_LEND, .array = borrowers.items[k]});
}
