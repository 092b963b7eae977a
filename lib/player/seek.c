// Seeking plays the song to silent chips, and then has those write down where they have got to.

#include "lib/player/sequencer.h"

enum { MAX_CALLS = CTQ_MAX_SECONDS * 60 * CTQ_MAX_CALLS }; // for a song of very short frames

// The listener's own settings, which must not steer the silent run.
typedef struct {
    bool loop_step;
    bool external;
} listener_settings;

static bool begin(ctq_sequencer *s, uint32_t song, listener_settings *kept) {
    *kept = (listener_settings){s->progress.loop_step, s->clock.external};
    s->progress.loop_step = false;
    s->clock.external = false;
    return sequencer_start_silent(s, song);
}

static void finish(ctq_sequencer *s, listener_settings kept) {
    s->progress.loop_step = kept.loop_step;
    s->clock.external = kept.external;
    s->position.row_started = false;
    s->position.tracks_started = 0;
    ctq_sequencer_restate(s);
}

// Plays from the start until the song is at `time`. Short of memory, the drivers restate instead.
static void play_to(ctq_sequencer *s, uint32_t song, uint64_t time) {
    ctq_sequencer_start(s, song);
    if (!s->follower)
        s->follower = follower_new();
    bool followed = s->follower && follower_reset(s->follower, &s->source.rig);
    ctq_status status;
    do {
        ctq_frame frame;
        status = s->source.next(&s->source, &frame, NULL);
        if (followed)
            follower_take(s->follower, &frame);
    } while (status == CTQ_PLAYING && s->position.time < time);
    if (followed && status != CTQ_FAILED)
        s->duty = DUTY_FINISH_SEEK;
}

// The search follows only the song's course, which is far quicker than playing it.
static bool run_to_row(ctq_sequencer *s, uint32_t track, uint32_t step, uint32_t row) {
    const track_cursor *next = progress_next(&s->progress, s->song, track);
    for (uint32_t call = 0;
         call < MAX_CALLS && !s->ended && s->position.time < CTQ_MAX_SECONDS * CTQ_SECOND; call++) {
        if (next->step == step && next->row == row && !next->ended &&
            sequencer_row_is_due(s, track))
            return true;
        uint32_t rows = s->position.rows;
        sequencer_call(s);
        // A row that follows one that takes no time is never seen coming.
        if (s->position.rows > rows + 1 && s->position.step[track] == step &&
            s->position.row[track] == row)
            return true;
    }
    return false;
}

void ctq_sequencer_seek(ctq_sequencer *sequencer, uint32_t song, uint32_t track, uint32_t step,
                        uint32_t row) {
    ctq_sequencer *s = sequencer;
    listener_settings kept;
    if (begin(s, song, &kept)) {
        track = track < ctq_track_count(s->module) ? track : 0;
        s->measuring = true;
        bool reached = run_to_row(s, track, step, row);
        s->measuring = false;
        if (reached)
            play_to(s, song, s->position.time);
        else if (sequencer_start_silent(s, song))
            progress_move_to(&s->progress, (uint16_t)step, (uint16_t)row);
        for (uint32_t t = 0; t < CTQ_MAX_TRACKS; t++) {
            s->position.step[t] = progress_next(&s->progress, s->song, t)->step;
            s->position.row[t] = progress_next(&s->progress, s->song, t)->row;
            s->position.pass[t] = progress_next(&s->progress, s->song, t)->pass;
        }
    }
    finish(s, kept);
}

void ctq_sequencer_seek_time(ctq_sequencer *sequencer, uint32_t song, uint64_t time) {
    listener_settings kept;
    if (begin(sequencer, song, &kept))
        play_to(sequencer, song, time);
    finish(sequencer, kept);
}
