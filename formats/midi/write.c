// A song as a Standard MIDI File of format 1: a track of tempos, then one for each voice.
//
// Four rows make a beat, and each beat has the tempo at which it was played. So the notes sit on
// a DAW's grid, shuffle shows as notes off it, and the whole lasts as long as the song.

#include "chiptrq/sequencer.h"
#include "formats/format.h"
#include "formats/replay/recording.h"
#include "lib/song/parts.h"

#include <stdlib.h>
#include <string.h>

enum { ROWS_A_BEAT = 4, TICKS_A_BEAT = 480, MAX_TEMPO = 0xffffff, NANOSECONDS = 1000 };
enum { NOTE_OFF = 0x80, NOTE_ON = 0x90, CONTROL = 0xb0, PROGRAM = 0xc0, META = 0xff };
enum {
    META_TEXT = 1,
    META_NAME = 3,
    META_MARKER = 6,
    META_PORT = 0x21,
    META_END = 0x2f,
    META_TEMPO = 0x51
};
enum {
    CHANNEL_VOLUME = 7,
    VELOCITY = 100,
    MAX_DATA = 127,
    DRUM_CHANNEL = 9,
    PITCHED_CHANNELS = 15
};
enum { MIDI_C_0 = 12, FIRST_DRUM = 35, DRUMS = 47, SILENT = -1 };

// Where the song was when a row began.
typedef struct {
    uint64_t time;
    uint32_t frame_time;
    uint16_t step[CTQ_MAX_TRACKS];
    uint16_t row[CTQ_MAX_TRACKS];
} played_row;

typedef struct {
    const ctq_module *module;
    const ctq_song *song;
    ctq_length length;
    ctq_buffer rows; // played_row
    uint32_t row_count;
} performance;

typedef struct {
    ctq_buffer bytes;
    uint32_t tick;
    uint8_t channel;
    int sounding; // a key, or SILENT
    int last_key;
    int program;
} midi_track;

static const played_row *row_at(const performance *played, uint32_t row) {
    return (const played_row *)(const void *)played->rows.bytes + row;
}

static bool perform(performance *played, uint32_t song, ctq_report *report) {
    ctq_sequencer *sequencer = ctq_sequencer_new(played->module, song);
    if (!sequencer)
        return ctq_fail_memory(report);
    ctq_source *source = ctq_sequencer_source(sequencer);
    ctq_frame frame;
    for (uint64_t time = 0;
         time < played->length.time && source->next(source, &frame, report) == CTQ_PLAYING;
         time += frame.duration) {
        const ctq_position *position = ctq_sequencer_position(sequencer);
        if (!position->row_started || frame.duration == 0)
            continue;
        played_row row = {time, frame.duration * played->song->calls, {0}, {0}};
        memcpy(row.step, position->step, sizeof row.step);
        memcpy(row.row, position->row, sizeof row.row);
        buffer_put(&played->rows, &row, sizeof row);
        played->row_count++;
    }
    ctq_sequencer_free(sequencer);
    if (played->rows.failed)
        return ctq_fail_memory(report);
    return played->row_count > 0 || ctq_fail(report, "the song has no rows to play");
}

// Time.

static uint64_t row_time(const performance *played, uint32_t row) {
    return row < played->row_count ? row_at(played, row)->time : played->length.time;
}

static uint64_t beat_time(const performance *played, uint32_t row) {
    uint32_t first = row - row % ROWS_A_BEAT;
    uint32_t rows =
        played->row_count - first < ROWS_A_BEAT ? played->row_count - first : ROWS_A_BEAT;
    return (row_time(played, first + rows) - row_time(played, first)) * ROWS_A_BEAT / rows;
}

static uint32_t tick_at(const performance *played, uint32_t row, uint64_t later) {
    uint32_t first = row - row % ROWS_A_BEAT;
    uint64_t into = row_time(played, row) + later - row_time(played, first);
    uint64_t beat = beat_time(played, row) + 1;
    return row / ROWS_A_BEAT * TICKS_A_BEAT + (uint32_t)((into * TICKS_A_BEAT + beat / 2) / beat);
}

