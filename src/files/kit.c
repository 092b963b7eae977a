#include "src/files/kit.h"

#include "lib/song/sample_kit.h"
#include "src/files/disk.h"
#include "src/files/sample.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { FADE_POINTS = 256, QUIETEST_HEARD = 64 }; // the second as a fraction of full scale

static bool fail_without_kit(ctq_report *report) {
    return ctq_fail(report, "the song has no chip that plays DPCM");
}

static bool fail_without_rom(ctq_report *report) {
    return ctq_fail(report, "this song's driver keeps no kit in a ROM");
}

bool kit_is_coded_file(const char *path) {
    const char *extension = disk_extension(path);
    return strcasecmp(extension, "dmc") == 0 || strcasecmp(extension, "dcm") == 0;
}

static kit_sample sample_of(const char *path, const ctq_buffer *bytes) {
    kit_sample sample = {.bytes = bytes->bytes, .size = bytes->size};
    disk_name_after(path, sample.name);
    return sample;
}

// Folders.

static int wants_entry(const struct dirent *entry) {
    return entry->d_name[0] != '.' && kit_is_coded_file(entry->d_name);
}

// "2-snare" comes before "10-clap", and "09" before "0A".
static int compare_entries(const struct dirent **a, const struct dirent **b) {
    static const char digits[] = "0123456789ABCDEF";
    const char *names[2] = {(*a)->d_name, (*b)->d_name};
    size_t widths[2];
    for (int i = 0; i < 2; i++)
        widths[i] = names[i][0] >= '0' && names[i][0] <= '9' ? strspn(names[i], digits) : SIZE_MAX;
    if (widths[0] != widths[1])
        return widths[0] < widths[1] ? -1 : 1;
    return strcmp(names[0], names[1]);
}

static bool read_entry(const char *folder, const char *name, uint32_t max_size, ctq_buffer *bytes,
                       ctq_report *report) {
    ctq_buffer path = {0};
    ctq_report cause = {0};
    struct stat status;
    buffer_printf(&path, "%s/%s", folder, name);
    buffer_u8(&path, 0);
    if (path.failed)
        ctq_fail_memory(&cause);
    else if (stat((char *)path.bytes, &status) == 0 && !S_ISREG(status.st_mode))
        ctq_fail(&cause, "not a plain file");
    else if (disk_read((char *)path.bytes, bytes, &cause) && bytes->size > max_size)
        ctq_fail(&cause, "%zu bytes longer than the %u that can be played", bytes->size - max_size,
                 max_size);
    ctq_buffer_free(&path);
    return cause.error[0] == 0 || ctq_fail(report, "%s: %s", name, cause.error);
}

static bool load_folder(ctq_module *module, sample_kit kit, const char *folder,
                        ctq_report *report) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, wants_entry, compare_entries);
    if (count < 0)
        return ctq_fail(report, "%s", strerror(errno));
    int slots = kit.table->row_count;
    ctq_buffer *files = calloc((size_t)slots, sizeof *files);
    kit_sample *samples = calloc((size_t)slots, sizeof *samples);
    bool good = files && samples;
    if (!good)
        ctq_fail_memory(report);
    else if (count == 0 || count > slots)
        good = ctq_fail(report, "the folder has %d .dmc files; a kit has 1 to %d", count, slots);
    for (int i = 0; good && i < count && i < slots; i++) {
        good =
            read_entry(folder, entries[i]->d_name, kit.table->max_sample_size, &files[i], report);
        samples[i] = sample_of(entries[i]->d_name, &files[i]);
    }
    good = good && kit.kind->replace(module, kit.rows, samples, report);

    for (int i = 0; files && i < slots; i++)
        ctq_buffer_free(&files[i]);
    free(files);
    free(samples);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
    return good;
}

bool kit_load(ctq_module *module, const char *path, ctq_report *report) {
    sample_kit kit = sample_kit_first(module);
    struct stat status;
    if (!kit.rows)
        return fail_without_kit(report);
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return load_folder(module, kit, path, report);
    if (!kit.kind->read_rom)
        return fail_without_rom(report);
    ctq_buffer rom = {0};
    bool good = disk_read(path, &rom, report) &&
                kit.kind->read_rom(buffer_view(&rom), module, kit.rows, report);
    ctq_buffer_free(&rom);
    return good;
}

// Single samples.

static bool read_dmc(const ctq_kit *kind, const char *path, uint32_t room, ctq_buffer *out,
                     ctq_report *report) {
    if (!disk_read(path, out, report))
        return false;
    if (out->size == 0)
        return ctq_fail(report, "the file is empty");
    kind->pad(out, room);
    return !out->failed || ctq_fail_memory(report);
}

