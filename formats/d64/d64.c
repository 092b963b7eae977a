// Disk images among the formats: listing them, and songs from and to their files.

#include "formats/archive.h"
#include "formats/d64/layout.h"
#include "formats/jch/work.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Reads a file, and names what it holds. Returns whether that is music.
static bool describe(byte_view image, const d64_file *file, ctq_buffer *content,
                     char kind[CTQ_NAME_SIZE]) {
    static const char *const types[] = {[D64_SEQ] = "sequential file",
                                        [D64_PRG] = "program",
                                        [D64_USR] = "user file",
                                        [D64_REL] = "relative file"};
    enum { JMP = 0x4c };
    if (!d64_read(image, file, content, NULL) || !file->closed) {
        snprintf(kind, CTQ_NAME_SIZE,
                 file->closed ? "damaged, or a line of the listing" : "never closed");
        return false;
    }
    byte_view bytes = buffer_view(content);
    char version[CTQ_NAME_SIZE];
    bool is_work_file = work_version(bytes, version);
    bool is_tune = file->type == D64_PRG && view_u8(bytes, 2) == JMP && view_u8(bytes, 5) == JMP;
    if (is_work_file)
        snprintf(kind, CTQ_NAME_SIZE, "JCH work file, %.16s", version);
    else
        snprintf(kind, CTQ_NAME_SIZE, "%s", is_tune ? "packed tune" : types[file->type]);
    return is_work_file || is_tune;
}

// The file that is meant when none is named: the disk's only music, or else its only file.
static const d64_file *only_song(byte_view image, const d64_directory *directory,
                                 ctq_report *report) {
    const d64_file *found = directory->count == 1 ? directory->files : NULL;
    uint32_t songs = 0;
    for (const d64_file *file = directory->files; file < directory->files + directory->count;
         file++) {
        char kind[CTQ_NAME_SIZE];
        ctq_buffer bytes = {0};
        if (describe(image, file, &bytes, kind) && songs++ == 0)
            found = file;
        bool failed = bytes.failed;
        ctq_buffer_free(&bytes);
        if (failed) {
            ctq_fail_memory(report);
            return NULL;
        }
    }
    d64_chain chain; // with no song, a broken chain is the likeliest cause
    for (uint32_t i = 0; !found && i < directory->count; i++)
        d64_follow_file(image, &directory->files[i], &chain, report);
    if (songs > 1)
        ctq_fail(report, "the disk has %u songs: add a colon and a name, such as \":%s\"", songs,
                 found->name);
    else if (!found)
        ctq_fail(report,
                 "the disk has no work file or packed tune; `chiptrq info` lists its files");
    return songs > 1 ? NULL : found;
}

static bool list_members(ctq_file *file, byte_view image, const d64_directory *directory,
                         ctq_report *report) {
    file->members = calloc(directory->count + 1, sizeof *file->members);
    if (!file->members)
        return ctq_fail_memory(report);
    for (; file->member_count < directory->count; file->member_count++) {
        const d64_file *entry = &directory->files[file->member_count];
        ctq_member *member = &file->members[file->member_count];
        ctq_buffer bytes = {0};
        describe(image, entry, &bytes, member->kind);
        bool failed = bytes.failed;
        memcpy(member->name, entry->name, sizeof member->name);
        member->size = (uint32_t)bytes.size;
        ctq_buffer_free(&bytes);
        if (failed)
            return ctq_fail_memory(report);
    }
    return true;
}

static bool load_member(ctq_file *file, byte_view image, const d64_directory *directory,
                        const ctq_load_options *options, ctq_report *report) {
    const d64_file *entry = options->member ? d64_find(directory, options->member)
                                            : only_song(image, directory, report);
    if (!entry)
        return options->member &&
               ctq_fail(report, "the disk has no file named \"%s\"", options->member);
    ctq_load_options inner = {
        .name = "tune.prg", .want_module = options->want_module, .skip_proof = options->skip_proof};
    ctq_buffer bytes = {0};
    bool loaded = d64_read(image, entry, &bytes, report) &&
                  // An archive could hold this very disk, and loading would never end.
                  (!archive_test(buffer_view(&bytes)) ||
                   ctq_fail(report, "%s: it is an archive", entry->name)) &&
                  ctq_file_load(file, bytes.bytes, bytes.size, &inner, report);
    ctq_buffer_free(&bytes);
    return loaded;
}

static bool test(byte_view bytes) {
    return d64_is_image(bytes) || d64_has_header(bytes);
}

static bool load(ctq_file *file, byte_view image, const ctq_load_options *options,
                 ctq_report *report) {
    if (!d64_is_image(image))
        return ctq_fail(report, "a disk image cannot have %zu bytes; one of 35 tracks has 174848",
                        image.size);
    d64_directory *directory = malloc(sizeof *directory);
    if (!directory)
        return ctq_fail_memory(report);
    bool loaded = d64_list(image, directory, report) &&
                  (options->list_only && !options->member
                       ? list_members(file, image, directory, report)
                       : load_member(file, image, directory, options, report));
    free(directory);
    return loaded;
}

// A song goes into a work file where it has one, or replaces one; else it becomes a program.
static bool save_song(const ctq_file *file, ctq_save_options options, const d64_file *entry,
                      byte_view old, ctq_buffer *out, ctq_report *report) {
    char version[CTQ_NAME_SIZE];
    options.member = NULL;
    options.existing = old.bytes;
    options.existing_size = old.size;
    if (entry && !work_version(old, version))
        return ctq_fail(report, "%s is no work file, so it is not replaced: give a new name",
                        entry->name);
    if (work_template(file, &options).size)
        return work_save(file, &options, out, report);
    return ctq_file_save(file, "prg", &options, out, report);
}

static bool save_member(const ctq_file *file, const ctq_save_options *options, ctq_buffer *image,
                        const d64_directory *directory, ctq_report *report) {
    const char *name = options->member ? options->member : "SONG";
    const d64_file *entry = d64_find(directory, name);
    if (!options->member && directory->count) {
        entry = only_song(buffer_view(image), directory, report);
        if (!entry)
            return false;
    }
    ctq_buffer old = {0};
    ctq_buffer song = {0};
    bool saved = (!entry || d64_read(buffer_view(image), entry, &old, report)) &&
                 save_song(file, *options, entry, buffer_view(&old), &song, report) &&
                 (!song.failed || ctq_fail_memory(report));
    bool unchanged =
        old.size == song.size && old.size && memcmp(old.bytes, song.bytes, old.size) == 0;
    saved = saved &&
            (unchanged || d64_write(image, directory, entry, name, buffer_view(&song), report));
    ctq_buffer_free(&old);
    ctq_buffer_free(&song);
    return saved;
}

static bool save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                 ctq_report *report) {
    byte_view existing = {options->existing, options->existing_size};
    if (existing.size && !d64_is_image(existing))
        return ctq_fail(report, "the file that is there is no plain disk image");
    if (existing.size)
        buffer_put(out, existing.bytes, existing.size);
    else
        d64_format(out, "CHIPTRQ");
    d64_directory *directory = out->failed ? NULL : malloc(sizeof *directory);
    if (!directory)
        return ctq_fail_memory(report);
    bool saved = d64_list(buffer_view(out), directory, report) &&
                 save_member(file, options, out, directory, report);
    free(directory);
    return saved;
}

const file_format format_d64 = {
    .name = "d64",
    .title = "C64 disk image",
    .extension = "d64",
    .test = test,
    .load = load,
    .save = save,
    .plain_steps = true,
};
