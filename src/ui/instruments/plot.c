#include "src/ui/instruments/plot.h"

#include "chiptrq/mixer.h"
#include "src/files/sample_edit.h"
#include "src/ui/grid/window.h"
#include "src/ui/playback/piano.h"
#include "src/ui/term/glyphs.h"

#include <math.h>
#include <string.h>

enum { DOTS_ACROSS = 2, DOTS_DOWN = 4, MAX_DOTS = WIDEST_PLOT * DOTS_ACROSS };

#define SCOPE_TIME (CTQ_SECOND / 100)

// For each column of dots, the span of values to fill, from -1 to 1.
typedef struct {
    float low[MAX_DOTS], high[MAX_DOTS];
    int count;
} outline;

static int dots_across(area where) {
    return clamp(where.width * DOTS_ACROSS, 0, MAX_DOTS);
}

static int dot_of(float value, area where) {
    int dots = where.height * DOTS_DOWN;
    return clamp((int)((1 - value) / 2 * (float)dots), 0, dots - 1);
}

// Columns of dots from `lit_from` up to `lit_to` get the second ink.
static void plot(canvas *picture, area where, const outline *shape, colour ink, int lit_from,
                 int lit_to) {
    static const uint8_t bits[DOTS_ACROSS][DOTS_DOWN] = {{0x01, 0x02, 0x04, 0x40},
                                                         {0x08, 0x10, 0x20, 0x80}};
    for (int line = 0; line < where.height; line++) {
        pen p = pen_start(picture, where, line, PAPER_GROUND);
        for (int x = 0; x + DOTS_ACROSS <= shape->count; x += DOTS_ACROSS) {
            uint32_t dots = 0;
            for (int side = 0; side < DOTS_ACROSS; side++) {
                int top = dot_of(shape->high[x + side], where) - line * DOTS_DOWN;
                int bottom = dot_of(shape->low[x + side], where) - line * DOTS_DOWN;
                for (int y = top < 0 ? 0 : top; y <= bottom && y < DOTS_DOWN; y++)
                    dots |= bits[side][y];
            }
            pen_put(&p, x + 1 >= lit_from && x < lit_to ? INK_COMMAND : ink,
                    dots ? BRAILLE + dots : ' ');
        }
    }
}

void plot_scope(editor *ed, area where, uint32_t chip, uint32_t voice) {
    outline shape = {.count = dots_across(where)};
    float points[MAX_DOTS + 1] = {0};
    if (ed->play.view.sounding && !ed->play.previewing)
        engine_sketch(ed->play.engine, chip, voice, SCOPE_TIME, points, (uint32_t)shape.count + 1);
    bool moves = false;
    for (int i = 0; i < shape.count; i++) {
        shape.low[i] = fminf(points[i], points[i + 1]);
        shape.high[i] = fmaxf(points[i], points[i + 1]);
        moves |= shape.low[i] < shape.high[i];
    }
    plot(&ed->canvas, where, &shape, moves ? INK_PLAYING : INK_FAINT, 0, 0);
}

// Each column of dots starts from the last point of the one before, so that the line is unbroken.
void plot_points(canvas *picture, area where, const float *points, size_t count, size_t lit_from,
                 size_t lit_to) {
    outline shape = {.count = dots_across(where)};
    size_t dots = (size_t)shape.count;
    if (count == 0) {
        plot(picture, where, &shape, INK_FAINT, 0, 0);
        return;
    }
    for (size_t dot = 0, at = 0; dot < dots; dot++) {
        shape.low[dot] = shape.high[dot] = points[at];
        while (at < ((dot + 1) * count - 1) / dots) {
            shape.low[dot] = fminf(shape.low[dot], points[++at]);
            shape.high[dot] = fmaxf(shape.high[dot], points[at]);
        }
    }
    plot(picture, where, &shape, INK_INSTRUMENT, (int)(lit_from * dots / count),
         lit_from < lit_to ? (int)(lit_to * dots / count) + 1 : 0);
}

