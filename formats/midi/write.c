// A song as a Standard MIDI File of format 1: a track of tempos, then one for each voice.
//
// Each of the song's beats has the tempo at which it was played. So the notes sit on a DAW's
// grid, shuffle shows as notes off it, and the whole lasts as long as the song.

#include "formats/format.h"
#include "formats/midi/performance.h"
#include "formats/replay/recording.h"
#include "lib/song/parts.h"

#include <string.h>

enum { MAX_TEMPO = 0xffffff, NANOSECONDS = 1000 };
enum { NOTE_OFF = 0x80, NOTE_ON = 0x90, CONTROL = 0xb0, PROGRAM = 0xc0, META = 0xff };
enum {
    META_TEXT = 1,
    META_NAME = 3,
    META_MARKER = 6,
    META_PORT = 0x21,
    META_END = 0x2f,
    META_TEMPO = 0x51,
    META_METRE = 0x58
};
enum {
    CHANNEL_VOLUME = 7,
    EXPRESSION = 11,
    VELOCITY = 100, // in a kind with no volume column
    MAX_DATA = 127,
    DRUM_CHANNEL = 9,
    PITCHED_CHANNELS = 15
};
enum { MIDI_C_0 = 12, FIRST_DRUM = 35, DRUMS = 47, SILENT = -1 };

enum { ECHOES = CTQ_LAST_ECHO - CTQ_NOTE_ECHO + 1, NEVER = INT32_MAX };

typedef struct {
    ctq_buffer bytes;
    uint32_t tick;
    uint8_t channel;
    int sounding; // a key, or SILENT
    int last_key;
    int echoes[ECHOES]; // the latest keys first
    int program;
    uint32_t end_tick; // of the note, by a cut or release that is still to come; or NEVER
    // All from 0 to MAX_DATA. The volume column gives a note's velocity, and within the note turns
    // down its expression. Volume commands set the channel's volume.
    uint32_t column;
    uint32_t velocity;
    uint32_t expression;
    uint32_t volume;
    uint32_t standing_volume; // what it goes back to
    ctq_lasting volume_lasts;
} midi_track;

