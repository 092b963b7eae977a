// A program written against the headers of release 1.0.0. It printed program.txt then.

#include <chiptrq/chip.h>
#include <chiptrq/edit.h>
#include <chiptrq/file.h>
#include <chiptrq/mixer.h>
#include <chiptrq/player.h>
#include <chiptrq/report.h>
#include <chiptrq/sequencer.h>
#include <chiptrq/song.h>
#include <chiptrq/stream.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHOW(value) printf("%s: %lld\n", #value, (long long)(value))
#define SAY(text) printf("%s: %s\n", #text, (text))

static ctq_report report;

static void show_text(ctq_module *module) {
    ctq_file file = {"ctq", module, NULL, NULL, 0};
    ctq_save_options all_songs = {false, 0, NULL, NULL, 0};
    ctq_buffer text = {NULL, 0, 0, false};
    SHOW(ctq_file_save(&file, "ctq", &all_songs, &text, &report));
    fwrite(text.bytes, 1, text.size, stdout);
    ctq_buffer_free(&text);
}

static void show_frames(ctq_source *source, int count) {
    while (count-- > 0) {
        ctq_frame frame;
        ctq_status status = source->next(source, &frame, &report);
        printf("frame: status %d, %u ns, muted %x,", status, frame.duration, frame.muted[0]);
        for (uint32_t i = 0; i < frame.write_count; i++)
            printf(" %u:%02x=%x", frame.writes[i].chip, frame.writes[i].reg, frame.writes[i].value);
        putchar('\n');
    }
}

static void reports(void) {
    ctq_report own = {0};
    char clean[8];
    ctq_fail(&own, "the first of %d", 2);
    ctq_fail_at(&own, 16, "the second");
    SHOW(ctq_fail_memory(&own));
    ctq_note(&own, "a %s", "note");
    ctq_note(&own, "a note");
    printf("%s; %u, %u: %s\n", own.error, own.note_count, own.notes_dropped, own.notes[0]);
    ctq_clean_text(clean, sizeof clean, "a\033b\351", 4);
    SAY(clean);
}

static void constants(void) {
    SHOW(CTQ_SECOND); SHOW(CTQ_MAX_CHIPS); SHOW(CTQ_MAX_VOICES); SHOW(CTQ_MAX_TRACKS);
    SHOW(CTQ_NTSC); SHOW(CTQ_PAL); SHOW(CTQ_PLAYING); SHOW(CTQ_ENDED); SHOW(CTQ_FAILED);
    SHOW(CTQ_STOPS); SHOW(CTQ_LOOPS); SHOW(CTQ_ENDLESS); SHOW(CTQ_INSTRUMENTS); SHOW(CTQ_SPEEDS);
    SHOW(CTQ_BAND); SHOW(CTQ_PAGE); SHOW(CTQ_SETTINGS); SHOW(CTQ_NO_SAMPLES); SHOW(CTQ_SIGNED_8);
    SHOW(CTQ_DELTA_1); SHOW(CTQ_OWN_MEANING); SHOW(CTQ_VOLUME); SHOW(CTQ_SLIDE_UP);
    SHOW(CTQ_SLIDE_DOWN); SHOW(CTQ_GLIDE); SHOW(CTQ_VIBRATO); SHOW(CTQ_ARPEGGIO); SHOW(CTQ_DELAY);
    SHOW(CTQ_CUT); SHOW(CTQ_SPEED_ROW); SHOW(CTQ_END_STEP); SHOW(CTQ_UNPITCHED);
    SHOW(CTQ_LAST_NOTE); SHOW(CTQ_NOTE_ON); SHOW(CTQ_NOTE_OFF); SHOW(CTQ_NONE); SHOW(CTQ_NO_LOOP);
    SHOW(CTQ_FULL_VOLUME); SHOW(CTQ_MASTER_JUMP); SHOW(CTQ_MASTER_REPEAT); SHOW(CTQ_MASTER_SECTION);
    SHOW(CTQ_MASTER_VOLUME); SHOW(CTQ_MASTER_FADE); SHOW(CTQ_MASTER_SPEED); SHOW(CTQ_SPEED_VALUE);
    SHOW(CTQ_SPEED_NEXT); SHOW(CTQ_FIRST_FRACTION); SHOW(CTQ_MAX_PATTERNS);
    // Limits may grow.
    SHOW(CTQ_MAX_SECONDS >= 1200 && CTQ_MAX_LEVEL >= 200 && CTQ_MAX_PAN >= 100);
    SHOW(CTQ_MAX_WIDTH >= 100 && CTQ_MAX_FIELDS >= 12 && CTQ_MAX_TABLES >= 12);
    SHOW(CTQ_NAME_SIZE >= 96 && CTQ_MAX_SONGS >= 32 && CTQ_MAX_STEPS >= 1024);
    SHOW(CTQ_MAX_ROWS >= 1024 && CTQ_SPEED_ROWS >= 256 && CTQ_MAX_ATTACHMENTS >= 8);
    SHOW(CTQ_MIN_RATE <= 1000 && CTQ_MAX_RATE >= 1000000 && CTQ_MAX_FILE_SIZE >= 64 << 20);
    SHOW(CTQ_MIN_SAMPLE_RATE <= 8000 && CTQ_MAX_SAMPLE_RATE >= 384000);
    SHOW(CTQ_LINE_SIZE >= 320 && CTQ_MAX_NOTES >= 32);
}

