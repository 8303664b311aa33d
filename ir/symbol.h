/* Named things: scalars that are bound once, and arrays. */
#ifndef MOAC_IR_SYMBOL_H
#define MOAC_IR_SYMBOL_H

#include <stdbool.h>
#include <stdint.h>

#include "ir/context.h"

/* In order of width: each converts to the later ones. */
typedef enum { TYPE_BOOL, TYPE_INT, TYPE_REAL, TYPE_COMPLEX } Type;

/* When a value is first known. A loop index has the time of its bounds. */
typedef enum { TIME_CREATE, TIME_RUN } Time;

/* A name sets up to three of so many bits in a digest; see ir/digest.h. */
enum { NAME_BITS = 63 };
uint64_t name_bits(const char *name);

/* A name is a stem, or a stem, a dot and a number; it is bound in one place in a program. */
typedef struct {
    Ir *ir;
    const char *name, *stem;
    uint64_t bits;
    Type type;
    Time time;
} Var;

/* Flat storage. Shapes belong to the accesses. A scalar that changes is an array of one element. */
typedef struct {
    Ir *ir;
    const char *name, *stem;
    uint64_t bits;
    Type type;
    /* Each iteration of a loop on ranks has its own, on the rank that runs it. */
    bool per_rank;
    bool
        spread; /* over the ranks, so that only moves touch it. Other arrays are on rank 0 alone. */
    bool dynamic; /* run allocates it: its size may depend on the data, and it may be resized */
    bool is_text; /* a port of ints from 0 to 255, which are chars in C */
} Array;

typedef LIST(const Array *) Arrays;

const Var *var_named(Ir *ir, const char *name, Type type, Time time);
const Array *array_named(Ir *ir, const char *name, Type type, bool per_rank);
const Array *array_dynamic(const Array *array);
const Array *array_spread(const Array *array);
const Array *array_as_text(const Array *array);
const Array *array_renamed(const Array *array, const char *name);
bool arrays_contain(Arrays arrays, const Array *array);

/* What `create` learns from its caller and the machine. All are ints, and always in scope. */
typedef enum {
    SETTING_PROCESSORS, /* threads or ranks: at least 1 */
    SETTING_BREAKPOINT, /* moa_options.breakpoint, or else -breakpoint, or else 0 */
    SETTING_BLOCK,      /* moa_options.block, or else 0 */
    SETTING_LANE_BITS,  /* log2 of the reals in a vector register: 1 to MAX_LANE_BITS */
    SETTING_THREADS,    /* of each rank: at least 1, and maybe not the same on all ranks */
    SETTING_COUNT,
} Setting;

enum { MAX_LANE_BITS = 3 };

/* `create` refuses any size above 2^MAX_SIZE_BITS. */
enum { MAX_SIZE_BITS = 56 };

const Var *var_setting(Ir *ir, Setting setting);

const char *type_name(Type type);

#endif
