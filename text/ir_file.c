#include "text/ir_file.h"

#include "ir/print.h"
#include "text/lines.h"
#include "text/reader.h"

const char *ir_file_text(const Program *program)
{
    Text text = text_new(program->ir->arena);
    text_printf(&text, "moac ir %d\n", IR_FORMAT_VERSION);
    print_program(&text, program);
    return text.chars;
}

/* A faulty line may have opened or closed a block, so each line after it is parsed alone. */
static void check_later_lines(Arena *arena, Diag *diag, Span rest)
{
    const int fault = diag->last_place.start;
    Span line;
    for (int errors = 1; errors < MAX_ERRORS && next_line(&rest, &line);)
        errors += line.start > fault && !check_ir_line(arena, diag, line);
}

const Program *ir_file_read(Ir *ir, Diag *diag, const Source *source)
{
    Span rest;
    if (!read_heading(diag, source, "ir", IR_FORMAT_VERSION, &rest))
        return NULL;
    const Syntax *const syntax = parse_ir_program(ir->arena, diag, rest);
    if (!syntax) {
        check_later_lines(ir->arena, diag, rest);
        return NULL;
    }
    Reader *r = reader_new(ir, diag);
    const Program *program = read_program(r, syntax);
    return r->errors == 0 ? program : NULL;
}
