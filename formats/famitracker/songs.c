// A module's songs. FamiTracker gives each song 256 patterns for each track; here all songs share
// 256, so those of later songs may get other numbers.

#include "formats/famitracker/reader.h"

#include <stdlib.h>
#include <string.h>

void ft_read_header(ft_reader *reader, ft_cursor *in) {
    reader->song_count = 1 + ft_u8_within(in, 0, FT_SONGS - 1, "the last song's number");
    const ft_song *end = reader->songs + reader->song_count;
    for (ft_song *song = reader->songs; in->version >= 3 && song < end; song++)
        song->name = ft_ended_text(in);
    for (uint32_t track = 0; track < reader->tracks; track++) {
        ft_u8(in);
        for (ft_song *song = reader->songs; song < end; song++)
            song->effect_columns[track] =
                (uint8_t)(1 +
                          ft_u8_within(in, 0, CTQ_MAX_EFFECTS - 1, "the count of further effects"));
    }
    // The format's description says 32 bits each, and files have 8.
    bool is_wide = in->bytes.size - in->at >= (size_t)8 * reader->song_count;
    for (ft_song *song = reader->songs; in->version >= 4 && song < end; song++) {
        song->beat_rows = is_wide ? (uint32_t)ft_int(in) : ft_u8(in);
        song->bar_rows = is_wide ? (uint32_t)ft_int(in) : ft_u8(in);
    }
}

void ft_read_orders(ft_reader *reader, ft_cursor *in) {
    for (ft_song *song = reader->songs; song < reader->songs + reader->song_count; song++) {
        song->steps = ft_int_within(in, 1, FT_STEPS, "the count of a song's steps");
        song->speed = ft_int_within(in, 0, UINT8_MAX, "a song's speed");
        song->tempo = ft_int_within(in, 0, UINT8_MAX, "a song's tempo");
        song->rows = ft_int_within(in, 1, FT_ROWS, "the length of a song's patterns");
        song->order = ft_bytes(in, (size_t)song->steps * reader->tracks);
    }
}

void ft_read_patterns(ft_reader *reader, ft_cursor *in) {
    reader->patterns = *in;
    reader->patterns.name = "PATTERNS block";
    while (ft_has_more(in)) {
        ft_song *song =
            &reader->songs[ft_int_within(in, 0, reader->song_count - 1, "a pattern's song")];
        uint32_t track = ft_int_within(in, 0, reader->tracks - 1, "a pattern's track");
        uint32_t number = ft_int_within(in, 0, FT_PATTERNS - 1, "a pattern's number");
        song->patterns[track][number] = (uint32_t)in->at;
        ft_read_rows(reader, in, song, track, NULL);
    }
}

// Grooves lie end to end in the speed table, each leading round to its start.
void ft_read_grooves(ft_reader *reader, ft_cursor *in) {
    uint32_t used = 0;
    for (uint32_t left = ft_u8_within(in, 0, FT_GROOVES, "the count of grooves"); left > 0;
         left--) {
        uint32_t number = ft_u8_within(in, 0, FT_GROOVES - 1, "a groove's number");
        byte_view speeds = ft_bytes(in, ft_u8_within(in, 1, UINT8_MAX, "a groove's length"));
        if (used + speeds.size > CTQ_SPEED_ROWS) {
            ctq_note_loss(in->report, "groove %02X is left out: the speed table is full", number);
            continue;
        }
        reader->groove_rows[number] = (int16_t)used;
        for (uint32_t i = 0; i < speeds.size; i++) {
            uint8_t speed = speeds.bytes[i] ? speeds.bytes[i] : 1;
            if (speed > CTQ_FIRST_FRACTION)
                ctq_note_loss(in->report, "groove %02X has speeds above %d, which become that",
                              number, CTQ_FIRST_FRACTION);
            uint16_t *values = reader->module->speeds[used + i].values;
            values[CTQ_SPEED_VALUE] =
                (uint16_t)((speed < CTQ_FIRST_FRACTION ? speed : CTQ_FIRST_FRACTION) - 1);
            values[CTQ_SPEED_NEXT] = (uint16_t)(used + (i + 1) % speeds.size);
        }
        used += (uint32_t)speeds.size;
    }
    for (uint32_t song = 0, count = ft_u8_within(in, 0, FT_SONGS, "the count of songs");
         song < count; song++)
        reader->songs[song].has_groove = ft_u8(in);
}

