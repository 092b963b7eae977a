#include "src/ui/grid/state.h"

#include <stdlib.h>

void grid_state_reset(grid_state *grid) {
    grid->mark.on = false;
    grid->jump_count = grid->typed_count = 0;
}

void grid_state_free(grid_state *grid) {
    free(grid->clipboard.values);
}
