#include "src/ui/term/repeats.h"
#include "tests/harness/test.h"

#include <stdio.h>

// A key by its name, with "(code)" if a release will follow and "+" for a repeat; "-code" is a
// release.
static void check_keys(const char *bytes, const char *expected) {
    char names[CTQ_LINE_SIZE] = "", name[KEY_NAME_SIZE];
    bool pasting = false;
    input_event event;
    for (size_t used;
         (used = input_decode((const uint8_t *)bytes, strlen(bytes), false, &pasting, &event));
         bytes += used) {
        size_t end = strlen(names);
        if (event.type == INPUT_RELEASE)
            snprintf(names + end, sizeof names - end, "-%u ", event.held);
        if (event.type != INPUT_KEY)
            continue;
        key_write_name(event.key, name);
        snprintf(names + end, sizeof names - end, event.held ? "%s%s(%u) " : "%s%s ",
                 event.repeat ? "+" : "", name, event.held);
    }
    CHECK_TEXT(names, expected);
}

TEST(kitty_keys_are_pressed_repeated_and_let_go) {
    check_keys("\033[122;;122u\033[122;1:2;122u\033[122;1:3u", "z(122) +z(122) -122 ");
    check_keys("\033[1;1:2A\033[1;1:3A\033[3;1:3~\033[O", "+Up -0 ");
}

TEST(a_kitty_key_is_let_go_under_the_name_that_it_went_down_with) {
    check_keys("\033[57441;2u\033[96:126;2;126u\033[57441;1:3u\033[96;1:3u", "~(96) -57441 -96 ");
}

TEST(kitty_keys_are_those_of_any_other_terminal) {
    check_keys("\033[115;5u\033[27u\033[13u\033[127u\033[9;2u\033[32;5u\033[104;5u\033[47;5u",
               "Ctrl-S Esc Enter Backspace Shift-Tab Ctrl-Space Backspace Ctrl-_ ");
    check_keys("\033[122;65;90u\033[115;133u\033[1;130B", "Z(122) Ctrl-S Shift-Down "); // locks on
    check_keys("\033[57400;129;49u\033[57413u\033[57414u\033[57419;2u\033[57426u",
               "1(57400) +(57413) Enter Shift-Up Del ");
    check_keys("\033[1099::115;5u\033[0;;233u", "Ctrl-S é "); // a Russian layout; a dead key
}

TEST(kitty_keys_that_mean_nothing_enter_nothing) {
    check_keys("\033[122;9u\033[57358u\033[?31u\033[99999999999u\033[u\033[49;5u", "");
}

// Presses z after each gap, in milliseconds. A digit for each press: 0, or for a repeat one more
// than the presses that it takes back.
static void check_guess(const uint32_t *gaps, const char *expected) {
    repeat_guess guess = {0};
    char marks[32] = "";
    uint64_t time = 0;
    for (size_t i = 0; i < strlen(expected); i++) {
        input_event event = {.type = INPUT_KEY, .key = 'z'};
        repeats_mark(&guess, &event, time += gaps[i] * UINT64_C(1000000));
        marks[i] = (char)('0' + event.repeat + event.mistaken);
    }
    CHECK_TEXT(marks, expected);
}

TEST(a_held_key_is_known_by_its_rhythm) {
    check_guess((uint32_t[]){0, 660, 40, 40, 40, 400}, "002110");    // X11
    check_guess((uint32_t[]){0, 500, 90, 90}, "0021");               // a Mac
    check_guess((uint32_t[]){0, 250, 33, 120, 0, 0, 33}, "0021111"); // over an uneven line
    check_guess((uint32_t[]){0, 33, 33, 33, 33}, "00031");
}

TEST(a_finger_or_a_script_is_no_held_key) {
    check_guess((uint32_t[]){0, 300, 125, 125, 125, 125}, "000000");
    check_guess((uint32_t[]){0, 500, 0, 0, 0, 1, 0}, "0000000");
}