static void descriptions(void) {
    static const char *const names[] = {"2a03", "sid", "sid-20g4", "sid-21g5", "sid-224x",
                                        "sid-23fx", "sid-241x", "sn76489", "paula"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const ctq_chip_kind *kind = ctq_chip_kind_find(names[i]);
        uint32_t at = 0;
        while (ctq_chip_kind_at(at) && ctq_chip_kind_at(at) != kind)
            at++;
        ctq_module *presets = ctq_presets(kind, &report);
        printf("%s: listed %d, presets %d, %s %s, %u of %u voices, first %s, %s\n", kind->name,
               ctq_chip_kind_at(at) != NULL, presets != NULL, ctq_core_name(kind->core),
               ctq_core_model(kind->core, kind->model), kind->voice_count,
               ctq_core_voices(kind->core), kind->voices[0].label, kind->tables[0].name);
        ctq_module_free(presets);
    }
    const ctq_chip_kind *nes = ctq_chip_kind_find("2a03");
    const ctq_table_kind *instruments = ctq_chip_table_kind(nes, CTQ_INSTRUMENTS);
    ctq_row row = {{0x14, 0xa5, 0, 3}, "by position", NULL, 0};
    ctq_link link = ctq_field_link(instruments, &row, 3);
    ctq_field field = {"XY", "a field of the program's own", 0xfff, 0, {1, 2, 3}};
    SAY(nes->tables[link.table].name);
    SHOW(ctq_link_row(link, row.values[3]));
    SHOW(ctq_link_row((ctq_link){2, 0, 16}, 22));
    SHOW(ctq_field_digits(&field));
    SHOW(ctq_command_find(nes, 'T')->meaning);
    SHOW(ctq_speed_table_kind()->row_count);
    SHOW(ctq_master_command_find(CTQ_MASTER_VOLUME)->max);
    SHOW(ctq_master_command_at(0) != NULL);
    size_t size = 0;
    SHOW(ctq_builtin("examples/2a03.ctq", &size) && size > 0);
    SHOW(ctq_builtin("chips/2a03/presets.ctq", &size) && size > 0);
    SHOW(ctq_builtin(nes->presets, &size) && size > 0);
}

