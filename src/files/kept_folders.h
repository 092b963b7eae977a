// The store's folders and files, for the two sorts of entry in kept.h.

#ifndef FILES_KEPT_FOLDERS_H
#define FILES_KEPT_FOLDERS_H

#include "src/files/kept.h"

enum { STORE_FOLDERS = 3, STORE_NAME_SIZE = 64 };

typedef struct {
    char text[PATH_MAX];
} store_path;

// Empty if there is no such folder, or it is not ours alone.
store_path store_folder(int index, bool make);
store_path store_file(const store_path *folder, const char *name, const char *extension);
// The same for every way of spelling a song's path, whether or not the file is there.
store_path store_song_path(const char *path);
kept_id store_digest(byte_view bytes);

// Writes an entry with `about`'s reason, base and path. Returns the index of the first folder that
// took it, or -1. `cause` gets the first failure even if a later folder took it.
int store_write(const char *name, const char *extension, const kept_entry *about, byte_view bytes,
                ctq_report *cause);
void store_remove(const store_path *folder, const char *name, const char *extension);
// All but the id and the editor. False if the entry is gone.
bool store_read(const store_path *folder, const char *name, const char *extension,
                kept_entry *entry);

typedef void store_visitor(void *user, const store_path *folder, const char *name);
// Visits each file that has this extension, in every folder.
void store_visit(const char *extension, store_visitor *visit, void *user);

// Appends a kept_entry for each editor's work but `own`.
void store_list_work(const kept_work *own, ctq_buffer *entries);

#endif
