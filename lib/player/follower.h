// Silent chips that follow a stream of frames, at a small part of the cost of playing it. At any
// time they can write down how to bring new chips to the same point, mid-note and mid-sample.

#ifndef PLAYER_FOLLOWER_H
#define PLAYER_FOLLOWER_H

#include "lib/player/builder.h"

typedef struct chip_follower chip_follower;

chip_follower *follower_new(void); // with no chips; NULL if memory ran out
void follower_free(chip_follower *follower);

// Starts again on new chips. One keeps its sample memory if its place has the same core as before.
// False, leaving no chips, if memory ran out.
bool follower_reset(chip_follower *follower, const ctq_rig *rig);
void follower_take(chip_follower *follower, const ctq_frame *frame);
// Adds the writes, all at time 0, for those chips that the rig has in the same places. The sample
// memory is the caller's to upload.
void follower_restate(const chip_follower *follower, const ctq_rig *rig, frame_builder *out);

#endif
