// Prints chiptrq-keys(7) from the editor's tables: `make keys-manual` after changing one.

#include "src/ui/keymap.h"
#include "src/ui/options.h"

#include <stdio.h>
#include <string.h>

static const char introduction[] =
    ".\\\" Made by tests/tools/keys_manual.c from the actions.c files of src/ui. Do not edit.\n"
    ".Dd December 21, 2026\n"
    ".Dt CHIPTRQ-KEYS 7\n"
    ".Os\n"
    ".Sh NAME\n"
    ".Nm chiptrq-keys\n"
    ".Nd keys, commands and options of the chiptrq editor\n"
    ".Sh DESCRIPTION\n"
    "Everything that the editor does is an action.\n"
    "Each can be run by its name, or the start of it, after\n"
    ".Sq \\&: ,\n"
    "and can be given a key in\n"
    ".Xr chiptrqrc 5 .\n"
    "XX is a number in hex, as on the screen, and N one in decimal.\n"
    ".Pp\n"
    "A key that the value under the cursor can take is typed into it,\n"
    "in place of the action that it has below.\n"
    "Notes are on the keys\n"
    ".Li z s x d c v g b h n j m ,\n"
    "laid out as a piano from C, and an octave higher on\n"
    ".Li q 2 w 3 e r 5 t 6 y 7 u .\n"
    "Numbers are typed in hex, and a command as its letter and two digits.\n";

static void print_text(const char *text) {
    fputs("\\&", stdout);
    for (; *text; text++) {
        if (*text == '\\' || *text == '"')
            fputs(*text == '\\' ? "\\e" : "\\(dq", stdout);
        else
            putchar(*text);
    }
}

static void print_action(const action *what) {
    static const char *const places[IN_ALL + 1] = {
        [IN_PATTERN] = "pattern window", [IN_TABLE] = "tables", [IN_ARRANGER] = "arranger"};
    printf(".It Ic %s%s", what->name, strchr(what->name, '!') ? "\\&" : "");
    if (what->usage) {
        fputs(" Ar \"", stdout);
        print_text(what->usage);
        putchar('"');
    }
    putchar('\n');
    if (what->keys) {
        fputs(".Sy \"", stdout);
        print_text(what->keys);
        fputs("\"\n", stdout);
        if (places[what->scope])
            printf("(in the %s)\n", places[what->scope]);
        fputs("\\(em\n", stdout);
    }
    print_text(what->help);
    putchar('\n');
}

static void print_option(const option_kind *option) {
    char values[128], initial[32];
    choices_text(option->values, values, sizeof values);
    choice_text(option->values, option->initial, initial, sizeof initial);
    printf(".It Ic %s Ar \"%s\"\n%s;\nat first %s\n", option->name, values, option->help, initial);
}

int main(void) {
    fputs(introduction, stdout);
    for (uint32_t i = 0; action_at(i); i++) {
        if (action_at(i)->name)
            print_action(action_at(i));
        else
            printf("%s.Ss %s\n.Bl -tag -width 22n -compact\n", i ? ".El\n" : "",
                   action_at(i)->help);
    }
    puts(".El\n.Sh OPTIONS\n.Bl -tag -width 22n -compact");
    for (uint32_t i = 0; option_kind_at(i); i++)
        print_option(option_kind_at(i));
    puts(".El\n.Sh SEE ALSO\n.Xr chiptrq 1 ,\n.Xr chiptrqrc 5");
    return 0;
}