static ctq_module *compose(void) {
    ctq_module *module = ctq_module_new(ctq_chip_kind_find("2a03"));
    strcpy(module->title, "By hand");
    strcpy(module->author, "A program");
    SHOW(ctq_module_add_chip(module, ctq_chip_kind_find("sn76489"), &report));
    SHOW(ctq_module_add_chip(module, ctq_chip_kind_find("paula"), &report));
    SHOW(ctq_set_pattern_length(module, 8, &report));
    module->chips[1].pan = -40;

    ctq_row *instruments = ctq_chip_table(module, 0, CTQ_INSTRUMENTS);
    instruments[0] = (ctq_row){{0x00, 0xf0, 0, 0, 0, 0}, "by position", NULL, 0};
    instruments[1] = (ctq_row){.values = {[1] = 0xa0}, .name = "by name"};
    instruments[2] = instruments[3] = instruments[1];
    ctq_row_clear(module, ctq_chip_table_kind(module->chips[0].kind, 0), &instruments[3]);
    SHOW(ctq_row_is_blank(ctq_chip_table_kind(module->chips[0].kind, 0), &instruments[3]));
    module->speeds[0].values[CTQ_SPEED_VALUE] = 1;
    module->speeds[1] = (ctq_row){.values = {2, 1}};
    const uint8_t wave[] = {0, 64, 127, 64, 0, 192, 128, 192};
    SHOW(ctq_row_set_sample(module, ctq_chip_table(module, 2, CTQ_INSTRUMENTS), wave, sizeof wave));
    SHOW(ctq_module_attach(module, "notes", wave, 3, false));
    SHOW(ctq_module_attachment(module, "notes")->size);

    ctq_pattern *pattern = &ctq_track_patterns(module, 0)[1];
    SHOW(ctq_pattern_resize(pattern, 8));
    pattern->cells[0] = (ctq_cell){36, false, 0, 0, 0};
    pattern->cells[1] = (ctq_cell){.note = 40, .tie = true, .instrument = CTQ_NONE};
    pattern->cells[2] = (ctq_cell){43, false, 1, 'V', 8};
    pattern->cells[3] = CTQ_EMPTY_CELL;
    pattern->cells[4].command = 'T';
    pattern->cells[4].argument = 1;
    memset(&pattern->cells[5], 0, sizeof(ctq_cell));
    pattern->cells[5].note = 48;
    pattern->cells[6] = (ctq_cell){.note = CTQ_NOTE_OFF, .instrument = CTQ_NONE};
    SHOW(ctq_cell_is_empty((ctq_cell){CTQ_NONE, false, CTQ_NONE, 0, 0}));
    SHOW(ctq_cell_is_empty(ctq_pattern_cell(pattern, 100)));
    SHOW(ctq_pattern_is_empty(pattern));
    SHOW(ctq_pattern_is_empty(&(ctq_pattern){NULL, 0}));

    ctq_song *song = module->songs[0];
    strcpy(song->name, "first");
    ctq_song_set_length(module, song, 2, 1);
    song->orders[0].steps[0] = (ctq_step){1, 0};
    song->orders[0].steps[1] = (ctq_step){.pattern = 1, .transpose = -5};
    song->master[1] = (ctq_master){CTQ_MASTER_VOLUME, 9};
    SHOW(ctq_module_check(module, &report));

    char name[CTQ_NOTE_NAME_SIZE];
    ctq_track track = ctq_track_at(module, 6);
    ctq_note_name(&track.kind->voices[track.voice], 40, name);
    printf("track 6: chip %u, voice %u, %s\n", track.chip, track.voice, name);
    SHOW(ctq_track_count(module));
    SHOW(ctq_first_track(module, 2));
    SHOW(ctq_step_rows(module, song, 0, 1));
    return module;
}

static void edits(const ctq_module *original) {
    ctq_module *module = ctq_module_copy(original);
    ctq_history *history = ctq_history_new(module);
    uint64_t start = ctq_history_state(history), place = 0;
    ctq_track_patterns(module, 0)[1].cells[7] = (ctq_cell){50, false, 1, 0, 0};
    SHOW(ctq_history_commit(history, module, 77));
    SHOW(ctq_module_equal(module, original));
    SHOW(ctq_history_undo(history, module, &place));
    SHOW(place);
    SHOW(ctq_module_equal(module, original) && ctq_history_state(history) == start);
    SHOW(ctq_history_redo(history, module, &place));
    ctq_history_free(history);

    SHOW(ctq_insert_step(module, module->songs[0], 0, 0, &report));
    SHOW(ctq_insert_step(module, module->songs[0], 0, 3, &report));
    SHOW(ctq_delete_step(module, module->songs[0], 0, 1, &report));
    SHOW(ctq_pattern_uses(module, 0, 1));
    SHOW(ctq_free_pattern(module, 0));
    SHOW(ctq_clone_pattern(module, 0, 1, &report));
    SHOW(ctq_insert_row(module, 0, CTQ_INSTRUMENTS, 1, &report));
    SHOW(ctq_insert_row(module, 0, CTQ_INSTRUMENTS, 1, &report));
    SHOW(ctq_delete_row(module, 0, CTQ_INSTRUMENTS, 1, &report));
    ctq_rotate_rows(module, 0, CTQ_INSTRUMENTS, true);
    SHOW(ctq_copy_instrument(module, 0, 9, original, 1, &report));
    ctq_set_free_running(module, ctq_module_add_song(module, &report), true);
    show_text(module);
    SHOW(ctq_purge_patterns(module));
    SHOW(ctq_purge_instruments(module));
    SHOW(ctq_purge_tables(module));
    SHOW(ctq_move_track(module, 0, 1, &report));
    SHOW(ctq_module_remove_song(module, 1, &report));
    SHOW(ctq_module_remove_chip(module, 2, &report));
    show_text(module);
    ctq_module_free(module);
}

