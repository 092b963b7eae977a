// Notes from the keyboard, which cannot wait two frames for a hard restart.
//
// The SID's envelope delays them too. Its rate counter must wrap round, which takes
// 33 ms, whenever it has passed the count of the new rate; and under a slow release it nearly
// always has. So the release is set after the gate, and taken back once it is over.

#include "drivers/newplayer/newplayer.h"

enum { MILLI = 1000 };

void np_open_live_gate(np_player player, const np_voice *voice) {
    np_write_voice(player, voice, SID_CONTROL, voice->waveform & NP_GATE_SHUT);
    np_write_frequency(player, voice);
    np_write_pulse(player, voice);
    np_write_voice(player, voice, SID_ATTACK_DECAY, voice->attack_decay);
    np_write_control(player, voice);
}

void np_watch_live_release(np_player player, np_voice *voice) {
    if (!voice->live || voice->waveform & voice->now.gate & SID_GATE)
        voice->release_time = 0;
    else if (voice->release_time <= np_fall_ms(voice->sustain_release) * MILLI)
        voice->release_time += player.context->call_time / MILLI;
    else
        voice->sustain_release &= 0xf0;
}
