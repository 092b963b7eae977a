#include "src/ui/instruments/state.h"

void instruments_state_reset(instruments_state *instruments) {
    instruments->envelope.wanted = false;
    instruments->envelope.subject = 0;
    instruments->followed = 0;
    instruments->wave = (wave_cursor){0};
}
