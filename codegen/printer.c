#include "codegen/printer.h"

#include "ir/walk.h"
#include "support/fatal.h"

/* Declares `text` from the variable arguments of a function whose last named one is `pattern`. */
#define FORMAT_ARGUMENTS(text)                                                                     \
    Text text = text_new(p->arena);                                                                \
    va_list arguments;                                                                             \
    va_start(arguments, pattern);                                                                  \
    text_vprintf(&text, pattern, arguments);                                                       \
    va_end(arguments)

const char *format(Printer *p, const char *pattern, ...)
{
    FORMAT_ARGUMENTS(text);
    return text.chars;
}

const char *c_type(Type type)
{
    return element_info(element_kind(type, false))->c_type;
}

bool is_executing(const Printer *p)
{
    return p->slice == SLICE_COMPUTE || (p->slice == SLICE_TABULATE && p->at.in_setup);
}

void need(Printer *p, Line *line)
{
    if (line)
        PUSH(p->arena, p->needs, line);
}

const char *use(Printer *p, Named named)
{
    need(p, named.line);
    return named.name;
}

const char *use_plan(Printer *p)
{
    need(p, p->plan);
    return "plan";
}

Lines suspend_line(Printer *p)
{
    const Lines needs = p->needs;
    p->needs = (Lines){0};
    return needs;
}

void resume_line(Printer *p, Lines needs)
{
    p->needs = needs;
}

static Line *finish_line(Printer *p, LineKind kind, const char *text)
{
    Line *line = line_new(p->arena, kind, p->at.scope, text);
    line->needs = suspend_line(p);
    return line;
}

Line *add_line(Printer *p, const char *pattern, ...)
{
    FORMAT_ARGUMENTS(text);
    Line *line = finish_line(p, LINE_PLAIN, text.chars);
    PUSH(p->arena, p->at.scope->children, line);
    return line;
}

Place enter(Printer *p, const char *pattern, ...)
{
    FORMAT_ARGUMENTS(text);
    const Place outside = p->at;
    p->at.scope = finish_line(p, LINE_CONTROL, text.chars);
    return outside;
}

Place enter_bare(Printer *p)
{
    return enter(p, "%s", "");
}

void enter_else(Printer *p)
{
    Line *branch = p->at.scope;
    branch->closed = true;
    branch->otherwise = p->at.scope = finish_line(p, LINE_ELSE, "else");
}

Line *leave(Printer *p, Place outside)
{
    Line *line = p->at.scope;
    line->closed = true;
    if (line->kind == LINE_ELSE)
        line = line->parent;
    PUSH(p->arena, line->parent->children, line);
    p->at = outside;
    return line;
}

Line *add_return_if(Printer *p, const char *condition, const char *status)
{
    const Place outside = enter(p, "if (%s)", condition);
    Line *line = add_line(p, "return %s;", status);
    leave(p, outside);
    return line;
}

Line *add_failure_if(Printer *p, const char *condition, const char *status)
{
    if (p->at.verdict) {
        need(p, p->at.verdict);
        status = format(p, "moa_root_status(&%s->base, %s)", use_plan(p), status);
    }
    return add_return_if(p, condition, status);
}

Line *declare_parameter(Printer *p, const char *name)
{
    Line *parameter = line_new(p->arena, LINE_PLAIN, NULL, NULL);
    Line *unused = add_line(p, "(void)%s;", name);
    unused->chooser = parameter;
    unused->fallback = unused->text;
    unused->text = NULL;
    line_needs(p->arena, p->at.scope, unused);
    return parameter;
}

static void bind_settings(Printer *p)
{
    static const char *const names[SETTING_COUNT] = {"plan->base.processors",
                                                     "plan->base.breakpoint", "plan->base.block",
                                                     "MOA_LANE_BITS", "plan->base.threads"};
    for (Setting setting = 0; setting < SETTING_COUNT; setting++) {
        const bool constant = setting == SETTING_LANE_BITS;
        Binding *binding = bind_var(p, var_setting(p->ir, setting),
                                    (Named){names[setting], constant ? NULL : p->plan});
        binding->nonnegative = true;
        binding->constant = constant;
        binding->large = !constant;
    }
}

Place enter_function(Printer *p, Slice slice, const char *head)
{
    const Place outside = enter(p, "%s", head);
    p->at.scope->kind = LINE_FUNCTION;
    p->slice = slice;
    p->bindings = table_new(p->arena);
    p->storage = table_new(p->arena);
    p->dealt = table_new(p->arena);
    p->plan = declare_parameter(p, "plan");
    p->depth = (Named){0};
    p->status.line = add_line(p, "moa_status %s = MOA_OK;", p->status.name);
    bind_settings(p);
    return outside;
}

