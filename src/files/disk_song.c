// Loading and saving songs by their paths.

#include "formats/archive.h"
#include "formats/format.h"
#include "src/files/disk.h"
#include "src/files/kept.h"
#include "src/files/kit.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

char *disk_split(const char *path, const char **member) {
    *member = NULL;
    char *file = strdup(path);
    struct stat status;
    if (!file || stat(path, &status) == 0)
        return file;
    for (char *colon = strchr(file, ':'); colon; colon = strchr(colon + 1, ':')) {
        *colon = 0;
        // A colon after any other file is part of a new name: "take:2.ctq" beside "take".
        bool is_disk = strcasecmp(disk_extension(file), "d64") == 0 ||
                       (stat(file, &status) == 0 && S_ISREG(status.st_mode) &&
                        !format_is_written(disk_extension(path)));
        if (is_disk) {
            *member = path + (colon + 1 - file);
            break;
        }
        *colon = ':';
    }
    return file;
}

bool disk_exists(const char *path) {
    const char *member;
    struct stat status;
    char *file = disk_split(path, &member);
    bool found = file && stat(file, &status) == 0;
    int cause = errno;
    free(file);
    errno = cause;
    return found;
}

// Sets the field in every driver that has one of that name. `known` gathers the names.
static bool set_in_bank(const ctq_bank *bank, const disk_switch *wanted, bool *found,
                        char known[CTQ_LINE_SIZE], ctq_report *report) {
    for (uint32_t i = 0; i < bank->kind->table_count; i++) {
        const ctq_table_kind *table = &bank->kind->tables[i];
        for (uint32_t f = 0; table->placing == CTQ_SETTINGS && f < table->field_count; f++) {
            const ctq_field *field = &table->fields[f];
            snprintf(known + strlen(known), CTQ_LINE_SIZE - strlen(known), " %s", field->name);
            if (strcasecmp(field->name, wanted->name) != 0)
                continue;
            if (wanted->value > field->max)
                return ctq_fail(report, "setting %s goes up to %X in hex: %s", field->name,
                                field->max, field->hint);
            bank->tables[i][0].values[f] = (uint16_t)wanted->value;
            *found = true;
        }
    }
    return true;
}

static bool set_switch(ctq_module *module, const disk_switch *wanted, ctq_report *report) {
    char known[CTQ_LINE_SIZE] = "";
    bool found = false;
    for (uint32_t i = 0; i < module->bank_count; i++)
        if (!set_in_bank(&module->banks[i], wanted, &found, known, report))
            return false;
    return found || ctq_fail(report, "its drivers have no setting called %s; they have%s",
                             wanted->name, known[0] ? known : " none");
}

bool disk_apply_settings(const disk_settings *settings, ctq_file *file, ctq_report *report) {
    if (!file->module && (settings->calls || settings->switch_count))
        ctq_note(report, "it plays on its own code, so --calls and --set are not used");
    for (uint32_t i = 0; file->module && settings->calls && i < file->module->song_count; i++)
        file->module->songs[i]->calls = (uint8_t)settings->calls;
    for (uint32_t i = 0; file->module && i < settings->switch_count; i++)
        if (!set_switch(file->module, &settings->switches[i], report))
            return false;
    if (settings->set_region)
        ctq_file_set_region(file, settings->region);
    if (settings->model && !ctq_file_set_model(file, settings->model))
        ctq_note(report, "none of its chips has a model called %s", settings->model);
    if (settings->dpcm && !file->module)
        ctq_note(report, "it brings its own samples, so the DPCM kit is not used");
    return !settings->dpcm || !file->module || kit_load(file->module, settings->dpcm, report);
}

bool disk_load(const char *path, const disk_settings *settings, ctq_file *file,
               ctq_report *report) {
    const disk_settings defaults = {0};
    settings = settings ? settings : &defaults;
    *file = (ctq_file){0};
    ctq_load_options options = settings->load;
    char *name = disk_split(path, &options.member);
    if (!name)
        return ctq_fail_memory(report);
    options.name = name;
    ctq_buffer bytes = {0};
    bool loaded = disk_read(name, &bytes, report) &&
                  ctq_file_load(file, bytes.bytes, bytes.size, &options, report);
    loaded = loaded && disk_apply_settings(settings, file, report);
    if (!loaded)
        ctq_file_free(file);
    ctq_buffer_free(&bytes);
    free(name);
    return loaded;
}

// The file that a save replaces.
typedef struct {
    ctq_buffer bytes; // unpacked
    bool exists;
    bool gzipped;
} old_file;

// Fails if the old file cannot be read, since it may be a disk with other songs on it. An archive
// is looked into for the same reason.
static bool read_old(const char *name, old_file *old, ctq_report *report) {
    struct stat status;
    old->exists = stat(name, &status) == 0;
    if (old->exists && S_ISREG(status.st_mode) && !disk_read(name, &old->bytes, report))
        return false;
    if (!archive_test(buffer_view(&old->bytes)))
        return true;
    const char *extension = disk_extension(name);
    if (format_is_written(extension) && strcasecmp(extension, format_d64.extension) != 0)
        return true;
    ctq_buffer packed = old->bytes;
    char inner[CTQ_NAME_SIZE];
    old->bytes = (ctq_buffer){0};
    old->gzipped = archive_is_gzip(buffer_view(&packed));
    bool opened = old->gzipped && archive_open(buffer_view(&packed), &old->bytes, inner, report);
    ctq_buffer_free(&packed);
    return (opened && !archive_test(buffer_view(&old->bytes))) ||
           ctq_fail(report, "chiptrq does not write into a zip; save under another name");
}

static const char *extension_for(const char *name, const ctq_file *file, const old_file *old) {
    const char *extension = disk_extension(name);
    if (format_is_written(extension) || (extension[0] && !old->exists))
        return extension;
    if (format_d64.test(buffer_view(&old->bytes)))
        return format_d64.extension;
    return ctq_file_extension(file) ? ctq_file_extension(file) : "ctq";
}

bool disk_encode(const char *path, const ctq_file *file, const ctq_save_options *options,
                 ctq_buffer *out, ctq_report *report) {
    ctq_save_options chosen = options ? *options : (ctq_save_options){0};
    char *name = disk_split(path, &chosen.member);
    if (!name)
        return ctq_fail_memory(report);
    old_file old = {0};
    ctq_buffer plain = {0};
    bool made = read_old(name, &old, report);
    chosen.existing = old.bytes.bytes;
    chosen.existing_size = old.bytes.size;
    made = made &&
           ctq_file_save(file, extension_for(name, file, &old), &chosen, old.gzipped ? &plain : out,
                         report) &&
           (!old.gzipped || format_gzip(buffer_view(&plain), out, report));
    ctq_buffer_free(&plain);
    ctq_buffer_free(&old.bytes);
    free(name);
    return made;
}

bool disk_replace(const char *path, byte_view bytes, ctq_report *report) {
    disk_output output;
    if (!disk_begin(&output, path, report))
        return false;
    if (!disk_put(&output, bytes.bytes, bytes.size, report)) {
        disk_abandon(&output);
        return false;
    }
    kept_before_replacing(path, bytes, report);
    return disk_commit(&output, report);
}

bool disk_save(const char *path, const ctq_file *file, const ctq_save_options *options,
               ctq_report *report) {
    const char *member;
    char *name = disk_split(path, &member);
    ctq_buffer bytes = {0};
    bool saved = name ? disk_encode(path, file, options, &bytes, report) &&
                            disk_replace(name, buffer_view(&bytes), report)
                      : ctq_fail_memory(report);
    ctq_buffer_free(&bytes);
    free(name);
    return saved;
}
