// The sample's page, key maps, and the browser.

#include "src/files/sample.h"
#include "src/ui/dispatch.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/instruments/wave.h"
#include "tests/harness/songs.h"
#include "tests/src/ui/scripted_editor.h"

#include <sndfile.h>
#include <stdio.h>

enum { RATE = 16574, SILENCE = 400, TONE = 1000, CYCLE = 100 };

// Ten cycles of a sine, between two silences.
static void write_tone(const char *path) {
    float points[2 * SILENCE + TONE] = {0};
    for (int i = 0; i < TONE; i++)
        points[SILENCE + i] = (float)(0.5 * sin(2 * M_PI * i / CYCLE));
    SF_INFO info = {.samplerate = RATE, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    CHECK(file && sf_write_float(file, points, 2 * SILENCE + TONE) == 2 * SILENCE + TONE);
    sf_close(file);
}

static editor *with_tone(const char *kind) {
    editor *ed = script_new(kind);
    write_tone("tone.wav");
    script_type(ed, "<Tab>N<Esc><F2>");
    script_run(ed, "import-sample tone.wav");
    return ed;
}

static editor *on_points(const int8_t *points, uint32_t count) {
    editor *ed = script_new("paula-std");
    script_type(ed, "4N");
    CHECK(
        ctq_row_set_sample(ed->doc.file.module, cursor_sample(ed), (const uint8_t *)points, count));
    script_run(ed, "sample");
    return ed;
}

static script_text points_of(const editor *ed) {
    script_text text = {""};
    for (uint32_t i = 0; i < cursor_sample(ed)->sample_size; i++)
        sprintf(text.text + strlen(text.text), i ? " %d" : "%d",
                (int8_t)cursor_sample(ed)->sample[i]);
    return text;
}

static void mouse(editor *ed, input_type type, int x, int y) {
    dispatch_event(ed, (input_event){.type = type, .x = x, .y = y});
}

TEST(trimming_a_samples_silence_and_looping_it_takes_under_15_keys) {
    static const char keys[] = "4WTL";
    CHECK(strlen(keys) < 15);
    for (int standard = 0; standard < 2; standard++) {
        editor *ed = with_tone(standard ? "paula-std" : "paula");
        script_type(ed, keys);
        CHECK_NEAR(wave_length(ed), TONE, 4);
        CHECK_NEAR((int8_t)cursor_sample(ed)->sample[CYCLE / 4], 127, 2);
        CHECK_EQ(wave_loop(ed).start, 0);
        CHECK_EQ(wave_loop(ed).end, wave_length(ed));
        script_type(ed, "<Ctrl-Z>");
        CHECK_EQ(wave_loop(ed).end, 0);
        script_type(ed, "<Ctrl-Z>");
        CHECK_NEAR(wave_length(ed), TONE + 2 * SILENCE, 4);
        script_close(ed);
    }
}

TEST(each_edit_takes_the_selection_or_else_the_whole_sample) {
    static const int8_t points[] = {8, 16, -32, 20, 20, 20, 20, 4};
    static const char *const cases[][2] = {
        {"R", "4 20 20 20 20 -32 16 8"},
        {"N", "32 64 -127 79 79 79 79 16"},
        {":select 0 3<Enter>R", "-32 16 8 20 20 20 20 4"},
        {":select 3 7<Enter>I", "8 16 -32 0 5 10 15 4"},
        {":select 3 7<Enter>O", "8 16 -32 15 10 5 0 4"},
        {":select 6 8<Enter>:normalize 50<Enter>", "8 16 -32 20 20 20 64 13"},
        {"<Right><Right><Shift-Right><Shift-Right>T", "-32 20"},
        {"<Right><Right><Ctrl-K><Right><Right><Del>", "8 16 20 20 20 4"},
        {"<Del>T", "8 16 -32 20 20 20 20 4"},
        {"%<Del>TNRL[", ""},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        editor *ed = on_points(points, sizeof points);
        script_type(ed, cases[i][0]);
        CHECK_TEXT(points_of(ed).text, cases[i][1]);
        script_screen(ed, 80, 24);
        script_close(ed);
    }
}

TEST(loop_points_snap_to_rising_zero_crossings_and_stay_on_their_sound) {
    editor *ed = with_tone("paula-std");
    script_type(ed, "4WT:select 230<Enter>[:select 680<Enter>]");
    CHECK_NEAR((double)wave_loop(ed).start, 200, 2);
    CHECK_NEAR((double)wave_loop(ed).end, 700, 2);
    script_type(ed, "<Tab><Right><Tab><Left><Left>");
    CHECK_NEAR((double)wave_loop(ed).start, 300, 2);
    CHECK_NEAR((double)wave_loop(ed).end, 500, 2);
    CHECK(ed->play.live_track == 0);
    size_t start = wave_loop(ed).start, end = wave_loop(ed).end;
    script_type(ed, "Z<Up><Up><Up><Up><Right>");
    CHECK_EQ(wave_loop(ed).end, end + 2);
    script_type(ed, ":select 0 100<Enter><Del>");
    CHECK_EQ(wave_loop(ed).start, start - 100);
    script_type(ed, "R");
    CHECK_EQ(wave_loop(ed).end, (size_t)wave_length(ed) - (start - 100));
    script_close(ed);
}

TEST(the_mouse_selects_and_a_dragged_loop_point_is_one_undo) {
    editor *ed = with_tone("paula-std");
    script_type(ed, "4WTL");
    script_screen(ed, 80, 24);
    area wave = ed->instruments.wave.where;
    mouse(ed, INPUT_CLICK, wave.x, wave.y);
    mouse(ed, INPUT_DRAG, wave.x + wave.width / 2, wave.y);
    CHECK_NEAR((double)wave_selection(ed).end, TONE / 2.0, 4);
    mouse(ed, INPUT_CLICK, wave.x, wave.y - 1);
    mouse(ed, INPUT_DRAG, wave.x + wave.width / 10, wave.y);
    mouse(ed, INPUT_DRAG, wave.x + wave.width * 4 / 10, wave.y);
    mouse(ed, INPUT_BUTTON_UP, 0, 0);
    CHECK_NEAR((double)wave_loop(ed).start, 400, 2);
    script_type(ed, "<Ctrl-Z>");
    CHECK_EQ(wave_loop(ed).start, 0);
    CHECK_EQ(wave_loop(ed).end, wave_length(ed));
    script_close(ed);
}

enum { DPCM_CONTROL = 0x10, DPCM_START = 0x12, DPCM_LENGTH, DPCM_LOOPS = 0x40 };

// What the chip is told for a note key on track E.
static test_registers play_key(editor *ed, const char *key) {
    script_type(ed, LINE("<Esc><Esc><F2><Home>%s", key));
    test_registers *frames = test_trace(&ed->doc.file, 0, 0, 1), first = frames[0];
    free(frames);
    return first;
}

TEST(a_dpcm_sample_is_trimmed_and_loops_with_no_gap) {
    editor *ed = script_new("2a03-std");
    write_tone("tone.wav");
    script_type(ed, "<Tab>N<Esc><F2>a");
    script_run(ed, "table dpcm");
    script_type(ed, "<End><F2>");
    script_run(ed, "import-sample tone.wav");
    script_type(ed, "4");
    int before = wave_length(ed);
    script_type(ed, "T");
    CHECK(wave_length(ed) <= before - 512);
    script_type(ed, "KxL");
    CHECK_NEAR(wave_length(ed), 2 * TONE, 128);
    int looped = wave_length(ed);
    script_type(ed, "RNR");
    CHECK_EQ(wave_length(ed), looped);
    CHECK_EQ(cursor_sample(ed)->sample_size % 16, 1);
    test_registers told = play_key(ed, "x");
    CHECK_EQ(told.value[DPCM_CONTROL], DPCM_LOOPS | 15);
    CHECK_EQ(told.value[DPCM_LENGTH], cursor_sample(ed)->sample_size / 16);
    script_close(ed);
}

TEST(a_sample_goes_on_a_key_and_the_other_keys_play_as_before) {
    editor *ed = with_tone("2a03-std");
    script_type(ed, "<Tab>N<Esc><F2>a4)");
    script_run(ed, "import-sample --rate C tone.wav");
    test_registers first = play_key(ed, "z"), second = play_key(ed, "s");
    CHECK_EQ(second.value[DPCM_CONTROL], 0xc);
    CHECK(first.value[DPCM_START] != second.value[DPCM_START]);
    script_type(ed, "<Up>4K>p<:sample-key C-2 9<Enter>");
    CHECK_SCREEN(ed, "on C-2 ($18) C#4 ($31) E-7 ($58)");
    CHECK_EQ(play_key(ed, "z").value[DPCM_START], first.value[DPCM_START]);
    CHECK_EQ(play_key(ed, "s").value[DPCM_START], second.value[DPCM_START]);
    test_registers low = play_key(ed, "<<z");
    CHECK_EQ(low.value[DPCM_START], second.value[DPCM_START]);
    CHECK_EQ(low.value[DPCM_CONTROL], 9);
    script_type(ed, "4:clear-key C-2<Enter>");
    CHECK(!play_key(ed, "z").written[DPCM_START]);
    script_close(ed);
}

TEST(two_instruments_key_maps_grow_without_touching) {
    editor *ed = with_tone("2a03-std");
    script_type(ed, "<Tab>N<Esc><F2>a4Kx<Esc>");
    int first = current_instrument(ed);
    script_type(ed, "<Tab>NWKc<Esc>(WKvKbKn");
    CHECK_EQ(current_instrument(ed), first);
    CHECK_SCREEN(ed, "on C-4 ($30) D-4 ($32) F-4 ($35) G-4 ($37) A-4 ($39)  ");
    script_type(ed, "<Esc>)W");
    CHECK_SCREEN(ed, "on C-4 ($30) E-4 ($34)  ");
    script_close(ed);
}

TEST(the_browser_offers_what_can_be_used_and_opens_where_it_was) {
    editor *ed = script_new("paula");
    script_run(ed, "save song.mod");
    CHECK(mkdir("drums", 0700) == 0);
    write_tone("drums/a.wav");
    write_tone("drums/b.wav");
    CHECK(disk_write("drums/read-me.wav", (byte_view){(const uint8_t *)"text", 4}, NULL));
    script_type(ed, "<Ctrl-O>");
    CHECK_SCREEN(ed, "song.mod");
    script_type(ed, "drums<Enter>");
    CHECK_EQ(ed->page.count, 1);
    script_type(ed, "<Esc>:import-sample<Enter>");
    CHECK(!strstr(script_screen(ed, 80, 24).text, "song.mod"));
    script_type(ed, "drums<Enter>");
    CHECK(!strstr(script_screen(ed, 80, 24).text, "read-me"));
    script_type(ed, "b.w<Enter>:import-sample<Enter>");
    CHECK_TEXT(ed->page.items[ed->page.selected].value, "b.wav");
    script_type(ed, "<Esc>:set browse-all on<Enter>:import-sample<Enter>");
    CHECK_SCREEN(ed, "read-me");
    script_type(ed, "<Esc>:set browse-resumes off<Enter>:import-sample<Enter>");
    CHECK_SCREEN(ed, "song.mod");
    script_close(ed);
}

TEST(a_built_in_drum_is_edited_and_the_rest_of_its_kit_stays) {
    editor *ed = script_new("2a03");
    script_type(ed, "a4)");
    int second = wave_length(ed);
    script_type(ed, "(");
    CHECK(wave_length(ed) > 1024);
    script_type(ed, ":select 0 256<Enter>T");
    CHECK_EQ(cursor_sample(ed)->sample_size, 64);
    CHECK_SCREEN(ed, "SAMPLE 00 round kick");
    script_type(ed, ")RRRR");
    CHECK_EQ(wave_length(ed), second);
    script_close(ed);
}

// The editor's own random keys soon leave a page; these stay on it.
TEST(random_keys_and_drags_on_the_two_pages_keep_the_song_sound) {
    static const char *const kinds[] = {"paula", "paula-std", "2a03", "2a03-std", "sid-std"};
    static const char *const keys[] = {"<Left>",
                                       "<Right>",
                                       "<Up>",
                                       "<Down>",
                                       "<PgDn>",
                                       "<Home>",
                                       "<End>",
                                       "<Shift-Left>",
                                       "<Shift-Right>",
                                       "<Tab>",
                                       "<Del>",
                                       "<Ctrl-K>",
                                       "<Ctrl-N>",
                                       "<Ctrl-X>",
                                       "<Ctrl-V>",
                                       "<Ctrl-Z>",
                                       "+",
                                       "{",
                                       "}",
                                       "T",
                                       "L",
                                       "[",
                                       "]",
                                       "Z",
                                       "O",
                                       "M",
                                       "/",
                                       "Kx",
                                       ")",
                                       "(",
                                       "z"};
    const char *more = getenv("RANDOM_KEYS");
    long events = more ? strtol(more, NULL, 10) : 100;
    uint64_t seed = (uint64_t)events;
    for (size_t i = 0; i < 2 * sizeof kinds / sizeof *kinds; i++) {
        editor *ed = script_new(kinds[i / 2]);
        ctq_report report = {0};
        for (long event = 0; event < events; event++) {
            script_type(ed, ed->prompt.mode != PROMPT_CLOSED ? "<Esc>" : "");
            if (!ed->dragging && event % 16 == 0)
                script_type(ed, i % 2 ? ":sample<Enter>" : ":edit-instrument<Enter>");
            if (test_random(&seed, 3) == 0)
                mouse(ed, test_random(&seed, 3) ? INPUT_DRAG : INPUT_CLICK,
                      (int)test_random(&seed, 84), (int)test_random(&seed, 26));
            else
                script_type(ed, keys[test_random(&seed, sizeof keys / sizeof *keys)]);
            script_screen(ed, 80, 22 + (int)test_random(&seed, 4));
        }
        CHECK_THAT(ctq_module_check(ed->doc.file.module, &report), "%s: %s", kinds[i / 2],
                   report.error);
        script_close(ed);
    }
}
