/* Array assignments as loops over the index vector, around one formula. */
#include "ir/simplify.h"
#include "ir/walk.h"
#include "psi/psi.h"
#include "psi/psi_rules.h"

/* A loop for each axis of a shape that is not of extent 1. */
typedef struct {
    Vector shape, index;
    const Facts *facts; /* inside the loops */
} Sweep;

static Sweep sweep_over(Names *names, const Facts *facts, const Vector *shape)
{
    static const char *const stems[] = {"row", "col", "page"};
    Sweep sweep = {*shape, *shape, facts};
    int left = 0;
    for (int axis = 0; axis < shape->rank; axis++)
        left += !poly_is(shape->at[axis], 1);
    const bool is_vector = left == 1;
    for (int axis = 0; axis < shape->rank; axis++) {
        const Poly *count = shape->at[axis];
        sweep.index.at[axis] = poly_int(names->ir, 0);
        if (poly_is(count, 1))
            continue;
        left--;
        const char *stem = is_vector ? "i" : stems[left == 0 || left == 1 ? left : 2];
        const Var *index = fresh_var(names, stem, TYPE_INT, poly_time(count));
        sweep.index.at[axis] = poly_var(index);
        sweep.facts = facts_with_index(sweep.facts, index, count);
    }
    return sweep;
}

static const Stmt *in_loops(Ir *ir, const Sweep *sweep, const Stmt *stmt)
{
    for (int axis = sweep->shape.rank - 1; axis >= 0; axis--) {
        const Var *index = poly_as_var(sweep->index.at[axis]);
        if (index)
            stmt = stmt_for(stmt->span, index, sweep->shape.at[axis], block_of(ir, stmt));
    }
    return stmt;
}

static const Stmt *store_picked(Span span, const Tensor *view, const Expr **picked,
                                const Expr *value)
{
    Vector index = {0};
    const int axis = psi_choice_axis(picked, view->shape.rank, &index);
    if (axis < 0)
        return stmt_store(span, psi_access(view->array, &view->shape, &index), value);
    const Expr *choice = picked[axis];
    Block cases[2];
    for (int k = 0; k < 2; k++) {
        picked[axis] = choice->op.args[1 + k];
        cases[k] = block_of(view->ir, store_picked(span, view, picked, value));
    }
    picked[axis] = choice;
    return stmt_if(span, choice->op.args[0], cases[0], cases[1]);
}

static const Stmt *store_all(Names *names, Span span, const Sweep *sweep, const Tensor *target,
                             const Expr *value)
{
    const Stmt *store = NULL;
    if (target->kind == TN_ARRAY) {
        store = stmt_store(span, psi_access(target->array, &sweep->shape, &sweep->index), value);
    } else {
        const Expr *picked[MAX_RANK];
        psi_picks(names, sweep->facts, target, &sweep->index, picked);
        store = store_picked(span, target->args[0], picked, value);
    }
    return in_loops(names->ir, sweep, store);
}

static bool is_other_element(const Expr *e, void *context)
{
    const Ref *own = context;
    return e->kind == EX_LOAD && e->load->array == own->array && e->load->offset != own->offset;
}

static void scalarise(Names *names, const Facts *facts, const Stmt *assign, Block *out)
{
    Ir *ir = names->ir;
    const Tensor *target = assign->assign.target, *value = assign->assign.value;
    const bool whole = target->kind == TN_ARRAY;
    const Array *array = whole ? target->array : target->args[0]->array;
    /* Storage is flat, so a last reshape moves nothing: the loops take the shape beneath it. */
    if (whole && value->kind == TN_RESHAPE)
        value = value->args[0];
    const Sweep sweep = sweep_over(names, facts, &value->shape);
    const Expr *formula = psi_element(names, sweep.facts, value, &sweep.index);
    const Ref *own = psi_access(array, &sweep.shape, &sweep.index);
    if (whole && formula->kind == EX_LOAD && formula->load->array == array &&
        formula->load->offset == own->offset)
        return;
    if (whole ? !expr_any(formula, is_other_element, (void *)own) : !expr_reads(formula, array)) {
        PUSH(ir->arena, *out, store_all(names, assign->span, &sweep, target, formula));
        return;
    }
    const Array *next =
        fresh_array(names, arena_printf(ir->arena, "%s_new", array->stem), array->type);
    const Poly *size = vector_product(ir, &value->shape);
    if (poly_time(size) == TIME_RUN)
        next = array_dynamic(next);
    const Tensor *staged = tensor_array(next, &value->shape);
    PUSH(ir->arena, *out, stmt_declare(assign->span, next, expr_whole(size)));
    PUSH(ir->arena, *out, store_all(names, assign->span, &sweep, staged, formula));
    const Sweep back = sweep_over(names, facts, &value->shape);
    const Expr *element = expr_load(psi_access(next, &back.shape, &back.index));
    PUSH(ir->arena, *out, store_all(names, assign->span, &back, target, element));
}

static Block scalarise_block(Names *names, const Facts *facts, Block block)
{
    Block out = {0};
    for (int k = 0; k < block.count; k++) {
        const Stmt *stmt = block.items[k];
        if (stmt->kind == ST_ASSIGN) {
            scalarise(names, facts, stmt, &out);
            continue;
        }
        Block inner[2];
        for (int b = 0, count = stmt_blocks(stmt, inner); b < count; b++)
            inner[b] = scalarise_block(names, facts_inside(facts, stmt, b), inner[b]);
        PUSH(names->ir->arena, out, stmt_with_blocks(names->ir, stmt, inner));
        facts = facts_after(facts, stmt);
    }
    return out;
}

/* Schedules name loops and arrays, so the numbers in names follow from the DNF alone, not from how
 * it was reached. What a result's shape may mention stays as it is. */
static Block renumbered(const Program *dnf)
{
    Program head = *dnf;
    head.body.count = 0;
    for (int k = 0; k < dnf->body.count; k++)
        if (dnf->body.items[k]->kind == ST_LET &&
            is_in_a_result_shape(dnf, dnf->body.items[k]->let.var))
            head.body.count = k + 1;
    Names names = program_names(&head);
    Block body = {0};
    block_extend(dnf->ir, &body, head.body);
    block_extend(dnf->ir, &body,
                 block_clone(&names, block_slice(dnf->body, head.body.count, dnf->body.count)));
    return body;
}

const Program *psi_reduce(const Program *program)
{
    Ir *ir = program->ir;
    Names names = program_names(program);
    const Facts *facts = facts_at_start(program);
    Program dnf = *program;
    dnf.body = simplify_block(ir, facts, scalarise_block(&names, facts, program->body));
    dnf.functions.items = NEW_ARRAY(ir->arena, Function, program->functions.count);
    for (int k = 0; k < program->functions.count; k++) {
        const Facts *inside = facts_of_settings(ir);
        Function function = program->functions.items[k];
        function.body = simplify_block(ir, inside, scalarise_block(&names, inside, function.body));
        dnf.functions.items[k] = function;
    }
    dnf.body = renumbered(&dnf);
    return arena_copy(ir->arena, &dnf, sizeof dnf);
}
