// Songs as they were once saved. Every later release opens them whole and plays them the same.
//
// Never edit a file here, or its digest. For a new chip, command or table, add a file.

#include "tests/harness/songs.h"

#include <stdio.h>
#include <zlib.h>

enum { FRAMES = 3000 }; // past the end, or the loop, of every song

typedef struct {
    const char *name;
    uint32_t digest; // the CRC-32 of the frames of all its songs
} released_song;

static const released_song released[] = {
    {"2a03", 0x44c8977c},      {"module", 0x1d537172},   {"paula", 0x42985777},
    {"sid", 0x4e196a90},       {"sid-20g4", 0xb8c41932}, {"sid-21g5", 0xa99c36d2},
    {"sid-224x", 0x246a9dc2},  {"sid-23fx", 0x6b1f40c7}, {"sid-241x", 0x67c4d090},
    {"sn76489", 0x16c6ca43},   {"2a03-std", 0x9008c67e}, {"vrc6", 0x24e3658e},
    {"mmc5", 0x8f75e348},      {"sid-std", 0x951ae392},  {"sn76489-std", 0x7fedce70},
    {"paula-std", 0x375f84d9}, {"sid-goat", 0x01d15908},
};

enum { RELEASED = sizeof released / sizeof released[0] };

static ctq_buffer read_released(size_t index) {
    char path[CTQ_LINE_SIZE];
    snprintf(path, sizeof path, "tests/released/%s.ctq", released[index].name);
    return test_read(path);
}

static ctq_file load_released(size_t index) {
    ctq_buffer text = read_released(index);
    ctq_file file;
    ctq_report report = {0};
    bool loaded = ctq_file_load(&file, text.bytes, text.size, NULL, &report);
    CHECK_THAT(loaded && report.note_count == 0, "%s: %s%s", released[index].name, report.error,
               report.notes[0]);
    ctq_buffer_free(&text);
    return file;
}

// Takes the next word off the front of `text`, passing over comments. Empty at the end.
static byte_view next_word(byte_view *text) {
    size_t from = 0;
    for (bool comment = false; from < text->size; from++) {
        uint8_t letter = text->bytes[from];
        comment = letter == ';' || (comment && letter != '\n');
        if (!comment && letter > ' ')
            break;
    }
    size_t to = from;
    while (view_u8(*text, to) > ' ')
        to++;
    byte_view word = view_part(*text, from, to - from);
    *text = view_part(*text, to, text->size - to);
    return word;
}

// A later release may save more than the file had, but never less.
static void check_words_are_kept(const char *name, byte_view then, byte_view now) {
    for (byte_view word = next_word(&then); word.size > 0; word = next_word(&then)) {
        byte_view saved;
        do
            saved = next_word(&now);
        while (saved.size > 0 &&
               (saved.size != word.size || memcmp(saved.bytes, word.bytes, word.size) != 0));
        CHECK_THAT(saved.size > 0, "%s: saving loses something at or before '%.*s'", name,
                   (int)word.size, (const char *)word.bytes);
    }
}

TEST(a_released_song_opens_and_saves_with_nothing_lost) {
    for (size_t i = 0; i < RELEASED; i++) {
        ctq_buffer text = read_released(i);
        ctq_file file = load_released(i);
        ctq_buffer saved = test_save(&file, "ctq");
        check_words_are_kept(released[i].name, buffer_view(&text), buffer_view(&saved));
        ctq_buffer_free(&saved);
        ctq_file_free(&file);
        ctq_buffer_free(&text);
    }
}

static void put_frame(ctq_buffer *out, const ctq_frame *frame, uint32_t chips) {
    buffer_le32(out, frame->duration);
    buffer_put(out, frame->muted, chips);
    for (uint32_t i = 0; i < frame->upload_count; i++) {
        buffer_u8(out, frame->uploads[i].chip);
        buffer_le32(out, frame->uploads[i].address);
        buffer_put(out, frame->uploads[i].bytes, frame->uploads[i].size);
    }
    for (uint32_t i = 0; i < frame->write_count; i++) {
        buffer_le32(out, frame->writes[i].time);
        buffer_u8(out, frame->writes[i].chip);
        buffer_u8(out, frame->writes[i].reg);
        buffer_le16(out, frame->writes[i].value);
    }
}

