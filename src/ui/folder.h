// Listing a folder.

#ifndef UI_FOLDER_H
#define UI_FOLDER_H

#include <stdbool.h>

typedef void folder_visitor(void *user, const char *name, bool is_folder);

// Visits, in order of name, the folders and ordinary files whose names begin with `prefix`.
// False, with errno set, if the folder cannot be read.
bool folder_list(const char *path, const char *prefix, folder_visitor *visit, void *user);

#endif
