/* Tells the two kinds of data file apart. */
#include <string.h>

#include "data/saved.h"
#include "data/table.h"

static bool refuse_binary(Diag *diag, const Source *source)
{
    diag_error(
        diag, NOWHERE,
        "'%s' is not plain text: it is binary, compressed, or UTF-16 with no byte order mark",
        source->path);
    diag_hint(diag, "write it with save -text in Octave, or save it as ASCII or UTF-8");
    return false;
}

/* Only a string may hold a NUL. At any other the scanner stops short. */
bool read_data(Diag *diag, const Source *source, Variables *variables)
{
    Scanner s = scanner_new(diag, source);
    skip_comments(&s);
    if (at_variable(&s))
        read_saved(&s, variables);
    else if (strlen(source->text) == source->length)
        read_table(&s, variables);
    return scan_errors(&s) == 0 && ((size_t)s.at == source->length || refuse_binary(diag, source));
}