static void put_song(ctq_buffer *out, const ctq_file *file, uint32_t song) {
    CHECK(test_length(file, song).frames < FRAMES);
    ctq_report report = {0};
    ctq_source *source = ctq_file_open(file, song, &report);
    CHECK_THAT(source, "%s", report.error);
    for (uint32_t chip = 0; chip < source->rig.count; chip++)
        buffer_le32(out, source->rig.chips[chip].clock);
    for (uint32_t at = 0; at < FRAMES; at++) {
        ctq_frame frame;
        CHECK_THAT(source->next(source, &frame, &report) != CTQ_FAILED, "%s", report.error);
        put_frame(out, &frame, source->rig.count);
    }
    ctq_source_free(source);
}

TEST(a_released_song_plays_the_same_trace) {
    ctq_buffer changed = {0};
    for (size_t i = 0; i < RELEASED; i++) {
        ctq_file file = load_released(i);
        ctq_buffer frames = {0};
        for (uint32_t song = 0; song < ctq_file_song_count(&file); song++)
            put_song(&frames, &file, song);
        CHECK(!frames.failed);
        uLong digest = crc32(0, frames.bytes, (uInt)frames.size);
        if (digest != released[i].digest)
            buffer_printf(&changed, " {\"%s\", 0x%08lx},", released[i].name, digest);
        ctq_buffer_free(&frames);
        ctq_file_free(&file);
    }
    CHECK_THAT(changed.size == 0, "these now play as%.*s", (int)changed.size,
               (const char *)changed.bytes);
}

typedef struct {
    bool commands[UINT8_MAX + 1];
    bool tables[CTQ_MAX_TABLES];
} usage;

static void note_commands(usage *used, const ctq_pattern *patterns) {
    for (uint32_t number = 0; number < CTQ_MAX_PATTERNS; number++)
        for (uint32_t row = 0; row < patterns[number].length; row++)
            used->commands[(uint8_t)patterns[number].cells[row].command] = true;
}

static void note_usage(usage *used, const ctq_module *module, uint32_t chip) {
    const ctq_chip_kind *kind = module->chips[chip].kind;
    for (uint32_t voice = 0; voice < kind->voice_count; voice++)
        note_commands(used, ctq_track_patterns(module, ctq_first_track(module, chip) + voice));
    for (uint32_t table = 0; table < kind->table_count; table++) {
        const ctq_row *rows = ctq_chip_table(module, chip, table);
        for (uint32_t row = 0; row < kind->tables[table].row_count; row++)
            used->tables[table] |= !ctq_row_is_blank(&kind->tables[table], &rows[row]);
    }
}

static void check_kind_is_covered(const ctq_chip_kind *kind, const ctq_file files[RELEASED]) {
    usage used = {0};
    for (size_t i = 0; i < RELEASED; i++)
        for (uint32_t chip = 0; chip < files[i].module->chip_count; chip++)
            if (files[i].module->chips[chip].kind == kind)
                note_usage(&used, files[i].module, chip);
    for (uint32_t i = 0; i < kind->command_count; i++)
        CHECK_THAT(used.commands[(uint8_t)kind->commands[i].key],
                   "no song in tests/released has %s's command %c", kind->name,
                   kind->commands[i].key);
    for (uint32_t i = 0; i < kind->table_count; i++)
        CHECK_THAT(used.tables[i], "no song in tests/released has %s's table %s", kind->name,
                   kind->tables[i].name);
}

TEST(the_released_songs_use_every_command_and_table_of_every_chip) {
    ctq_file files[RELEASED];
    for (size_t i = 0; i < RELEASED; i++)
        files[i] = load_released(i);
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++)
        check_kind_is_covered(ctq_chip_kind_at(i), files);
    for (size_t i = 0; i < RELEASED; i++)
        ctq_file_free(&files[i]);
}
