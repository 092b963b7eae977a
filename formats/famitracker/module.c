// FamiTracker's modules, and those of its forks 0CC and Dn: the blocks, and the small ones'
// contents.

#include "drivers/list.h"
#include "formats/famitracker/reader.h"
#include "formats/format.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char MARK[] = "FamiTracker Module", DN_MARK[] = "Dn-FamiTracker Module";

enum { FIRST_VERSION = 0x300, LAST_VERSION = 0x450, NAME_SIZE = 16, INFO_SIZE = 32 };
enum { HAS_VRC6 = 0x01, HAS_MMC5 = 0x08, OLD_FIRST_TEMPO = 21 };

static void add_chips(ft_reader *reader, ft_cursor *in) {
    static const char *const names[] = {NULL, "VRC7", "FDS", NULL, "N163", "Sunsoft 5B"};
    uint32_t chips = ft_u8_within(in, 0, 0x3f, "the set of chips");
    char lacking[CTQ_NAME_SIZE] = "";
    for (uint32_t bit = 0; bit < COUNT_OF(names); bit++) {
        size_t used = strlen(lacking);
        if (names[bit] && chips >> bit & 1)
            snprintf(lacking + used, sizeof lacking - used, "%sthe %s", used ? " and " : "",
                     names[bit]);
    }
    if (lacking[0])
        in->failed = !ctq_fail(
            in->report, "this FamiTracker module needs %s, which chiptrq does not have", lacking);
    if (chips & HAS_VRC6 && !ctq_module_add_chip(reader->module, &chip_vrc6, in->report))
        in->failed = true;
    if (chips & HAS_MMC5 && !ctq_module_add_chip(reader->module, &chip_mmc5, in->report))
        in->failed = true;
    reader->tracks = ctq_track_count(reader->module);
    ft_int_within(in, reader->tracks, reader->tracks, "the count of tracks for these chips");
}

static void read_tuning(ft_reader *reader, ft_cursor *in) {
    int32_t cents = 100 * (int8_t)ft_u8(in);
    cents += (int8_t)ft_u8(in);
    if (abs(cents) < STD_IN_TUNE)
        ft_set(reader, STD_TUNE, (uint16_t)(STD_IN_TUNE + cents));
    else
        ctq_note_loss(in->report, "a tuning of %+d cents is left out", cents);
}

static void read_rate(ft_reader *reader, ft_cursor *in) {
    enum { CUSTOM = 1, VIDEO };
    if (in->version < 7) {
        reader->rate = 1000 * ft_int_within(in, 0, CTQ_MAX_RATE / 1000, "the frame rate");
    } else if (ft_int_within(in, 0, VIDEO, "the sort of frame rate") == CUSTOM) {
        reader->rate = 1000000000 / ft_int_within(in, 1000, 1000000, "a frame's microseconds");
    } else {
        ft_int(in);
    }
}

static void read_parameters(ft_reader *reader, ft_cursor *in) {
    add_chips(reader, in);
    reader->module->region = ft_int_within(in, 0, 1, "the region") ? CTQ_PAL : CTQ_NTSC;
    read_rate(reader, in);
    ft_set(reader, STD_OLD_VIBRATO, in->version < 3 || ft_int(in) == 0);
    if (in->version >= 7)
        ft_int(in);
    bool has_metre = in->version >= 3 && in->version < 7 && ft_has_more(in);
    uint32_t beat = has_metre ? (uint32_t)ft_int(in) : 0,
             bar = has_metre ? (uint32_t)ft_int(in) : 0;
    for (ft_song *song = reader->songs; song < reader->songs + FT_SONGS; song++) {
        song->beat_rows = beat;
        song->bar_rows = bar;
    }
    reader->first_tempo =
        in->version >= 6 ? ft_int_within(in, 1, 0x100, "the lowest tempo") : OLD_FIRST_TEMPO;
    if (in->version >= 8)
        read_tuning(reader, in);
}

static void add_to_comment(ft_reader *reader, byte_view text) {
    char *comment = reader->module->comment;
    for (size_t at = 0, end = 0; at < text.size; at = ++end) {
        while (end < text.size && text.bytes[end] != '\n')
            end++;
        size_t used = strlen(comment), size = end - at - (end > at && text.bytes[end - 1] == '\r');
        if (used + 1 + 2 * size >= CTQ_COMMENT_SIZE) // a byte of Latin-1 may become two
            ctq_note_loss(reader->report,
                          "the end of the comment may be left out: it is very long");
        if (used + 2 >= CTQ_COMMENT_SIZE)
            return;
        if (used)
            comment[used++] = '\n';
        ft_name(comment + used, CTQ_COMMENT_SIZE - used, view_part(text, at, size));
    }
}

