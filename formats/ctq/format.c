#include "formats/ctq/ctq.h"
#include "lib/base/decode.h"

#include <string.h>
#include <strings.h>

typedef enum { OTHER_WORD, OUR_WORD, NO_WORD } first_word;

// After any comments, or git's conflict marker.
static first_word first_word_of(byte_view bytes) {
    ctq_buffer text = {0};
    first_word word = OTHER_WORD;
    if (decode_text(bytes, &text)) {
        const char *at = (const char *)text.bytes;
        for (at += strspn(at, " \t\n"); *at == ';' || *at == '#' || strncmp(at, "<<<<<<<", 7) == 0;
             at += strspn(at, " \t\n"))
            at += strcspn(at, "\n");
        if (strncasecmp(at, "chiptrq", 7) == 0 && strchr(" \t\n", at[7]))
            word = OUR_WORD;
        else if (strlen(at) < 16)
            word = NO_WORD;
    }
    ctq_buffer_free(&text);
    return word;
}

// A glance is enough to turn away most other files.
static bool test(byte_view bytes) {
    enum { GLANCE = 256, LOOKED_AT = 1 << 14 };
    // A MOD's title may start with "chiptrq" too; but a MOD has NULs, and text has none.
    byte_view header = view_part(bytes, 0, 64);
    if (view_matches(bytes, 0, "chiptrq") && memchr(header.bytes, 0, header.size))
        return false;
    return first_word_of(view_part(bytes, 0, GLANCE)) != OTHER_WORD &&
           first_word_of(view_part(bytes, 0, LOOKED_AT)) == OUR_WORD;
}

// A song that opens can be saved. A typed file may be a little shorter than the writer's, which
// counts only near the limit.
static bool can_be_saved(const ctq_module *module, size_t size, ctq_report *report) {
    ctq_buffer trial = {0};
    bool fits =
        size < CTQ_MAX_FILE_SIZE / 4 ||
        text_write_module(module, &(ctq_save_options){0}, &trial, NULL) ||
        ctq_fail(report, "the song has too many notes: saved, it would pass the limit of 64 MiB");
    ctq_buffer_free(&trial);
    return fits;
}

static bool load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                 ctq_report *report) {
    ctq_buffer text = {0};
    if (text_is_plain(bytes))
        file->module = text_read_module(bytes, options->salvage, report);
    else if (decode_text(bytes, &text))
        file->module = text_read_module(buffer_view(&text), options->salvage, report);
    else
        ctq_fail_memory(report);
    ctq_buffer_free(&text);
    return file->module && can_be_saved(file->module, bytes.size, report);
}

static bool save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                 ctq_report *report) {
    return ctq_module_check(file->module, report) &&
           text_write_module(file->module, options, out, report);
}

const file_format format_ctq = {
    .name = "ctq",
    .title = "chiptrq song",
    .extension = "ctq",
    .test = test,
    .load = load,
    .save = save,
};
