#include "support/embedded.h"

#include <string.h>

const EmbeddedFile *embedded_file(const EmbeddedFile *files, const char *path)
{
    while (files->path && strcmp(files->path, path) != 0)
        files++;
    return files->path ? files : NULL;
}
