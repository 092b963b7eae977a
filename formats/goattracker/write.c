// Saves a song, piece by piece: see sng.h.

#include "formats/goattracker/sng.h"
#include "lib/song/parts.h"

#include <string.h>
#include <zlib.h>

// For each piece: its number, the CRC of the writer's spelling, and the file's, after its size.
static const char spelling_name[] = "sng";
enum { KEPT_PIECE = 0, KEPT_CRC = 2, KEPT_SIZE = 6, KEPT_BYTES = 10 };

enum { NO_NUMBER = 0xff };

typedef struct {
    const ctq_module *module;
    ctq_report *report;
    ctq_buffer *out;
    const byte_view *original; // if set, `out` gets the pieces of this that are spelt otherwise
    ctq_buffer piece;
    bool fits;

    const ctq_pattern *patterns[SNG_PATTERNS]; // by their numbers in the file
    uint8_t numbers[SNG_CHIPS][CTQ_MAX_PATTERNS];
} sng_writer;

// What a .sng has in place of an empty step, and of the end of a track that does not loop.
static const ctq_pattern rests = {0};
static const ctq_pattern last_rests = {0};

// Sends off the piece that has been written. Says whether a file's own spelling took its place.
static bool end_piece(sng_writer *writer, uint32_t number) {
    byte_view ours = buffer_view(&writer->piece);
    uint32_t crc = (uint32_t)crc32(0, ours.bytes, (uInt)ours.size);
    writer->piece.size = 0;
    writer->out->failed |= writer->piece.failed;
    if (writer->original) {
        byte_view theirs = writer->original[number];
        if (!theirs.bytes || (theirs.size == ours.size &&
                              !(ours.size && memcmp(theirs.bytes, ours.bytes, ours.size) != 0)))
            return false;
        buffer_le16(writer->out, number);
        buffer_le32(writer->out, crc);
        buffer_le32(writer->out, (uint32_t)theirs.size);
        buffer_put(writer->out, theirs.bytes, theirs.size);
        return true;
    }
    byte_view kept = attachment_view(writer->module, spelling_name);
    for (size_t at = 0; view_has(kept, at, KEPT_BYTES);) {
        byte_view theirs = view_part(kept, at + KEPT_BYTES, view_le32(kept, at + KEPT_SIZE));
        if (view_le16(kept, at + KEPT_PIECE) == number && view_le32(kept, at + KEPT_CRC) == crc) {
            buffer_put(writer->out, theirs.bytes, theirs.size);
            return true;
        }
        at += KEPT_BYTES + theirs.size;
    }
    buffer_put(writer->out, ours.bytes, ours.size);
    return false;
}

static void put_between_pieces(sng_writer *writer, uint32_t byte) {
    if (!writer->original)
        buffer_u8(writer->out, byte);
}

// Patterns.

static uint32_t rows_of(const sng_writer *writer, const ctq_pattern *pattern) {
    return pattern->length ? pattern->length : writer->module->pattern_length;
}

static bool are_same(const sng_writer *writer, const ctq_pattern *a, const ctq_pattern *b) {
    for (uint32_t row = 0; row < rows_of(writer, a); row++) {
        ctq_cell one = ctq_pattern_cell(a, row);
        ctq_cell other = ctq_pattern_cell(b, row);
        if (one.note != other.note || one.instrument != other.instrument ||
            one.command != other.command || one.argument != other.argument)
            return false;
    }
    return rows_of(writer, a) == rows_of(writer, b);
}

static uint8_t free_number(sng_writer *writer, const ctq_pattern *pattern) {
    for (uint32_t i = 0; i < SNG_PATTERNS; i++) {
        if (!writer->patterns[i] || writer->patterns[i] == pattern) {
            writer->patterns[i] = pattern;
            return (uint8_t)i;
        }
    }
    return NO_NUMBER;
}

