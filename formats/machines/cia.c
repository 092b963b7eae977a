#include "formats/machines/cia.h"

enum { STARTED = 0x01, ONE_SHOT = 0x08, FORCE_LOAD = 0x10, COUNTS_PIN = 0x20, COUNTS_A = 0x40 };
enum { BOTH_TIMERS = 3, SET_BITS = 0x80 };

static bool is_chained(const cia *chip, uint32_t index) {
    return index == 1 && chip->timers[1].control & COUNTS_A;
}

static bool is_running(const cia *chip, uint32_t index) {
    uint8_t control = chip->timers[index].control;
    return control & STARTED && (is_chained(chip, index) || !(control & COUNTS_PIN));
}

// Returns how often it ran out. A period is the latch plus one.
static uint64_t count_down(cia_timer *timer, uint64_t ticks) {
    if (ticks <= timer->count) {
        timer->count = (uint16_t)(timer->count - ticks);
        return 0;
    }
    uint64_t beyond = ticks - timer->count - 1;
    timer->count = timer->latch;
    if (timer->control & ONE_SHOT) {
        timer->control &= (uint8_t)~STARTED;
        return 1;
    }
    timer->count = (uint16_t)(timer->latch - beyond % (timer->latch + 1u));
    return 1 + beyond / (timer->latch + 1u);
}

static void catch_up(cia *chip, uint64_t cycle) {
    uint64_t underflows = 0;
    for (uint32_t i = 0; i < 2; i++) {
        uint64_t ticks = is_chained(chip, i) ? underflows : cycle - chip->cycle;
        underflows = is_running(chip, i) ? count_down(&chip->timers[i], ticks) : 0;
        if (underflows)
            chip->raised |= (uint8_t)(1 << i);
    }
    chip->cycle = cycle;
}

bool cia_interrupts(cia *chip, uint64_t cycle) {
    catch_up(chip, cycle);
    return chip->raised & chip->enabled;
}

uint64_t cia_next_underflow(cia *chip, uint64_t cycle, uint8_t timers) {
    catch_up(chip, cycle);
    uint64_t first = CIA_NEVER;
    for (uint32_t i = 0; i < 2; i++) {
        uint64_t wait = chip->timers[i].count + 1u;
        if (is_chained(chip, i))
            wait = chip->timers[0].count + 1u + (wait - 1) * (chip->timers[0].latch + 1u);
        if (timers >> i & 1 && is_running(chip, i) && cycle + wait < first)
            first = cycle + wait;
    }
    return first;
}

uint8_t cia_read(cia *chip, uint64_t cycle, uint8_t reg) {
    bool interrupts = cia_interrupts(chip, cycle);
    if (reg >= CIA_CONTROL_A)
        return chip->timers[reg - CIA_CONTROL_A].control;
    if (reg == CIA_SERIAL)
        return chip->serial;
    if (reg == CIA_INTERRUPTS) {
        uint8_t raised = chip->raised;
        chip->raised = 0;
        return interrupts ? raised | SET_BITS : raised;
    }
    if (reg >= CIA_TIMER_A && reg < CIA_TIMER_A + 4)
        return (uint8_t)(chip->timers[(reg - CIA_TIMER_A) / 2].count >> reg % 2 * 8);
    return reg < CIA_TIMER_A ? 0xff : 0; // no key is down, and the time of day stands still
}

static void set_latch(cia_timer *timer, bool high, uint8_t value) {
    timer->latch =
        (uint16_t)(high ? value << 8 | (timer->latch & 0xff) : (timer->latch & 0xff00) | value);
    if (high && !(timer->control & STARTED))
        timer->count = timer->latch;
}

void cia_write(cia *chip, uint64_t cycle, uint8_t reg, uint8_t value) {
    catch_up(chip, cycle);
    if (reg >= CIA_CONTROL_A) {
        cia_timer *timer = &chip->timers[reg - CIA_CONTROL_A];
        timer->control = value & (uint8_t)~FORCE_LOAD;
        if (value & FORCE_LOAD)
            timer->count = timer->latch;
    } else if (reg == CIA_SERIAL) {
        chip->serial = value;
    } else if (reg == CIA_INTERRUPTS) {
        chip->enabled =
            BOTH_TIMERS & (value & SET_BITS ? chip->enabled | value : chip->enabled & ~value);
    } else if (reg >= CIA_TIMER_A && reg < CIA_TIMER_A + 4) {
        set_latch(&chip->timers[(reg - CIA_TIMER_A) / 2], reg % 2, value);
    }
}
