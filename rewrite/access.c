#include "rewrite/access.h"

#include "ir/bookmarks.h"
#include "ir/digest.h"

typedef struct {
    const AccessMapper *mapper;
    const Facts *facts;
    const Stmt *stmt;
} Place;

static const Expr *map_loads(Place place, const Expr *e);

static const Expr *map_operand_loads(Place place, const Expr *e)
{
    const Op op = e->op.op;
    const Expr *args[3] = {NULL};
    bool changed = false;
    for (int k = 0; k < op_info(op)->operands; k++) {
        Place inside = place;
        if (op == OP_SELECT && k > 0)
            inside.facts = facts_assume(place.facts,
                                        k == 1 ? e->op.args[0] : expr_unary(OP_NOT, e->op.args[0]));
        args[k] = map_loads(inside, e->op.args[k]);
        changed = changed || args[k] != e->op.args[k];
    }
    return changed ? expr_op_as(e->type, op, args) : e;
}

static const Expr *map_loads(Place place, const Expr *e)
{
    if (!e->loads)
        return e;
    if (e->kind == EX_OP)
        return map_operand_loads(place, e);
    if (e->kind == EX_REDUCE) {
        place.facts = facts_with_index(place.facts, e->reduce.index, e->reduce.count);
        const Expr *body = map_loads(place, e->reduce.body);
        return body == e->reduce.body
                   ? e
                   : expr_reduce_as(e->type, e->reduce.op, e->reduce.index, e->reduce.count, body);
    }
    const AccessMapper *mapper = place.mapper;
    if (mapper->only && mapper->only != e->load->array)
        return e;
    const Access access = {e->load, place.facts, place.stmt, false};
    const Expr *value = mapper->load ? mapper->load(&access, mapper->context) : NULL;
    if (value)
        return value;
    const Ref *ref = mapper->ref ? mapper->ref(&access, mapper->context) : e->load;
    return ref == e->load ? e : expr_load(ref);
}

static const Expr *map_statement_loads(const Expr *e, void *place)
{
    return map_loads(*(const Place *)place, e);
}

static const Ref *map_stored_ref(const Ref *ref, void *context)
{
    const Place *place = context;
    const AccessMapper *mapper = place->mapper;
    const Access access = {ref, place->facts, place->stmt, true};
    const bool is_wanted = mapper->ref && (!mapper->only || mapper->only == ref->array);
    return is_wanted ? mapper->ref(&access, mapper->context) : ref;
}

static const Stmt *map_accesses_of(Ir *ir, Place place)
{
    const Stmt *stmt = place.stmt;
    const Mapper own = {.before = map_statement_loads, .ref = map_stored_ref, .context = &place};
    const Stmt *head = map_stmt_head(ir, &own, stmt);
    Block inner[2];
    for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
        inner[b] = map_accesses(ir, place.mapper, facts_inside(place.facts, stmt, b), inner[b]);
    return stmt_with_blocks(ir, head, inner);
}

Block map_accesses(Ir *ir, const AccessMapper *mapper, const Facts *facts, Block block)
{
    BlockEdit edit = {ir, .old = block};
    const uint64_t bits = mapper->only ? mapper->only->bits : 0;
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        const bool is_wanted = !bits || may_access(stmt, bits);
        edit_append(&edit, is_wanted ? map_accesses_of(ir, (Place){mapper, facts, stmt}) : stmt);
        facts = facts_after(facts, stmt);
    }
    return edit.block;
}

static const Ref *gather(const Access *access, void *found)
{
    PUSH(access->ref->array->ir->arena, *(Accesses *)found, *access);
    return access->ref;
}

static Accesses gather_accesses(Ir *ir, const Array *only, const Facts *facts, Block block)
{
    Accesses found = {0};
    map_accesses(ir, &(AccessMapper){.ref = gather, .context = &found, .only = only}, facts, block);
    return found;
}

Accesses accesses_in(Ir *ir, const Facts *facts, Block block)
{
    return gather_accesses(ir, NULL, facts, block);
}

Accesses accesses_to(const Array *array, const Facts *facts, Block block)
{
    return gather_accesses(array->ir, array, facts, block);
}

Arrays arrays_accessed(Ir *ir, Accesses accesses)
{
    Arrays arrays = {0};
    for (int k = 0; k < accesses.count; k++)
        if (!arrays_contain(arrays, accesses.items[k].ref->array))
            PUSH(ir->arena, arrays, accesses.items[k].ref->array);
    return arrays;
}

static bool gather_declared(const Stmt *stmt, void *arrays)
{
    if (stmt->kind == ST_DECLARE)
        PUSH(stmt->declare.array->ir->arena, *(Arrays *)arrays, stmt->declare.array);
    return false;
}

Arrays arrays_declared(Block block)
{
    Arrays arrays = {0};
    stmt_any(block, gather_declared, &arrays);
    return arrays;
}

bool has_planar(Accesses accesses)
{
    for (int k = 0; k < accesses.count; k++)
        if (accesses.items[k].ref->planar)
            return true;
    return false;
}

int declaration_position(Block block, const Array *array)
{
    return binder_position(array->ir, block, array->bits, is_declaration_of, (void *)array);
}

static const Ref *flattened(const Ref *ref, void *context)
{
    (void)context;
    if (ref->shape.rank <= 1)
        return ref;
    const Vector size = vector_of(vector_product(ref->array->ir, &ref->shape));
    const Vector at = vector_of(ref->offset);
    return ref_new(ref->array, &size, &at, ref->planar);
}

Block flatten_accesses(Ir *ir, Block block)
{
    return map_block(ir, &(Mapper){.ref = flattened}, block);
}