static uint32_t last_tick(const performance *played) {
    return performance_tick(played, played->length.time);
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

// The unpitched voices share a channel, so their volumes go into their velocities instead.
static void set_control(midi_track *track, uint32_t tick, uint32_t control, uint32_t value) {
    uint32_t *held = control == EXPRESSION ? &track->expression : &track->volume;
    if ((*held != value || control == CHANNEL_VOLUME) && track->channel != DRUM_CHANNEL) {
        put_event(track, tick, CONTROL, control);
        buffer_u8(&track->bytes, value);
    }
    *held = value;
}

// Ends the note that sounds, and begins `key` unless that is SILENT.
static void play_key(midi_track *track, uint32_t tick, int key) {
    if (track->sounding != SILENT) {
        put_event(track, tick, NOTE_OFF, (uint32_t)track->sounding);
        buffer_u8(&track->bytes, 0);
    }
    if (key != SILENT) {
        set_control(track, tick, EXPRESSION, MAX_DATA);
        track->velocity = track->channel == DRUM_CHANNEL ? track->column * track->volume / MAX_DATA
                                                         : track->column;
        track->velocity += track->velocity == 0; // which would end the note
        put_event(track, tick, NOTE_ON, (uint32_t)key);
        buffer_u8(&track->bytes, track->velocity);
        track->last_key = key;
    }
    track->sounding = key;
    track->end_tick = NEVER;
}

// Tracks.

static void put_tempos(const performance *played, ctq_buffer *out) {
    midi_track track = {0};
    put_text(&track, 0, META_NAME, played->module->title);
    put_text(&track, 0, META_TEXT, played->module->author);
    const uint32_t bar_rows = played->song->bar_rows ? played->song->bar_rows : 16;
    if (bar_rows % played->beat_rows == 0) // beats in a bar, of quarter notes, with a click on each
        put_meta(&track, 0, META_METRE,
                 (uint8_t[]){(uint8_t)(bar_rows / played->beat_rows), 2, 24, 8}, 4);
    bool marked = played->length.ending != CTQ_LOOPS;
    uint64_t tempo = 0;
    for (uint32_t row = 0; row < played->row_count; row++) {
        const grid_row *at = performance_row(played, row);
        const uint32_t tick = performance_tick(played, at->heard);
        uint64_t now = (performance_beat_time(played, row) + NANOSECONDS / 2) / NANOSECONDS;
        now = now < MAX_TEMPO ? now : MAX_TEMPO;
        if (now > tempo + 1 || now + 1 < tempo) {
            tempo = now;
            const uint8_t bytes[] = {(uint8_t)(tempo >> 16), (uint8_t)(tempo >> 8), (uint8_t)tempo};
            put_meta(&track, tick, META_TEMPO, bytes, sizeof bytes);
        }
        if (!marked && at->heard >= played->length.loop_time) {
            put_text(&track, tick, META_MARKER, "loopStart");
            marked = true;
        }
        if (row == 0 || at->step != at[-1].step)
            put_text(&track, tick, META_MARKER, played->song->master[at->step].name);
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

// What a cell's effects come to.
typedef struct {
    uint32_t delay;  // frames
    int32_t ends_in; // frames after that, or -1
    int32_t volume;  // or -1
    ctq_lasting volume_lasts;
    bool fades_in;
} cell_effects;

static cell_effects read_effects(const ctq_module *module, ctq_track place, ctq_cell cell) {
    cell_effects found = {.ends_in = -1, .volume = -1};
    for (uint32_t column = 0; column < CTQ_MAX_EFFECTS; column++) {
        const ctq_effect effect = ctq_cell_effect(cell, column);
        const ctq_command *command =
            effect.command ? ctq_command_find(place.kind, effect.command) : NULL;
        if (!command || !command_is_obeyed(command, place.voice))
            continue;
        ctq_gist gist = {.meaning = command->meaning, .argument = effect.argument};
        if (command->gist)
            gist = command->gist(module_bank(module, place.kind)->tables, effect.argument, 0);
        if (gist.meaning == CTQ_DELAY)
            found.delay = gist.argument;
        if (gist.meaning == CTQ_CUT || strcmp(command->name, "late release") == 0)
            found.ends_in = gist.argument;
        found.fades_in |= gist.meaning == CTQ_VOLUME_SLIDE && gist.amount > 0;
        if (command->meaning == CTQ_VOLUME && command->max > 0) {
            found.volume = effect.argument < command->max
                               ? effect.argument * MAX_DATA / command->max
                               : MAX_DATA;
            found.volume_lasts = gist.lasts;
        }
    }
    return found;
}

// The key that the cell starts, which joins those that an echo can recall; SILENT if it ends the
// note, and NEVER if it does neither.
static int take_key(midi_track *track, const ctq_voice *voice, ctq_cell cell, int transpose) {
    if (cell.note == CTQ_NOTE_RELEASE)
        return SILENT;
    if (cell.note == CTQ_NOTE_ON)
        return track->sounding == SILENT ? track->last_key : NEVER;
    if (cell.note == CTQ_NONE)
        return NEVER;
    int key = cell.note <= CTQ_LAST_NOTE   ? key_of(voice, cell.note, transpose)
              : cell.note <= CTQ_LAST_ECHO ? track->echoes[cell.note - CTQ_NOTE_ECHO]
                                           : SILENT;
    memmove(track->echoes + 1, track->echoes, (ECHOES - 1) * sizeof key);
    track->echoes[0] = key;
    return cell.tie && key == track->sounding ? NEVER : key;
}

static void put_volumes(midi_track *track, uint32_t tick, ctq_cell cell, cell_effects effects,
                        int key) {
    bool over = (track->volume_lasts == CTQ_FOR_THE_NOTE && key != NEVER && key != SILENT) ||
                (track->volume_lasts == CTQ_FOR_THE_INSTRUMENT && cell.instrument != CTQ_NONE) ||
                (track->volume == 0 && effects.fades_in);
    if (effects.volume >= 0) {
        track->volume_lasts = effects.volume_lasts;
        if (effects.volume_lasts != CTQ_FOR_THE_NOTE &&
            effects.volume_lasts != CTQ_FOR_THE_INSTRUMENT)
            track->standing_volume = (uint32_t)effects.volume;
        set_control(track, tick, CHANNEL_VOLUME, (uint32_t)effects.volume);
    } else if (over && track->volume != track->standing_volume) {
        set_control(track, tick, CHANNEL_VOLUME, track->standing_volume);
    }
    if (!cell.has_volume)
        return;
    track->column = (cell.volume * (uint32_t)MAX_DATA + CTQ_FULL_VOLUME / 2) / CTQ_FULL_VOLUME;
    if (key == NEVER && track->sounding != SILENT)
        set_control(track, tick, EXPRESSION,
                    track->column < track->velocity ? track->column * MAX_DATA / track->velocity
                                                    : MAX_DATA);
}

// `next` is when the track's next row begins, which cuts a delay short.
static void put_row(midi_track *track, const performance *played, uint32_t index,
                    const track_row *at, uint64_t next) {
    const ctq_track place = ctq_track_at(played->module, index);
    const ctq_voice *voice = &place.kind->voices[place.voice];
    const ctq_step step = played->song->orders[index].steps[at->step];
    const ctq_cell cell = ctq_pattern_cell(ctq_step_pattern(played->module, index, step), at->row);
    const cell_effects effects = read_effects(played->module, place, cell);
    const uint64_t delayed = at->heard + (uint64_t)effects.delay * at->frame_time;
    const uint32_t tick = performance_tick(played, delayed < next ? delayed : next);
    if (track->end_tick <= tick)
        play_key(track, track->end_tick, SILENT);
    if (cell.instrument != CTQ_NONE && track->channel != DRUM_CHANNEL && !voice->own_instruments &&
        cell.instrument != track->program) {
        track->program = cell.instrument;
        put_event(track, tick, PROGRAM, cell.instrument & MAX_DATA);
    }
    const int key = take_key(track, voice, cell, step.transpose);
    put_volumes(track, tick, cell, effects, key);
    if (key != NEVER)
        play_key(track, tick, key);
    if (effects.ends_in >= 0)
        track->end_tick =
            performance_tick(played, delayed + (uint64_t)effects.ends_in * at->frame_time);
}

// Each pitched voice has a channel to itself; every fifteen take another port.
static void put_voice(const performance *played, uint32_t index, uint32_t *pitched,
                      ctq_buffer *out) {
    ctq_track place = ctq_track_at(played->module, index);
    const ctq_voice *voice = &place.kind->voices[place.voice];
    midi_track track = {.channel = DRUM_CHANNEL,
                        .sounding = SILENT,
                        .last_key = SILENT,
                        .echoes = {SILENT, SILENT, SILENT, SILENT},
                        .program = -1,
                        .end_tick = NEVER,
                        .column = place.kind->has_volume ? MAX_DATA : VELOCITY,
                        .expression = MAX_DATA,
                        .volume = MAX_DATA,
                        .standing_volume = MAX_DATA};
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
    const track_row *rows = (const void *)played->tracks[index].bytes;
    const size_t count =
        played->song->orders[index].off ? 0 : played->tracks[index].size / sizeof *rows;
    for (size_t i = 0; i < count; i++)
        put_row(&track, played, index, &rows[i],
                i + 1 < count ? rows[i + 1].heard : played->length.time);
    play_key(&track, track.end_tick == NEVER ? last_tick(played) : track.end_tick, SILENT);
    close_track(&track, last_tick(played), out);
}

static bool save(const ctq_file *file, const ctq_save_options *options, ctq_buffer *out,
                 ctq_report *report) {
    performance played = {0};
    bool performed = performance_play(&played, file, recording_song(file, options), report);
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
    performance_free(&played);
    return performed;
}

const file_format format_midi = {
    .name = "midi",
    .title = "Standard MIDI File",
    .extension = "mid",
    .save = save,
};
