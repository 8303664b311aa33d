#include <stdio.h>

#include "commands/commands.h"
#include "derive/derive.h"
#include "driver/files.h"
#include "execute/install.h"
#include "lower/catalogue.h"
#include "support/fatal.h"
#include "tune/tune.h"

static bool print_flags(Diag *diag, const Options *options, Text *out)
{
    Words words = {0};
    if (options->standalone)
        add_system_flags(out->arena, options->pipeline.target, options->libs, &words);
    else if ((options->cflags && !add_compile_flags(diag, options->pipeline.target, &words)) ||
             (options->libs && !add_link_flags(diag, options->pipeline.target, &words)))
        return false;
    for (int k = 0; k < words.count; k++)
        text_printf(out, "%s%s", words.items[k], k + 1 < words.count ? " " : "\n");
    return true;
}

static int perform(Ir *ir, Diag *diag, const Options *options)
{
    Text out = text_new(ir->arena);
    switch (options->command) {
    case COMMAND_COMPILE:
        return command_compile(ir, diag, options);
    case COMMAND_RUN:
        return command_run(ir, diag, options);
    case COMMAND_VERIFY:
        return command_verify(ir, diag, options);
    case COMMAND_DERIVE:
        return command_derive(ir, diag, options);
    case COMMAND_TUNE:
        return command_tune(ir, diag, options);
    case COMMAND_FLAGS:
        if (!print_flags(diag, options, &out))
            return EXIT_USAGE;
        break;
    case COMMAND_BUILTINS:
        print_builtins(ir->arena, &out);
        break;
    case COMMAND_HELP:
        print_help(&out);
        break;
    case COMMAND_VERSION:
        text_append(&out, "moac " MOAC_VERSION "\n");
        break;
    }
    return write_outputs(diag, &(Output){"-", out.chars}, 1) ? EXIT_DONE : EXIT_BAD_INPUT;
}

int main(int argc, char **argv)
{
    Arena *arena = arena_create();
    Ir *ir = ir_create(arena);
    Diag diag = diag_new(arena);
    Options options;
    int status = EXIT_USAGE;
    if (parse_options(&diag, argc - 1, argv + 1, &options)) {
        diag.warnings_are_errors = options.warnings_are_errors;
        status = perform(ir, &diag, &options);
    } else {
        diag_hint(&diag, "'moac -help' lists the commands and options");
    }
    diag_flush(&diag);
    ir_destroy(ir);
    arena_destroy(arena);
    return status;
}
