#include "src/ui/term/input.h"
#include "tests/harness/test.h"

#include <stdio.h>

// The events in some bytes, by name, between spaces.
static void check_decodes(const char *bytes, bool stale, const char *expected) {
    char names[CTQ_LINE_SIZE] = "", name[KEY_NAME_SIZE];
    bool pasting = false;
    input_event event;
    for (size_t used;
         (used = input_decode((const uint8_t *)bytes, strlen(bytes), stale, &pasting, &event));
         bytes += used) {
        size_t end = strlen(names);
        key_write_name(event.key, name);
        if (event.type == INPUT_CLICK)
            snprintf(names + end, sizeof names - end, "click:%d,%d ", event.x, event.y);
        else if (event.type == INPUT_DRAG || event.type == INPUT_BUTTON_UP)
            snprintf(names + end, sizeof names - end, "%s:%d,%d ",
                     event.type == INPUT_DRAG ? "drag" : "up", event.x, event.y);
        else if (event.type != INPUT_NOTHING && event.type < INPUT_RELEASE)
            snprintf(names + end, sizeof names - end, "%s%s ",
                     event.type == INPUT_PASTED  ? "pasted:"
                     : event.type == INPUT_WHEEL ? "wheel:"
                                                 : "",
                     name);
    }
    CHECK_TEXT(names, expected);
}

TEST(every_terminals_spelling_of_a_key_is_known) {
    check_decodes("\033[A\033OA\033[1;2B\033[1;5C\033[b", false,
                  "Up Up Shift-Down Ctrl-Right Shift-Down ");
    check_decodes("\033OP\033[11~\033[[A\033[24~", false, "F1 F1 F1 F12 ");
    check_decodes("\033[H\033[1~\033[7~\033[3~\033[Z\b\177\n", false,
                  "Home Home Home Del Shift-Tab Backspace Backspace Enter ");
}

TEST(an_unknown_sequence_enters_no_notes) {
    check_decodes("\033[27;5;122~\033[?62;22c\033[Iz", false, "z ");
}

TEST(half_a_key_waits_for_the_rest) {
    check_decodes("z\033", false, "z ");
    check_decodes("\033[1;", false, "");
    check_decodes("\xc3", false, "");
    check_decodes("\xc3\xa9", false, "é ");
}

TEST(a_lone_escape_is_the_escape_key) {
    check_decodes("\033", true, "Esc ");
    check_decodes("\033z\033\033[A", false, "Esc z Esc Up ");
    check_decodes("\033[1;", true, "");
}

TEST(pasted_text_and_sequences_in_it_are_not_keys) {
    check_decodes("\033[200~z\033[A\021\033[201~x", false, "pasted:z pasted:Ctrl-Q x ");
}

TEST(the_mouse_is_read_in_both_encodings) {
    check_decodes("\033[<0;300;7M\033[<32;3;7M\033[<0;300;7m\033[<65;1;1M\033[M *%", false,
                  "click:299,6 drag:2,6 up:299,6 wheel:Down click:9,4 ");
}

TEST(key_names_are_read_as_people_write_them) {
    CHECK_EQ(key_parse("ctrl+s"), PRESS_CTRL('S'));
    CHECK_EQ(key_parse("Shift-Ctrl-up"), PRESS_UP | WITH_SHIFT | WITH_CTRL);
    CHECK_EQ(key_parse("-"), '-');
    CHECK_EQ(key_parse("Ctrl-1"), PRESS_NOTHING);
    CHECK_EQ(key_parse("Banana"), PRESS_NOTHING);
}
