#include "codegen/wide_arrays.h"

#include "ir/walk.h"

/* A real array or variable, and those that must be as precise as it is. */
typedef struct Node Node;
struct Node {
    const Array *array; /* or null */
    bool is_reached;
    LIST(Node *) sources;
};

typedef struct {
    const Program *program;
    Table nodes;
    Node start;
} Graph;

typedef LIST(Node *) Nodes;

static Node *node_for(Graph *graph, const void *array_or_var)
{
    const void **slot = table_pointer_slot(&graph->nodes, array_or_var);
    if (!*slot)
        *slot = NEW(graph->nodes.arena, Node);
    return (Node *)*slot;
}

static void add_array(Graph *graph, Node *sink, const Array *array)
{
    if (!array || array->type != TYPE_REAL)
        return;
    Node *source = node_for(graph, array);
    source->array = array;
    PUSH(graph->nodes.arena, sink->sources, source);
}

/* A comparison passes on no digits. */
static void add_sources(Graph *graph, Node *sink, const Expr *e)
{
    if (e->type != TYPE_REAL)
        return;
    if (e->kind == EX_LOAD)
        add_array(graph, sink, e->load->array);
    if (e->kind == EX_VAR)
        PUSH(graph->nodes.arena, sink->sources, node_for(graph, e->var));
    for (int k = 0; e->kind == EX_OP && k < op_info(e->op.op)->operands; k++)
        add_sources(graph, sink, e->op.args[k]);
    if (e->kind == EX_REDUCE)
        add_sources(graph, sink, e->reduce.body);
}

static bool link_conversion(const Expr *e, void *context)
{
    Graph *graph = context;
    if (expr_is_op(e, OP_TO_INT))
        add_sources(graph, &graph->start, e->op.args[0]);
    return false;
}

static void join(Graph *graph, const Array *a, const Array *b)
{
    add_array(graph, node_for(graph, a), b);
    add_array(graph, node_for(graph, b), a);
}

/* Arrays that are copied or passed as bytes have one type. */
static bool link_sharing(const Stmt *stmt, void *context)
{
    Graph *graph = context;
    if (stmt->kind == ST_MOVE)
        join(graph, stmt->move.to.array, stmt->move.from.array);
    const Function *function =
        stmt->kind == ST_CALL ? program_function(graph->program, stmt->call.function) : NULL;
    for (int k = 0; function && k < function->inputs.count; k++)
        join(graph, function->inputs.items[k], stmt->call.inputs.items[k]);
    for (int k = 0; function && k < function->outputs.count; k++)
        join(graph, function->outputs.items[k], stmt->call.outputs.items[k]);
    return false;
}

static bool link_values(const Stmt *stmt, void *graph)
{
    if (stmt_expr(stmt))
        expr_any(stmt_expr(stmt), link_conversion, graph);
    if (stmt->kind == ST_LET)
        add_sources(graph, node_for(graph, stmt->let.var), stmt->let.value);
    if (stmt->kind == ST_STORE)
        add_sources(graph, node_for(graph, stmt->store.ref->array), stmt->store.value);
    return link_sharing(stmt, graph);
}

/* Marks what the start leads to, once every statement has added its links. */
static Nodes reach(Graph *graph, StmtTest *link)
{
    const Program *program = graph->program;
    stmt_any(program->body, link, graph);
    for (int k = 0; k < program->functions.count; k++)
        stmt_any(program->functions.items[k].body, link, graph);
    Nodes reached = {0};
    PUSH(graph->nodes.arena, reached, &graph->start);
    for (int k = 0; k < reached.count; k++)
        for (int s = 0; s < reached.items[k]->sources.count; s++) {
            Node *source = reached.items[k]->sources.items[s];
            if (!source->is_reached)
                PUSH(graph->nodes.arena, reached, source);
            source->is_reached = true;
        }
    return reached;
}

/* What has its bytes from a port, or gives them to one, has the type that the caller has. */
static void find_wide(const Program *program, Table *wide)
{
    Graph ports = {program, .nodes = table_new(wide->arena)}, indices = ports;
    for (int k = 0; k < program->arguments.count; k++)
        add_array(&ports, &ports.start, program->arguments.items[k].array);
    for (int k = 0; k < program->results.count; k++)
        add_array(&ports, &ports.start, program->results.items[k].array);
    reach(&ports, link_sharing);
    const Nodes sources = reach(&indices, link_values);
    for (int k = 0; k < sources.count; k++) {
        const Array *array = sources.items[k]->array;
        if (array && !node_for(&ports, array)->is_reached)
            *table_pointer_slot(wide, array) = array;
    }
}

Precision *find_precision(const Program *program, bool single)
{
    Precision *precision = NEW(program->ir->arena, Precision);
    *precision = (Precision){single, table_new(program->ir->arena)};
    if (single)
        find_wide(program, &precision->wide);
    return precision;
}

bool is_wide(Precision *precision, const Array *array)
{
    return precision->single && *table_pointer_slot(&precision->wide, array);
}

ElementKind array_element(Precision *precision, const Array *array)
{
    return element_kind(array->type, precision->single && !is_wide(precision, array));
}
