/* The rebuilders of ir/walk.h. */
#include "ir/digest.h"
#include "ir/expr_node.h"
#include "support/fatal.h"

static const Poly *map_poly(const Mapper *mapper, const Poly *p)
{
    return p && mapper->poly ? mapper->poly(p, mapper->context) : p;
}

const Ref *map_ref(const Mapper *mapper, const Ref *ref)
{
    Vector shape = ref->shape, index = ref->index;
    for (int axis = 0; axis < shape.rank; axis++) {
        shape.at[axis] = map_poly(mapper, shape.at[axis]);
        index.at[axis] = map_poly(mapper, index.at[axis]);
    }
    if (!vector_equal(&shape, &ref->shape) || !vector_equal(&index, &ref->index))
        ref = ref_new(ref->array, &shape, &index, ref->planar);
    return mapper->ref ? mapper->ref(ref, mapper->context) : ref;
}

static const Expr *map_operands(const Mapper *mapper, const Expr *e)
{
    const Expr *args[3] = {NULL};
    bool changed = false;
    for (int k = 0; k < op_info(e->op.op)->operands; k++) {
        args[k] = map_expr(mapper, e->op.args[k]);
        changed = changed || args[k] != e->op.args[k];
    }
    return changed ? expr_op_as(e->type, e->op.op, args) : e;
}

static const Expr *map_parts(const Mapper *mapper, const Expr *e)
{
    switch (e->kind) {
    case EX_EXACT: {
        const Poly *poly = map_poly(mapper, e->exact.poly);
        return e->type == TYPE_INT ? expr_whole(poly)
                                   : expr_exact(poly, e->exact.pi, e->exact.imaginary);
    }
    case EX_ROOT:
        return expr_root(map_poly(mapper, e->turns));
    case EX_TEST:
        return expr_test(map_poly(mapper, e->test.poly), e->test.equality);
    case EX_LOAD:
        return expr_load(map_ref(mapper, e->load));
    case EX_OP:
        return map_operands(mapper, e);
    case EX_REDUCE:
        return expr_reduce_as(e->type, e->reduce.op, e->reduce.index,
                              map_poly(mapper, e->reduce.count), map_expr(mapper, e->reduce.body));
    case EX_NUMBER:
    case EX_ZERO:
    case EX_VAR:
        break;
    }
    return e;
}

const Expr *map_expr(const Mapper *mapper, const Expr *e)
{
    const Expr *replacement = mapper->before ? mapper->before(e, mapper->context) : NULL;
    if (replacement)
        return replacement;
    e = map_parts(mapper, e);
    return mapper->expr ? mapper->expr(e, mapper->context) : e;
}

/* Maps the fields of a statement, and notes whether any of them changes. */
typedef struct {
    const Mapper *mapper;
    bool changed;
} Fields;

static void map_poly_field(Fields *f, const Poly **field)
{
    const Poly *old = *field;
    *field = map_poly(f->mapper, old);
    f->changed = f->changed || *field != old;
}

static void map_expr_field(Fields *f, const Expr **field)
{
    const Expr *old = *field;
    *field = old ? map_expr(f->mapper, old) : NULL;
    f->changed = f->changed || *field != old;
}

static void map_placement(Fields *f, Placement *placement)
{
    const Poly *polys[PLACEMENT_POLYS];
    placement_polys(placement, polys);
    for (int k = 0; k < PLACEMENT_POLYS; k++)
        map_poly_field(f, &polys[k]);
    if (f->changed)
        *placement = placement_with(*placement, polys);
}

static void map_home(Fields *f, Home *home)
{
    const Poly *polys[HOME_POLYS];
    home_polys(home, polys);
    for (int k = 0; k < HOME_POLYS; k++)
        map_poly_field(f, &polys[k]);
    *home = home_with(polys);
}