static uint32_t last_tick(const performance *played) {
    return played->row_count * (TICKS_A_BEAT / ROWS_A_BEAT);
}

// Events.

static void put_number(ctq_buffer *out, uint32_t number) {
    for (uint32_t shift = 21; shift > 0; shift -= 7)
        if (number >> shift)
            buffer_u8(out, number >> shift | 0x80);
    buffer_u8(out, number & MAX_DATA);
}

static void put_event(midi_track *track, uint32_t tick, uint32_t status, uint32_t data) {
    tick = tick > track->tick ? tick : track->tick;
    put_number(&track->bytes, tick - track->tick);
    track->tick = tick;
    buffer_u8(&track->bytes, status == META ? META : status | track->channel);
    buffer_u8(&track->bytes, data);
}

static void put_meta(midi_track *track, uint32_t tick, uint8_t type, const void *bytes,
                     size_t size) {
    put_event(track, tick, META, type);
    put_number(&track->bytes, (uint32_t)size);
    buffer_put(&track->bytes, bytes, size);
}

static void put_text(midi_track *track, uint32_t tick, uint8_t type, const char *text) {
    if (text[0])
        put_meta(track, tick, type, text, strlen(text));
}

static void close_track(midi_track *track, uint32_t tick, ctq_buffer *out) {
    put_meta(track, tick, META_END, NULL, 0);
    buffer_put(out, "MTrk", 4);
    buffer_be32(out, (uint32_t)track->bytes.size);
    buffer_put(out, track->bytes.bytes, track->bytes.size);
    out->failed |= track->bytes.failed;
    ctq_buffer_free(&track->bytes);
}

// Ends the note that sounds, and begins `key` unless that is SILENT.
static void play_key(midi_track *track, uint32_t tick, int key) {
    if (track->sounding != SILENT) {
        put_event(track, tick, NOTE_OFF, (uint32_t)track->sounding);
        buffer_u8(&track->bytes, 0);
    }
    if (key != SILENT) {
        put_event(track, tick, NOTE_ON, (uint32_t)key);
        buffer_u8(&track->bytes, VELOCITY);
        track->last_key = key;
    }
    track->sounding = key;
}

// Tracks.

static void put_tempos(const performance *played, ctq_buffer *out) {
    midi_track track = {0};
    put_text(&track, 0, META_NAME, played->module->title);
    put_text(&track, 0, META_TEXT, played->module->author);
    bool marked = played->length.ending != CTQ_LOOPS;
    uint64_t tempo = 0;
    for (uint32_t row = 0; row < played->row_count; row++) {
        uint64_t now = (beat_time(played, row) + NANOSECONDS / 2) / NANOSECONDS;
        now = now < MAX_TEMPO ? now : MAX_TEMPO;
        if (now > tempo + 1 || now + 1 < tempo) {
            tempo = now;
            const uint8_t bytes[] = {(uint8_t)(tempo >> 16), (uint8_t)(tempo >> 8), (uint8_t)tempo};
            put_meta(&track, tick_at(played, row, 0), META_TEMPO, bytes, sizeof bytes);
        }
        if (!marked && row_time(played, row) >= played->length.loop_time) {
            put_text(&track, tick_at(played, row, 0), META_MARKER, "loopStart");
            marked = true;
        }
    }
    if (played->length.ending == CTQ_LOOPS)
        put_text(&track, last_tick(played), META_MARKER, "loopEnd");
    close_track(&track, last_tick(played), out);
}

// Notes past MIDI's range are folded into it by octaves.
static int key_of(const ctq_voice *voice, uint8_t note, int transpose) {
    if (voice->first_pitch == CTQ_UNPITCHED)
        return FIRST_DRUM + note % DRUMS;
    int key = MIDI_C_0 + voice->first_pitch + note + transpose;
    while (key < 0 || key > MAX_DATA)
        key += key < 0 ? 12 : -12;
    return key;
}

