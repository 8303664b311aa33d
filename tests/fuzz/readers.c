/* Gives libFuzzer's input to the reader that MOAC_READER names. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "data/data.h"
#include "driver/pipeline.h"
#include "support/fatal.h"
#include "text/ir_file.h"

static jmp_buf next_input;

/* The fuzzed build calls this for exit. A limit is a fair answer, and anything else a finding. */
_Noreturn void leave_input(int status)
{
    if (status != EXIT_BAD_INPUT)
        abort();
    longjmp(next_input, 1);
}

static bool read_as(const char *reader, Ir *ir, Diag *diag, const Source *source)
{
    Compilation compilation;
    PipelineOptions options = {.target = TARGET_MPI_OMP, .stop_at_dnf = true};
    if (strcmp(reader, "data") == 0)
        return read_data(diag, source, &(Variables){0});
    if (strcmp(reader, "ir") == 0)
        return ir_file_read(ir, diag, source) != NULL;
    if (strcmp(reader, "schedule") == 0) {
        options.schedule = source;
        source = source_read(ir->arena, "specs/fft_radix2.m");
    }
    return compile_source(ir, diag, source, &options, &compilation);
}

/* Whatever is refused must be refused with a message. */
static void try_input(Ir *ir, FILE *file)
{
    const char *reader = getenv("MOAC_READER");
    Diag diag = diag_new(ir->arena);
    const Source *source = source_read_stream(ir->arena, "input", file);
    if (!reader || (source && !read_as(reader, ir, &diag, source) && diag.errors == 0))
        abort();
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    FILE *file = fmemopen((void *)bytes, count, "rb");
    if (!file)
        return 0;
    Arena *arena = arena_create();
    Ir *ir = ir_create(arena);
    if (setjmp(next_input) == 0)
        try_input(ir, file);
    ir_destroy(ir);
    arena_destroy(arena);
    fclose(file);
    return 0;
}