// Patterns.

typedef struct {
    ft_reader *reader;
    uint32_t track;
    ctq_pattern *set;
    bool shares; // songs share patterns that are the same, since there is no room otherwise
} pattern_store;

static bool holds(const ctq_pattern *pattern, const ctq_cell *cells, uint32_t length,
                  uint32_t held) {
    return pattern->length == length && pattern->length + pattern->hidden == held &&
           memcmp(pattern->cells, cells, held * sizeof *cells) == 0;
}

// Sets `*place` to the pattern's number here, or to -1 if there is no room.
static bool store_pattern(const pattern_store *store, const ft_song *song, uint32_t number,
                          int32_t *place) {
    ctq_cell cells[FT_ROWS];
    for (uint32_t row = 0; row < FT_ROWS; row++)
        cells[row] = CTQ_EMPTY_CELL;
    ft_cursor in = store->reader->patterns;
    in.at = song->patterns[store->track][number];
    if (in.at)
        ft_read_rows(store->reader, &in, song, store->track, cells);
    uint32_t held = FT_ROWS;
    while (held > song->rows && ctq_cell_is_empty(cells[held - 1]))
        held--;

    *place = store->set[number].length ? -1 : (int32_t)number;
    for (int32_t other = 0; other < CTQ_MAX_PATTERNS; other++) {
        if (store->shares && holds(&store->set[other], cells, song->rows, held)) {
            *place = other;
            return true;
        }
        if (*place < 0 && store->set[other].length == 0)
            *place = other;
    }
    if (*place < 0)
        return true;
    ctq_pattern *pattern = &store->set[*place];
    if (!ctq_pattern_resize(pattern, held))
        return ctq_fail_memory(store->reader->report);
    memcpy(pattern->cells, cells, held * sizeof *cells);
    return ctq_pattern_set_length(pattern, song->rows) || ctq_fail_memory(store->reader->report);
}

static bool is_played(const ft_reader *reader, const ft_song *song, uint32_t track,
                      uint32_t number) {
    for (uint32_t step = 0; step < song->steps; step++)
        if (song->order.bytes[step * reader->tracks + track] == number)
            return true;
    return false;
}

static bool store_played_patterns(const pattern_store *store, uint32_t index) {
    const ft_reader *reader = store->reader;
    const ft_song *song = &reader->songs[index];
    int32_t places[FT_PATTERNS] = {0};
    for (uint32_t number = 0; number < FT_PATTERNS; number++)
        if (is_played(reader, song, store->track, number) &&
            !store_pattern(store, song, number, &places[number]))
            return false;
    for (uint32_t step = 0; step < song->steps; step++) {
        int32_t place = places[song->order.bytes[step * reader->tracks + store->track]];
        reader->module->songs[index]->orders[store->track].steps[step] =
            place < 0 ? (ctq_step){.empty = true} : (ctq_step){.pattern = (uint8_t)place};
        if (place < 0)
            ctq_note_loss(reader->report,
                          "song %u loses patterns: a track has room for %d in all songs", index,
                          CTQ_MAX_PATTERNS);
    }
    return true;
}

static bool store_spare_patterns(const pattern_store *store, const ft_song *song) {
    for (uint32_t number = 0; number < FT_PATTERNS; number++) {
        int32_t place = 0;
        if (song->patterns[store->track][number] &&
            !is_played(store->reader, song, store->track, number) &&
            !store_pattern(store, song, number, &place))
            return false;
        if (place < 0)
            ctq_note_loss(store->reader->report,
                          "patterns that no song plays are left out: there is no room");
    }
    return true;
}

