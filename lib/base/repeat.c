#include "lib/base/repeat.h"

#include <stdlib.h>

// The prefix function of Knuth, Morris and Pratt, over the marks read backwards.
bool repeat_find(const ctq_buffer *marks, repeat *found) {
    const uint32_t *mark = (const void *)marks->bytes;
    uint32_t count = (uint32_t)(marks->size / sizeof *mark);
    uint32_t *borders = marks->failed ? NULL : calloc(count + 1u, sizeof *borders);
    if (!borders)
        return false;
    repeat best = {0};
    for (uint32_t back = 1, border = 0, last = count - 1; back < count; back++) {
        while (border > 0 && mark[last - border] != mark[last - back])
            border = borders[border - 1];
        border += mark[last - border] == mark[last - back];
        borders[back] = border;
        if (border > best.copied)
            best = (repeat){last - back, back + 1 - border, border};
    }
    free(borders);
    *found = best.copied >= best.period ? best : (repeat){0};
    return true;
}
