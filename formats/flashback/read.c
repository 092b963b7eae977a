// Flashback's jingles as six Paula songs, made only of what ProTracker has.

#include "drivers/protracker/protracker.h"
#include "formats/flashback/dump.h"
#include "formats/format.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    OCTAVE = 12,
    MAX_OCTAVES = 3, // that a copy of a sample is moved by
    PATTERN_ROWS = 64,
    FRAMES_A_SECOND = 50,
    STEPS_TO_HALVE = 16, // of the Archimedes' logarithmic volume
    FADE_PER_REPEAT = 2,
    MAX_FADE = 15, // of an Axy

    REPAIRED_SAMPLE = 1,
    REPAIRED_REPEAT_START = 1830,
    REPAIRED_REPEAT_LENGTH = 252,
};

// What a row of the sample table was made from.
typedef struct {
    uint32_t sample;
    int32_t octaves; // above the original
} slot;

typedef struct {
    byte_view memory;
    bool as_game;
    ctq_module *module;
    ctq_row *rows;
    slot slots[PAULA_SAMPLE_COUNT];
    uint32_t next_pattern;
    ctq_report *report;
} converter;

// A note that is sounding, for its fade.
typedef struct {
    const ctq_row *row; // NULL if there is none
    uint32_t period;
    uint32_t loudness; // logarithmic, at its start
    uint32_t frames;   // since then
    int32_t volume;    // that the driver has by now
} sounding;

static int32_t linear_volume(double loudness) {
    if (loudness <= 0)
        return 0;
    return (int32_t)lround(PAULA_FULL_VOLUME *
                           exp2((loudness - FLASHBACK_LOUDEST) / STEPS_TO_HALVE));
}

// Samples.

static uint32_t moved(uint32_t bytes, int32_t octaves) {
    return octaves < 0 ? bytes << -octaves : bytes >> octaves;
}

// An octave down, each byte comes twice; an octave up, each is the mean of two.
static bool copy_sample(converter *work, ctq_row *row, byte_view bytes, int32_t octaves) {
    uint32_t size = moved((uint32_t)bytes.size, octaves) & ~1U;
    if (size > PAULA_MAX_SAMPLE_SIZE)
        size = PAULA_MAX_SAMPLE_SIZE;
    uint8_t *copy = malloc(size + 1);
    if (copy == NULL)
        return false;
    int32_t merged = octaves > 0 ? 1 << octaves : 1;
    for (uint32_t at = 0; at < size; at++) {
        int32_t sum = 0;
        for (int32_t i = 0; i < merged; i++)
            sum += (int8_t)view_u8(bytes, moved(at, -octaves) + (uint32_t)i);
        copy[at] = (uint8_t)(sum / merged);
    }
    bool stored = ctq_row_set_sample(work->module, row, copy, size);
    free(copy);
    return stored;
}

static bool fill_slot(converter *work, uint32_t index, slot wanted, uint32_t loudness) {
    ctq_row *row = &work->rows[index];
    flashback_sample sample;
    if (!flashback_sample_at(work->memory, wanted.sample, &sample, work->report))
        return false;
    if (wanted.sample == REPAIRED_SAMPLE && !work->as_game &&
        sample.bytes.size >= REPAIRED_REPEAT_START + REPAIRED_REPEAT_LENGTH) {
        sample.repeat_start = REPAIRED_REPEAT_START;
        sample.repeat_length = REPAIRED_REPEAT_LENGTH;
    }
    if (!copy_sample(work, row, sample.bytes, wanted.octaves))
        return ctq_fail_memory(work->report);
    if (sample.repeat_length > 2 && sample.repeat_start < sample.bytes.size) {
        uint32_t room = (uint32_t)sample.bytes.size - sample.repeat_start;
        uint32_t length = sample.repeat_length < room ? sample.repeat_length : room;
        row->values[SAMPLE_LOOP_START] = (uint16_t)(moved(sample.repeat_start, wanted.octaves) / 2);
        row->values[SAMPLE_LOOP_LENGTH] = (uint16_t)(moved(length, wanted.octaves) / 2);
    }
    row->values[SAMPLE_VOLUME] = (uint16_t)linear_volume(loudness);
    snprintf(row->name, sizeof row->name,
             wanted.octaves == 0 ? "sample %u" : "sample %u, octave %+d", wanted.sample,
             wanted.octaves);
    work->slots[index] = wanted;
    return true;
}

