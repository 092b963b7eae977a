// A song's tempo, in beats a minute.

#include "lib/player/tempo.h"

#include "lib/player/sequencer.h"

#include <math.h>
#include <string.h>

enum { ROWS_A_BEAT = 4, ROWS_A_BAR = 16, TICKS_A_BEAT = 24, FEWEST_ROWS = 4 };

static const double minute = 60.0 * (double)CTQ_SECOND;

uint32_t song_beat_rows(const ctq_song *song) {
    return song->beat_rows ? song->beat_rows : ROWS_A_BEAT;
}

uint32_t song_bar_rows(const ctq_song *song) {
    return song->bar_rows ? song->bar_rows : ROWS_A_BAR;
}

double speed_frames(uint32_t value) {
    return value < CTQ_FIRST_FRACTION ? value + 1 : 256.0 / value;
}

// The average of the ring that this row of the speed table leads into.
static double table_frames(const ctq_row *speeds, uint32_t speed_row) {
    uint32_t row = speed_row % CTQ_SPEED_ROWS;
    for (uint32_t i = 0; i < CTQ_SPEED_ROWS; i++) // far enough to be inside the ring
        row = speeds[row].values[CTQ_SPEED_NEXT] % CTQ_SPEED_ROWS;
    double frames = 0;
    uint32_t rows = 0;
    for (uint32_t at = row; rows == 0 || at != row; rows++) {
        frames += speed_frames(speeds[at].values[CTQ_SPEED_VALUE]);
        at = speeds[at].values[CTQ_SPEED_NEXT] % CTQ_SPEED_ROWS;
    }
    return frames / rows;
}

double ctq_song_bpm(const ctq_module *module, uint32_t song, uint32_t speed_row) {
    const ctq_song *own = module->songs[song];
    double speed = own->speed && speed_row == own->speed_row
                       ? own->speed
                       : table_frames(module->speeds, speed_row);
    double tick = own->tempo ? minute / TICKS_A_BEAT / own->tempo : song_frame_time(module, own);
    return minute / (speed * tick * ROWS_A_BEAT);
}

// How long the row takes on average, under a tempo or at a fractional speed. Otherwise 0.
static double uneven_pace(const ctq_sequencer *s, double frame_time) {
    const driver_flow *flow = &s->flow;
    uint32_t value = s->module->speeds[s->clock.speed_row].values[CTQ_SPEED_VALUE];
    uint32_t tempo = flow->tempo ? flow->tempo : s->song->tempo;
    double speed = flow->this_row_frames > 0              ? flow->this_row_frames
                   : flow->row_frames > 0                 ? flow->row_frames
                   : s->song->speed && !s->clock.on_table ? s->song->speed
                                                          : speed_frames(value);
    if (s->clock.external || (!tempo && s->song->free_running && flow->tracks.own & TRACK_BIT(0)))
        return 0;
    if (tempo)
        return fmax(frame_time, speed * minute / TICKS_A_BEAT / tempo);
    return speed != floor(speed) ? speed * frame_time : 0;
}

// The average of the shortest pattern that these times repeat, or 0 if they repeat none.
static double repeating_time(const double *times, uint32_t count) {
    for (uint32_t period = 1; 2 * period <= count; period++) {
        uint32_t at = period;
        while (at < count && times[at] == times[at - period])
            at++;
        double sum = 0;
        for (uint32_t i = 0; at == count && i < period; i++)
            sum += times[i];
        if (sum > 0)
            return sum / period;
    }
    return 0;
}

// The tempo of the first of these rows, or 0 if it is changing.
static double steady_bpm(const ctq_song *song, const double *times, uint32_t count) {
    double time = 0;
    for (; time == 0 && count >= FEWEST_ROWS; count /= 2)
        time = repeating_time(times, count);
    return time > 0 ? minute / (time * song_beat_rows(song)) : 0;
}

static void end_row(tempo_meter *meter, const ctq_song *song) {
    memmove(meter->rows + 1, meter->rows, sizeof meter->rows - sizeof *meter->rows);
    meter->rows[0] = meter->pace > 0 ? meter->pace : meter->calls * meter->call_time;
    meter->count += meter->count < TEMPO_ROWS;
    double bpm = steady_bpm(song, meter->rows, meter->count);
    meter->bpm = bpm > 0 ? bpm : meter->bpm;
}

void tempo_meter_count(tempo_meter *meter, const ctq_sequencer *sequencer) {
    const ctq_sequencer *s = sequencer;
    if (s->position.row_started) {
        if (meter->calls > 0)
            end_row(meter, s->song);
        meter->calls = 0;
    }
    if (s->position.rows == 0 || s->clock.row_repeat > 0) // holding a row is no change of tempo
        return;
    meter->calls++;
    double frame_time = s->flow.frame_time ? s->flow.frame_time : s->clock.frame_time;
    meter->call_time = frame_time / s->calls;
    meter->pace = uneven_pace(s, frame_time);
}

static tempo_meter time_opening(const ctq_module *module, uint32_t song) {
    enum { MOST_CALLS = 1 << 16 };
    tempo_meter meter = {0};
    ctq_sequencer *s = ctq_sequencer_new(module, song);
    if (s && sequencer_start_silent(s, song)) {
        s->measuring = true;
        for (uint32_t i = 0; i < MOST_CALLS && meter.count < TEMPO_ROWS && !s->ended; i++) {
            sequencer_call(s);
            if (!s->ended)
                tempo_meter_count(&meter, s);
        }
    }
    ctq_sequencer_free(s);
    if (meter.count == 0 && meter.calls > 0)
        end_row(&meter, module->songs[song]);
    return meter;
}

bool song_opening_swings(const ctq_module *module, uint32_t song) {
    tempo_meter meter = time_opening(module, song);
    double average = repeating_time(meter.rows, meter.count);
    return average > 0 && average != meter.rows[0];
}

double song_opening_bpm(const ctq_module *module, uint32_t song) {
    const ctq_song *own = module->songs[song];
    tempo_meter meter = time_opening(module, song);
    if (meter.count == 0)
        return ctq_song_bpm(module, song, own->speed_row) * ROWS_A_BEAT / song_beat_rows(own);
    double times[TEMPO_ROWS] = {0};
    for (uint32_t i = 0; i < meter.count; i++)
        times[i] = meter.rows[meter.count - 1 - i];
    double bpm = steady_bpm(own, times, meter.count);
    if (bpm == 0) // a command may take the first row to act
        bpm = steady_bpm(own, times + 1, meter.count - 1);
    return bpm > 0 ? bpm : minute / (times[0] * song_beat_rows(own));
}