// Brings the sound to full scale, drops its silent end, and fades it if it was cut. False if it is
// all silence.
static bool prepare(sample_sound *sound) {
    float peak = 0;
    for (size_t i = 0; i < sound->count; i++)
        peak = fmaxf(peak, fabsf(sound->points[i]));
    if (peak == 0)
        return false;
    for (size_t i = 0; i < sound->count; i++)
        sound->points[i] /= peak;
    while (sound->count > 1 && fabsf(sound->points[sound->count - 1]) < 1.0F / QUIETEST_HEARD) {
        sound->count--;
    }
    for (size_t left = 0; sound->cut && left < FADE_POINTS && left < sound->count; left++)
        sound->points[sound->count - 1 - left] *= (float)left / FADE_POINTS;
    return true;
}

static bool encode_sound(const ctq_kit *kind, const char *path, double rate, uint32_t room,
                         ctq_buffer *out, ctq_report *report) {
    size_t points = kind->points_in(room);
    if (points == 0)
        return ctq_fail(report, "the kit is full: empty a slot first");
    sample_sound sound = {0};
    if (!sample_read(path, rate, points, &sound, report))
        return false;
    bool good = prepare(&sound) || ctq_fail(report, "the sound is silent");
    good = good && (kind->encode(sound.points, sound.count, out) || ctq_fail_memory(report));
    if (good && sound.cut && kind->points_in(room - (uint32_t)out->size) == 0)
        ctq_note(report, "cut to the %.0f ms that fit; a lower rate holds more",
                 1000 * (double)points / rate);
    sample_sound_free(&sound);
    return good;
}

static bool import_into_slot(ctq_module *module, uint32_t chip, uint32_t slot, const char *path,
                             uint32_t rate, ctq_report *report) {
    sample_kit kit = sample_kit_of_chip(module, chip);
    uint32_t room = kit.kind->room_in_slot(kit.rows, slot);
    double points_a_second = kit.kind->points_a_second(module->region, rate);
    ctq_buffer bytes = {0};
    bool good = kit_is_coded_file(path)
                    ? read_dmc(kit.kind, path, room, &bytes, report)
                    : encode_sound(kit.kind, path, points_a_second, room, &bytes, report);
    kit_sample sample = sample_of(path, &bytes);
    sample.slower = (uint8_t)(KIT_TOP_RATE - rate);
    good = good && kit.kind->put(module, kit.rows, slot, &sample, report);
    kit_key key = kit.kind->key(slot, rate);
    if (good)
        ctq_note(report,
                 "slot %02X: %zu bytes, played by note %02X with instrument %02X; %u bytes left",
                 slot, bytes.size, key.note, key.instrument, kit_space_left(module, chip));
    ctq_buffer_free(&bytes);
    return good;
}

bool kit_import_row(ctq_module *module, const ctq_row *row, const char *path, int32_t note,
                    ctq_report *report) {
    uint32_t rate = note < 0 ? KIT_TOP_RATE : (uint32_t)note & KIT_TOP_RATE;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        sample_kit kit = sample_kit_of_chip(module, chip);
        for (uint32_t slot = 0; kit.rows && slot < kit.table->row_count; slot++)
            if (&kit.rows[slot] == row)
                return import_into_slot(module, chip, slot, path, rate, report);
    }
    return fail_without_kit(report);
}

uint32_t kit_space_left(const ctq_module *module, uint32_t chip) {
    sample_kit kit = sample_kit_of_chip(module, chip);
    int32_t space = kit.rows ? kit.kind->free_space(kit.rows) : 0;
    return space > 0 ? (uint32_t)space : 0;
}

bool kit_patch_rom(const ctq_module *module, const char *rom_path, const char *out_path,
                   ctq_report *report) {
    sample_kit kit = sample_kit_first(module);
    if (!kit.rows)
        return fail_without_kit(report);
    if (!kit.kind->patch_rom)
        return fail_without_rom(report);
    if (disk_same_file(rom_path, out_path))
        return ctq_fail(report, "the patched ROM must be a copy: give it another name");
    ctq_buffer rom = {0};
    ctq_report cause = {0};
    bool good = disk_read(rom_path, &rom, report) && kit.kind->patch_rom(&rom, kit.rows, report);
    if (good && !disk_replace(out_path, buffer_view(&rom), &cause))
        good = ctq_fail(report, "its copy %s: %s", out_path, cause.error);
    ctq_buffer_free(&rom);
    return good;
}
