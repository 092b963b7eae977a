// The .sav format, and the differences that make saving give back the bytes that were loaded.

#include "formats/format.h"

#include "drivers/list.h"
#include "drivers/ntrq/kit.h"
#include "formats/ntrq/sav.h"
#include "lib/song/parts.h"

#include <string.h>

// The attachment is a list of runs: offset (two bytes, low first), length (one), and the bytes.
#define DIFFERENCES "ntrq"
enum { RUN_HEADER = 3, MAX_RUN = 255 };

// Frees the bytes.
static bool attach(ctq_module *module, const char *name, ctq_buffer *bytes) {
    bool kept = !bytes->failed &&
                ctq_module_attach(module, name, bytes->bytes, (uint32_t)bytes->size, false);
    ctq_buffer_free(bytes);
    return kept;
}

static bool keep_differences(ctq_module *module, byte_view save) {
    uint8_t plain[SAV_SIZE];
    sav_write(module, plain, NULL);
    // The header always counts, so that differences never join patterns of another length.
    for (size_t at = SAV_VERSION; at <= SAV_OPTIONS; at++)
        plain[at] = (uint8_t)~save.bytes[at];

    ctq_buffer runs = {0};
    for (size_t at = 0; at < SAV_SIZE; at++) {
        size_t length = 0;
        for (size_t end = at; end < SAV_SIZE && end < at + MAX_RUN; end++) {
            if (plain[end] != save.bytes[end])
                length = end - at + 1;
            else if (length == 0 || end >= at + length + RUN_HEADER)
                break;
        }
        if (length == 0)
            continue;
        buffer_le16(&runs, (uint32_t)at);
        buffer_u8(&runs, (uint32_t)length);
        buffer_put(&runs, save.bytes + at, length);
        at += length - 1;
    }
    return attach(module, DIFFERENCES, &runs);
}

static void put_back(byte_view runs, uint8_t image[SAV_SIZE]) {
    for (size_t at = 0; at < runs.size;) {
        size_t offset = view_le16(runs, at);
        byte_view run = view_part(runs, at + RUN_HEADER, view_u8(runs, at + 2));
        if (run.size != 0 && offset >= SAV_VERSION && offset + run.size <= SAV_SIZE)
            memcpy(image + offset, run.bytes, run.size);
        at += RUN_HEADER + run.size;
    }
}

// What an emulator put after the save: its size, and its bytes up to where the last one repeats.
#define PADDING "ntrq-padding"

static bool keep_padding(ctq_module *module, byte_view padding) {
    size_t varied = padding.size;
    if (varied == 0)
        return true;
    while (varied > 1 && padding.bytes[varied - 2] == padding.bytes[padding.size - 1])
        varied--;
    ctq_buffer kept = {0};
    buffer_le32(&kept, (uint32_t)padding.size);
    buffer_put(&kept, padding.bytes, varied);
    return attach(module, PADDING, &kept);
}

static void write_padding(byte_view kept, ctq_buffer *out) {
    byte_view varied = view_part(kept, sizeof(uint32_t), kept.size);
    size_t size = view_le32(kept, 0);
    if (varied.size == 0 || size < varied.size || size > CTQ_MAX_FILE_SIZE - SAV_SIZE)
        return;
    uint8_t *bytes = buffer_extend(out, size);
    if (bytes) {
        memset(bytes, varied.bytes[varied.size - 1], size);
        memcpy(bytes, varied.bytes, varied.size);
    }
}

static bool same_rows(const ctq_row *a, const ctq_row *b, uint32_t count) {
    for (uint32_t row = 0; row < count; row++)
        if (memcmp(a[row].values, b[row].values, sizeof a[row].values) != 0)
            return false;
    return true;
}

static bool same_song(const ctq_song *a, const ctq_song *b) {
    for (uint32_t track = 0; track < NTRQ_VOICES; track++) {
        const ctq_order *x = &a->orders[track];
        const ctq_order *y = &b->orders[track];
        if (x->length != y->length || x->loop != y->loop || x->off != y->off ||
            memcmp(x->steps, y->steps, x->length * sizeof *x->steps) != 0)
            return false;
    }
    return a->free_running == b->free_running && a->master_off == b->master_off &&
           a->speed_row == b->speed_row && a->rate == b->rate &&
           memcmp(a->master, b->master, a->orders[0].length * sizeof *a->master) == 0;
}

