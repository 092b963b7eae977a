// The editor's config file, and the decoder of what a terminal sends.

#include "src/ui/config.h"
#include "src/ui/edit_view.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    editor *ed = calloc(1, sizeof *ed);
    if (!ed)
        return 0;
    ed->view = &edit_view;
    keymap_reset(&ed->keys);
    config_obey(ed, (byte_view){bytes, size}, &ed->report);
    for (uint32_t i = 0; action_at(i); i++)
        if (action_at(i)->name)
            keymap_label(&ed->keys, action_at(i)->name);
    free(ed);

    bool pasting = false;
    input_event event;
    for (size_t at = 0, used; at < size; at += used)
        if ((used = input_decode(bytes + at, size - at, true, &pasting, &event)) == 0)
            abort();
    return 0;
}
