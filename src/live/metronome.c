#include "src/live/metronome.h"

#include "lib/player/sequencer.h"
#include "lib/player/tempo.h"

enum { USUAL_BEAT = 4 }; // rows, as ctq_song_bpm counts them

// The song may have been deleted while it plays; the sequencer then takes the first.
static uint32_t existing(const ctq_module *module, uint32_t song) {
    return song < module->song_count ? song : 0;
}

static uint32_t frames_until_heard(const ctq_module *module) {
    uint32_t slowest = 0;
    for (uint32_t chip = 0; chip < module->chip_count; chip++)
        if (module->chips[chip].kind->driver->latency > slowest)
            slowest = module->chips[chip].kind->driver->latency;
    return slowest;
}

void metronome_restart(metronome *m) {
    *m = (metronome){.on = m->on};
}

uint8_t metronome_follow(metronome *m, const ctq_module *module, uint32_t song,
                         const ctq_position *position) {
    const ctq_song *playing = module->songs[existing(module, song)];
    uint32_t in_bar = position->row[0] % song_bar_rows(playing);
    uint32_t delay = frames_until_heard(module) * (playing->calls ? playing->calls : 1);
    if (position->row_started && in_bar % song_beat_rows(playing) == 0)
        m->clicks[(m->call + delay) % METRONOME_DELAY] = in_bar ? LIVE_BEAT : LIVE_BEAT | LIVE_BAR;
    uint8_t *due = &m->clicks[m->call++ % METRONOME_DELAY];
    uint8_t flags = m->on ? *due : 0;
    *due = 0;
    return flags;
}

// The count ends early by the time that the first row takes to be heard, so that it falls on a
// beat.
uint32_t metronome_count_in(metronome *m, const ctq_module *module, uint32_t song,
                            uint32_t speed_row, uint32_t bars) {
    const ctq_song *playing = module->songs[song];
    const ctq_driver *first = module->chips[0].kind->driver;
    double row_time = 60.0 * SECOND / ctq_song_bpm(module, song, speed_row) / USUAL_BEAT;
    nanoseconds frame_time = song_frame_time(module, playing);
    nanoseconds early = (frames_until_heard(module) + first->lead_in) * frame_time +
                        (first->waits_first ? (nanoseconds)row_time : 0);
    m->beat_time = (nanoseconds)(row_time * song_beat_rows(playing));
    m->beats_in_a_bar =
        (song_bar_rows(playing) + song_beat_rows(playing) - 1) / song_beat_rows(playing);
    m->beats = bars * m->beats_in_a_bar;
    m->length = m->beats * m->beat_time - early - frame_time / 2;
    return m->beats;
}

uint8_t metronome_count(metronome *m, uint32_t duration, uint32_t *beats_left) {
    uint8_t flags = 0;
    if (duration > 0 && m->beats_clicked < m->beats &&
        m->counted + duration / 2 >= m->beats_clicked * m->beat_time) {
        *beats_left = m->beats - m->beats_clicked;
        flags = m->beats_clicked++ % m->beats_in_a_bar ? LIVE_BEAT : LIVE_BEAT | LIVE_BAR;
    }
    m->counted += duration;
    return flags;
}

bool metronome_has_counted(const metronome *m) {
    return m->counted >= m->length;
}