void plot_sample(editor *ed, area where, int table) {
    sample_sound sound;
    if (sample_decode(table_kind_of(ed, table), table_of(ed, table),
                      (uint32_t)table_point(ed, table).row, &sound))
        plot_points(&ed->canvas, where, sound.points, sound.count, sound.loop_start,
                    sound.loop_end);
    sample_sound_free(&sound);
}

// The envelope's picture is 1.6 s long, and the key is let go after one second.
enum { ENVELOPE_RATE = CTQ_MIN_SAMPLE_RATE, POINT_SAMPLES = 100, RELEASE_POINT = 80 };

static uint64_t envelope_subject(const editor *ed) {
    uint64_t state = ctq_history_state(ed->doc.history);
    return ((state * CTQ_MAX_TRACKS + (uint64_t)ed->at.track) << 16) +
           (uint64_t)current_instrument(ed) + 1;
}

void plot_envelope(editor *ed, area where) {
    outline shape = {.count = dots_across(where)};
    ed->instruments.envelope.wanted = ed->instruments.envelope.subject != envelope_subject(ed);
    for (int i = 0; i < shape.count; i++) {
        float level = 0;
        int first = i * ENVELOPE_POINTS / shape.count;
        for (int point = first; point == first || point < (i + 1) * ENVELOPE_POINTS / shape.count;
             point++)
            level = fmaxf(level, ed->instruments.envelope.levels[point]);
        shape.low[i] = -1;
        shape.high[i] = 2 * level - 1;
    }
    plot(&ed->canvas, where, &shape, INK_INSTRUMENT,
         RELEASE_POINT * shape.count / ENVELOPE_POINTS + 1, shape.count);
}

// Half the swing of the voice over the next point's time.
static float next_level(ctq_source *source, ctq_mixer *mixer, ctq_frame *frame, ctq_track track) {
    enum { SKETCH_POINTS = 48, MOST_FRAMES = 64 };
    float samples[2 * POINT_SAMPLES], points[SKETCH_POINTS], low = 1, high = -1;
    size_t left = POINT_SAMPLES;
    for (int frames = 0; frames < MOST_FRAMES && (left -= ctq_mixer_read(mixer, samples, left)) > 0;
         frames++) {
        source->next(source, frame, NULL);
        memset(frame->muted, 0, sizeof frame->muted);
        ctq_mixer_feed(mixer, frame);
    }
    ctq_mixer_sketch(mixer, track.chip, track.voice, 2 * SCOPE_TIME, points, SKETCH_POINTS);
    for (int i = 0; i < SKETCH_POINTS; i++) {
        low = fminf(low, points[i]);
        high = fmaxf(high, points[i]);
    }
    return (high - low) / 2;
}

bool plot_measure_envelope(editor *ed) {
    envelope_picture *envelope = &ed->instruments.envelope;
    if (!envelope->wanted || !ed->doc.history)
        return false;
    *envelope = (envelope_picture){.subject = envelope_subject(ed)};
    ctq_sequencer *sequencer = ctq_sequencer_new(ed->doc.file.module, (uint32_t)ed->at.song);
    ctq_source *source = sequencer ? ctq_sequencer_source(sequencer) : NULL;
    ctq_mixer *mixer = source ? ctq_mixer_new(&source->rig, ENVELOPE_RATE, NULL) : NULL;
    ctq_track track = track_of(ed, ed->at.track);
    ctq_cell cell = CTQ_EMPTY_CELL;
    cell.instrument = (uint8_t)current_instrument(ed);
    ctq_frame frame;
    if (mixer)
        ctq_sequencer_stop(sequencer);
    for (int point = 0; mixer && point < ENVELOPE_POINTS; point++) {
        cell.note = point == 0 ? piano_middle_note(track) : CTQ_NOTE_OFF;
        if (point == 0 || point == RELEASE_POINT)
            ctq_sequencer_play_cell(sequencer, (uint32_t)ed->at.track, cell, 0);
        cell.instrument = CTQ_NONE;
        envelope->levels[point] = next_level(source, mixer, &frame, track);
    }
    ctq_mixer_free(mixer);
    ctq_sequencer_free(sequencer);
    return true;
}
