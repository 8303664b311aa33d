/* Gives libFuzzer's input to the reader that MOAC_READER names. */
#include <glob.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "data/data.h"
#include "driver/pipeline.h"
#include "support/effort.h"
#include "support/fatal.h"
#include "text/ir_file.h"
#include "text/schedule.h"

static jmp_buf next_input;

/* The fuzzed build calls this for exit. A limit is a fair answer, and anything else a finding. */
_Noreturn void leave_input(int status)
{
    if (status != EXIT_BAD_INPUT)
        abort();
    longjmp(next_input, 1);
}

static const Program *dnf_of(Ir *ir, Diag *diag, const Source *spec)
{
    const PipelineOptions options = {.target = TARGET_MPI_OMP, .stop_at_dnf = true};
    Compilation compilation;
    return compile_source(ir, diag, spec, &options, &compilation) ? compilation.dnf : NULL;
}

/* Lowering takes longer than most schedules, so a DNF is kept until its arena has grown large. */
typedef struct {
    const Program *dnf;
    int64_t effort;
} KeptSpec;

static void renew(KeptSpec *spec, const char *path)
{
    if (spec->dnf) {
        Arena *old = spec->dnf->ir->arena;
        ir_destroy(spec->dnf->ir);
        arena_destroy(old);
    }
    Diag diag = diag_new(arena_create());
    Arena *arena = diag.log.arena;
    *spec = (KeptSpec){.dnf = dnf_of(ir_create(arena), &diag, source_read(arena, path))};
}

/* A schedule is for the kernel whose path it has in a comment, or else for the FFT. */
static bool replay(Diag *diag, const Source *schedule)
{
    enum { MOST_SPECS = 64, MOST_EFFORT = 2000000, MOST_MEGABYTES = 1024 };
    static KeptSpec specs[MOST_SPECS];
    static glob_t paths;
    if (paths.gl_pathc == 0 &&
        (glob("specs/fft_radix2.m", 0, NULL, &paths) != 0 ||
         glob("tests/kernels/*.m", GLOB_APPEND, NULL, &paths) != 0 || paths.gl_pathc > MOST_SPECS))
        abort();
    size_t k = paths.gl_pathc - 1;
    while (k > 0 && !strstr(schedule->text, paths.gl_pathv[k]))
        k--;
    if (!specs[k].dnf || specs[k].effort > MOST_EFFORT)
        renew(&specs[k], paths.gl_pathv[k]);
    const int64_t before = effort_spent();
    Derivation derivation = derivation_from(specs[k].dnf);
    effort_begin("replaying", INT64_MAX, MOST_MEGABYTES);
    const bool taken = schedule_replay(diag, &derivation, TARGET_MPI_OMP, schedule);
    specs[k].effort += effort_spent() - before;
    return taken;
}

static bool read_and_print_ir(Ir *ir, Diag *diag, const Source *source)
{
    const Program *program = ir_file_read(ir, diag, source);
    return program && ir_file_text(program);
}

static bool read_as(const char *reader, Ir *ir, Diag *diag, const Source *source)
{
    if (strcmp(reader, "data") == 0)
        return read_data(diag, source, &(Variables){0});
    if (strcmp(reader, "ir") == 0)
        return read_and_print_ir(ir, diag, source);
    if (strcmp(reader, "schedule") == 0)
        return replay(diag, source);
    return dnf_of(ir, diag, source) != NULL;
}

/* Whatever is refused must be refused with a message, and nothing else may have one. */
static void try_input(Ir *ir, FILE *file)
{
    const char *reader = getenv("MOAC_READER");
    Diag diag = diag_new(ir->arena);
    const Source *source = source_read_stream(ir->arena, "input", file);
    if (!reader || (source && read_as(reader, ir, &diag, source) != (diag.errors == 0)))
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
    effort_end();
    ir_destroy(ir);
    arena_destroy(arena);
    fclose(file);
    return 0;
}