// Patterns keep their numbers where they can. The file has one set for both SIDs.
static void number_patterns(sng_writer *writer) {
    const ctq_module *module = writer->module;
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        uint8_t voices[CTQ_MAX_PATTERNS];
        pattern_voices(module, chip * SNG_VOICES, voices);
        for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++) {
            const ctq_pattern *pattern = &module->chips[chip].patterns[0][i];
            writer->numbers[chip][i] = 0;
            if (!voices[i] && pattern->length == 0)
                continue;
            bool stays = i < SNG_PATTERNS &&
                         (!writer->patterns[i] || are_same(writer, writer->patterns[i], pattern));
            writer->numbers[chip][i] = stays ? (uint8_t)i : NO_NUMBER;
            if (stays)
                writer->patterns[i] = pattern;
        }
    }
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        for (uint32_t i = 0; i < CTQ_MAX_PATTERNS; i++) {
            uint8_t *number = &writer->numbers[chip][i];
            if (*number != NO_NUMBER)
                continue;
            *number = free_number(writer, &module->chips[chip].patterns[0][i]);
            if (*number == NO_NUMBER)
                writer->fits =
                    format_misfit(writer->report, "a .sng holds %d patterns in all", SNG_PATTERNS);
            else
                ctq_note_loss(writer->report, "pattern %02X of SID %u is saved as pattern %02X", i,
                              chip + 1, *number);
        }
    }
}

static void write_pattern(sng_writer *writer, uint32_t number) {
    const ctq_pattern *pattern = writer->patterns[number] ? writer->patterns[number] : &rests;
    uint32_t rows = writer->patterns[number] ? rows_of(writer, pattern) : SNG_USUAL_ROWS;
    if (rows > SNG_ROWS)
        writer->fits = format_misfit(writer->report, "pattern %02X has %u rows; a .sng's have %d",
                                     number, rows, SNG_ROWS);
    buffer_u8(&writer->piece, (uint8_t)(rows + 1));
    for (uint32_t row = 0; row < rows; row++) {
        ctq_cell cell = ctq_pattern_cell(pattern, row);
        if (pattern == &last_rests && row == 0)
            cell.note = CTQ_NOTE_OFF;
        uint32_t note = cell.note == CTQ_NONE       ? SNG_REST
                        : cell.note == CTQ_NOTE_OFF ? SNG_KEY_OFF
                        : cell.note == CTQ_NOTE_ON  ? SNG_KEY_ON
                                                    : SNG_FIRST_NOTE + (uint32_t)cell.note;
        if (cell.note > GT_LAST_NOTE && cell.note < CTQ_NOTE_ON)
            writer->fits =
                format_misfit(writer->report, "pattern %02X has a note above G#7", number);
        buffer_u8(&writer->piece, (uint8_t)note);
        buffer_u8(&writer->piece, cell.instrument == CTQ_NONE ? 0 : cell.instrument + 1U);
        buffer_u8(&writer->piece, gt_command_for(cell.command));
        buffer_u8(&writer->piece, cell.argument);
    }
    buffer_le32(&writer->piece, SNG_END);
    end_piece(writer, SNG_FIRST_PATTERN + number);
}

static void write_patterns(sng_writer *writer) {
    uint32_t count = SNG_PATTERNS;
    while (count > 1 && !writer->patterns[count - 1])
        count--;
    put_between_pieces(writer, count);
    for (uint32_t i = 0; i < count; i++)
        write_pattern(writer, i);
}

// Order lists.

// The track's list with the file's pattern numbers, no empty steps, and a loop.
static bool number_steps(sng_writer *writer, const ctq_order *order, uint32_t chip, ctq_order *to) {
    bool found = true;
    to->length = order->length;
    to->loop = order->loop;
    for (uint32_t i = 0; i < order->length; i++) {
        to->steps[i] = order->steps[i];
        to->steps[i].pattern = order->steps[i].empty
                                   ? free_number(writer, &rests)
                                   : writer->numbers[chip][order->steps[i].pattern];
        found &= to->steps[i].pattern != NO_NUMBER;
    }
    if (order->loop >= order->length) {
        to->loop = to->length++;
        to->steps[to->loop] = (ctq_step){.pattern = free_number(writer, &last_rests)};
        found &= to->steps[to->loop].pattern != NO_NUMBER;
    }
    return found;
}

