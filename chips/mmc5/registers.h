// The MMC5's sound registers, as at $5000. Each pulse has four, laid out as the 2A03's.

#ifndef CHIPS_MMC5_REGISTERS_H
#define CHIPS_MMC5_REGISTERS_H

enum { MMC5_PULSES = 2, MMC5_PULSE_REGISTERS = 4 * MMC5_PULSES };
enum { MMC5_PCM_MODE = 0x10, MMC5_PCM = 0x11, MMC5_ENABLE = 0x15, MMC5_REGISTERS };

// The PCM level has no track of its own, and is muted with this voice.
enum { MMC5_PCM_VOICE = 1 };

#endif