static void read_comment(ft_reader *reader, ft_cursor *in) {
    ft_int(in);
    add_to_comment(reader, ft_ended_text(in));
}

static void read_info(ft_reader *reader, ft_cursor *in) {
    char copyright[CTQ_NAME_SIZE], line[2 * CTQ_NAME_SIZE];
    view_text(ft_bytes(in, INFO_SIZE), 0, INFO_SIZE, reader->module->title);
    view_text(ft_bytes(in, INFO_SIZE), 0, INFO_SIZE, reader->module->author);
    view_text(ft_bytes(in, INFO_SIZE), 0, INFO_SIZE, copyright);
    snprintf(line, sizeof line, "Copyright: %s", copyright);
    if (copyright[0])
        add_to_comment(reader, (byte_view){(const uint8_t *)line, strlen(line)});
}

static void read_extra_parameters(ft_reader *reader, ft_cursor *in) {
    reader->linear_pitch = ft_int(in) != 0;
    if (in->version >= 2)
        read_tuning(reader, in);
}

static bool keep_scale(ft_reader *reader, uint32_t setting, const ctq_sequence *scale) {
    uint16_t row = setting == NES_DETUNE ? 1 : 2;
    ft_set(reader, setting, row);
    for (uint32_t chip = 0; chip < reader->module->chip_count; chip++)
        if (ctq_chip_table(reader->module, chip, STD_SETTINGS_TABLE)->values[setting] &&
            !ctq_row_set_sequence(&ctq_chip_table(reader->module, chip, NES_DETUNE_TABLE)[row],
                                  scale))
            return ctq_fail_memory(reader->report);
    return true;
}

// Scales for the other region and for other chips have no bearing on the music.
static void read_scales(ft_reader *reader, ft_cursor *in) {
    enum { SAW_SCALE = 2, SCALES = 6, REACH = 0xfff };
    for (uint32_t left = ft_u8_within(in, 0, SCALES, "the count of scales"); left > 0; left--) {
        uint32_t which = ft_u8_within(in, 0, SCALES - 1, "a scale's number");
        ctq_sequence scale = {.length = STD_NOTES};
        for (uint32_t notes = ft_u8(in); notes > 0; notes--) {
            uint32_t note = ft_u8_within(in, 0, STD_NOTES - 1, "a note");
            int32_t offset = ft_int(in);
            scale.values[note] = (int16_t)(offset < -REACH  ? -REACH
                                           : offset < REACH ? offset
                                                            : REACH);
        }
        if (which == reader->module->region || which == SAW_SCALE)
            in->failed |=
                !keep_scale(reader, which == SAW_SCALE ? NES_SAW_DETUNE : NES_DETUNE, &scale);
    }
}

static void read_samples(ft_reader *reader, ft_cursor *in) {
    for (uint32_t left = ft_u8_within(in, 0, APU_SAMPLES, "the count of samples"); left > 0; left--)
        ft_read_sample(reader, in, ft_u8_within(in, 0, APU_SAMPLES - 1, "a sample's number"));
}

// Dn's levels for the chips are all 0 or false until they are changed.
static void read_mixing(ft_reader *reader, ft_cursor *in) {
    for (size_t at = in->at; at < in->bytes.size; at++) {
        size_t value = at + 1;
        while (view_u8(in->bytes, at) == ':' && view_u8(in->bytes, value) &&
               strchr(" -0.", view_u8(in->bytes, value)))
            value++;
        if (view_u8(in->bytes, at) == ':' && view_u8(in->bytes, value) &&
            strchr("123456789t", view_u8(in->bytes, value)))
            ctq_note_loss(reader->report, "Dn-FamiTracker's own levels for the chips are left out");
    }
}

static void read_2a03_sequences(ft_reader *reader, ft_cursor *in) {
    ft_read_sequences(reader, in, FT_2A03);
}

static void read_vrc6_sequences(ft_reader *reader, ft_cursor *in) {
    ft_read_sequences(reader, in, FT_VRC6);
}

static void read_n163_sequences(ft_reader *reader, ft_cursor *in) {
    ft_read_sequences(reader, in, FT_N163);
}

static void read_5b_sequences(ft_reader *reader, ft_cursor *in) {
    ft_read_sequences(reader, in, FT_5B);
}

