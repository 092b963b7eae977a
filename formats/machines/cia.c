#include "formats/machines/cia.h"

enum { STARTED = 0x01, ONE_SHOT = 0x08, FORCE_LOAD = 0x10, COUNTS_PIN = 0x20, COUNTS_A = 0x40 };
enum { BOTH_TIMERS = 3, SET_BITS = 0x80 };
enum { CONTROL_DELAY = 2 }; // cycles until a timer obeys its control register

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
        timer->count -= (uint32_t)ticks;
        return 0;
    }
    uint64_t beyond = ticks - timer->count - 1;
    timer->count = timer->latch;
    if (timer->control & ONE_SHOT) {
        timer->control &= (uint8_t)~STARTED;
        return 1;
    }
    uint32_t period = timer->latch + 1u;
    uint64_t rounds = beyond < period ? 0 : beyond / period;
    timer->count -= (uint32_t)(beyond - rounds * period);
    return 1 + rounds;
}

static void catch_up(cia *chip, uint64_t cycle) {
    if (cycle <= chip->cycle)
        return;
    uint64_t underflows = 0;
    for (uint32_t i = 0; i < 2; i++) {
        uint64_t ticks = is_chained(chip, i) ? underflows : cycle - chip->cycle;
        underflows = is_running(chip, i) ? count_down(&chip->timers[i], ticks) : 0;
        if (underflows)
            chip->raised |= (uint8_t)(1 << i);
    }
    chip->cycle = cycle;
}

uint64_t cia_next_underflow(cia *chip, uint64_t cycle, uint8_t timers) {
    catch_up(chip, cycle);
    uint64_t first = CIA_NEVER;
    for (uint32_t i = 0; i < 2; i++) {
        uint64_t wait = chip->timers[i].count + 1u;
        if (is_chained(chip, i))
            wait = chip->timers[0].count + 1u + (wait - 1) * (chip->timers[0].latch + 1u);
        if (timers >> i & 1 && is_running(chip, i) &&
            (!is_chained(chip, i) || is_running(chip, 0)) && chip->cycle + wait < first)
            first = chip->cycle + wait;
    }
    return first;
}

static void aim_interrupt(cia *chip, uint64_t cycle) {
    if (chip->interrupt_at <= cycle)
        return;
    chip->interrupt_at =
        chip->raised & chip->enabled ? cycle + 1 : cia_next_underflow(chip, cycle, chip->enabled);
}

void cia_reset(cia *chip) {
    const cia_timer stopped = {.latch = 0xffff, .count = 0xffff};
    *chip = (cia){.timers = {stopped, stopped}, .interrupt_at = CIA_NEVER};
}

// A cause shows a cycle before the line is pulled. Read just then, it never interrupts.
static uint8_t acknowledge(cia *chip, uint64_t cycle) {
    catch_up(chip, cycle + 1);
    uint8_t causes = chip->interrupt_at <= cycle ? chip->raised | SET_BITS : chip->raised;
    chip->raised = 0;
    chip->interrupt_at = CIA_NEVER;
    aim_interrupt(chip, cycle);
    return causes;
}

// A timer that counts cycles is reloaded as it reaches 0, and so shows its latch twice.
static uint32_t shown_count(const cia *chip, uint32_t index) {
    const cia_timer *timer = &chip->timers[index];
    bool reloading = timer->count == 0 && is_running(chip, index) && !is_chained(chip, index);
    return reloading ? timer->latch : timer->count;
}

uint8_t cia_read(cia *chip, uint64_t cycle, uint8_t reg) {
    if (reg == CIA_INTERRUPTS)
        return acknowledge(chip, cycle);
    catch_up(chip, cycle);
    if (reg >= CIA_CONTROL_A)
        return chip->timers[reg - CIA_CONTROL_A].control;
    if (reg >= CIA_TIMER_A && reg < CIA_TIMER_A + 4)
        return (uint8_t)(shown_count(chip, (reg - CIA_TIMER_A) / 2u) >> reg % 2 * 8);
    if (reg < CIA_DIRECTION_A) // no key is down
        return chip->stored[reg] | (uint8_t)~chip->stored[reg + CIA_DIRECTION_A];
    return chip->stored[reg]; // the time of day stands still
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
        uint32_t index = reg - CIA_CONTROL_A;
        cia_timer *timer = &chip->timers[index];
        catch_up(chip, cycle + CONTROL_DELAY);
        timer->control = value & (uint8_t)~FORCE_LOAD;
        if (value & FORCE_LOAD) // which takes the place of a count
            timer->count =
                timer->latch + (is_running(chip, index) && !is_chained(chip, index) ? 1u : 0);
    } else if (reg == CIA_INTERRUPTS) {
        chip->enabled =
            BOTH_TIMERS & (value & SET_BITS ? chip->enabled | value : chip->enabled & ~value);
    } else if (reg >= CIA_TIMER_A && reg < CIA_TIMER_A + 4) {
        set_latch(&chip->timers[(reg - CIA_TIMER_A) / 2], reg % 2, value);
    } else {
        chip->stored[reg] = value;
    }
    aim_interrupt(chip, cycle);
}