static void put_cell(midi_track *track, const performance *played, uint32_t index, uint32_t row) {
    const played_row *at = row_at(played, row);
    ctq_track place = ctq_track_at(played->module, index);
    const ctq_voice *voice = &place.kind->voices[place.voice];
    ctq_step step = played->song->orders[index].steps[at->step[index]];
    ctq_cell cell =
        ctq_pattern_cell(&ctq_track_patterns(played->module, index)[step.pattern], at->row[index]);
    const ctq_command *command = cell.command ? ctq_command_find(place.kind, cell.command) : NULL;
    ctq_meaning meaning =
        command && command_is_obeyed(command, place.voice) ? command->meaning : CTQ_OWN_MEANING;
    uint64_t row_lasts = row_time(played, row + 1) - at->time;
    uint64_t frames = (uint64_t)cell.argument * at->frame_time;
    uint32_t later = tick_at(played, row, frames < row_lasts ? frames : row_lasts);
    uint32_t tick = meaning == CTQ_DELAY ? later : tick_at(played, row, 0);
    if (cell.instrument != CTQ_NONE && track->channel != DRUM_CHANNEL && !voice->own_instruments &&
        cell.instrument != track->program) {
        track->program = cell.instrument;
        put_event(track, tick, PROGRAM, cell.instrument & MAX_DATA);
    }
    if (meaning == CTQ_VOLUME && command->max > 0) {
        put_event(track, tick, CONTROL, CHANNEL_VOLUME);
        buffer_u8(&track->bytes, cell.argument < command->max
                                     ? cell.argument * (uint32_t)MAX_DATA / command->max
                                     : MAX_DATA);
    }
    if (cell.note == CTQ_NOTE_OFF)
        play_key(track, tick, SILENT);
    else if (cell.note == CTQ_NOTE_ON && track->sounding == SILENT)
        play_key(track, tick, track->last_key);
    else if (cell.note <= CTQ_LAST_NOTE &&
             !(cell.tie && key_of(voice, cell.note, step.transpose) == track->sounding))
        play_key(track, tick, key_of(voice, cell.note, step.transpose));
    if (meaning == CTQ_CUT)
        play_key(track, later, SILENT);
}

// Each pitched voice has a channel to itself; every fifteen take another port.
static void put_voice(const performance *played, uint32_t index, uint32_t *pitched,
                      ctq_buffer *out) {
    ctq_track place = ctq_track_at(played->module, index);
    const ctq_voice *voice = &place.kind->voices[place.voice];
    midi_track track = {
        .channel = DRUM_CHANNEL, .sounding = SILENT, .last_key = SILENT, .program = -1};
    ctq_buffer name = {0};
    buffer_printf(&name, "%s %s", ctq_core_name(place.kind->core), voice->name);
    put_meta(&track, 0, META_NAME, name.bytes, name.size);
    out->failed |= name.failed;
    ctq_buffer_free(&name);
    if (voice->first_pitch != CTQ_UNPITCHED) {
        uint8_t port = (uint8_t)(*pitched / PITCHED_CHANNELS);
        uint32_t channel = (*pitched)++ % PITCHED_CHANNELS;
        track.channel = (uint8_t)(channel + (channel >= DRUM_CHANNEL));
        if (port > 0)
            put_meta(&track, 0, META_PORT, &port, 1);
    }
    for (uint32_t row = 0; row < played->row_count && !played->song->orders[index].off; row++)
        put_cell(&track, played, index, row);
    play_key(&track, last_tick(played), SILENT);
    close_track(&track, last_tick(played), out);
}

static bool save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                 ctq_report *report) {
    uint32_t song = recording_song(file, options);
    performance played = {.module = file->module};
    if (!ctq_file_length(file, song, &played.length, report))
        return false;
    played.song = file->module->songs[song];
    bool performed = perform(&played, song, report);
    if (performed) {
        uint32_t tracks = ctq_track_count(file->module);
        buffer_put(out, "MThd", 4);
        buffer_be32(out, 6);
        buffer_be16(out, 1);
        buffer_be16(out, 1 + tracks);
        buffer_be16(out, TICKS_A_BEAT);
        put_tempos(&played, out);
        for (uint32_t index = 0, pitched = 0; index < tracks; index++)
            put_voice(&played, index, &pitched, out);
    }
    ctq_buffer_free(&played.rows);
    return performed;
}

const file_format format_midi = {
    .name = "midi",
    .title = "Standard MIDI File",
    .extension = "mid",
    .save = save,
};
