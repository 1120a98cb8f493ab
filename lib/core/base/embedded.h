/* The files of codes/ that the build puts into the library. */
#ifndef JSCC_BASE_EMBEDDED_H
#define JSCC_BASE_EMBEDDED_H

#include <string.h>

typedef struct {
    const char *name;
    const char *text;
} jscc_embedded_file;

/* The list ends with an entry whose name is NULL. */
extern const jscc_embedded_file jscc_embedded_files[];

/* Returns a file's text, or NULL if there is no such file. */
static inline const char *jscc_embedded_text(const char *name)
{
    const jscc_embedded_file *file = jscc_embedded_files;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    return file->text;
}

#endif
