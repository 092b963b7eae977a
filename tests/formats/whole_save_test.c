// In every format: after any edits, a save that reports no loss loads back with all that was in the
// song. The judges are the trace and the song's text.

#include "chiptrq/edit.h"
#include "formats/format.h"
#include "tests/harness/random_song.h"
#include "tests/harness/specimens.h"

#include <stdio.h>

enum { ROUNDS = 40, FRAMES = 300, FEW = 8 };

#define PICK(limit) test_random(seed, (uint32_t)(limit))

// Most of random_edit's edits fit no old format, so these are a musician's.
static void edit_gently(ctq_module *module, uint64_t *seed) {
    ctq_song *song = module->songs[0];
    uint32_t track = PICK(ctq_track_count(module));
    ctq_order *order = &song->orders[track];
    ctq_step *step = &order->steps[PICK(order->length < 2 ? order->length : 2)];
    ctq_pattern *pattern = &ctq_track_patterns(module, track)[PICK(2) ? step->pattern : PICK(FEW)];
    ctq_track at = ctq_track_at(module, track);
    uint32_t choice = PICK(14);
    if (choice < 4 && (pattern->length || ctq_pattern_resize(pattern, module->pattern_length)))
        pattern->cells[PICK(pattern->length)] =
            (ctq_cell){.note = (uint8_t)(36 + PICK(12)), .instrument = CTQ_NONE};
    else if (choice == 4)
        ctq_insert_step(module, song, track, PICK(3), NULL);
    else if (choice == 5)
        ctq_delete_step(module, song, track, PICK(3), NULL);
    else if (choice == 6)
        *step = (ctq_step){.pattern = (uint8_t)PICK(FEW)};
    else if (choice == 7)
        *step = PICK(2) ? (ctq_step){.empty = true}
                        : (ctq_step){.pattern = step->pattern, .transpose = 2};
    else if (choice == 8)
        ctq_clone_pattern(module, track, step->pattern, NULL);
    else if (choice == 9 && pattern->length > FEW)
        ctq_pattern_set_length(pattern, pattern->length / 2);
    else if (choice == 10)
        ctq_copy_instrument(module, at.chip, FEW + PICK(FEW), module, PICK(2), NULL);
    else if (choice == 11)
        ctq_module_add_song(module, NULL);
    else
        random_edit(module, seed);
}

static void check_trace(const char *name, const ctq_file *file, const ctq_file *back,
                        uint32_t song) {
    for (uint32_t chip = 0; chip < file->module->chip_count; chip++) {
        test_registers *ours = test_trace(file, song, chip, FRAMES),
                       *theirs = test_trace(back, song, chip, FRAMES);
        for (uint32_t frame = 0; frame < FRAMES; frame++)
            CHECK_THAT(memcmp(ours[frame].value, theirs[frame].value, sizeof ours->value) == 0,
                       "%s: song %u differs in frame %u", name, song, frame);
        free(ours);
        free(theirs);
    }
}

static char *text_of(const ctq_file *file) {
    ctq_buffer text = test_save(file, "ctq");
    buffer_u8(&text, 0);
    return (char *)text.bytes;
}

// Every line that gives a title, a chip, a row of a table or a sample's bytes.
static void check_text(const char *name, const ctq_file *file, const ctq_file *back) {
    char *ours = text_of(file), *theirs = text_of(back), *rest = NULL;
    bool wanted = true;
    for (char *line = strtok_r(ours, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (line[0] != ' ')
            wanted = strspn(line, "tacs") && strncmp(line, "song", 4) != 0 &&
                     strncmp(line, "chiptrq", 7) != 0 && !strstr(line, "settings") &&
                     strncmp(line, "speeds", 6) != 0;
        CHECK_THAT(!wanted || strstr(line, "\"\"") || strstr(theirs, line), "%s: lost %s", name,
                   line);
    }
    free(ours);
    free(theirs);
}

static uint32_t sum_of_notes(const ctq_pattern *pattern) {
    uint32_t sum = 0;
    for (uint32_t row = 0; row < (uint32_t)pattern->length + pattern->hidden; row++)
        if (pattern->cells[row].note <= CTQ_LAST_NOTE)
            sum += (row + 1) * (pattern->cells[row].note + 1U);
    return sum;
}

static void check_unplayed_patterns(const char *name, const ctq_module *module,
                                    const ctq_module *back) {
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        for (uint32_t number = 0; number < CTQ_MAX_PATTERNS; number++) {
            uint32_t sum = sum_of_notes(&ctq_track_patterns(module, track)[number]);
            bool found = sum == 0 || ctq_pattern_uses(module, track, number);
            for (uint32_t other = 0; !found && other < CTQ_MAX_PATTERNS; other++)
                found = sum_of_notes(&ctq_track_patterns(back, track)[other]) == sum;
            CHECK_THAT(found, "%s: lost pattern %02X of track %u", name, number, track);
        }
    }
}

