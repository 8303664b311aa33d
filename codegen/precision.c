#include "codegen/precision.h"

#include "codegen/elements.h"
#include "ir/walk.h"

/* The arrays and variables whose values may become whole numbers. */
typedef struct {
    Arena *arena;
    const Program *program;
    Arrays arrays;
    Table vars;
    bool grew;
} Sources;

static void add_array(Sources *s, const Array *array)
{
    if (array->type == TYPE_REAL && !arrays_contain(s->arrays, array)) {
        PUSH(s->arena, s->arrays, array);
        s->grew = true;
    }
}

/* A comparison passes on no digits. */
static void add_sources(Sources *s, const Expr *e)
{
    if (e->type != TYPE_REAL)
        return;
    if (e->kind == EX_LOAD)
        add_array(s, e->load->array);
    if (e->kind == EX_VAR && !*table_pointer_slot(&s->vars, e->var)) {
        *table_pointer_slot(&s->vars, e->var) = e->var;
        s->grew = true;
    }
    for (int k = 0; e->kind == EX_OP && k < op_info(e->op.op)->operands; k++)
        add_sources(s, e->op.args[k]);
    if (e->kind == EX_REDUCE)
        add_sources(s, e->reduce.body);
}

static bool follow_conversion(const Expr *e, void *slice)
{
    if (expr_is_op(e, OP_TO_INT))
        add_sources(slice, e->op.args[0]);
    return false;
}

static void join(Sources *s, const Array *a, const Array *b)
{
    if (arrays_contain(s->arrays, a) || arrays_contain(s->arrays, b)) {
        add_array(s, a);
        add_array(s, b);
    }
}

/* Arrays that are copied or passed as bytes have one type. */
static bool follow_sharing(const Stmt *stmt, void *context)
{
    Sources *s = context;
    if (stmt->kind == ST_MOVE)
        join(s, stmt->move.to.array, stmt->move.from.array);
    const Function *function =
        stmt->kind == ST_CALL ? program_function(s->program, stmt->call.function) : NULL;
    for (int k = 0; function && k < function->inputs.count; k++)
        join(s, function->inputs.items[k], stmt->call.inputs.items[k]);
    for (int k = 0; function && k < function->outputs.count; k++)
        join(s, function->outputs.items[k], stmt->call.outputs.items[k]);
    return false;
}

static bool follow_values(const Stmt *stmt, void *context)
{
    Sources *s = context;
    if (stmt_expr(stmt))
        expr_any(stmt_expr(stmt), follow_conversion, s);
    if ((stmt->kind == ST_LET && *table_pointer_slot(&s->vars, stmt->let.var)) ||
        (stmt->kind == ST_STORE && arrays_contain(s->arrays, stmt->store.ref->array)))
        add_sources(s, stmt_expr(stmt));
    return follow_sharing(stmt, s);
}

static void close_over(Sources *s, StmtTest *follow)
{
    do {
        s->grew = false;
        stmt_any(s->program->body, follow, s);
        for (int k = 0; k < s->program->functions.count; k++)
            stmt_any(s->program->functions.items[k].body, follow, s);
    } while (s->grew);
}

Arrays find_wide_arrays(const Program *program)
{
    Arena *arena = program->ir->arena;
    Sources indices = {arena, program, .vars = table_new(arena)}, ports = indices;
    close_over(&indices, follow_values);
    for (int k = 0; k < program->arguments.count; k++)
        if (program->arguments.items[k].array)
            add_array(&ports, program->arguments.items[k].array);
    for (int k = 0; k < program->results.count; k++)
        add_array(&ports, program->results.items[k].array);
    close_over(&ports, follow_sharing);
    Arrays wide = {0};
    for (int k = 0; k < indices.arrays.count; k++)
        if (!arrays_contain(ports.arrays, indices.arrays.items[k]))
            PUSH(arena, wide, indices.arrays.items[k]);
    return wide;
}

const char *element_type(const Printer *p, const Array *array)
{
    const bool single = p->options->single && !arrays_contain(p->wide_arrays, array);
    return element_info(element_kind(array->type, single))->c_type;
}

const char *port_type(const Printer *p, const Port *port)
{
    return element_info(port_element(port, p->options->single))->c_type;
}

static bool is_conversion(const Expr *e, void *context)
{
    (void)context;
    return expr_is_op(e, OP_TO_INT);
}

bool needs_doubles(const Printer *p, Block block)
{
    for (int k = 0; k < p->wide_arrays.count; k++)
        if (block_uses(block, p->wide_arrays.items[k]))
            return true;
    return p->options->single && block_any_expr(block, is_conversion, NULL);
}