static void sequence(const ctq_module *original) {
    ctq_module *module = ctq_module_copy(original);
    ctq_module_remove_chip(module, 2, &report);
    ctq_length length;
    SHOW(ctq_song_length(module, 0, &length));
    SHOW(length.ending);
    SHOW(ctq_song_bpm(module, 0, 0) + 0.5);
    ctq_sequencer *sequencer = ctq_sequencer_new(module, 0);
    ctq_source *source = ctq_sequencer_source(sequencer);
    show_frames(source, 24);
    const ctq_position *at = ctq_sequencer_position(sequencer);
    printf("playing %d, step %u, row %u, speed row %u, volume %u, %u rows\n", at->playing,
           at->step[0], at->row[0], at->speed_row, at->master_volume, at->rows);
    ctq_frame frame;
    ctq_sequencer_seek(sequencer, 0, 0, 1, 2);
    source->next(source, &frame, &report);
    SHOW(frame.duration);
    source->next(source, &frame, &report);
    SHOW(ctq_sequencer_position(sequencer)->row[0]);
    ctq_sequencer_seek_time(sequencer, 0, CTQ_SECOND / 10);
    ctq_sequencer_restate(sequencer);
    ctq_sequencer_loop_step(sequencer, true);
    ctq_sequencer_loop_step(sequencer, false);
    ctq_sequencer_start(sequencer, 0);
    ctq_sequencer_external_clock(sequencer, true);
    ctq_sequencer_pulse(sequencer);
    for (int i = 0; i < 20; i++)
        source->next(source, &frame, &report);
    SHOW(ctq_sequencer_position(sequencer)->rows);
    ctq_sequencer_external_clock(sequencer, false);
    ctq_sequencer_stop(sequencer);
    source->next(source, &frame, &report);
    ctq_sequencer_play_cell(sequencer, 0, (ctq_cell){36, false, 0, 0, 0}, 12);
    show_frames(source, 2);
    ctq_sequencer_free(sequencer);
    ctq_module_free(module);
}

// The pitch of a tenth of a second of the left channel, to the nearest 110 Hz; 0 for silence.
static int pitch(const int16_t *samples) {
    int rises = 0, high = 1;
    for (int i = 0; i < 4410; i++) {
        rises += !high && samples[2 * i] > 200;
        high = samples[2 * i] > 200 || (high && samples[2 * i] > -200);
    }
    return (rises + 5) / 11 * 110;
}

static int16_t samples[2 * 4410];

// A source and a program of the caller's own: one tone of 440 Hz.
static ctq_status next_tone(ctq_source *source, ctq_frame *frame, ctq_report *failure) {
    static const ctq_write writes[] = {{0, 0, 0, 254}, {.time = 10, .reg = 1, .value = 0}};
    (void)source, (void)failure;
    *frame = (ctq_frame){CTQ_SECOND / 5, writes, 2, NULL, 0, {0}};
    return CTQ_PLAYING;
}

static void free_tone(ctq_source *source) { free(source); }

static ctq_source *open_tone(const ctq_program *program, uint32_t song, ctq_report *failure) {
    ctq_source *source = malloc(sizeof *source);
    (void)song, (void)failure;
    *source = (ctq_source){program->rig, next_tone, free_tone};
    return source;
}

static bool measure_tone(const ctq_program *program, uint32_t song, ctq_length *length,
                         ctq_report *failure) {
    (void)program, (void)song, (void)failure;
    *length = (ctq_length){CTQ_LOOPS, CTQ_SECOND, 5, 0, 0};
    return true;
}

