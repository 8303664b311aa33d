#include "support/source.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

static uint32_t unit_at(const char *text, size_t at)
{
    const size_t high = text[0] == '\xFF'; /* the mark tells the order */
    return (uint32_t)(unsigned char)text[at + high] << 8 | (unsigned char)text[at + 1 - high];
}

/* PowerShell's > and a spreadsheet's "Unicode text" write UTF-16 with a byte order mark. Other
 * text, and UTF-16 that is broken, stay as they are. */
static const char *as_utf8(Arena *arena, const char *text, size_t *length)
{
    if (*length == 0 || *length % 2 != 0 || unit_at(text, 0) != 0xFEFF)
        return text;
    char *decoded = arena_alloc(arena, *length / 2 * 3 + 1), *out = decoded;
    for (size_t at = 0; at < *length; at += 2) {
        uint32_t code = unit_at(text, at);
        const uint32_t next = at + 2 < *length ? unit_at(text, at + 2) : 0;
        if (code >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            at += 2;
        } else if (code >> 11 == 0xD800 >> 11) {
            return text;
        }
        out = put_character(out, code);
    }
    *length = (size_t)(out - decoded);
    return decoded;
}

static const Source *source_new(Arena *arena, const char *path, const char *text, size_t length)
{
    text = as_utf8(arena, text, &length);
    /* A byte order mark is no part of the text, and takes no column. */
    static const char mark[] = "\xEF\xBB\xBF";
    size_t skipped = strncmp(text, mark, sizeof mark - 1) == 0 ? sizeof mark - 1 : 0;
    Source *source = NEW(arena, Source);
    *source = (Source){arena_strndup(arena, path, strlen(path)), text + skipped, length - skipped};
    return source;
}

/* Reads to the end without asking for a size, which a pipe does not have. */
const Source *source_read_stream(Arena *arena, const char *path, FILE *file)
{
    enum { FIRST_CAPACITY = 4096, LARGEST_CAPACITY = INT_MAX / 8 + 1 };
    const char *previous = "";
    size_t length = 0;
    for (size_t capacity = FIRST_CAPACITY; capacity <= LARGEST_CAPACITY; capacity *= 2) {
        char *text = memcpy(arena_alloc(arena, capacity + 1), previous, length);
        length += fread(text + length, 1, capacity - length, file);
        if (length < capacity)
            return ferror(file) ? NULL : source_new(arena, path, text, length);
        previous = text;
    }
    errno = EFBIG;
    return NULL;
}

const Source *source_read(Arena *arena, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return NULL;
    const Source *source = source_read_stream(arena, path, file);
    int cause = errno;
    fclose(file);
    errno = cause;
    return source;
}

const Source *source_from_text(Arena *arena, const char *path, const char *text)
{
    size_t length = strlen(text);
    return source_new(arena, path, arena_strndup(arena, text, length), length);
}

char *span_text(Arena *arena, Span span)
{
    return arena_strndup(arena, span.source->text + span.start, (size_t)(span.end - span.start));
}

bool span_spells(Span span, const char *text)
{
    size_t length = (size_t)(span.end - span.start);
    return strlen(text) == length && memcmp(span.source->text + span.start, text, length) == 0;
}

/* Lines end in LF, CRLF or a lone CR. */
static bool ends_line(const char *at)
{
    return at[0] == '\n' || (at[0] == '\r' && at[1] != '\n');
}

Span span_whole_line(Span span)
{
    const char *text = span.source->text;
    Span line = {span.source, span.start, span.start};
    while (line.start > 0 && !ends_line(text + line.start - 1))
        line.start--;
    while ((size_t)line.end < span.source->length && text[line.end] != '\n' &&
           text[line.end] != '\r')
        line.end++;
    return line;
}

int lines_between(const Source *source, int start, int end)
{
    int lines = 0;
    for (int at = start; at < end; at++)
        lines += ends_line(source->text + at);
    return lines;
}

int span_line(Span span)
{
    return 1 + lines_between(span.source, 0, span.start);
}

int span_column(Span span)
{
    const char *text = span.source->text;
    int column = 1;
    for (int at = span_whole_line(span).start; at < span.start; at += character_bytes(text + at))
        column++;
    return column;
}