// A sample has the row of its own number; copies in other octaves fill up from the last row.
static bool find_slot(converter *work, slot wanted, uint32_t loudness, uint8_t *instrument) {
    int32_t vacant = -1;
    for (int32_t index = 0; index < PAULA_SAMPLE_COUNT; index++) {
        slot own = work->slots[index];
        *instrument = (uint8_t)index;
        if (own.sample == wanted.sample && own.octaves == wanted.octaves)
            return true;
        bool has_its_own = wanted.octaves == 0 && vacant + 1 == (int32_t)wanted.sample;
        if (own.sample == 0 && !has_its_own)
            vacant = index;
    }
    if (vacant < 0)
        return ctq_fail(work->report, "the jingles need more than %d samples", PAULA_SAMPLE_COUNT);
    *instrument = (uint8_t)vacant;
    return fill_slot(work, (uint32_t)vacant, wanted, loudness);
}

// Notes.

static bool start_note(converter *work, flashback_voice voice, int32_t number, sounding *note,
                       ctq_cell *cell) {
    int32_t pitch = PAULA_FIRST_AMIGA_NOTE - 1 + number;
    slot wanted = {.sample = voice.sample};
    for (; pitch < PAULA_FIRST_AMIGA_NOTE; pitch += OCTAVE)
        wanted.octaves -= wanted.octaves > -MAX_OCTAVES;
    for (; pitch > PAULA_LAST_AMIGA_NOTE; pitch -= OCTAVE)
        wanted.octaves += wanted.octaves < MAX_OCTAVES;
    if (!find_slot(work, wanted, voice.volume, &cell->instrument))
        return false;
    cell->note = (uint8_t)pitch;
    *note = (sounding){.row = &work->rows[cell->instrument],
                       .period = paula_period(cell->note, 0),
                       .loudness = voice.volume,
                       .volume = linear_volume(voice.volume)};
    if (note->volume != note->row->values[SAMPLE_VOLUME]) {
        cell->command = COMMAND_VOLUME;
        cell->argument = (uint8_t)note->volume;
    }
    return true;
}

// The game turns a sample down each time that it repeats.
static int32_t faded_volume(const sounding *note, double frames) {
    paula_loop loop = paula_sample_loop(note->row);
    double words = frames / FRAMES_A_SECOND * PAULA_PAL_CLOCK / note->period / 2;
    double repeats = fmax(0, floor((words - loop.start) / loop.length));
    return linear_volume(note->loudness - FADE_PER_REPEAT * repeats);
}

// Follows the game's curve: by a slide where it is steep enough for one, or else row by row.
static void fade(sounding *note, int32_t speed, ctq_cell *cell) {
    if (note->row == NULL || paula_sample_loop(note->row).length == 0)
        return;
    int32_t middle = faded_volume(note, note->frames + speed / 2.0);
    note->frames += (uint32_t)speed;
    int32_t drop = note->volume - faded_volume(note, note->frames);
    int32_t slope = speed > 1 ? drop / (speed - 1) : 0;
    if (cell->command != 0)
        return;
    if (slope > 0) {
        cell->command = COMMAND_FADE;
        cell->argument = (uint8_t)(slope < MAX_FADE ? slope : MAX_FADE);
        note->volume -= cell->argument * (speed - 1);
    } else if (middle < note->volume) {
        cell->command = COMMAND_VOLUME;
        cell->argument = (uint8_t)middle;
        note->volume = middle;
    }
}

static bool convert_channel(converter *work, const flashback_jingle *jingle, uint32_t channel) {
    ctq_pattern *patterns = ctq_track_patterns(work->module, channel) + work->next_pattern;
    sounding note = {0};
    for (uint32_t event = 0; event < jingle->event_count; event++) {
        ctq_cell *cell = &patterns[event / PATTERN_ROWS].cells[event % PATTERN_ROWS];
        uint32_t number = flashback_event_voice(jingle, event, channel);
        flashback_voice voice = {0};
        if (number != 0)
            voice = flashback_voice_at(jingle, number);
        // The missing drum: a voice with no sample gets the sample of its own number.
        if (voice.sample == 0 && !work->as_game)
            voice.sample = (uint8_t)number;
        if (voice.sample != 0 &&
            !start_note(work, voice, flashback_event_note(jingle, event, channel), &note, cell))
            return false;
        fade(&note, jingle->speed, cell);
    }
    return true;
}