static bool store_track(ft_reader *reader, uint32_t track) {
    uint32_t songs = reader->module->song_count, wanted = 0;
    for (const ft_song *song = reader->songs; song < reader->songs + songs; song++)
        for (uint32_t number = 0; number < FT_PATTERNS; number++)
            wanted += song->patterns[track][number] || is_played(reader, song, track, number);
    pattern_store store = {reader, track, ctq_track_patterns(reader->module, track),
                           wanted > CTQ_MAX_PATTERNS};
    bool good = true;
    for (uint32_t song = 0; good && song < songs; song++)
        good = store_played_patterns(&store, song);
    for (uint32_t song = 0; good && song < songs; song++)
        good = store_spare_patterns(&store, &reader->songs[song]);
    return good;
}

// Songs.

static uint8_t metre_rows(uint32_t rows, uint32_t usual) {
    return rows == usual || rows > UINT8_MAX ? 0 : (uint8_t)rows;
}

static void set_up_song(const ft_reader *reader, const ft_song *from, ctq_song *song) {
    enum { USUAL_SPEED = 6 };
    ft_name(song->name, sizeof song->name, from->name);
    ctq_song_set_length(reader->module, song, (uint16_t)from->steps, 0);
    song->rate = reader->rate;
    song->tempo = (uint16_t)from->tempo;
    song->rounded_tempo = true;
    song->period_pitch = !reader->linear_pitch;
    song->beat_rows = metre_rows(from->beat_rows, 4);
    song->bar_rows = metre_rows(from->bar_rows, 16);
    for (uint32_t track = 0; track < reader->tracks; track++)
        song->effect_columns[track] =
            from->effect_columns[track] > 1 ? from->effect_columns[track] : 0;
    if (from->has_groove && from->speed < FT_GROOVES && reader->groove_rows[from->speed] >= 0)
        song->speed_row = (uint8_t)reader->groove_rows[from->speed];
    else
        song->speed = from->has_groove || from->speed == 0 ? USUAL_SPEED : (uint8_t)from->speed;
}

bool ft_make_songs(ft_reader *reader) {
    ctq_module *module = reader->module;
    if (reader->song_count > CTQ_MAX_SONGS)
        ctq_note_loss(reader->report, "only the first %d of %u songs are kept", CTQ_MAX_SONGS,
                      reader->song_count);
    module->pattern_length = (uint16_t)reader->songs[0].rows;
    for (uint32_t song = 0; song < reader->song_count && song < CTQ_MAX_SONGS; song++) {
        if (song > 0 && !ctq_module_add_song(module, reader->report))
            return false;
        set_up_song(reader, &reader->songs[song], module->songs[song]);
    }
    if (reader->first_tempo != STD_USUAL_FIRST_TEMPO)
        ft_set(reader, STD_FIRST_TEMPO, (uint16_t)reader->first_tempo);
    for (uint32_t track = 0; track < reader->tracks; track++)
        if (!store_track(reader, track))
            return false;
    return true;
}

// A bookmark names its step.
void ft_read_bookmarks(ft_reader *reader, ft_cursor *in) {
    enum { METRE = 9 };
    for (int32_t left = ft_int(in); left > 0 && !in->failed; left--) {
        uint32_t song = ft_u8(in), step = ft_u8(in);
        ft_bytes(in, 1 + METRE);
        byte_view text = ft_ended_text(in);
        if (song >= reader->module->song_count || step >= reader->songs[song].steps)
            continue;
        char *name = reader->module->songs[song]->master[step].name;
        if (name[0] || text.size >= CTQ_STEP_NAME_SIZE)
            ctq_note(in->report, "a step keeps only its first bookmark, and %d bytes of its name",
                     CTQ_STEP_NAME_SIZE - 1);
        if (!name[0])
            ft_name(name, CTQ_STEP_NAME_SIZE, text);
    }
}