static void free_program(ctq_program *program) { printf("freed: %s\n", program->title); }

static void mix(void) {
    ctq_rig rig = {{{ctq_core_find("sn76489"), 3579545, CTQ_NTSC, 0, 100, 0, 0}}, 1};
    uint32_t chip = 9;
    SHOW(ctq_rig_tracks(&rig));
    SAY(ctq_rig_voice(&rig, 1, &chip)->label);
    ctq_frame frame;
    next_tone(NULL, &frame, NULL);
    ctq_mixer *mixer = ctq_mixer_new(&rig, 44100, &report);
    ctq_mixer_feed(mixer, &frame);
    SHOW(ctq_mixer_read_16(mixer, samples, 4410));
    SHOW(pitch(samples));
    float points[64];
    SHOW(ctq_mixer_read(mixer, points, 32));
    ctq_mixer_sketch(mixer, 0, 0, CTQ_SECOND / 440, points, 64);
    SHOW(points[8] != points[56]);
    rig.chips[0].pan = 50;
    SHOW(ctq_mixer_rewire(mixer, &rig));
    ctq_mixer_free(mixer);

    ctq_program program = {"tone", "", 1, 0, CTQ_NTSC, rig, open_tone, measure_tone, free_program};
    ctq_file file = {.format = "own", .program = &program};
    ctq_length length;
    SHOW(ctq_file_length(&file, 0, &length, &report) && length.frames == 5);
    ctq_player *player = ctq_player_new(&file, 0, 44100, &report);
    SHOW(ctq_player_read_16(player, samples, 4410, &report));
    SHOW(pitch(samples));
    ctq_mixer_mute(ctq_player_mixer(player), 0, 1);
    for (int i = 0; i < 5; i++)
        ctq_player_read_16(player, samples, 4410, &report);
    SHOW(pitch(samples));
    ctq_player_free(player);
    ctq_file_free(&file);
}

static void files(ctq_module *module) {
    ctq_file made = {.format = "ctq", .module = module}, file;
    ctq_buffer bytes = {0};
    ctq_report refusal = {0};
    SHOW(ctq_file_save(&made, "mod", NULL, &bytes, &refusal));
    SHOW(refusal.error[0] && bytes.size == 0);
    SHOW(ctq_file_save(&made, "ctq", &(ctq_save_options){.one_song = true}, &bytes, &report));
    ctq_load_options options = {"a.ctq", NULL, false, true, 0, false, false};
    SHOW(ctq_file_load(&file, bytes.bytes, bytes.size, &options, &report));
    ctq_buffer_free(&bytes);
    SAY(file.format);
    SAY(ctq_file_extension(&file));
    SAY(ctq_file_title(&file));
    SAY(ctq_file_author(&file));
    SAY(ctq_file_song_name(&file, ctq_file_first_song(&file)));
    SHOW(ctq_file_song_count(&file));
    SHOW(ctq_file_has_song(&file, 1, NULL));
    ctq_file_set_region(&file, CTQ_PAL);
    SHOW(ctq_file_set_model(&file, "a1200"));
    SHOW(ctq_file_rig(&file).chips[0].clock);
    SHOW(ctq_module_rig(file.module).chips[2].model);
    ctq_source *source = ctq_file_open(&file, 0, &report);
    SHOW(source->rig.count);
    ctq_source_free(source);

    ctq_player *player = ctq_player_new(&file, 0, 44100, &report);
    static float sound[2 * 4410];
    float peak = 0;
    SHOW(ctq_player_read(player, sound, 4410, &report));
    for (int i = 0; i < 2 * 4410; i++)
        peak = sound[i] > peak ? sound[i] : peak;
    SHOW(peak > 0.01f && peak <= 1);
    ctq_player_release(player);
    ctq_player_free(player);
    ctq_file_free(&file);
    SHOW(ctq_file_load(&file, "no song", 7, NULL, NULL));
}

int main(void) {
    reports();
    constants();
    descriptions();
    ctq_module *module = compose();
    show_text(module);
    edits(module);
    sequence(module);
    mix();
    files(module);
    ctq_module_free(module);
    SAY(report.error);
    return 0;
}
