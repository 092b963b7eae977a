// A save's songs and speed table.
//
// NTRQ checks neither its jumps nor its speed rows, and plays whatever they lead to. That is
// settled here, once, so that the model and the sequencer only ever see valid values.

#include "formats/ntrq/sav.h"

enum { SPEED_INDEXES = 128, NO_SECTION = 0xff };

// Quirk, speeds run on: a row past the table's end is read from the bytes that follow it.
static uint8_t read_speed_chain(ctq_module *module, byte_view save, uint32_t first) {
    uint32_t row = first % SPEED_INDEXES;
    for (uint32_t link = 0; link < SPEED_INDEXES; link++) {
        uint16_t *values = module->speeds[row].values;
        values[CTQ_SPEED_VALUE] = view_u8(save, SAV_SPEEDS + 2 * row);
        values[CTQ_SPEED_NEXT] = view_u8(save, SAV_SPEEDS + 2 * row + 1) % SPEED_INDEXES;
        row = values[CTQ_SPEED_NEXT];
    }
    return (uint8_t)(first % SPEED_INDEXES);
}

// The steps of a song as the save has them.
typedef struct {
    byte_view save;
    uint8_t first, last;
    bool master_on;
} step_range;

// Where NTRQ's player is among them.
typedef struct {
    uint8_t step, repeats, section, passes;
} song_place;

static ctq_master master_at(byte_view save, uint32_t step) {
    return sav_decode_master(view_u8(save, SAV_MASTER + step));
}

// True if the section is gone round again.
static bool repeat_section(song_place *place, uint8_t count) {
    if (place->section >= SAV_STEPS)
        place->section = place->step;
    if (place->section == place->step || place->section >= SAV_STEPS)
        return false;
    if (++place->passes <= count)
        return true;
    place->section = NO_SECTION;
    place->passes = 0;
    return false;
}

// Quirk, stray jumps: a jump counts from the song's first step, but is checked against its last
// as if it did not. False when the song stops.
static bool leave_step(const step_range *range, song_place *place) {
    ctq_master master = range->master_on ? master_at(range->save, place->step) : (ctq_master){0};
    if (master.command == CTQ_MASTER_JUMP && master.argument <= range->last) {
        place->step = range->first + master.argument;
        return true;
    }
    if (master.command == CTQ_MASTER_REPEAT && ++place->repeats <= master.argument)
        return true;
    if (master.command == CTQ_MASTER_SECTION && repeat_section(place, master.argument)) {
        place->step = place->section;
        return true;
    }
    place->repeats = 0;
    return ++place->step <= range->last;
}

// The steps in the order in which they are played, up to the song's end or loop.
typedef struct {
    song_place places[CTQ_MAX_STEPS];
    uint16_t length, loop;
    bool cut;
} song_path;

static bool same_place(song_place a, song_place b) {
    return a.step == b.step && a.repeats == b.repeats && a.section == b.section &&
           a.passes == b.passes;
}

static void trace_path(const step_range *range, song_path *path) {
    song_place place = {.step = range->first, .section = NO_SECTION};
    *path = (song_path){.loop = CTQ_NO_LOOP};
    do {
        for (uint16_t i = 0; i < path->length; i++)
            if (same_place(path->places[i], place)) {
                path->loop = i;
                return;
            }
        path->cut = path->length == CTQ_MAX_STEPS;
        if (path->cut)
            return;
        path->places[path->length++] = place;
    } while (leave_step(range, &place));
}

static bool stays_inside(const step_range *range, const song_path *path) {
    for (uint32_t i = 0; i < path->length; i++)
        if (path->places[i].step < range->first || path->places[i].step > range->last)
            return false;
    return range->last < SAV_STEPS;
}

static void read_step(byte_view save, uint32_t from, ctq_song *song, uint32_t to) {
    for (uint32_t track = 0; track < NTRQ_VOICES; track++) {
        size_t at = sav_step_offset(track, from);
        song->orders[track].steps[to] =
            (ctq_step){.pattern = view_u8(save, at),
                       .transpose = (int8_t)(view_u8(save, at + 1) - SAV_NO_TRANSPOSE)};
    }
    song->master[to] = master_at(save, from % SAV_STEPS);
}

static void read_in_order(const step_range *range, const ctq_module *module, ctq_song *song) {
    uint16_t length = (uint16_t)(range->last - range->first + 1);
    ctq_song_set_length(module, song, length, CTQ_NO_LOOP);
    for (uint32_t step = 0; step < length; step++) {
        read_step(range->save, range->first + step, song, step);
        if (song->master[step].command == CTQ_MASTER_JUMP && song->master[step].argument >= length)
            song->master[step] = (ctq_master){0};
    }
}

static void read_as_played(byte_view save, const song_path *path, const ctq_module *module,
                           ctq_song *song) {
    ctq_song_set_length(module, song, path->length, path->loop);
    for (uint32_t step = 0; step < path->length; step++) {
        read_step(save, path->places[step].step, song, step);
        char command = song->master[step].command;
        if (command == CTQ_MASTER_JUMP || command == CTQ_MASTER_REPEAT ||
            command == CTQ_MASTER_SECTION)
            song->master[step] = (ctq_master){0};
    }
}

static void read_song(ctq_module *module, byte_view save, uint32_t number, ctq_report *report) {
    ctq_song *song = module->songs[number];
    // Quirk, one master switch: the player takes song 0's for every song.
    step_range range = {.save = save,
                        .first = view_u8(save, SAV_FIRST_STEP + number),
                        .last = view_u8(save, SAV_LAST_STEP + number),
                        .master_on = view_u8(save, SAV_TRACKS_ON) & SAV_MASTER_ON};
    song->speed_row = read_speed_chain(module, save, view_u8(save, SAV_FIRST_SPEED + number));
    song->master_off = !range.master_on;
    for (uint32_t track = 0; track < NTRQ_VOICES; track++)
        song->orders[track].off = !(view_u8(save, SAV_TRACKS_ON + number) >> track & 1);

    song_path path;
    trace_path(&range, &path);
    if (stays_inside(&range, &path)) {
        read_in_order(&range, module, song);
        return;
    }
    read_as_played(save, &path, module, song);
    ctq_note(report, "song %u strays outside its own steps; it is laid out in the order played%s",
             number, path.cut ? ", and cut short where the order list is full" : "");
}

bool sav_read_songs(ctq_module *module, byte_view save, ctq_report *report) {
    while (module->song_count < SAV_SONGS)
        if (!ctq_module_add_song(module, report))
            return false;
    for (uint32_t song = 0; song < SAV_SONGS; song++)
        read_song(module, save, song, report);
    for (uint32_t row = 0; row < SAV_SPEED_ROWS; row++)
        read_speed_chain(module, save, row);
    return true;
}
