// Loading and saving songs by their paths.

#include "formats/archive.h"
#include "formats/format.h"
#include "src/files/disk.h"
#include "src/files/kit.h"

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

static bool apply_settings(const disk_settings *settings, ctq_file *file, ctq_report *report) {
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
    loaded = loaded && apply_settings(settings, file, report);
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

bool disk_save(const char *path, const ctq_file *file, const ctq_save_options *options,
               ctq_report *report) {
    ctq_save_options chosen = options ? *options : (ctq_save_options){0};
    char *name = disk_split(path, &chosen.member);
    if (!name)
        return ctq_fail_memory(report);
    old_file old = {0};
    ctq_buffer bytes = {0};
    ctq_buffer packed = {0};
    bool saved = read_old(name, &old, report);
    chosen.existing = old.bytes.bytes;
    chosen.existing_size = old.bytes.size;
    saved = saved &&
            ctq_file_save(file, extension_for(name, file, &old), &chosen, &bytes, report) &&
            (!old.gzipped || format_gzip(buffer_view(&bytes), &packed, report)) &&
            disk_write(name, buffer_view(old.gzipped ? &packed : &bytes), report);
    ctq_buffer_free(&packed);
    ctq_buffer_free(&bytes);
    ctq_buffer_free(&old.bytes);
    free(name);
    return saved;
}