// In the order in which they are read. The last needs the songs to have been made.
static const struct {
    const char *name;
    void (*read)(ft_reader *reader, ft_cursor *in); // NULL if it is only about chips that we lack
    uint8_t first_version;
    uint8_t last_version;
    bool is_needed;
} blocks[] = {
    {"PARAMS", read_parameters, 2, 9, true},
    {"PARAMS_EXTRA", read_extra_parameters, 1, 2, false},
    {"PARAMS_EMU", NULL, 0, UINT8_MAX, false},
    {"TUNING", read_tuning, 1, 1, false},
    {"DETUNETABLES", read_scales, 1, 1, false},
    {"INFO", read_info, 1, 1, false},
    {"COMMENTS", read_comment, 1, 1, false},
    {"JSON", read_mixing, 0, UINT8_MAX, false},
    {"HEADER", ft_read_header, 2, 4, true},
    {"FRAMES", ft_read_orders, 3, 3, true},
    {"GROOVES", ft_read_grooves, 1, 1, false},
    {"PATTERNS", ft_read_patterns, 3, 6, false},
    {"INSTRUMENTS", ft_read_instruments, 2, 8, false},
    {"SEQUENCES", read_2a03_sequences, 3, 7, false},
    {"SEQUENCES_VRC6", read_vrc6_sequences, 1, 7, false},
    {"SEQUENCES_N163", read_n163_sequences, 1, 1, false},
    {"SEQUENCES_N106", read_n163_sequences, 1, 1, false},
    {"SEQUENCES_S5B", read_5b_sequences, 1, 1, false},
    {"DPCM SAMPLES", read_samples, 1, 1, false},
    {"BOOKMARKS", ft_read_bookmarks, 1, 1, false},
};

enum { BLOCKS = COUNT_OF(blocks) };

static bool find_blocks(ft_reader *reader, ft_cursor *file, ft_cursor found[BLOCKS]) {
    while (!view_matches(file->bytes, file->at, "END")) {
        size_t start = file->at;
        char name[CTQ_NAME_SIZE];
        view_text(ft_bytes(file, NAME_SIZE), 0, NAME_SIZE, name);
        uint32_t version = (uint16_t)ft_int(file);
        size_t size = ft_bytes(file, (uint32_t)ft_int(file)).size;
        if (file->failed)
            return false;
        uint32_t i = 0;
        while (i < BLOCKS && strcmp(name, blocks[i].name) != 0)
            i++;
        if (i == BLOCKS)
            ctq_note_loss(reader->report, "the block \"%s\" is not known, and is left out", name);
        else if (found[i].name)
            return ctq_fail_at(reader->report, start, "there is a second %s block", name);
        else if (version < blocks[i].first_version || version > blocks[i].last_version)
            return ctq_fail_at(reader->report, start,
                               "the %s block is of version %u, which chiptrq does not read", name,
                               version);
        else
            found[i] = (ft_cursor){view_part(file->bytes, 0, file->at),
                                   file->at - size,
                                   blocks[i].name,
                                   version,
                                   false,
                                   reader->report};
    }
    return true;
}

static bool read_block(ft_reader *reader, uint32_t index, ft_cursor in) {
    char name[CTQ_NAME_SIZE];
    snprintf(name, sizeof name, "%s block", blocks[index].name);
    if (!in.name)
        return !blocks[index].is_needed || ctq_fail(reader->report, "the module has no %s", name);
    in.name = name;
    if (blocks[index].read)
        blocks[index].read(reader, &in);
    return !in.failed;
}

static bool read_module(ft_reader *reader) {
    ft_cursor file = {.bytes = reader->bytes, .name = "module", .report = reader->report};
    ft_bytes(&file, strlen(view_matches(file.bytes, 0, MARK) ? MARK : DN_MARK));
    reader->version = (uint32_t)ft_int(&file);
    if (!file.failed && (reader->version < FIRST_VERSION || reader->version > LAST_VERSION))
        return ctq_fail(reader->report,
                        "this module is of version %X.%02X; save it again with FamiTracker 0.3 or "
                        "0.4, 0CC or Dn",
                        reader->version >> 8, reader->version & 0xff);
    ft_cursor found[BLOCKS] = {0};
    if (!find_blocks(reader, &file, found))
        return false;
    for (uint32_t i = 0; i < BLOCKS - 1; i++)
        if (!read_block(reader, i, found[i]))
            return false;
    ft_set_quirks(reader);
    return ft_make_songs(reader) && read_block(reader, BLOCKS - 1, found[BLOCKS - 1]) &&
           ft_fill_banks(reader);
}

static bool test(byte_view bytes) {
    return view_matches(bytes, 0, MARK) || view_matches(bytes, 0, DN_MARK);
}

static bool load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                 ctq_report *report) {
    (void)options;
    ft_reader *reader = ft_begin(file, bytes, report);
    bool good = reader ? read_module(reader) : ctq_fail_memory(report);
    free(reader);
    return good;
}

const file_format format_famitracker = {
    .name = "famitracker",
    .title = "FamiTracker module",
    .extension = "ftm",
    .test = test,
    .load = load,
};
