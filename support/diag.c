#include "support/diag.h"

#include <string.h>

/* Of a long line, this many characters are shown, of which so many precede the caret. */
enum { WINDOW = 100, WINDOW_BEFORE = 60 };

Diag diag_new(Arena *arena)
{
    return (Diag){.log = text_new(arena)};
}

/* Control characters and stray bytes would garble the terminal. */
static void append_character(Text *log, const char *text)
{
    int bytes = character_bytes(text);
    unsigned char lead = (unsigned char)text[0];
    if ((bytes > 1 && character_code(text) >= 0xA0) || lead == '\t' || (lead >= ' ' && lead <= '~'))
        text_printf(log, "%.*s", bytes, text);
    else
        text_append(log, "?");
}

/* Names and messages quote the user's text too. */
static void append_plain(Text *log, const char *text, bool keeps_lines)
{
    for (; *text; text += character_bytes(text)) {
        if (*text == '\n' && keeps_lines)
            text_append(log, "\n");
        else
            append_character(log, text);
    }
}

__attribute__((format(printf, 2, 0))) static void append_message(Text *log, const char *format,
                                                                 va_list args)
{
    Text message = text_new(log->arena);
    text_vprintf(&message, format, args);
    append_plain(log, message.chars, true);
    text_append(log, "\n");
}

static int line_of(Diag *diag, Span span)
{
    const Span last = diag->last_place;
    diag->last_line = last.source == span.source && last.start <= span.start
                          ? diag->last_line + lines_between(span.source, last.start, span.start)
                          : span_line(span);
    diag->last_place = span;
    return diag->last_line;
}

static int skip_characters(Span line, int at, int count)
{
    for (; count > 0 && at < line.end; count--)
        at += character_bytes(line.source->text + at);
    return at;
}

static Span visible_part(Span line, int column)
{
    Span part = line;
    if (skip_characters(line, line.start, WINDOW) < line.end) {
        part.start = skip_characters(line, line.start, column - 1 - WINDOW_BEFORE);
        part.end = skip_characters(line, part.start, WINDOW);
    }
    return part;
}

/* Tabs before the caret are repeated, so that it lines up at any tab width. */
static void append_underline(Text *log, Span shown, Span span)
{
    const char *text = shown.source->text;
    int at = shown.start;
    for (; at < span.start; at += character_bytes(text + at)) {
        if (text[at] == '\t')
            text_append(log, "\t");
        else
            text_printf(log, "%*s", character_width(text + at), "");
    }
    int width = 0;
    for (; at < span.end && at < shown.end; at += character_bytes(text + at))
        width += character_width(text + at);
    text_append(log, "^");
    for (; width > 1; width--)
        text_append(log, "~");
    text_append(log, "\n");
}

static void append_excerpt(Text *log, Span span)
{
    const char *text = span.source->text;
    Span line = span_whole_line(span);
    Span shown = visible_part(line, span_column(span));
    bool cut = shown.start > line.start;
    text_append(log, cut ? "    ..." : "    ");
    for (int at = shown.start; at < shown.end; at += character_bytes(text + at))
        append_character(log, text + at);
    text_append(log, shown.end < line.end ? "...\n" : "\n");
    text_append(log, cut ? "       " : "    ");
    append_underline(log, shown, span);
}

__attribute__((format(printf, 4, 0))) static void report(Diag *diag, Span span, const char *level,
                                                         const char *format, va_list args)
{
    Text *log = &diag->log;
    append_plain(log, span.source ? span.source->path : "moac", false);
    if (span.source)
        text_printf(log, ":%d:%d", line_of(diag, span), span_column(span));
    text_printf(log, ": %s: ", level);
    append_message(log, format, args);
    if (span.source)
        append_excerpt(log, span);
}

void diag_error(Diag *diag, Span span, const char *format, ...)
{
    diag->errors++;
    va_list args;
    va_start(args, format);
    report(diag, span, "error", format, args);
    va_end(args);
}

void diag_warning(Diag *diag, Span span, const char *format, ...)
{
    diag->errors += diag->warnings_are_errors;
    va_list args;
    va_start(args, format);
    report(diag, span, diag->warnings_are_errors ? "error" : "warning", format, args);
    va_end(args);
}

void diag_note(Diag *diag, Span span, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    report(diag, span, "note", format, args);
    va_end(args);
}

void diag_hint(Diag *diag, const char *format, ...)
{
    text_append(&diag->log, "hint: ");
    va_list args;
    va_start(args, format);
    append_message(&diag->log, format, args);
    va_end(args);
}

/* Refusing a NUL here also spares flex, which takes quadratic time over them within a token. */
bool check_program_text(Diag *diag, const Source *source, int megabytes)
{
    const int before_nul = (int)strlen(source->text);
    if (source->length > (size_t)megabytes << 20)
        diag_error(diag, (Span){source, 0, 0}, "a file of this kind may have at most %d MiB",
                   megabytes);
    else if ((size_t)before_nul < source->length)
        diag_error(diag, (Span){source, before_nul, before_nul + 1},
                   "unexpected NUL byte: save the file as text in ASCII or UTF-8");
    else
        return true;
    return false;
}