const Stmt *map_stmt_head(Ir *ir, const Mapper *mapper, const Stmt *stmt)
{
    Stmt s = *stmt;
    Fields f = {mapper, false};
    switch (s.kind) {
    case ST_DECLARE:
    case ST_RESIZE:
        map_expr_field(&f, &s.declare.size);
        map_home(&f, &s.declare.home);
        break;
    case ST_LET:
        map_expr_field(&f, &s.let.value);
        break;
    case ST_CHOOSE:
        map_expr_field(&f, &s.choose.wish);
        map_poly_field(&f, &s.choose.low);
        map_poly_field(&f, &s.choose.high);
        break;
    case ST_STORE:
        map_expr_field(&f, &s.store.value);
        s.store.ref = map_ref(mapper, s.store.ref);
        f.changed = f.changed || s.store.ref != stmt->store.ref;
        break;
    case ST_FOR:
        map_poly_field(&f, &s.loop.start);
        map_poly_field(&f, &s.loop.step);
        map_poly_field(&f, &s.loop.count);
        map_expr_field(&f, &s.loop.proviso);
        break;
    case ST_PREFETCH:
        map_poly_field(&f, &s.hint.offset);
        break;
    case ST_IF:
        map_expr_field(&f, &s.branch.condition);
        break;
    case ST_CHECK:
        map_expr_field(&f, &s.check.condition);
        break;
    case ST_MOVE:
        map_poly_field(&f, &s.move.size);
        map_poly_field(&f, &s.move.pieces);
        map_placement(&f, &s.move.to);
        map_placement(&f, &s.move.from);
        break;
    case ST_SETUP:
    case ST_CALL:
    case ST_OVERLAY:
        break;
    case ST_ASSIGN:
        fatal_bug("array IR is rebuilt only by psi reduction");
    }
    return f.changed || !stmt_notes(stmt) ? stmt_copy(ir, &s) : stmt;
}

/* Sees each statement before its parts are mapped. Null leaves it, and its blocks, as they are. */
typedef const Stmt *StmtHook(const Stmt *stmt, void *context);

static Block map_statements(Ir *ir, const Mapper *mapper, StmtHook *hook, Block block)
{
    Block result = {0};
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = hook ? hook(block.items[k], mapper->context) : block.items[k];
        if (!stmt) {
            PUSH(ir->arena, result, block.items[k]);
            continue;
        }
        stmt = map_stmt_head(ir, mapper, stmt);
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            inner[b] = map_statements(ir, mapper, hook, inner[b]);
        PUSH(ir->arena, result, stmt_with_blocks(ir, stmt, inner));
    }
    return result;
}

Block map_block(Ir *ir, const Mapper *mapper, Block block)
{
    return map_statements(ir, mapper, NULL, block);
}

typedef struct {
    const Var *var;
    const Poly *value;
} Substitution;

static const Poly *substitute(const Poly *p, void *context)
{
    const Substitution *substitution = context;
    return poly_substitute(p, substitution->var, substitution->value);
}

const Expr *expr_substitute(const Expr *e, const Var *var, const Poly *value)
{
    return map_expr(&(Mapper){.poly = substitute, .context = &(Substitution){var, value}}, e);
}

Block block_substitute(Block block, const Var *var, const Poly *value)
{
    Substitution substitution = {var, value};
    return map_block(var->ir, &(Mapper){.poly = substitute, .context = &substitution}, block);
}

typedef struct {
    Ir *ir;
    Names *names; /* null if bound names stay */
    Table renamed;
    uint64_t only; /* then, the bits of the one array that is renamed */
} Renaming;

static const void *renamed(Renaming *renaming, const void *symbol)
{
    const void *replacement = *table_pointer_slot(&renaming->renamed, symbol);
    return replacement ? replacement : symbol;
}

static bool is_renamed(const Atom *atom, void *renaming)
{
    return atom->var && renamed(renaming, atom->var) != atom->var;
}

static const Poly *rename_atom(const Poly *atom, void *renaming)
{
    const Var *var = poly_as_var(atom);
    return var ? poly_var(renamed(renaming, var)) : atom;
}

static const Poly *rename_poly(const Poly *p, void *renaming)
{
    return poly_any_atom(p, is_renamed, renaming) ? poly_map(p, rename_atom, renaming) : p;
}

