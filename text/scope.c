/* The names in scope. A name is spoilt once an error has put its meaning in doubt: whatever uses it
 * is then left unread, so that one mistake gives one message. */
#include <string.h>

#include "ir/print.h"
#include "text/reader.h"

const char *read_name(Reader *r, const Syntax *syntax)
{
    const char *dot = strchr(syntax->text, '.');
    if (dot && strcmp(dot, ".1") == 0)
        return arena_strndup(r->ir->arena, syntax->text, (size_t)(dot - syntax->text));
    return syntax->text;
}

static void add(Reader *r, Meaning meaning)
{
    const void **slot = table_string_slot(&r->meanings, meaning.name);
    meaning.earlier = r->scope;
    meaning.hidden = *slot;
    *slot = r->scope = arena_copy(r->ir->arena, &meaning, sizeof meaning);
}

void scope_add_var(Reader *r, const Var *var)
{
    add(r, (Meaning){var->name, .var = var});
}

void scope_add_array(Reader *r, const Array *array)
{
    add(r, (Meaning){array->name, .array = array});
}

void scope_add_settings(Reader *r)
{
    for (Setting setting = 0; setting < SETTING_COUNT; setting++)
        scope_add_var(r, var_setting(r->ir, setting));
    r->last_setting = r->scope;
}

void scope_add_alias(Reader *r, const char *name, const Poly *value)
{
    if (!*table_string_slot(&r->meanings, name))
        add(r, (Meaning){name, .value = value});
}

void scope_add_spoilt(Reader *r, const Syntax *name)
{
    add(r, (Meaning){read_name(r, name), .is_spoilt = true});
}

void scope_return_to(Reader *r, const Meaning *outer)
{
    for (; r->scope != outer; r->scope = r->scope->earlier)
        *table_string_slot(&r->meanings, r->scope->name) = r->scope->hidden;
}

static const void **slot_of(Reader *r, const Syntax *name)
{
    return table_string_slot(&r->meanings, read_name(r, name));
}

const Meaning *scope_find(Reader *r, const Syntax *name)
{
    const Meaning *meaning = *slot_of(r, name);
    if (meaning && meaning->is_spoilt)
        reader_give_up(r);
    return meaning;
}

/* Outside every scope, so it lasts until something binds the name. */
void spoil_if_unknown(Reader *r, const Syntax *name)
{
    static const Meaning spoilt = {.is_spoilt = true};
    const void **slot = slot_of(r, name);
    *slot = *slot ? *slot : &spoilt;
}

bool means_a_size(const Meaning *meaning)
{
    return meaning->value || (meaning->var && meaning->var->type == TYPE_INT);
}

static bool means_an_array(const Meaning *meaning)
{
    return meaning->array != NULL;
}

/* In the order of their binding, with a blank before each. */
static const char *names_in_scope(Reader *r, bool (*fits)(const Meaning *meaning))
{
    LIST(const char *) names = {0};
    for (const Meaning *meaning = r->scope; meaning != r->last_setting; meaning = meaning->earlier)
        if (fits(meaning))
            PUSH(r->ir->arena, names, meaning->name);
    Text text = text_new(r->ir->arena);
    for (int k = names.count - 1; k >= 0; k--)
        text_printf(&text, " %s", name_text(r->ir, names.items[k]));
    return text.length ? text.chars : " none";
}

void fail_unknown_size(Reader *r, const Syntax *name)
{
    spoil_if_unknown(r, name);
    reader_fail(r, name, "'%s' is not known here; the sizes and indices are:%s", name->text,
                names_in_scope(r, means_a_size));
}

const Array *read_array(Reader *r, const Syntax *name)
{
    const Meaning *meaning = scope_find(r, name);
    if (meaning && meaning->array)
        return meaning->array;
    spoil_if_unknown(r, name);
    reader_fail(r, name, "there is no array '%s' here; the arrays are:%s", name->text,
                names_in_scope(r, means_an_array));
}

static const char *read_new_name(Reader *r, const Syntax *name)
{
    if (name->kind != SYN_NAME)
        reader_fail(r, name, "a name must stand here");
    const Meaning *meaning = *slot_of(r, name);
    if (meaning && !meaning->is_spoilt)
        reader_fail(r, name, "'%s' is in use here already", name->text);
    return read_name(r, name);
}

const Var *scope_bind_var(Reader *r, const Syntax *name, Type type, Time time)
{
    const Var *var = var_named(r->ir, read_new_name(r, name), type, time);
    scope_add_var(r, var);
    return var;
}

const Array *scope_bind_array(Reader *r, const Syntax *name, Array kind)
{
    kind.ir = r->ir;
    const Array *array = array_renamed(&kind, read_new_name(r, name));
    scope_add_array(r, array);
    return array;
}
