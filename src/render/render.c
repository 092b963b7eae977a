// A render is planned from the song's length, and then made in one pass. Where the plan depends on
// the sound itself, for its peak or the length of its tail, a dry run comes first.

#include "src/render/render.h"

#include "chiptrq/player.h"
#include "src/files/disk.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = 8192, // samples
    SEAM = 256,   // samples over which a loop's end blends into what leads up to its start

    // The sound after a song's end (its tail) is examined in slices.
    SLICES_A_SECOND = 50,
    QUIET_SLICES = SLICES_A_SECOND, // the longest gap before an echo
    TREND_SLICES = SLICES_A_SECOND / 2,
    TAIL_SECONDS = 8, // at most; the last second is faded
};

static const float silence = 1.0F / 8192;
static const float normal_peak = 0.891F; // -1 dB, which leaves room for a lossy codec's overshoot
static const float decay_ratio = 0.9F;   // a tail that decays more slowly than this is a held note

// All in samples.
typedef struct {
    uint32_t rate;
    uint64_t length;
    uint64_t fade_start;
    uint64_t fade_length; // 0 for no fade
    bool open_tail;       // the sound goes on after `length` until it dies
    uint64_t release_at;  // when held notes are let go; 0 for never
    uint64_t loop_start;
    uint64_t loop_length; // 0 for no loop points
    float gain;
} render_plan;

typedef struct {
    const ctq_file *file;
    const render_settings *settings;
    ctq_report *report;
    render_plan plan;
    uint32_t passes;
    uint32_t passes_done;

    // The current pass.
    ctq_player *player;
    soundfile *out; // NULL in a dry run
    uint64_t at;
    float peak;
    float block[2 * BLOCK];
    int16_t block_16[2 * BLOCK];
    float seam[2 * SEAM];
} renderer;

bool render_knows(const char *extension) {
    return soundfile_rate(extension) != 0;
}

static uint64_t to_samples(uint64_t time, uint32_t rate) {
    return time / CTQ_SECOND * rate + (time % CTQ_SECOND * rate + CTQ_SECOND / 2) / CTQ_SECOND;
}

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static bool plan_loop_points(renderer *r, const ctq_length *song) {
    render_plan *plan = &r->plan;
    plan->loop_length = to_samples(song->time - song->loop_time, plan->rate);
    if (song->ending != CTQ_LOOPS || plan->loop_length < SEAM)
        return ctq_fail(r->report, "the song does not loop, so it has no loop points");
    // A loop that starts at 0 has nothing before it to blend with, so it is marked SEAM later.
    plan->loop_start = to_samples(song->loop_time, plan->rate);
    plan->loop_start = plan->loop_start < SEAM ? SEAM : plan->loop_start;
    plan->length = plan->loop_start + plan->loop_length;
    return true;
}

static bool make_plan(renderer *r, const char *extension) {
    const render_settings *settings = r->settings;
    uint32_t rate = settings->rate ? settings->rate : soundfile_rate(extension);
    if (!render_knows(extension))
        return ctq_fail(r->report, "the name must end in " SOUNDFILE_ENDINGS);
    render_plan *plan = &r->plan;
    *plan = (render_plan){
        .rate = rate, .gain = 1, .length = (uint64_t)llround(settings->seconds * rate)};
    uint64_t fade = (uint64_t)llround(settings->fade * rate);
    if (settings->seconds <= 0) {
        ctq_length song;
        if (!ctq_file_length(r->file, settings->song, &song, r->report))
            return false;
        if (settings->loop_points)
            return plan_loop_points(r, &song);
        uint64_t time = song.time;
        if (song.ending == CTQ_LOOPS && settings->loops > 1)
            time += (settings->loops - 1) * (song.time - song.loop_time);
        if (song.ending == CTQ_ENDLESS)
            ctq_note(r->report, "no end or loop is in reach, so it renders %d minutes",
                     CTQ_MAX_SECONDS / 60);
        plan->length = to_samples(time, rate) + (song.ending == CTQ_LOOPS ? fade : 0);
        plan->open_tail = song.ending == CTQ_STOPS && fade == 0;
    }
    plan->fade_length = least(fade, plan->length);
    plan->fade_start = plan->length - plan->fade_length;
    return true;
}

static float peak_of(const float *samples, size_t count) {
    float peak = 0;
    for (size_t i = 0; i < count; i++)
        peak = fabsf(samples[i]) > peak ? fabsf(samples[i]) : peak;
    return peak;
}

