#include "ir/symbol.h"

#include <string.h>

static const char *stem_of(Ir *ir, const char *name)
{
    const char *dot = strchr(name, '.');
    return ir_intern_string(ir, dot ? arena_strndup(ir->arena, name, (size_t)(dot - name)) : name);
}

/* From the text and not the address, so that the effort is the same on every run. */
uint64_t name_bits(const char *name)
{
    uint64_t hash = 0, bits = 0;
    for (const char *c = name; *c; c++)
        hash = (hash + (unsigned char)*c) * UINT64_C(0x9E3779B97F4A7C15);
    for (int k = 0; k < 3; k++, hash <<= 8)
        bits |= UINT64_C(1) << (hash >> 48) % NAME_BITS;
    return bits;
}

const Var *var_named(Ir *ir, const char *name, Type type, Time time)
{
    const Var var = {ir,  ir_intern_string(ir, name), stem_of(ir, name), name_bits(name), type,
                     time};
    return ir_intern(ir, NODE_VAR, &var, sizeof var);
}

static const Array *intern_array(Ir *ir, const char *name, Array kind)
{
    Array array;
    memset(&array, 0, sizeof array);
    array.ir = ir;
    array.name = ir_intern_string(ir, name);
    array.stem = stem_of(ir, name);
    array.bits = name_bits(name);
    array.type = kind.type;
    array.per_rank = kind.per_rank;
    array.spread = kind.spread;
    array.dynamic = kind.dynamic;
    array.is_text = kind.is_text;
    return ir_intern(ir, NODE_ARRAY, &array, sizeof array);
}

const Array *array_named(Ir *ir, const char *name, Type type, bool per_rank)
{
    return intern_array(ir, name, (Array){.type = type, .per_rank = per_rank});
}

const Array *array_dynamic(const Array *array)
{
    Array kind = *array;
    kind.dynamic = true;
    return intern_array(array->ir, array->name, kind);
}

const Array *array_spread(const Array *array)
{
    Array kind = *array;
    kind.spread = true;
    return intern_array(array->ir, array->name, kind);
}

const Array *array_as_text(const Array *array)
{
    Array kind = *array;
    kind.is_text = true;
    return intern_array(array->ir, array->name, kind);
}

const Array *array_renamed(const Array *array, const char *name)
{
    return intern_array(array->ir, name, *array);
}

bool arrays_contain(Arrays arrays, const Array *array)
{
    for (int k = 0; k < arrays.count; k++)
        if (arrays.items[k] == array)
            return true;
    return false;
}

const Var *var_setting(Ir *ir, Setting setting)
{
    /* No MATLAB name starts with an underscore. */
    static const char *const names[SETTING_COUNT] = {"_processors", "_breakpoint", "_block",
                                                     "_lane_bits", "_threads"};
    const void **known = ir_answer(ir, ASK_SETTING, names[setting], NULL);
    if (!*known)
        *known = var_named(ir, names[setting], TYPE_INT, TIME_CREATE);
    return *known;
}

const char *type_name(Type type)
{
    static const char *const names[] = {"logical", "int", "real", "complex"};
    return names[type];
}
