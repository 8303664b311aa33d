/* Files that the build copies into moac, with scripts/embed. */
#ifndef MOAC_SUPPORT_EMBEDDED_H
#define MOAC_SUPPORT_EMBEDDED_H

typedef struct {
    const char *path, *text;
} EmbeddedFile;

/* The files under specs/lib, runtime and glue/templates. Each list ends with a null path. */
extern const EmbeddedFile library_files[], runtime_files[], template_files[];

/* Null if the list has no such path. */
const EmbeddedFile *embedded_file(const EmbeddedFile *files, const char *path);

#endif
