#include "formats/midi/performance.h"

#include "lib/player/sequencer.h"

enum { USUAL_BEAT_ROWS = 4 };

const grid_row *performance_row(const performance *played, uint32_t row) {
    return (const grid_row *)(const void *)played->grid.bytes + row;
}

// `exact` is how long the row before lasts by its tempo, or 0 if it goes by frames.
static void add_grid_row(performance *played, grid_row row, uint64_t exact) {
    const size_t count = played->grid.size / sizeof row;
    if (count > 0) {
        const grid_row *before = performance_row(played, (uint32_t)count - 1);
        row.time = before->time + (exact ? exact : row.heard - before->heard);
    }
    buffer_put(&played->grid, &row, sizeof row);
}

bool performance_play(performance *played, const ctq_file *file, uint32_t song,
                      ctq_report *report) {
    if (!ctq_file_length(file, song, &played->length, report))
        return false;
    played->module = file->module;
    played->song = file->module->songs[song];
    played->beat_rows = played->song->beat_rows ? played->song->beat_rows : USUAL_BEAT_ROWS;
    ctq_sequencer *s = ctq_sequencer_new(played->module, song);
    if (!s)
        return ctq_fail_memory(report);
    const ctq_position *position = &s->position;
    uint64_t exact = 0;
    bool failed = false;
    ctq_frame frame;
    for (uint64_t time = 0;
         time < played->length.time && s->source.next(&s->source, &frame, report) == CTQ_PLAYING;
         time += frame.duration) {
        if (frame.duration == 0)
            continue;
        for (uint32_t track = 0; track < CTQ_MAX_TRACKS && position->tracks_started >> track;
             track++) {
            track_row row = {time, frame.duration * s->calls, position->step[track],
                             position->row[track]};
            if (position->tracks_started >> track & 1)
                buffer_put(&played->tracks[track], &row, sizeof row);
            failed |= played->tracks[track].failed;
        }
        if (!position->row_started)
            continue;
        add_grid_row(played, (grid_row){time, 0, position->step[0], position->row[0]}, exact);
        exact = row_clock_exact_time(&s->clock, played->module->speeds, &s->flow);
        played->row_count++;
    }
    ctq_sequencer_free(s);
    add_grid_row(played, (grid_row){.heard = played->length.time}, exact);
    if (failed || played->grid.failed)
        return ctq_fail_memory(report);
    return played->row_count > 0 || ctq_fail(report, "the song has no rows to play");
}

void performance_free(performance *played) {
    ctq_buffer_free(&played->grid);
    for (uint32_t track = 0; track < CTQ_MAX_TRACKS; track++)
        ctq_buffer_free(&played->tracks[track]);
}

uint64_t performance_beat_time(const performance *played, uint32_t row) {
    uint32_t first = row - row % played->beat_rows;
    uint32_t rows = played->row_count - first < played->beat_rows ? played->row_count - first
                                                                  : played->beat_rows;
    return (performance_row(played, first + rows)->time - performance_row(played, first)->time) *
           played->beat_rows / rows;
}

uint32_t performance_tick(const performance *played, uint64_t heard) {
    if (heard >= played->length.time)
        return (uint32_t)((uint64_t)played->row_count * TICKS_A_BEAT / played->beat_rows);
    uint32_t row = 0; // the last that is heard by then
    for (uint32_t past = played->row_count; past - row > 1;) {
        uint32_t middle = (row + past) / 2;
        *(performance_row(played, middle)->heard <= heard ? &row : &past) = middle;
    }
    const grid_row *at = performance_row(played, row);
    uint64_t time = at->time + (heard > at->heard ? heard - at->heard : 0);
    uint64_t into = (time < at[1].time ? time : at[1].time) -
                    performance_row(played, row - row % played->beat_rows)->time;
    uint64_t beat = performance_beat_time(played, row) + 1;
    return row / played->beat_rows * TICKS_A_BEAT +
           (uint32_t)((into * TICKS_A_BEAT + beat / 2) / beat);
}