static void write_list(sng_writer *writer, uint32_t index, uint32_t track) {
    const ctq_song *song = writer->module->songs[index];
    const ctq_order *order = &song->orders[track];
    for (uint32_t i = 0; i < order->length; i++)
        if (rows_of(writer, ctq_step_pattern(writer->module, track, order->steps[i])) !=
            ctq_step_rows(writer->module, song, track, i))
            writer->fits = format_misfit(
                writer->report,
                "song %u, step %02X: its patterns differ in length, and a .sng's tracks run free",
                index, i);

    const ctq_pattern *patterns_before[SNG_PATTERNS];
    memcpy((void *)patterns_before, (const void *)writer->patterns, sizeof patterns_before);
    ctq_step steps[CTQ_MAX_STEPS + 1];
    ctq_order numbered = {.steps = steps};
    bool has_patterns = number_steps(writer, order, track / SNG_VOICES, &numbered);
    if (!sng_write_list(&numbered, &writer->piece))
        writer->fits =
            format_misfit(writer->report, "song %u, track %u: a .sng transposes from -16 to +14",
                          index, track + 1);
    size_t entries = writer->piece.size - 3;
    if (end_piece(writer, SNG_FIRST_LIST + index * SNG_TRACKS + track)) // it needs no new patterns
        memcpy((void *)writer->patterns, (const void *)patterns_before, sizeof patterns_before);
    else if (!has_patterns)
        writer->fits =
            format_misfit(writer->report, "a .sng holds %d patterns in all", SNG_PATTERNS);
    else if (entries > SNG_LIST_SIZE)
        writer->fits = format_misfit(
            writer->report,
            "song %u, track %u: its steps, transposes and repeats come to %zu; a .sng holds %d",
            index, track + 1, entries, SNG_LIST_SIZE);
}

// Instruments and tables.

static uint32_t rows_in_use(const ctq_module *module, uint32_t table) {
    const ctq_table_kind *kind = &chip_sid_goat.tables[table];
    uint32_t count = kind->row_count;
    while (count > 0 && ctq_row_is_blank(kind, &ctq_chip_table(module, 0, table)[count - 1]))
        count--;
    return count;
}

// The setting; or else the first song's speed, if that is steady and not GoatTracker's own.
static uint8_t start_tempo(const ctq_module *module) {
    enum { USUAL_SPEED = 6, FASTEST = 3, SLOWEST = 0x7f };
    const ctq_song *song = module->songs[0];
    const uint16_t *row = module->speeds[song->speed_row].values;
    uint32_t setting = ctq_chip_table(module, 0, GT_SETTINGS)->values[GT_START_TEMPO];
    bool steady =
        row[CTQ_SPEED_NEXT] == song->speed_row && row[CTQ_SPEED_VALUE] < CTQ_FIRST_FRACTION;
    uint32_t frames = song->speed ? song->speed : steady ? row[CTQ_SPEED_VALUE] + 1U : USUAL_SPEED;
    uint32_t calls = frames * song->calls;
    bool fits = !song->tempo && frames != USUAL_SPEED && calls >= FASTEST && calls <= SLOWEST;
    return (uint8_t)(setting >= 2 ? setting : fits ? calls : 0);
}

static void write_instruments(sng_writer *writer) {
    const ctq_row *rows = ctq_chip_table(writer->module, 0, GT_INSTRUMENTS);
    const uint16_t *last = rows[SNG_TEMPO_INSTRUMENT].values;
    uint8_t tempo = start_tempo(writer->module);
    if (tempo && (last[GT_WAVE_POINTER] || last[GT_ATTACK_DECAY]))
        writer->fits =
            format_misfit(writer->report,
                          "instrument 3F is in use, and a .sng keeps the tempo at the start there");
    else if (sng_start_tempo(&rows[SNG_TEMPO_INSTRUMENT]))
        writer->fits = format_misfit(
            writer->report,
            "instrument 3F needs a wave program, or GoatTracker takes its AD for the tempo");
    uint32_t count = tempo ? GT_INSTRUMENT_ROWS : rows_in_use(writer->module, GT_INSTRUMENTS);
    buffer_u8(&writer->piece, count);
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t field = 0; field < GT_INSTRUMENT_FIELDS; field++) {
            bool is_tempo = tempo && i == SNG_TEMPO_INSTRUMENT && field == GT_ATTACK_DECAY;
            buffer_u8(&writer->piece, is_tempo ? tempo : rows[i].values[field]);
        }
        buffer_text(&writer->piece, rows[i].name, SNG_NAME_SIZE, 0);
    }
    end_piece(writer, SNG_INSTRUMENTS);
}

