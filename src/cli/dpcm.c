// chiptrq dpcm: list a DPCM kit, put sounds in it, and write it to a song or to NTRQ's ROM.

#include "src/cli/cli.h"

#include "lib/song/sample_kit.h"
#include "src/files/kit.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define DEFAULT_KIT "default"

enum { MAX_CHANGES = 256 };

static const cli_option options[] = {
    {"rate", 0, "R", "encode sounds for rate R, from 0 (4.2 kHz) to F (33.1 kHz, the default)"},
    {"rom", 0, "ROM", "the NTRQ ROM that OUT.nes is a copy of, if KIT is not one"},
    {"output", 'o', "OUT", "write the song with its kit to OUT.ctq, or a ROM to OUT.nes"},
    {0},
};

static bool has_extension(const char *path, const char *extension) {
    return strcasecmp(disk_extension(path), extension) == 0;
}

// A hex number up to `max` that `end` follows, or -1.
static long read_hex(const char *text, char end, long max) {
    char *after = NULL;
    long value = isxdigit((unsigned char)text[0]) ? strtol(text, &after, 16) : -1;
    return value >= 0 && value <= max && *after == end ? value : -1;
}

// The kind of the empty song that a ROM's, a folder's or the default kit is put in.
static const ctq_chip_kind *first_kind_with_kit(void) {
    uint32_t index = 0;
    while (!sample_kit_table(ctq_chip_kind_at(index)))
        index++;
    return ctq_chip_kind_at(index);
}

// Of the largest kit, since the words are checked before the song is loaded.
static int last_slot(void) {
    int last = 0;
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++) {
        const ctq_table_kind *table = sample_kit_table(ctq_chip_kind_at(i));
        if (table && table->row_count > last)
            last = table->row_count - 1;
    }
    return last;
}

static long slot_of(const char *change) {
    return read_hex(change, '=', last_slot());
}

static long rate_of(const cli_line *line) {
    const char *rate = cli_value(line, "rate");
    return rate ? read_hex(rate, 0, KIT_TOP_RATE) : KIT_TOP_RATE;
}

static bool is_rom(const char *path) {
    ctq_buffer bytes = {0};
    struct stat status;
    bool rom = stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
               disk_read(path, &bytes, NULL) && view_matches(buffer_view(&bytes), 0, "NES\x1a");
    ctq_buffer_free(&bytes);
    return rom;
}

static const char *rom_of(const cli_line *line) {
    const char *rom = cli_value(line, "rom");
    return rom || !is_rom(line->words[0]) ? rom : line->words[0];
}

static int check_usage(const cli_line *line) {
    const char *out = cli_value(line, "output");
    bool to_rom = out && has_extension(out, "nes");
    for (uint32_t i = 1; i < line->word_count; i++)
        if (slot_of(line->words[i]) < 0)
            return cli_usage(line, "'%s' is not SLOT=SOUND, with a slot from 00 to %02X",
                             line->words[i], last_slot());
    if (rate_of(line) < 0)
        return cli_usage(line, "--rate is one hex digit, 0 to F");
    if (!out && line->word_count > 1)
        return cli_usage(line, "say where the changed kit goes: -o OUT.ctq or -o OUT.nes");
    if (out && !to_rom && !has_extension(out, "ctq"))
        return cli_usage(line, "only a .ctq or a .nes holds a kit");
    if (to_rom ? !rom_of(line) : cli_flag(line, "rom"))
        return cli_usage(line, "--rom ROM and -o OUT.nes go together");
    return CLI_DONE;
}