static void blend_seam(renderer *r, size_t count) {
    uint64_t before_start = r->plan.loop_start - SEAM;
    uint64_t before_end = r->plan.length - SEAM;
    for (size_t i = 0; i < 2 * count; i++) {
        uint64_t at = r->at + i / 2;
        if (at - before_start < SEAM)
            r->seam[2 * (at - before_start) + i % 2] = r->block[i];
        if (at - before_end < SEAM) {
            float share = (float)(at - before_end + 1) / SEAM;
            r->block[i] += share * (r->seam[2 * (at - before_end) + i % 2] - r->block[i]);
        }
    }
}

// Applies the loop's seam, the gain and the fade to the block, and writes it unless this is a dry
// run.
static bool emit(renderer *r, size_t count) {
    const render_plan *plan = &r->plan;
    if (plan->loop_length)
        blend_seam(r, count);
    uint64_t fade_end = plan->fade_start + plan->fade_length;
    size_t used = 0;
    for (size_t i = 0; i < count; i++, r->at++) {
        float gain = plan->gain;
        if (plan->fade_length && r->at >= plan->fade_start) {
            float left = (float)(fade_end - 1 - r->at) / (float)plan->fade_length;
            gain *= left * left;
        }
        float left = r->block[2 * i] * gain;
        float right = r->block[2 * i + 1] * gain;
        r->block[used++] = r->settings->mono ? (left + right) / 2 : left;
        if (!r->settings->mono)
            r->block[used++] = right;
    }
    if (!r->out) {
        r->peak = fmaxf(r->peak, peak_of(r->block, used));
        return true;
    }
    if (!soundfile_is_16(r->out))
        return soundfile_write(r->out, r->block, count, r->report);
    for (size_t i = 0; i < used; i++)
        r->block_16[i] = (int16_t)lrintf(fmaxf(-1, fminf(1, r->block[i])) * INT16_MAX);
    return soundfile_write_16(r->out, r->block_16, count, r->report);
}

static bool render_block(renderer *r, size_t count) {
    const render_plan *plan = &r->plan;
    bool untouched = !r->settings->mono && plan->gain == 1 && !plan->loop_length &&
                     (!plan->fade_length || r->at + count <= plan->fade_start);
    if (!untouched || !r->out || !soundfile_is_16(r->out))
        return ctq_player_read(r->player, r->block, count, r->report) != CTQ_FAILED &&
               emit(r, count);
    r->at += count;
    return ctq_player_read_16(r->player, r->block_16, count, r->report) != CTQ_FAILED &&
           soundfile_write_16(r->out, r->block_16, count, r->report);
}

static bool render_until(renderer *r, uint64_t end) {
    const render_settings *settings = r->settings;
    while (r->at < end) {
        double done = (r->passes_done + (double)r->at / (double)r->plan.length) / r->passes;
        if (settings->progress && !settings->progress(settings->user, done))
            return ctq_fail(r->report, "stopped");
        if (!render_block(r, (size_t)least(BLOCK, end - r->at)))
            return false;
    }
    return true;
}

// Renders the sound after the song's end until it dies away, and sets the plan's length to match.
// Silence is written only if more sound follows it.
static bool render_tail(renderer *r) {
    render_plan *plan = &r->plan;
    size_t slice = plan->rate / SLICES_A_SECOND;
    plan->fade_length = slice * SLICES_A_SECOND;
    plan->fade_start = plan->length + plan->fade_length * (TAIL_SECONDS - 1);
    float heard[2 * BLOCK];
    float peak_before = INFINITY;
    float peak = 0;
    uint32_t quiet = 0;
    for (uint32_t done = 1; done <= TAIL_SECONDS * SLICES_A_SECOND && quiet < QUIET_SLICES;
         done++) {
        if (ctq_player_read(r->player, heard, slice, r->report) == CTQ_FAILED)
            return false;
        float level = peak_of(heard, 2 * slice);
        peak = fmaxf(peak, level);
        for (quiet++; level >= silence && quiet > 0; quiet--) {
            memset(r->block, 0, 2 * slice * sizeof *heard);
            if (quiet == 1)
                memcpy(r->block, heard, 2 * slice * sizeof *heard);
            if (!emit(r, slice))
                return false;
        }
        if (done % TREND_SLICES != 0)
            continue;
        if (!plan->release_at && level >= silence && peak > peak_before * decay_ratio) {
            plan->release_at = r->at;
            ctq_player_release(r->player);
        }
        peak_before = peak;
        peak = 0;
    }
    plan->length = r->at;
    plan->open_tail = false;
    return true;
}