Line *leave_function(Printer *p, Place outside)
{
    line_needs(p->arena, p->at.scope, add_line(p, "return MOA_OK;"));
    return leave(p, outside);
}

Named declare_constant(Printer *p, const char *type, const char *stem, const char *value)
{
    return declare_mutable(p, format(p, "const %s", type), stem, value);
}

Named declare_mutable(Printer *p, const char *type, const char *stem, const char *initial)
{
    const char *name = pick_name(&p->names, stem, p->at.scope);
    return (Named){name, add_line(p, "%s %s = %s;", type, name, initial)};
}

void changes(Printer *p, Named variable, Line *line)
{
    line_needs(p->arena, line, variable.line);
    line_needs(p->arena, variable.line, line);
}

Named field_for(Printer *p, const void *owner, const char *type, const char *stem)
{
    const void **slot = table_pointer_slot(&p->fields, owner);
    if (!*slot) {
        Named *field = NEW(p->arena, Named);
        field->name = pick_name(&p->field_names, stem, p->plan_struct);
        field->line =
            line_new(p->arena, LINE_PLAIN, p->plan_struct, format(p, "%s %s;", type, field->name));
        PUSH(p->arena, p->plan_struct->children, field->line);
        *slot = field;
    }
    return *(const Named *)*slot;
}

const char *use_field(Printer *p, Named field)
{
    return format(p, "%s->%s", use_plan(p), use(p, field));
}

Binding *bind_var(Printer *p, const Var *var, Named c)
{
    Binding *binding = NEW(p->arena, Binding);
    *binding = (Binding){.c = c, .scope = p->at.scope};
    *table_pointer_slot(&p->bindings, var) = binding;
    return binding;
}

const Binding *binding_for(Printer *p, const Var *var)
{
    return *table_pointer_slot(&p->bindings, var);
}

bool is_open(const Binding *binding)
{
    return binding && !(binding->scope && binding->scope->closed);
}

static bool is_out_of_scope(const Atom *atom, void *printer)
{
    return atom->kind == ATOM_VAR && !is_open(binding_for(printer, atom->var));
}

bool is_in_scope(Printer *p, const Poly *poly)
{
    return !poly_any_atom(poly, is_out_of_scope, p);
}

const char *use_var(Printer *p, const Var *var)
{
    const Binding *binding = binding_for(p, var);
    if (!is_open(binding))
        fatal_bug("%s is not known where the C needs it", var->name);
    if (!p->at.verdict)
        need(p, binding->broadcast);
    const char *name = use(p, binding->c);
    if (!binding->varying || var == p->at.lane)
        return name;
    return format(p, var->type == TYPE_COMPLEX ? "moa_get_lane(%s, %s)" : "%s[%s]", name,
                  use_var(p, p->at.lane));
}

bool is_variable(const Binding *binding)
{
    return !binding->constant;
}

bool is_varying(const Binding *binding)
{
    return binding->varying;
}

typedef struct {
    Printer *printer;
    BindingTest *test;
} BindingSearch;

static bool var_passes(const Var *var, const BindingSearch *search)
{
    const Binding *binding = binding_for(search->printer, var);
    return binding && search->test(binding);
}

static bool atom_passes(const Atom *atom, void *search)
{
    return atom->kind == ATOM_VAR && var_passes(atom->var, search);
}

static bool poly_passes(const Poly *poly, void *search)
{
    return poly_any_atom(poly, atom_passes, search);
}

static bool expr_passes(const Expr *e, void *search)
{
    return e->kind == EX_VAR && var_passes(e->var, search);
}

bool poly_any_binding(Printer *p, const Poly *poly, BindingTest *test)
{
    return poly_passes(poly, &(BindingSearch){p, test});
}

bool expr_any_binding(Printer *p, const Expr *e, BindingTest *test)
{
    BindingSearch search = {p, test};
    return expr_any(e, expr_passes, &search) || expr_any_poly(e, poly_passes, &search);
}

void set_storage(Printer *p, const Array *array, Storage storage)
{
    *table_pointer_slot(&p->storage, array) = arena_copy(p->arena, &storage, sizeof storage);
}

const Storage *storage_of(Printer *p, const Array *array)
{
    const Storage *storage = *table_pointer_slot(&p->storage, array);
    if (!storage)
        fatal_bug("%s is not declared where the C needs it", array->name);
    return storage;
}