static void write_table(sng_writer *writer, uint32_t table) {
    const ctq_row *rows = ctq_chip_table(writer->module, 0, table);
    uint32_t count = rows_in_use(writer->module, table);
    buffer_u8(&writer->piece, count);
    for (uint32_t side = 0; side < GT_SIDES; side++)
        for (uint32_t i = 0; i < count; i++)
            buffer_u8(&writer->piece, rows[i].values[side]);
    end_piece(writer, SNG_FIRST_TABLE + table - GT_WAVE);
}

// The whole file.

static void write_texts(sng_writer *writer) {
    char copyright[CTQ_NAME_SIZE];
    const char *comment = writer->module->comment;
    ctq_clean_text(copyright, sizeof copyright, comment, strcspn(comment, "\n"));
    buffer_text(&writer->piece, writer->module->title, SNG_TEXT_SIZE, 0);
    buffer_text(&writer->piece, writer->module->author, SNG_TEXT_SIZE, 0);
    buffer_text(&writer->piece, copyright, SNG_TEXT_SIZE, 0);
    end_piece(writer, SNG_TEXTS);
}

static void write_pieces(sng_writer *writer) {
    const ctq_module *module = writer->module;
    write_texts(writer);
    number_patterns(writer);
    put_between_pieces(writer, module->song_count);
    for (uint32_t song = 0; song < module->song_count; song++)
        for (uint32_t track = 0; track < ctq_track_count(module); track++)
            write_list(writer, song, track);
    write_instruments(writer);
    for (uint32_t table = GT_WAVE; table <= GT_SPEED; table++)
        write_table(writer, table);
    write_patterns(writer);
    end_piece(writer, SNG_TRAILER);
    ctq_buffer_free(&writer->piece);
}

bool sng_keep_spelling(ctq_module *module, const byte_view pieces[SNG_PIECES]) {
    ctq_buffer kept = {0};
    write_pieces(&(sng_writer){.module = module, .out = &kept, .original = pieces});
    bool done = !kept.failed &&
                (kept.size == 0 ||
                 ctq_module_attach(module, spelling_name, kept.bytes, (uint32_t)kept.size, false));
    ctq_buffer_free(&kept);
    return done;
}

static bool save_module(const ctq_module *module, ctq_buffer *out, ctq_report *report) {
    bool fits =
        module->chip_count <= SNG_CHIPS || format_misfit(report, "a .sng has one SID or two");
    for (uint32_t i = 0; i < module->chip_count; i++)
        if (module->chips[i].kind != &chip_sid_goat)
            fits = format_misfit(report, "chip %u is a %s; a .sng holds only %s", i + 1,
                                 module->chips[i].kind->name, chip_sid_goat.name);
    if (!fits)
        return false;
    sng_writer writer = {.module = module, .report = report, .out = out, .fits = true};
    buffer_put(out, "GTS5", SNG_MARK_SIZE);
    write_pieces(&writer);
    if (out->failed)
        return ctq_fail_memory(report);
    if (writer.fits)
        sng_review(module, report);
    return writer.fits;
}

bool sng_save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
              ctq_report *report) {
    if (!options->one_song)
        return save_module(file->module, out, report);
    ctq_module *alone = ctq_module_copy(file->module);
    if (!alone)
        return ctq_fail_memory(report);
    for (uint32_t song = alone->song_count; song-- > 0;)
        if (song != options->song)
            ctq_module_remove_song(alone, song, NULL);
    bool saved = save_module(alone, out, report);
    ctq_module_free(alone);
    return saved;
}
