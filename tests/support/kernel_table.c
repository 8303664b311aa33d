#include "tests/support/kernel_table.h"

#include <check.h>

#include "codegen/codegen.h"
#include "driver/pipeline.h"
#include "ir/print.h"
#include "tests/support/shell.h"

KernelTable kernel_table_new(Arena *arena)
{
    return (KernelTable){text_new(arena), text_new(arena), text_new(arena), text_new(arena),
                         .count = 0};
}

static const Program *compiled(Ir *ir, const char *path, PipelineOptions options)
{
    Diag diag = diag_new(ir->arena);
    Compilation c;
    ck_assert_msg(compile_source(ir, &diag, source_read(ir->arena, path), &options, &c), "%s",
                  diag.log.chars);
    return c.derivation.onf;
}

static void write_run(Text *out, const Program *program, const char *name)
{
    static const char *const types[] = {"bool", "int64_t", "double", "moa_complex"};
    text_printf(out, "static moa_status run_%s(void *plan, void *const *ports)\n", name);
    text_printf(out, "{ return %s_run(plan", name);
    for (int k = 0; k < program->arguments.count; k++) {
        const Port *port = &program->arguments.items[k];
        if (port->array)
            text_printf(out, ", ports[%d]", k);
        else if (place_of_size(program, port->var) < 0)
            text_printf(out, ", *(%s *)ports[%d]", port->is_text ? "char" : types[port->type], k);
    }
    for (int k = 0; k < program->results.count; k++)
        text_printf(out, ", ports[%d]", program->arguments.count + k);
    text_append(out, "); }\n");
}

static void write_entries(Text *out, const Program *program, const char *name, bool on_ranks)
{
    text_printf(out,
                "static moa_status create_%s(void **plan, const int64_t *sizes, MPI_Comm comm, "
                "const moa_options *options)\n{ return %s_create((%s_plan **)plan",
                name, name, name);
    for (int k = 0; k < program->sizes.count; k++)
        text_printf(out, ", sizes[%d]", k);
    text_printf(out, "%s, options); }\n", on_ranks ? ", comm" : "");
    write_run(out, program, name);
    text_printf(out, "static void destroy_%s(void *plan) { %s_destroy(plan); }\n", name, name);
    text_printf(out,
                "static int shape_%s(const void *plan, int k, int64_t *extents)\n"
                "{ return %s_result_shape(plan, k, extents); }\n",
                name, name);
}

static void write_queries(Text *out, const Program *program, const char *name)
{
    const int arguments = program->arguments.count;
    text_printf(out,
                "static moa_share share_%s(const void *plan, int port)\n{ return port < %d ? "
                "%s_input_share(plan, port) : %s_output_share(plan, port - %d); }\n",
                name, arguments, name, name, arguments);
    text_printf(out, "static void arguments_%s(const int64_t *sizes, moa_array *arguments)\n{\n",
                name);
    for (int k = 0; k < arguments; k++) {
        const Vector shape = program->arguments.items[k].shape;
        text_printf(out, "arguments[%d] = (moa_array){.rank = %d, .extents = {", k, shape.rank);
        for (int axis = shape.rank - 1; axis >= 0; axis--) {
            const int size = place_of_size(program, poly_as_var(shape.at[axis]));
            if (size >= 0)
                text_printf(out, "sizes[%d], ", size);
            else
                text_printf(out, "%s, ", poly_text(shape.at[axis]));
        }
        text_append(out, "0}};\n");
    }
    text_append(out, "}\n");
}

static void write_types(Text *out, const Port *ports, int count)
{
    for (int k = 0; k < count; k++)
        text_printf(out, "%c", ports[k].is_text ? 't' : "birc"[ports[k].type]);
}

static void write_row(KernelTable *table, const Program *program, Strategy strategy)
{
    static const char *const layouts[] = {"root", "block", "cyclic"};
    Text *out = &table->rows;
    text_printf(out, "{\"%s\", \"-layout=%s%s%s\", %d, %d, %d, \"", program->name,
                layouts[strategy.layout],
                strategy.exchange == EXCHANGE_ROOT ? " -exchange=root" : "",
                strategy.storage == STORAGE_FULL ? " -storage=full" : "", strategy.layout,
                program->sizes.count, program->arguments.count);
    write_types(out, program->arguments.items, program->arguments.count);
    write_types(out, program->results.items, program->results.count);
    text_printf(out,
                "\", arguments_kernel%d, share_kernel%d, ENTRIES(kernel%d), ENTRIES(alone%d)},\n",
                table->count, table->count, table->count, table->last_reference);
}

static void add_reference(KernelTable *table, Ir *ir, const char *path)
{
    const char *name = arena_printf(ir->arena, "alone%d", table->count);
    const Program *program = compiled(ir, path, (PipelineOptions){.target = TARGET_SEQ});
    text_append(
        &table->references,
        generate_c(program, &(CodegenOptions){TARGET_SEQ, name, NULL, .command = "a test"}).source);
    write_entries(&table->glue, program, name, false);
    table->last_path = path;
    table->last_reference = table->count;
}

void kernel_table_add(KernelTable *table, const char *path, Strategy strategy)
{
    Arena *arena = arena_create();
    Ir *ir = ir_create(arena);
    if (path != table->last_path)
        add_reference(table, ir, path);
    const char *name = arena_printf(arena, "kernel%d", table->count);
    const Program *program = compiled(
        ir, path, (PipelineOptions){.target = TARGET_MPI, .strategy = strategy, .level = 2});
    const GeneratedC c =
        generate_c(program, &(CodegenOptions){TARGET_MPI, name, NULL, .command = "a test"});
    text_append(&table->sources, c.source);
    text_append(&table->glue, c.header);
    write_entries(&table->glue, program, name, true);
    write_queries(&table->glue, program, name);
    write_row(table, program, strategy);
    table->count++;
    ir_destroy(ir);
    arena_destroy(arena);
}

void kernel_table_write(const KernelTable *table, const char *stem)
{
    Arena *arena = table->rows.arena;
    write_text_file(arena_printf(arena, "%s_kernels.c", stem), table->sources.chars);
    write_text_file(
        arena_printf(arena, "%s_table.c", stem),
        arena_printf(arena,
                     "#include \"tests/callers/job.h\"\n"
                     "#define ENTRIES(k) {create_##k, run_##k, destroy_##k, shape_##k}\n"
                     "%s%sconst Kernel kernels[] = {\n%s{0}};\n",
                     table->references.chars, table->glue.chars, table->rows.chars));
}
