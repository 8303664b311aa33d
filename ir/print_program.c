/* Statements and programs, as ir/print.h prints them. */
#include <string.h>

#include "ir/print.h"

static void print_section(Text *out, const Section *s)
{
    Ir *ir = s->first->ir;
    text_printf(out, " (section(%s, %s, %s)", poly_text(s->first), vector_text(ir, &s->counts),
                vector_text(ir, &s->strides));
    if (s->dealt != NO_AXIS && s->blocks.total)
        text_printf(out, ", blocks(%d, %s, %s)", s->dealt, poly_text(s->blocks.total),
                    poly_text(s->blocks.shift));
    else if (s->dealt != NO_AXIS)
        text_printf(out, ", cycle(%d)", s->dealt);
    if (s->overlap)
        text_printf(out, ", overlap(%s)", poly_text(s->overlap));
    if (s->base)
        text_printf(out, ", reversed(%s, %s)", poly_text(s->digits), poly_text(s->base));
    text_append(out, s->wrapped ? ", wrapped)" : ")");
}

static void print_home(Text *out, const Home *home)
{
    if (home->cycle)
        text_printf(out, " on cycle(%s, %s)", poly_text(home->unit), poly_text(home->cycle));
    else if (home->unit)
        text_printf(out, " on blocks(%s, %s, %s)", poly_text(home->unit),
                    poly_text(home->blocks.total), poly_text(home->blocks.shift));
}

static void print_placement(Text *out, Placement placement)
{
    text_append(out, array_text(placement.array));
    if (placement.holding == HELD_COPIES)
        text_append(out, " (copies)");
    if (placement.holding == HELD_SHARES)
        text_printf(out, " (%s%sshares by %s)", placement.full ? "full " : "",
                    placement.reversed ? "reversed " : "", poly_text(placement.stride));
    if (placement.section)
        print_section(out, placement.section);
}

static void print_loop_head(Text *out, const Stmt *s)
{
    static const char *const kinds[] = {"", " on lanes", " on threads", " on ranks", ""};
    text_printf(out, "for %s", var_text(s->loop.index));
    if (poly_is(s->loop.start, 0) && poly_is(s->loop.step, 1))
        text_printf(out, " < %s", poly_text(s->loop.count));
    else
        text_printf(out, " from %s by %s count %s", poly_text(s->loop.start),
                    poly_text(s->loop.step), poly_text(s->loop.count));
    text_append(out, kinds[s->loop.kind]);
    if (s->loop.proviso)
        text_printf(out, " while %s", expr_text(s->loop.proviso));
    text_append(out, s->loop.index->time > loop_time(s) ? " in run" : "");
}

const char *const FAILURE_NAMES[] = {"size",   "option", "argument", "index",
                                     "assert", "range",  "depth"};

static void print_check(Text *out, const Stmt *s)
{
    text_printf(out, "check %s else %s \"", expr_text(s->check.condition),
                FAILURE_NAMES[s->check.failure]);
    for (const char *c = s->check.message; c && *c; c++) {
        if (*c == '"' || *c == '\\' || (unsigned char)*c < ' ')
            text_printf(out, "\\%03o", (unsigned)*c);
        else
            text_printf(out, "%c", *c);
    }
    text_append(out, "\"");
}

static void print_operands(Text *out, Arrays operands)
{
    text_append(out, "(");
    for (int k = 0; k < operands.count; k++)
        text_printf(out, "%s%s", k ? ", " : "", array_text(operands.items[k]));
    text_append(out, ")");
}

