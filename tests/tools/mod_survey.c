// Plays MODs beside libopenmpt, and checks that each is saved as it came.
//
//     mod_survey FILE...
//
// For each file: our length and the peer's in seconds, the correlation of their loudness, and
// whether saving gives the same bytes, directly and by way of a .ctq.

#include "src/files/disk.h"
#include "tests/peers/openmpt.h"

#include <stdio.h>
#include <string.h>

enum { RATE = 192000, MOST_SECONDS = 180 };

static bool saves_as(const ctq_file *file, byte_view bytes) {
    ctq_buffer saved = {0};
    bool same = ctq_file_save(file, "mod", NULL, &saved, NULL) && saved.size == bytes.size &&
                memcmp(saved.bytes, bytes.bytes, bytes.size) == 0;
    ctq_buffer_free(&saved);
    return same;
}

static bool survives(const ctq_file *file, byte_view bytes) {
    ctq_buffer text = {0};
    ctq_file again = {0};
    bool same = saves_as(file, bytes) && ctq_file_save(file, "ctq", NULL, &text, NULL) &&
                ctq_file_load(&again, text.bytes, text.size, NULL, NULL) && saves_as(&again, bytes);
    ctq_file_free(&again);
    ctq_buffer_free(&text);
    return same;
}

static void survey(const char *path) {
    ctq_report report = {0};
    ctq_buffer bytes = {0};
    ctq_file file = {0};
    openmpt_match match;
    if (!disk_read(path, &bytes, &report) ||
        !ctq_file_load(&file, bytes.bytes, bytes.size, NULL, &report))
        printf("%s: %s\n", path, report.error);
    else if (!openmpt_compare(&file, buffer_view(&bytes), RATE, MOST_SECONDS, &match))
        printf("%s: we take it for %s, and libopenmpt refuses it\n", path, file.format);
    else
        printf("%8.2f %8.2f %6.3f %-7s %-12s %s\n", match.our_seconds, match.peer_seconds,
               match.contour, survives(&file, buffer_view(&bytes)) ? "same" : "CHANGED",
               file.format, path);
    ctq_file_free(&file);
    ctq_buffer_free(&bytes);
}

int main(int count, char **paths) {
    for (int i = 1; i < count; i++)
        survey(paths[i]);
    return 0;
}
