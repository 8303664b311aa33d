#include "support/text.h"

#include <stdio.h>
#include <string.h>

Text text_new(Arena *arena)
{
    enum { FIRST_CAPACITY = 64 };
    return (Text){arena, arena_alloc(arena, FIRST_CAPACITY), 0, FIRST_CAPACITY};
}

static void reserve(Text *text, size_t more)
{
    if (text->length + more < text->capacity)
        return;
    /* Most texts are printed in one piece. */
    text->capacity = 2 * text->length + more + 1;
    text->chars = memcpy(arena_alloc(text->arena, text->capacity), text->chars, text->length);
}

void text_append(Text *text, const char *string)
{
    size_t more = strlen(string);
    reserve(text, more);
    memcpy(text->chars + text->length, string, more + 1);
    text->length += more;
}

void text_vprintf(Text *text, const char *format, va_list args)
{
    va_list measuring;
    va_copy(measuring, args);
    char first_try[BUFSIZ]; /* measuring alone is slower than printing */
    size_t more = (size_t)vsnprintf(first_try, sizeof first_try, format, measuring);
    va_end(measuring);
    reserve(text, more);
    if (more < sizeof first_try)
        memcpy(text->chars + text->length, first_try, more + 1);
    else
        vsnprintf(text->chars + text->length, more + 1, format, args);
    text->length += more;
}

void text_printf(Text *text, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    text_vprintf(text, format, args);
    va_end(args);
}

bool starts_with(const char *string, const char *start)
{
    return strncmp(string, start, strlen(start)) == 0;
}

const char *alternatives_text(Arena *arena, const char *const *items, int count)
{
    Text list = text_new(arena);
    for (int k = 0; k < count; k++)
        text_printf(&list, "%s%s", k == 0 ? "" : k + 1 < count ? ", " : " or ", items[k]);
    return list.chars;
}