static bool play_through(renderer *r, uint64_t muted) {
    ctq_rig rig = ctq_file_rig(r->file);
    for (uint32_t chip = 0; chip < rig.count; chip++) {
        uint32_t voices = ctq_core_voices(rig.chips[chip].core);
        ctq_mixer_mute(ctq_player_mixer(r->player), chip, (uint8_t)(muted & ((1U << voices) - 1)));
        muted >>= voices;
    }
    if (r->plan.release_at) {
        if (!render_until(r, r->plan.release_at))
            return false;
        ctq_player_release(r->player);
    }
    return render_until(r, r->plan.length) && (!r->plan.open_tail || render_tail(r));
}

static soundfile *open_output(const renderer *r, const char *path, const char *extension) {
    const render_plan *plan = &r->plan;
    const char *song_name = ctq_file_song_name(r->file, r->settings->song);
    const char *title = ctq_file_title(r->file);
    char both[2 * CTQ_NAME_SIZE + 2];
    snprintf(both, sizeof both, "%s%s%s", title, title[0] && song_name[0] ? ": " : "", song_name);
    soundfile_spec spec = {
        .extension = extension,
        .rate = plan->rate,
        .channels = r->settings->mono ? 1 : 2,
        .depth = r->settings->depth,
        .samples = plan->length + (plan->open_tail ? TAIL_SECONDS * plan->rate : 0),
        .is_exact = !plan->open_tail,
        .title = strcmp(title, song_name) == 0 ? title : both,
        .author = ctq_file_author(r->file),
        .loop_start = plan->loop_start,
        .loop_length = plan->loop_length,
    };
    return soundfile_open(path, &spec, r->report);
}

// With no path, it is a dry run.
static bool run_pass(renderer *r, const char *path, const char *extension, uint64_t muted) {
    r->at = 0;
    r->player = ctq_player_new(r->file, r->settings->song, r->plan.rate, r->report);
    r->out = r->player && path ? open_output(r, path, extension) : NULL;
    bool done = r->player && (r->out || !path) && play_through(r, muted);
    bool written = r->out ? soundfile_close(r->out, done, r->report) : !r->player || !path;
    if (!written && r->settings->output_failed)
        *r->settings->output_failed = true;
    done = done && written;
    ctq_player_free(r->player);
    r->passes_done++;
    return done;
}

// Renders one file for each path, with the tracks that its mask selects.
static bool render_all(renderer *r, const char *const *paths, const uint64_t *heard,
                       uint32_t count) {
    const render_settings *settings = r->settings;
    const char *extension = settings->format ? settings->format : disk_extension(paths[0]);
    extension = extension[0] ? extension : "wav";
    if (!make_plan(r, extension))
        return false;
    bool dry_run = settings->normalize || (count > 1 && r->plan.open_tail);
    r->passes = count + dry_run;
    if (dry_run && !run_pass(r, NULL, NULL, settings->muted))
        return false;
    if (settings->normalize && r->peak >= silence)
        r->plan.gain = normal_peak / r->peak;
    for (uint32_t i = 0; i < count; i++)
        if (!run_pass(r, paths[i], extension, settings->muted | ~heard[i]))
            return false;
    return true;
}

static bool render_masks(const ctq_file *file, const char *const *paths, const uint64_t *heard,
                         uint32_t count, const render_settings *settings, ctq_report *report) {
    renderer *r = calloc(1, sizeof *r);
    if (!r)
        return ctq_fail_memory(report);
    r->file = file;
    r->settings = settings;
    r->report = report;
    bool done = render_all(r, paths, heard, count);
    free(r);
    return done;
}

bool render_file(const ctq_file *file, const char *path, const render_settings *settings,
                 ctq_report *report) {
    return render_masks(file, &path, &(uint64_t){UINT64_MAX}, 1, settings, report);
}

bool render_stems(const ctq_file *file, const char *const *paths, const render_settings *settings,
                  ctq_report *report) {
    const char *wanted[CTQ_MAX_TRACKS];
    uint64_t heard[CTQ_MAX_TRACKS];
    uint32_t count = 0;
    ctq_rig rig = ctq_file_rig(file);
    for (uint32_t track = 0; track < ctq_rig_tracks(&rig); track++) {
        if (paths[track]) {
            wanted[count] = paths[track];
            heard[count++] = UINT64_C(1) << track;
        }
    }
    if (count == 0)
        return ctq_fail(report, "every track is muted");
    return render_masks(file, wanted, heard, count, settings, report);
}
