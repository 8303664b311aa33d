#include "parser/literal.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

AstExpr literal_number(Arena *arena, Span token)
{
    char *text = span_text(arena, token);
    char *to = text;
    for (const char *from = text; *from; from++)
        if (*from != '_')
            *to++ = (char)(*from == 'd' || *from == 'D' ? 'e' : *from);
    *to = '\0';
    char *suffix;
    double value = strtod(text, &suffix);
    return (AstExpr){.kind = AST_NUMBER, .span = token, .number = {value, *suffix != '\0'}};
}

static bool is_digit_in(unsigned base, char c)
{
    return base == 16 ? isxdigit((unsigned char)c) != 0 : c >= '0' && c <= '7';
}

static char read_character_code(const char **at, unsigned base, int most_digits)
{
    unsigned code = 0;
    for (; most_digits > 0 && is_digit_in(base, **at); most_digits--, ++*at) {
        int digit = tolower((unsigned char)**at);
        code = code * base + (unsigned)(isdigit(digit) ? digit - '0' : digit - 'a' + 10);
    }
    return (char)code;
}

/* From just after a backslash. An unknown escape is its own character, as in Octave. */
static char read_escape(const char **at)
{
    static const char letters[] = "abfnrtv", meanings[] = "\a\b\f\n\r\t\v";
    if (is_digit_in(8, **at))
        return read_character_code(at, 8, 3);
    char letter = *(*at)++;
    if (letter == 'x' && is_digit_in(16, **at))
        return read_character_code(at, 16, INT_MAX);
    const char *known = strchr(letters, letter);
    return (char)(known ? meanings[known - letters] : letter);
}

/* Resolves quotes and escapes in place, and gives the new length. */
static int unquote(char *text)
{
    char quote = text[0];
    const char *from = text + 1, *end = text + strlen(text) - 1;
    int length = 0;
    while (from < end) {
        char next = *from++;
        if (next != '\\' || quote == '\'') {
            from += next == quote;
            text[length++] = next;
        } else if (*from == '\r' || *from == '\n') {
            from += strncmp(from, "\r\n", 2) == 0 ? 2 : 1;
        } else {
            text[length++] = read_escape(&from);
        }
    }
    text[length] = '\0';
    return length;
}

AstExpr literal_string(Arena *arena, Span token)
{
    char *text = span_text(arena, token);
    bool double_quoted = text[0] == '"';
    int length = double_quoted || text[0] == '\'' ? unquote(text) : token.end - token.start;
    return (AstExpr){.kind = AST_STRING, .span = token, .string = {text, length, double_quoted}};
}