static bool same_music(const ctq_module *a, const ctq_module *b) {
    if (a->chip_count != b->chip_count || a->chips[0].kind != b->chips[0].kind ||
        a->song_count != b->song_count || a->pattern_length != b->pattern_length)
        return false;
    bool same = same_rows(a->speeds, b->speeds, CTQ_SPEED_ROWS);
    for (uint32_t song = 0; song < a->song_count; song++)
        same &= same_song(a->songs[song], b->songs[song]);
    for (uint32_t number = 0; number < CTQ_MAX_PATTERNS; number++)
        same &=
            patterns_equal(&ctq_track_patterns(a, 0)[number], &ctq_track_patterns(b, 0)[number]);
    for (uint32_t table = 0; table < NTRQ_KIT_TABLE; table++)
        same &= same_rows(ctq_chip_table(a, 0, table), ctq_chip_table(b, 0, table),
                          chip_2a03.tables[table].row_count);
    return same;
}

static bool reads_as(const uint8_t image[SAV_SIZE], const ctq_module *module) {
    ctq_module *reread = sav_read((byte_view){image, SAV_SIZE}, NULL);
    bool same = reread && same_music(reread, module);
    ctq_module_free(reread);
    return same;
}

// The differences go back only if the save then reads as the module's music; an edit may have
// needed their place.
static bool write_image(const ctq_module *module, uint8_t image[SAV_SIZE], ctq_report *report) {
    byte_view differences = attachment_view(module, DIFFERENCES);
    if (differences.size == 0)
        return sav_write(module, image, report);
    sav_write(module, image, NULL);
    put_back(differences, image);
    // Release 1.0.0 wrote the count of patterns here, which is one too many.
    uint8_t rows = image[SAV_PATTERN_LENGTH];
    if (rows && image[SAV_LAST_PATTERN] == sav_patterns_that_fit(rows) &&
        image[SAV_LAST_PATTERN] < SAV_MAX_PATTERNS)
        image[SAV_LAST_PATTERN]--;
    if (reads_as(image, module))
        return true;
    uint8_t options = image[SAV_OPTIONS];
    bool fits = sav_write(module, image, report);
    image[SAV_OPTIONS] = options;
    return fits;
}

static bool save_sav(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                     ctq_report *report) {
    ctq_module module = *file->module;
    if (options->one_song) {
        module.songs[0] = module.songs[options->song];
        module.song_count = 1;
    }
    uint8_t image[SAV_SIZE];
    if (!write_image(&module, image, report))
        return ctq_fail(report, "the music does not fit an NTRQ save");
    if (!kit_is_default(kit_of_chip(&module, 0)))
        ctq_note_loss(report,
                      "a .sav holds no samples: `chiptrq dpcm --rom` puts the kit in NTRQ's ROM");
    buffer_put(out, image, sizeof image);
    write_padding(attachment_view(&module, PADDING), out);
    return true;
}

static bool test_sav(byte_view bytes) {
    return view_matches(bytes, 0, SAV_SIGNATURE);
}

static bool load_sav(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                     ctq_report *report) {
    (void)options;
    if (bytes.size < SAV_SIZE)
        return ctq_fail(report, "this NTRQ save is cut short: it has %zu of %d bytes", bytes.size,
                        SAV_SIZE);
    byte_view save = view_part(bytes, 0, SAV_SIZE);
    uint8_t version = view_u8(save, SAV_VERSION);
    if (version < SAV_CURRENT_VERSION)
        ctq_note(report,
                 "saved by an NTRQ before 1.6: commands 60-9F on the DPCM track then moved a "
                 "sample's start, and now shorten it");
    else if (version > SAV_LAST_VERSION)
        ctq_note(report, "format version %02X is unknown; it is read as NTRQ 1.9 would", version);
    file->module = sav_read(save, report);
    if (!file->module)
        return false;
    byte_view padding = view_part(bytes, SAV_SIZE, bytes.size);
    return (keep_differences(file->module, save) && keep_padding(file->module, padding)) ||
           ctq_fail_memory(report);
}

const file_format format_ntrq = {
    .name = "ntrq",
    .title = "NTRQ save",
    .extension = "sav",
    .test = test_sav,
    .load = load_sav,
    .save = save_sav,
    .plain_steps = true,
};