// Returns whether the save said that it was whole.
static bool check_save(const char *name, const ctq_file *file, const char *extension) {
    ctq_buffer bytes = {0};
    ctq_report report = {0};
    bool whole = ctq_file_save(file, extension, NULL, &bytes, &report) && !report.lost;
    CHECK_THAT(whole || report.note_count || report.error[0], "%s: a loss with no note", name);
    if (whole) {
        ctq_file back = test_load(buffer_view(&bytes));
        CHECK_THAT(back.module && back.module->song_count >= file->module->song_count, "%s", name);
        for (uint32_t song = 0; song < file->module->song_count && song < 2; song++)
            check_trace(name, file, &back, song);
        check_text(name, file, &back);
        check_unplayed_patterns(name, file->module, back.module);
        ctq_file_free(&back);
    }
    ctq_buffer_free(&bytes);
    return whole;
}

static void edit_and_save(const char *name, byte_view bytes) {
    ctq_file loaded = test_load(bytes);
    const char *extension = ctq_file_extension(&loaded);
    uint32_t whole = 0;
    for (uint64_t round = 0, seed = bytes.size;
         extension && strcmp(extension, "ctq") != 0 && round < ROUNDS; round++) {
        ctq_file file = {.format = loaded.format, .module = ctq_module_copy(loaded.module)};
        for (uint64_t edits = 0; edits < (round + 2) / 3 % 4; edits++)
            edit_gently(file.module, &seed);
        char label[CTQ_LINE_SIZE];
        snprintf(label, sizeof label, "%s, round %d", name, (int)round);
        bool is_whole = check_save(label, &file, extension);
        CHECK_THAT(is_whole || round > 0, "%s is not saved whole as it came", name);
        whole += is_whole && (round + 2) / 3 % 4;
        CHECK_THAT(round + 1 < ROUNDS || whole >= 3,
                   "%s: too few edits were saved to prove anything", name);
        ctq_file_free(&file);
    }
    ctq_file_free(&loaded);
}

TEST(a_save_that_reports_no_loss_loads_back_whole) {
    visit_specimens(edit_and_save);
}

TEST(an_export_is_never_reported_as_whole) {
    ctq_file file = test_song("chip 2a03\nsong\npattern A 00\n00 C-4 00\n");
    static const char *const extensions[] = {"nsf", "vgm", "vgz", "mid"};
    for (uint32_t i = 0; i < 4; i++) {
        ctq_buffer bytes = {0};
        ctq_report report = {0};
        CHECK(ctq_file_save(&file, extensions[i], NULL, &bytes, &report) && report.lost);
        ctq_buffer_free(&bytes);
    }
    ctq_file_free(&file);
}

// The song's one pattern has the same notes, and could pass for it.
TEST(an_unplayed_pattern_that_differs_only_by_a_tie_is_a_loss) {
    for (int tied = 0; tied < 2; tied++) {
        ctq_file file = test_song("rows 4\nchip sn76489\nsong\npattern T1 00\n00 C-4\n01 D-4\n"
                                  "pattern T1 05\n00 C-4\n01 %sD-4\n",
                                  tied ? "~" : "");
        ctq_buffer bytes = {0};
        ctq_report report = {0};
        CHECK_THAT(ctq_file_save(&file, "trk", NULL, &bytes, &report), "%s", report.error);
        bool noted = false;
        for (uint32_t i = 0; i < report.note_count; i++)
            noted |= strstr(report.notes[i], "pattern 05") != NULL;
        CHECK_EQ(noted, tied);
        ctq_buffer_free(&bytes);
        ctq_file_free(&file);
    }
}
