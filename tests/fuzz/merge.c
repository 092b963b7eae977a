// The merge driver. The input is a .ctq in which a line's first character says who has it:
// '<' only we, '>' only they, '{' all except us, '}' all except them, and any other, all three.

#include "lib/song/merge/merge.h"

#include "lib/base/bytes.h"
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static ctq_file load_side(const uint8_t *bytes, size_t size, const char *marks_kept) {
    ctq_buffer text = {0};
    for (size_t at = 0, end = 0; at < size; at = end) {
        while (end < size && bytes[end++] != '\n')
            continue;
        bool marked = bytes[at] && strchr("<>{}", bytes[at]);
        if (!marked || strchr(marks_kept, bytes[at]))
            buffer_put(&text, bytes + at + marked, end - at - marked);
    }
    ctq_file file;
    ctq_file_load(&file, text.bytes, text.size, NULL, NULL);
    ctq_buffer_free(&text);
    return file;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    ctq_file files[] = {load_side(bytes, size, "{}"),
                        load_side(bytes, size, "<}"),
                        load_side(bytes, size, ">{"),
                        {0}};
    ctq_buffer saved = {0};
    ctq_report report = {0};
    if (files[0].module && files[1].module && files[2].module &&
        (merge_modules(files[0].module, files[1].module, files[2].module, &report)
             ? !ctq_file_save(&files[1], "ctq", NULL, &saved, &report) ||
                   !ctq_file_load(&files[3], saved.bytes, saved.size, NULL, &report)
             : !report.error[0])) {
        fprintf(stderr, "a merge gave neither a song nor a reason: %s\n", report.error);
        abort();
    }
    ctq_buffer_free(&saved);
    for (size_t i = 0; i < 4; i++)
        ctq_file_free(&files[i]);
    return 0;
}
