#include "tests/support/compilation.h"

#include <check.h>

#include "tests/support/fixture.h"

Compilation compile(const Source *source, PipelineOptions options)
{
    Compilation compilation;
    ck_assert_ptr_nonnull(source);
    ck_assert_msg(compile_source(ir, &diag, source, &options, &compilation), "%s", diag.log.chars);
    return compilation;
}

Compilation compile_cleanly(const char *path, PipelineOptions options)
{
    const Compilation compilation = compile(source_read(arena, path), options);
    ck_assert_str_eq(diag.log.chars, "");
    return compilation;
}

int steps_of(const Derivation *derivation, Rule rule)
{
    int count = 0;
    for (int k = 0; k < derivation->steps.count; k++)
        count += derivation->steps.items[k].step.rule == rule;
    return count;
}