// Songs.

static bool lay_out_song(converter *work, ctq_song *song, uint32_t rows) {
    uint32_t steps = (rows + PATTERN_ROWS - 1) / PATTERN_ROWS;
    ctq_song_set_length(work->module, song, (uint16_t)steps, CTQ_NO_LOOP);
    for (uint32_t track = 0; track < PAULA_VOICES; track++) {
        for (uint32_t step = 0; step < steps; step++) {
            uint32_t pattern = work->next_pattern + step;
            song->orders[track].steps[step].pattern = (uint8_t)pattern;
            if (!ctq_pattern_resize(&ctq_track_patterns(work->module, track)[pattern],
                                    step + 1 < steps ? PATTERN_ROWS : rows - step * PATTERN_ROWS))
                return ctq_fail_memory(work->report);
        }
    }
    return true;
}

static bool convert_jingle(converter *work, uint32_t index) {
    flashback_jingle jingle;
    if (!flashback_jingle_at(work->memory, index, &jingle, work->report))
        return false;
    ctq_module *module = work->module;
    ctq_song *song = index == 0 ? module->songs[0] : ctq_module_add_song(module, work->report);
    if (song == NULL || !lay_out_song(work, song, jingle.event_count))
        return false;
    snprintf(song->name, sizeof song->name, "jingle %u", index + 1);
    song->speed_row = (uint8_t)index;
    module->speeds[index].values[CTQ_SPEED_VALUE] = (uint16_t)(jingle.speed - 1);
    module->speeds[index].values[CTQ_SPEED_NEXT] = (uint16_t)index;
    for (uint32_t channel = 0; channel < FLASHBACK_CHANNELS; channel++)
        if (!convert_channel(work, &jingle, channel))
            return false;
    work->next_pattern += song->orders[0].length;
    return true;
}

static bool flashback_test(byte_view bytes) {
    size_t offset;
    return flashback_find(bytes, &offset);
}

static bool find_memory(byte_view bytes, const ctq_load_options *options, byte_view *memory,
                        ctq_report *report) {
    bool given = options->has_base || options->base != 0;
    uint32_t base = given ? options->base : FLASHBACK_USUAL_BASE;
    size_t offset;
    bool found = flashback_find(bytes, &offset);
    if (found && given && base + offset != FLASHBACK_JINGLES_AT)
        return ctq_fail(report, "this dump of Flashback starts at &%zX, not at &%X",
                        FLASHBACK_JINGLES_AT - offset, base);
    if (base > FLASHBACK_JINGLES_AT)
        return ctq_fail(report, "a dump from &%X starts past Flashback's jingles, at &%X", base,
                        FLASHBACK_JINGLES_AT);
    if (!found)
        offset = FLASHBACK_JINGLES_AT - base;
    *memory = view_part(bytes, offset, bytes.size);
    return true;
}

static bool flashback_load(ctq_file *file, byte_view bytes, const ctq_load_options *options,
                           ctq_report *report) {
    converter work = {.as_game = options->as_game, .report = report};
    if (!find_memory(bytes, options, &work.memory, report))
        return false;
    work.module = file->module = ctq_module_new(&chip_paula);
    if (work.module == NULL)
        return ctq_fail_memory(report);
    work.rows = ctq_chip_table(work.module, 0, PAULA_SAMPLES);
    snprintf(work.module->title, sizeof work.module->title, "Flashback");
    for (uint32_t index = 0; index < FLASHBACK_JINGLES; index++)
        if (!convert_jingle(&work, index))
            return false;
    return true;
}

const file_format format_flashback = {
    .name = "flashback",
    .title = "memory dump of Flashback",
    .test = flashback_test,
    .load = flashback_load,
};
