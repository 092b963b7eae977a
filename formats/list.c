// Picks a format: by content for loading, by extension for saving.

#include "chiptrq/edit.h"
#include "formats/archive.h"
#include "formats/foreign.h"
#include "formats/format.h"
#include "formats/losses.h"

#include <string.h>
#include <strings.h>

enum { MAX_WRAPPINGS = 3 }; // a .vgz in a zip is packed twice

#define FORMAT_ADDRESS(name) &(name),
static const file_format *const formats[] = {FILE_FORMATS(FORMAT_ADDRESS)};

const file_format *format_at(uint32_t index) {
    return index < sizeof formats / sizeof formats[0] ? formats[index] : NULL;
}

static bool load_plain(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                       ctq_report *report) {
    if (bytes.size == 0)
        return ctq_fail(report, "the file is empty");
    const char *foreign = foreign_format(bytes);
    for (uint32_t i = 0; format_at(i); i++) {
        const file_format *format = format_at(i);
        bool asked_for = format == &format_flashback && (options->has_base || options->base);
        if (!format->test || !(asked_for || format->test(bytes)))
            continue;
        file->format = format->name;
        if (format->load(file, bytes, options, foreign ? NULL : report))
            return !file->module || ctq_module_check(file->module, report);
        if (!foreign)
            return ctq_fail(report, "this is not a whole %s", format->title);
        break;
    }
    if (foreign)
        return ctq_fail(report, "this is %s, which chiptrq does not play", foreign);
    return ctq_fail(report, "this is not a song in any format that chiptrq knows");
}

static bool load_wrapped(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                         ctq_report *report) {
    ctq_buffer inner = {0};
    char name[CTQ_NAME_SIZE];
    ctq_load_options inner_options = *options;
    bool good = true;
    for (uint32_t depth = 0; good && archive_test(bytes); depth++) {
        ctq_buffer outer = inner;
        inner = (ctq_buffer){0};
        good = depth < MAX_WRAPPINGS ? archive_open(bytes, &inner, name, report)
                                     : ctq_fail(report, "it is packed too many times over");
        if (good && name[0])
            inner_options.name = name;
        ctq_buffer_free(&outer);
        bytes = buffer_view(&inner);
    }
    good = good && load_plain(file, bytes, &inner_options, report);
    ctq_buffer_free(&inner);
    return good;
}

bool ctq_file_load(ctq_file *file, const void *bytes, size_t size, const ctq_load_options *options,
                   ctq_report *report) {
    *file = (ctq_file){0};
    if (size > CTQ_MAX_FILE_SIZE)
        return ctq_fail(report, "the file is larger than the limit of 64 MiB");
    const ctq_load_options defaults = {0};
    if (load_wrapped(file, (byte_view){bytes, size}, options ? options : &defaults, report))
        return true;
    ctq_file_free(file);
    return false;
}

bool format_is_written(const char *extension) {
    for (uint32_t i = 0; format_at(i); i++)
        if (format_at(i)->save && strcasecmp(format_at(i)->extension, extension) == 0)
            return true;
    return false;
}

// If all decline, the last is returned, so that its save reports why.
static const file_format *writer_for(const ctq_file *file, const char *extension,
                                     const ctq_save_options *options) {
    const file_format *found = NULL;
    for (uint32_t i = 0; format_at(i); i++) {
        const file_format *format = format_at(i);
        if (!format->save || strcasecmp(format->extension, extension) != 0)
            continue;
        found = format;
        if (!format->declines || !format->declines(file, options))
            break;
    }
    return found;
}

bool format_refuse_extension(const char *extension, ctq_report *report) {
    ctq_buffer known = {0};
    buffer_printf(&known, "%s", "");
    for (uint32_t i = 0; format_at(i) && !known.failed; i++)
        if (format_at(i)->save && !strstr((char *)known.bytes, format_at(i)->extension))
            buffer_printf(&known, " .%s", format_at(i)->extension);
    ctq_fail(report, "chiptrq does not write .%s files; it writes%s", extension,
             known.failed ? " others" : (char *)known.bytes);
    ctq_buffer_free(&known);
    return false;
}

static bool write_file(const file_format *format, ctq_file file, const ctq_save_options *options,
                       ctq_buffer *out, ctq_report *report) {
    bool needs_copy = file.module && format->plain_steps;
    if (needs_copy && !(file.module = ctq_module_plain(file.module, report)))
        return false;
    bool saved =
        format->save(&file, options, out, report) && (!out->failed || ctq_fail_memory(report));
    if (needs_copy)
        ctq_module_free(file.module);
    return saved;
}

// An export is sound alone, which needs no note.
static bool check_losses(const file_format *format, const ctq_module *module,
                         const ctq_save_options *options, byte_view saved, ctq_report *report) {
    if (!module || !report || format == &format_ctq)
        return true;
    if (format->load && !format->saves_programs)
        return note_losses(module, format->extension, options, saved, report);
    report->lost = true;
    return true;
}

bool ctq_file_save(const ctq_file *file, const char *extension, const ctq_save_options *options,
                   ctq_buffer *out, ctq_report *report) {
    const ctq_save_options defaults = {0};
    options = options ? options : &defaults;
    const file_format *format = writer_for(file, extension, options);
    if (!format)
        return format_refuse_extension(extension, report);
    if (!file->module && !(file->program && format->saves_programs))
        return ctq_fail(report, "the music is a program or a log, not a song that a .%s can hold",
                        extension);
    if (options->one_song && options->song >= ctq_file_song_count(file))
        return ctq_fail(report, "there is no song %u", options->song);
    size_t start = out->size;
    bool saved = write_file(format, *file, options, out, report);
    if (saved && out->size - start > CTQ_MAX_FILE_SIZE)
        saved = ctq_fail(report, "the file would be larger than the limit of 64 MiB");
    saved = saved && check_losses(format, file->module, options,
                                  view_part(buffer_view(out), start, out->size - start), report);
    if (!saved) {
        out->size = start;
        ctq_fail(report, "the music does not fit a .%s file", extension);
    }
    return saved;
}

const char *ctq_file_extension(const ctq_file *file) {
    for (uint32_t i = 0; file->module && file->format && format_at(i); i++) {
        const file_format *format = format_at(i);
        if (format->save && !format->saves_programs && strcmp(format->name, file->format) == 0)
            return format->extension;
    }
    return NULL;
}

bool format_takes_programs(const char *extension) {
    for (uint32_t i = 0; format_at(i); i++)
        if (format_at(i)->saves_programs && strcasecmp(format_at(i)->extension, extension) == 0)
            return true;
    return false;
}