static void print_stmt_head(Text *out, const Stmt *s)
{
    switch (s->kind) {
    case ST_DECLARE:
        text_printf(out, "array %s: %s[%s]%s%s", array_text(s->declare.array),
                    type_name(s->declare.array->type), expr_text(s->declare.size),
                    s->declare.array->per_rank ? " per rank" : "",
                    s->declare.array->dynamic ? " in run" : "");
        print_home(out, &s->declare.home);
        break;
    case ST_RESIZE:
        text_printf(out, "resize %s[%s]", array_text(s->declare.array), expr_text(s->declare.size));
        break;
    case ST_PREFETCH:
        text_printf(out, "prefetch %s[%s]", array_text(s->hint.array), poly_text(s->hint.offset));
        break;
    case ST_OVERLAY:
        text_printf(out, "overlay %s on %s", array_text(s->hint.array), array_text(s->hint.under));
        break;
    case ST_CALL:
        text_printf(out, "call \"%s\"", s->call.function);
        print_operands(out, s->call.inputs);
        text_append(out, " to ");
        print_operands(out, s->call.outputs);
        break;
    case ST_LET:
        text_printf(out, "let %s: %s = %s", var_text(s->let.var), type_name(s->let.var->type),
                    expr_text(s->let.value));
        text_append(out, s->let.var->time > s->let.value->time ? " in run" : "");
        break;
    case ST_CHOOSE:
        text_printf(out, "choose %s = %s within %s to %s", var_text(s->choose.var),
                    expr_text(s->choose.wish), poly_text(s->choose.low), poly_text(s->choose.high));
        break;
    case ST_STORE:
        text_printf(out, "%s = %s", ref_text(s->store.ref), expr_text(s->store.value));
        break;
    case ST_ASSIGN:
        text_printf(out, "%s = %s", tensor_text(s->assign.target), tensor_text(s->assign.value));
        break;
    case ST_FOR:
        print_loop_head(out, s);
        break;
    case ST_IF:
        text_printf(out, "if %s", expr_text(s->branch.condition));
        break;
    case ST_CHECK:
        print_check(out, s);
        break;
    case ST_SETUP:
        text_append(out, "setup");
        break;
    case ST_MOVE:
        text_printf(out, "move %s in %s pieces from ", poly_text(s->move.size),
                    poly_text(s->move.pieces));
        print_placement(out, s->move.from);
        text_append(out, " to ");
        print_placement(out, s->move.to);
        text_append(out, s->move.in_place ? " in place" : "");
        break;
    }
}

void print_block(Text *out, Block block, int depth)
{
    const int indent = 2 * depth;
    for (int k = 0; k < block.count; k++) {
        text_printf(out, "%*s", indent, "");
        print_stmt_head(out, block.items[k]);
        text_append(out, "\n");
        Block inner[2];
        int count = stmt_blocks(block.items[k], inner);
        for (int b = 0; b < count; b++) {
            if (b > 0 && inner[b].count > 0)
                text_printf(out, "%*selse\n", indent, "");
            print_block(out, inner[b], depth + 1);
        }
        if (count > 0)
            text_printf(out, "%*send\n", indent, "");
    }
}

static void print_ports(Text *out, Ir *ir, const char *role, const Port *ports, int count)
{
    for (int k = 0; k < count; k++) {
        const Port *port = &ports[k];
        const char *own = port->array ? array_text(port->array) : var_text(port->var);
        text_printf(out, "  %s %s: %s", role, own, port->is_text ? "char" : type_name(port->type));
        if (port->extents)
            text_printf(out, " with %s[%d]", array_text(port->extents), port->shape.rank);
        else if (port->array)
            text_append(out, vector_text(ir, &port->shape));
        print_home(out, &port->home);
        if (strcmp(own, name_text(ir, port->name)) != 0)
            text_printf(out, " named %s", name_text(ir, port->name));
        text_append(out, "\n");
    }
}

static void print_parameters(Text *out, const char *role, Arrays parameters)
{
    for (int k = 0; k < parameters.count; k++) {
        const Array *array = parameters.items[k];
        text_printf(out, "  %s %s: %s%s\n", role, array_text(array), type_name(array->type),
                    array->dynamic ? " in run" : "");
    }
}

static void print_body(Text *out, Block body)
{
    text_append(out, "begin\n");
    print_block(out, body, 1);
    text_append(out, "end\n");
}

void print_program(Text *out, const Program *program)
{
    text_printf(out, "function %s\n", name_text(program->ir, program->name));
    for (int k = 0; k < program->sizes.count; k++)
        text_printf(out, "  size %s\n", var_text(program->sizes.items[k]));
    print_ports(out, program->ir, "argument", program->arguments.items, program->arguments.count);
    print_ports(out, program->ir, "result", program->results.items, program->results.count);
    print_body(out, program->body);
    for (int k = 0; k < program->functions.count; k++) {
        const Function *function = &program->functions.items[k];
        text_printf(out, "function \"%s\"\n", function->name);
        print_parameters(out, "argument", function->inputs);
        print_parameters(out, "result", function->outputs);
        print_body(out, function->body);
    }
}

const char *program_text(const Program *program)
{
    Text text = text_new(program->ir->arena);
    print_program(&text, program);
    return text.chars;
}