static const Var *rebind(Renaming *renaming, const Var *var)
{
    if (!renaming->names)
        return var;
    const Var *fresh = fresh_var(renaming->names, var->stem, var->type, var->time);
    *table_pointer_slot(&renaming->renamed, var) = fresh;
    return fresh;
}

static Mapper renaming_mapper(Renaming *renaming);

static const Expr *rename_scalar(const Expr *e, void *renaming)
{
    if (e->kind != EX_REDUCE)
        return e->kind == EX_VAR ? expr_var(renamed(renaming, e->var)) : NULL;
    const Poly *count = rename_poly(e->reduce.count, renaming);
    const Var *index = rebind(renaming, e->reduce.index);
    const Mapper mapper = renaming_mapper(renaming);
    return expr_reduce(e->reduce.op, index, count, map_expr(&mapper, e->reduce.body));
}

static const Ref *rename_ref(const Ref *ref, void *renaming)
{
    const Array *array = renamed(renaming, ref->array);
    return array == ref->array ? ref : ref_new(array, &ref->shape, &ref->index, ref->planar);
}

static Mapper renaming_mapper(Renaming *renaming)
{
    return (Mapper){rename_scalar, NULL, rename_ref, rename_poly, renaming};
}

static const Array *redeclare(Renaming *renaming, const Array *array)
{
    if (renaming->names) {
        const char *name = fresh_array(renaming->names, array->stem, array->type)->name;
        *table_pointer_slot(&renaming->renamed, array) = array_renamed(array, name);
    }
    return renamed(renaming, array);
}

static Arrays rename_operands(Renaming *renaming, Arrays operands)
{
    Arrays result = {0};
    for (int k = 0; k < operands.count; k++)
        PUSH(renaming->ir->arena, result, renamed(renaming, operands.items[k]));
    return result;
}

static bool may_name(const Stmt *stmt, uint64_t bits)
{
    return may_access(stmt, bits) || may_use(stmt, USE_BINDING, bits) ||
           may_use(stmt, USE_KIND, kind_bit(ST_OVERLAY));
}

static const Stmt *rename_stmt(const Stmt *stmt, void *context)
{
    Renaming *renaming = context;
    if (renaming->only && !may_name(stmt, renaming->only))
        return NULL;
    Stmt s = *stmt;
    if (s.kind == ST_LET)
        s.let.var = rebind(renaming, s.let.var);
    if (s.kind == ST_CHOOSE) {
        s.choose.original = choice_origin(&s);
        s.choose.var = rebind(renaming, s.choose.var);
    }
    if (s.kind == ST_FOR)
        s.loop.index = rebind(renaming, s.loop.index);
    if (s.kind == ST_DECLARE)
        s.declare.array = redeclare(renaming, s.declare.array);
    if (s.kind == ST_RESIZE)
        s.declare.array = renamed(renaming, s.declare.array);
    if (stmt_is_hint(&s))
        s.hint.array = renamed(renaming, s.hint.array);
    if (s.kind == ST_CALL) {
        s.call.inputs = rename_operands(renaming, s.call.inputs);
        s.call.outputs = rename_operands(renaming, s.call.outputs);
    }
    if (s.kind == ST_MOVE) {
        s.move.to.array = renamed(renaming, s.move.to.array);
        s.move.from.array = renamed(renaming, s.move.from.array);
    }
    return stmt_copy(renaming->ir, &s);
}

static Block rename_block(Renaming *renaming, Block block)
{
    const Mapper mapper = renaming_mapper(renaming);
    return map_statements(renaming->ir, &mapper, rename_stmt, block);
}

Block block_clone(Names *names, Block block)
{
    return rename_block(&(Renaming){names->ir, names, table_new(names->ir->arena), 0}, block);
}

Block block_replace_array(Block block, const Array *old, const Array *replacement)
{
    Renaming renaming = {old->ir, NULL, table_new(old->ir->arena), old->bits};
    *table_pointer_slot(&renaming.renamed, old) = replacement;
    return rename_block(&renaming, block);
}
