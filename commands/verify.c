/* moac verify A B */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands/commands.h"
#include "driver/files.h"
#include "execute/checker.h"
#include "ir/walk.h"
#include "parser/parse.h"
#include "psi/psi.h"
#include "support/fatal.h"
#include "text/ir_file.h"
#include "verify/equivalence.h"

/* As with cmp. */
enum { EXIT_EQUAL = 0, EXIT_DIFFERENT = 1, EXIT_TROUBLE = 2 };

/* A limit must not pass for a difference. */
static void leave_in_trouble(void *context, const char *what)
{
    (void)context;
    fprintf(stderr, "moac: error: cannot compare: %s\n", what);
    exit(EXIT_TROUBLE);
}

static bool is_ir_file(const Source *source)
{
    const char *dot = strrchr(source->path, '.');
    return (dot && strcmp(dot, ".ir") == 0) ||
           strncmp(source->text, "moac ir", strlen("moac ir")) == 0;
}

/* An -arg or a -D may be meant for the other program alone. */
static bool is_parameter(const AstFile *file, const char *declaration)
{
    const AstFunction *function = &file->functions.items[0];
    const char *name = declaration + strspn(declaration, " ");
    const size_t length = strcspn(name, " :");
    for (int k = 0; k < function->parameters.count; k++) {
        const char *parameter = function->parameters.items[k].text;
        if (parameter && strlen(parameter) == length && strncmp(parameter, name, length) == 0)
            return true;
    }
    return strncmp(name, "result ", strlen("result ")) == 0;
}

/* -D picks the sizes to try. It is compiled in only where the spec does not compile without. */
static const Program *read_spec(Ir *ir, Diag *diag, const Source *source, const Options *options,
                                bool *arg_used)
{
    const AstFile *file = parse_file(ir->arena, diag, source);
    if (!file)
        return NULL;
    const LowerOptions *given = &options->pipeline.lower;
    LowerOptions lower = {.search_path = given->search_path,
                          .nargin_plus_one = given->nargin_plus_one,
                          .keeps_index_faults = true};
    for (int k = 0; k < given->declarations.count; k++)
        if (is_parameter(file, given->declarations.items[k])) {
            PUSH(ir->arena, lower.declarations, given->declarations.items[k]);
            arg_used[k] = true;
        }
    Diag unheard = diag_new(ir->arena);
    if (given->definitions.count > 0 && !lower_file(ir, &unheard, file, &lower))
        lower.definitions = given->definitions;
    return lower_file(ir, diag, file, &lower);
}

static bool read_contender(Ir *ir, Diag *diag, const char *path, const Options *options,
                           bool *arg_used, Contender *contender)
{
    fatal_handle_limit(leave_in_trouble, NULL);
    const Source *source = read_input(diag, path);
    const Program *program = !source              ? NULL
                             : is_ir_file(source) ? ir_file_read(ir, diag, source)
                                                  : read_spec(ir, diag, source, options, arg_used);
    if (!program)
        return false;
    fatal_handle_limit(leave_in_trouble, NULL);
    /* An IR file is run as it stands: only the array IR has anything to reduce. */
    const bool has_arrays = block_has(program->body, ST_ASSIGN);
    *contender = (Contender){path, program, has_arrays ? psi_reduce(program) : program, {0}};
    const LowerOptions *lower = &options->pipeline.lower;
    for (int k = 0; k < lower->definitions.count; k++)
        PUSH(ir->arena, contender->pins,
             (Pin){lower->definitions.items[k].name, lower->definitions.items[k].value});
    add_program_pins(ir->arena, program, &contender->pins);
    return true;
}

static bool has_scalar_named(const Program *program, const char *name)
{
    for (int k = 0; k < program->sizes.count; k++)
        if (strcmp(program->sizes.items[k]->stem, name) == 0)
            return true;
    for (int k = 0; k < program->arguments.count; k++)
        if (program->arguments.items[k].var && strcmp(program->arguments.items[k].name, name) == 0)
            return true;
    return false;
}

static bool options_apply(Diag *diag, const LowerOptions *lower, const bool *arg_used,
                          const Contender *both)
{
    for (int k = 0; k < lower->declarations.count; k++)
        if (!arg_used[k])
            diag_error(diag, NOWHERE, "-arg='%s' names no argument of a spec",
                       lower->declarations.items[k]);
    for (int k = 0; k < lower->definitions.count; k++) {
        const char *name = lower->definitions.items[k].name;
        if (!has_scalar_named(both[0].reduced, name) && !has_scalar_named(both[1].reduced, name))
            diag_error(diag, NOWHERE,
                       "-D %s: neither program has a size or a scalar argument of that name", name);
    }
    return diag->errors == 0;
}

int command_verify(Ir *ir, Diag *diag, const Options *options)
{
    const LowerOptions *lower = &options->pipeline.lower;
    bool *arg_used = NEW_ARRAY(ir->arena, bool, lower->declarations.count);
    Contender both[2];
    if (!read_contender(ir, diag, options->spec, options, arg_used, &both[0]) ||
        !read_contender(ir, diag, options->data, options, arg_used, &both[1]) ||
        !options_apply(diag, lower, arg_used, both))
        return EXIT_TROUBLE;
    const Equivalence result = check_equivalence(
        ir->arena, both, verification_seed(both[0].as_written, both[1].as_written));
    if (result.relation == PROGRAMS_INCOMPARABLE) {
        diag_error(diag, NOWHERE, "cannot compare '%s' and '%s': %s", both[0].name, both[1].name,
                   result.text);
        return EXIT_TROUBLE;
    }
    const bool equal = result.relation == PROGRAMS_EQUAL;
    Diag report = diag_new(ir->arena);
    text_printf(&report.log, "%s %s\n", equal ? "equal:" : "different", result.text);
    for (int k = 0; k < result.clues.count; k++)
        diag_note(&report, result.clues.items[k].span, "%s", result.clues.items[k].text);
    if (!write_outputs(diag, &(Output){"-", report.log.chars}, 1))
        return EXIT_TROUBLE;
    return equal ? EXIT_EQUAL : EXIT_DIFFERENT;
}
