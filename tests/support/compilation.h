/* Specs that must compile, in the fixture's context. */
#ifndef MOAC_TESTS_SUPPORT_COMPILATION_H
#define MOAC_TESTS_SUPPORT_COMPILATION_H

#include "driver/pipeline.h"

Compilation compile(const Source *source, PipelineOptions options);

/* It must also give no warning. */
Compilation compile_cleanly(const char *path, PipelineOptions options);

int steps_of(const Derivation *derivation, Rule rule);

#endif
