#include "driver/outputs.h"

#include <string.h>

#include "codegen/reserved.h"
#include "driver/standalone.h"
#include "glue/glue.h"
#include "support/fatal.h"

const char *named_after_spec(Arena *arena, const Options *options, const char *suffix)
{
    return arena_printf(arena, "%s%s", without_suffix(arena, base_name(options->spec), ".m"),
                        suffix);
}

Outputs name_outputs(Arena *arena, const Options *options)
{
    const char *path = options->output;
    if (!path && options->emit != EMIT_C)
        path = "-";
    if (!path)
        path = named_after_spec(arena, options, ".c");
    if (options->emit != EMIT_C || is_stream(path))
        return (Outputs){{{path, NULL}}, 1};
    const char *header = arena_printf(arena, "%s.h", without_suffix(arena, path, ".c"));
    return (Outputs){{{path, NULL}, {header, NULL}}, 2};
}

bool spares_inputs(Diag *diag, const Options *options, const char *output)
{
    return spares_input(diag, output, options->spec) &&
           (!options->schedule || spares_input(diag, output, options->schedule));
}

bool check_outputs(Diag *diag, const Options *options, const Outputs *outputs)
{
    for (int k = 0; k < outputs->count; k++)
        if (!spares_inputs(diag, options, outputs->files[k].path))
            return false;
    const char *header = outputs->count > 1 ? base_name(outputs->files[1].path) : "";
    if (!strpbrk(header, "\"\\\n\r") && !strstr(header, "??") && !is_runtime_header(header))
        return true;
    diag_error(diag, NOWHERE, "the generated header cannot be called '%s'", header);
    diag_hint(diag, "choose another file name with -o");
    return false;
}

/* The source is null after an error. */
static GeneratedC generate(Diag *diag, Emit emit, const Program *program,
                           const CodegenOptions *codegen)
{
    switch (emit) {
    case EMIT_PYTHON:
        return (GeneratedC){python_glue(program, codegen), ""};
    case EMIT_FORTRAN:
        return (GeneratedC){fortran_glue(diag, program, codegen), ""};
    case EMIT_MEX:
        return (GeneratedC){mex_glue(program, codegen), ""};
    default:
        return generate_c(program, codegen);
    }
}

bool fill_with_c(Diag *diag, const Options *options, const Program *program, Outputs *outputs)
{
    const CodegenOptions codegen =
        codegen_options(options, options->name ? options->name : program->name,
                        outputs->count > 1 ? base_name(outputs->files[1].path) : NULL);
    if (options->emit != EMIT_MEX && !is_usable_c_name(codegen.name)) {
        diag_error(diag, program->span, "'%s' cannot be used as a name in C", codegen.name);
        diag_hint(diag, "give the C functions another name with -name=NAME");
        return false;
    }
    GeneratedC c = generate(diag, options->emit, program, &codegen);
    if (!c.source)
        return false;
    if (options->standalone && (options->emit == EMIT_C || options->emit == EMIT_MEX))
        c = with_runtime(program->ir->arena, c, codegen.target);
    outputs->files[0].text = c.source;
    outputs->files[1].text = c.header;
    return true;
}

int write_c(Diag *diag, const Options *options, const Program *program)
{
    Outputs outputs = name_outputs(program->ir->arena, options);
    if (!check_outputs(diag, options, &outputs))
        return EXIT_USAGE;
    const bool written = fill_with_c(diag, options, program, &outputs) &&
                         write_outputs(diag, outputs.files, outputs.count);
    return written ? EXIT_DONE : EXIT_BAD_INPUT;
}