static int load(const cli_line *line, ctq_file *file) {
    const char *path = line->words[0];
    struct stat status;
    bool exists = stat(path, &status) == 0;
    bool is_default = !exists && strcmp(path, DEFAULT_KIT) == 0;
    if (!is_default && !(exists && S_ISDIR(status.st_mode)) && !is_rom(path))
        return cli_load(line, path, file);

    disk_settings settings = {0};
    if (!cli_load_settings(line, &settings))
        return CLI_USAGE;
    ctq_report report = {0};
    *file = (ctq_file){.format = "ctq", .module = ctq_presets(first_kind_with_kit(), &report)};
    if (file->module && settings.set_region)
        ctq_file_set_region(file, settings.region);
    if (file->module && !is_default)
        kit_load(file->module, path, &report);
    return cli_report(path, &report);
}

static int change_slot(const cli_line *line, ctq_module *module, sample_kit kit,
                       const char *change) {
    const char *path = strchr(change, '=') + 1;
    uint32_t slot = (uint32_t)slot_of(change);
    ctq_report report = {0};
    if (slot >= kit.table->row_count)
        return cli_usage(line, "this kit's last slot is %02X", kit.table->row_count - 1);
    if (path[0])
        kit_import_row(module, &kit.rows[slot], path, (int32_t)rate_of(line), &report);
    else
        kit.kind->put(module, kit.rows, slot, &(kit_sample){0}, &report);
    return cli_report(path[0] ? path : change, &report);
}

static int write_out(const cli_line *line, const ctq_file *file, const char *out) {
    ctq_report report = {0};
    if (has_extension(out, "nes")) {
        kit_patch_rom(file->module, rom_of(line), out, &report);
        return cli_report(rom_of(line), &report);
    }
    disk_save(out, file, NULL, &report);
    return cli_report(out, &report);
}

static void list(const ctq_module *module, sample_kit kit) {
    double bytes_per_ms = kit.kind->points_a_second(module->region, KIT_TOP_RATE) / 8000;
    if (kit.kind->enter_defaults)
        kit.kind->enter_defaults(kit.rows);
    printf("slot  instrument  note  bytes  ms at F  name\n");
    for (uint32_t slot = 0; slot < kit.table->row_count; slot++) {
        uint32_t size = kit.kind->slot_size(kit.rows, slot);
        kit_key key = kit.kind->key(slot, KIT_TOP_RATE);
        if (size != 0)
            printf("%02X    %02X          %02X    %5u  %7.0f  %s%s\n", slot, key.instrument,
                   key.note, size, size / bytes_per_ms, kit.rows[slot].name,
                   kit.rows[slot].sample_size ? "" : " (built in)");
    }
    int32_t space = kit.kind->free_space(kit.rows);
    printf(space < 0 ? "%d bytes more than the %u that fit\n" : "%d of %u bytes left\n", abs(space),
           kit.kind->capacity);
}

static int work_on(const cli_line *line, const ctq_file *file) {
    sample_kit kit = file->module ? sample_kit_first(file->module) : (sample_kit){0};
    if (!kit.rows) {
        cli_say("%s: this has no DPCM kit; a 2A03 song, an NTRQ ROM or a folder of .dmc files has",
                line->words[0]);
        return CLI_FAILED;
    }
    for (uint32_t i = 1; i < line->word_count; i++) {
        int status = change_slot(line, file->module, kit, line->words[i]);
        if (status != CLI_DONE)
            return status;
    }
    const char *out = cli_value(line, "output");
    if (out)
        return write_out(line, file, out);
    list(file->module, kit);
    return CLI_DONE;
}

static int run(const cli_line *line) {
    ctq_file file = {0};
    int status = check_usage(line);
    if (status == CLI_DONE)
        status = load(line, &file);
    if (status == CLI_DONE)
        status = work_on(line, &file);
    ctq_file_free(&file);
    return status;
}

const cli_command command_dpcm = {
    .name = "dpcm",
    .usage = "SONG|ROM|FOLDER|" DEFAULT_KIT " [SLOT=SOUND]... [-o OUT]",
    .summary = "list a DPCM kit, put sounds in its slots, or patch it into NTRQ's ROM",
    .options = options,
    .loads_files = true,
    .min_words = 1,
    .max_words = 1 + MAX_CHANGES,
    .run = run,
};
