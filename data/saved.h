/* Octave's `save -text` format. */
#ifndef MOAC_DATA_SAVED_H
#define MOAC_DATA_SAVED_H

#include "data/scan.h"

/* saved.c: variables and their types */

/* To the end of the file. It goes on after an error; scan_errors tells of any. */
void read_saved(Scanner *s, Variables *variables);

/* saved_header.c: the lines `# key: value`. Each `expect` or `read` is false after an error. */

bool accept_header(Scanner *s, const char *key, Span *value);
bool expect_header(Scanner *s, const char *key, Span *value);
bool expect_count(Scanner *s, const char *key, int64_t *count);
bool count_in(const Scanner *s, Span span, int64_t *count);
bool at_variable(const Scanner *s);
void skip_comments(Scanner *s); /* up to data, or to a variable */

/* Counts the elements towards the file's limit. The first has no message if they are too many. */
bool try_to_reserve(Scanner *s, Variable *v);
bool reserve_elements(Scanner *s, Variable *v);

bool read_extents(Scanner *s, Span ndims, Variable *v);
bool read_rows_and_columns(Scanner *s, Variable *v);

/* Either of the two, and reserves. After `rows` and `columns` the elements come row by row. */
bool read_shape(Scanner *s, Variable *v, bool *by_rows);

/* saved_values.c: what follows the line `# type:`, for each form */

bool read_scalar(Scanner *s, Variable *v);
bool read_dense(Scanner *s, Variable *v);
bool read_diagonal(Scanner *s, Variable *v);
bool read_sparse(Scanner *s, Variable *v);
bool read_permutation(Scanner *s, Variable *v);
bool read_range(Scanner *s, Variable *v);
bool read_text(Scanner *s, Variable *v);

#endif
