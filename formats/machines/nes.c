#include "formats/machines/nes.h"

#include "chips/2a03/clock.h"
#include "chips/2a03/status.h"
#include "chips/list.h"
#include "formats/machines/host.h"
#include "formats/machines/measure.h"

#include <stdlib.h>
#include <string.h>

enum { RAM_SIZE = 0x800, PPU = 0x2000, APU = 0x4000, WORK_RAM = 0x6000 };
enum { SPRITE_DMA = 0x14, STATUS = 0x15, FRAME_COUNTER = 0x17 };
enum { VBLANK = 0x80, FIRST_SAMPLE_SLOT = 4, MILLISECONDS = 1000 };
// An NSF may use the MMC5's multiplier and its RAM.
enum { MULTIPLIER = 0x5205, EXTRA_RAM = 0x5c00 };
enum { MICROSECONDS = 1000000, NO_BANK = -1 };

typedef struct {
    host base;
    const nes_tune *tune;
    uint64_t period; // between calls, in millionths of a cycle
    uint64_t owed;   // what the last frames fell short by, likewise
    int banks[NES_SLOTS];
    int uploaded[NES_SLOTS];
    apu_status status;
    uint8_t factors[2];
} nes;

static uint32_t nes_clock(ctq_region region) {
    return region == CTQ_PAL ? APU_PAL_CLOCK : APU_NTSC_CLOCK;
}

uint32_t nes_video_half_cycles(ctq_region region) {
    return region == CTQ_PAL ? 66495 : 59561;
}

static uint8_t *slot_memory(nes *machine, uint32_t slot) {
    return machine->base.processor.memory + NES_ROM + slot * NES_BANK_SIZE;
}

// Banks are copied in, which keeps every read from ROM a plain one. For memcpy of a known size
// gcc puts a string instruction, which is three times slower than the C library.
static void switch_bank(nes *machine, uint32_t slot, uint8_t bank) {
    if (machine->banks[slot] == bank)
        return;
    machine->banks[slot] = bank;
    uint32_t source = bank < machine->tune->bank_count ? bank : machine->tune->bank_count;
    memmove(slot_memory(machine, slot), machine->tune->rom + source * NES_BANK_SIZE, NES_BANK_SIZE);
}

static void upload_changes(nes *machine, uint32_t first_slot) {
    host *base = &machine->base;
    for (uint32_t slot = first_slot; slot < NES_SLOTS; slot++) {
        if (machine->uploaded[slot] != machine->banks[slot])
            base->uploads[base->upload_count++] =
                (ctq_upload){0, slot * NES_BANK_SIZE, NES_BANK_SIZE, slot_memory(machine, slot)};
        machine->uploaded[slot] = machine->banks[slot];
    }
}

static uint8_t read_bus(cpu *processor, uint16_t address) {
    nes *machine = (nes *)host_of(processor);
    if (address < PPU)
        return processor->memory[address % RAM_SIZE];
    if (address < APU)
        return VBLANK; // for code that still waits for the picture
    if (address == APU + STATUS)
        return apu_status_read(&machine->status, processor->cycle);
    if (address == MULTIPLIER || address == MULTIPLIER + 1)
        return (uint8_t)(machine->factors[0] * machine->factors[1] >> 8 * (address - MULTIPLIER));
    if (address >= EXTRA_RAM && address < NES_BANK_REGISTERS)
        return processor->memory[address];
    return (uint8_t)(address >> 8); // open bus
}

static void write_bus(cpu *processor, uint16_t address, uint8_t value) {
    nes *machine = (nes *)host_of(processor);
    if (address < PPU) {
        processor->memory[address % RAM_SIZE] = value;
    } else if (address == MULTIPLIER || address == MULTIPLIER + 1) {
        machine->factors[address - MULTIPLIER] = value;
    } else if (address >= EXTRA_RAM && address < NES_BANK_REGISTERS) {
        processor->memory[address] = value;
    } else if (address >= APU && address <= APU + FRAME_COUNTER) {
        apu_status_write(&machine->status, processor->cycle, (uint8_t)(address - APU), value);
    } else if (address >= NES_BANK_REGISTERS && address < WORK_RAM &&
               machine->tune->switches_banks) {
        switch_bank(machine, address - NES_BANK_REGISTERS, value);
    }
    if (address >= APU)
        host_write_address(&machine->base, address, value);
}

static void begin_routine(host *base, uint16_t address) {
    cpu_call(&base->processor, address);
    base->processor.p = CPU_NO_IRQ;
    base->in_routine = true;
    base->busy_cycles = 0;
}

// Runs the routine until it returns, or for a slice.
static bool run_routine(host *base, ctq_report *report) {
    cpu *processor = &base->processor;
    uint64_t start = processor->cycle;
    cpu_stop stop;
    do {
        processor->deadline = start + base->slice;
        stop = cpu_run(processor);
    } while (stop == CPU_UNMASKED);
    if (stop > CPU_SPINNING)
        return host_fail(base, stop, report);
    if (stop == CPU_SPINNING && processor->cycle < start + base->slice)
        processor->cycle = start + base->slice;
    base->busy_cycles += (uint32_t)(processor->cycle - start);
    base->in_routine = stop != CPU_RETURNED;
    base->setting_up &= base->in_routine;
    return true;
}

// The chip starts as the NSF specification has it.
static void begin_init(nes *machine) {
    host *base = &machine->base;
    for (uint32_t address = APU; address < APU + SPRITE_DMA; address++)
        write_bus(&base->processor, (uint16_t)address, 0);
    write_bus(&base->processor, APU + STATUS, 0);
    write_bus(&base->processor, APU + STATUS, 0x0f);
    write_bus(&base->processor, APU + FRAME_COUNTER, 0x40);
    base->processor.a = (uint8_t)base->song;
    base->processor.x = base->source.rig.chips[0].region == CTQ_PAL;
    begin_routine(base, machine->tune->init);
}

static bool call_init(host *base, ctq_report *report) {
    nes *machine = (nes *)base;
    if (!base->in_routine)
        begin_init(machine);
    bool ran = run_routine(base, report);
    base->upload_count = 0;
    for (uint32_t slot = 0; slot < NES_SLOTS; slot++)
        machine->uploaded[slot] = NO_BANK;
    upload_changes(machine, 0);
    return ran;
}

// A song whose file gives it a time and no fade is cut off there.
static bool play_past_end(nes *machine) {
    host *base = &machine->base;
    const nes_song *song = &machine->tune->songs[base->song];
    if (!song->time || song->fade ||
        base->processor.cycle < (uint64_t)song->time * base->clock / MILLISECONDS)
        return false;
    for (uint32_t chip = 0; chip < base->source.rig.count; chip++) {
        const ctq_core *core = base->source.rig.chips[chip].core;
        for (uint8_t reg = 0; reg < core->register_count; reg++) {
            uint8_t held = base->ear.registers[chip][reg];
            if (core->muted_value(UINT8_MAX, reg, held) != held)
                host_write(base, (uint8_t)chip, reg,
                           (uint8_t)core->muted_value(UINT8_MAX, reg, held));
        }
    }
    base->in_routine = false;
    base->processor.cycle += machine->period / MICROSECONDS;
    return true;
}

static bool call_play(host *base, ctq_report *report) {
    nes *machine = (nes *)base;
    if (play_past_end(machine))
        return true;
    uint64_t end = base->processor.cycle;
    if (!base->in_routine) {
        machine->owed += machine->period;
        end += machine->owed / MICROSECONDS;
        machine->owed %= MICROSECONDS;
        begin_routine(base, machine->tune->play);
    }
    bool ran = run_routine(base, report);
    if (base->processor.cycle < end)
        base->processor.cycle = end;
    upload_changes(machine, FIRST_SAMPLE_SLOT);
    return ran;
}

// A header cannot name the video rate exactly, so its nearest figure stands for it.
static uint64_t period_of(const nes_tune *tune) {
    ctq_region region = tune->program.region;
    uint64_t video = nes_video_half_cycles(region) * (uint64_t)MICROSECONDS / 2;
    uint64_t asked = tune->microseconds[region] * (uint64_t)nes_clock(region);
    bool is_video = llabs((long long)asked - (long long)video) < nes_clock(region);
    return is_video || tune->microseconds[region] < NES_SHORTEST_PERIOD ? video : asked;
}

static ctq_source *open_song(const ctq_program *program, uint32_t song, ctq_report *report) {
    const nes_tune *tune = (const nes_tune *)program;
    nes *machine =
        (nes *)host_new(sizeof *machine, program, song, nes_clock(program->region), report);
    if (!machine)
        return NULL;
    cpu *processor = &machine->base.processor;
    machine->base.set_up = call_init;
    machine->base.play = call_play;
    machine->tune = tune;
    machine->period = period_of(tune);
    machine->status.region = program->region;
    processor->read = read_bus;
    processor->write = write_bus;
    memset(processor->traps + (RAM_SIZE >> 8), CPU_TRAP_READ | CPU_TRAP_WRITE,
           (WORK_RAM - RAM_SIZE) >> 8);
    memset(processor->traps + (NES_ROM >> 8), CPU_TRAP_WRITE, (CPU_MEMORY_SIZE - NES_ROM) >> 8);
    for (uint32_t slot = 0; slot < NES_SLOTS; slot++) {
        machine->banks[slot] = NO_BANK;
        switch_bank(machine, slot, tune->switches_banks ? tune->first_banks[slot] : (uint8_t)slot);
    }
    return &machine->base.source;
}

// A stated time is believed. A song that is to fade there keeps its loop, if it has one by then.
static bool measure_song(const ctq_program *program, uint32_t song, ctq_length *length,
                         ctq_report *report) {
    const nes_tune *tune = (const nes_tune *)program;
    const nes_song *stated = &tune->songs[song];
    *length = (ctq_length){0};
    if ((!stated->time || stated->fade) && !measure(program, song, length, report))
        return false;
    uint64_t time = stated->time * (CTQ_SECOND / MILLISECONDS);
    if (time == 0 || time > CTQ_MAX_SECONDS * CTQ_SECOND)
        return time == 0 || stated->fade || measure(program, song, length, report);
    uint32_t frames = (uint32_t)(1 + (uint64_t)stated->time * MILLISECONDS *
                                         nes_clock(program->region) / period_of(tune));
    if (length->ending == CTQ_LOOPS && length->frames <= frames && length->time <= time)
        *length = (ctq_length){CTQ_LOOPS, time, frames, length->loop_time + time - length->time,
                               length->loop_frame + frames - length->frames};
    else
        *length = (ctq_length){.ending = CTQ_STOPS, .time = time, .frames = frames};
    return true;
}

static const char *song_name(const ctq_program *program, uint32_t song) {
    return ((const nes_tune *)program)->songs[song].name;
}

void nes_add_chips(nes_tune *tune, uint8_t bits) {
    ctq_rig *rig = &tune->program.rig;
    for (uint32_t i = 0; ctq_core_at(i); i++)
        if (bits & ctq_core_at(i)->nsf_bit)
            rig->chips[rig->count++] =
                host_wiring(ctq_core_at(i), NULL, rig->chips[0].clock, tune->program.region);
}

static void free_tune(ctq_program *program) {
    free(program);
}

nes_tune *nes_tune_new(ctq_region region, uint32_t offset, byte_view bytes, ctq_report *report) {
    size_t banks = (offset + bytes.size + NES_BANK_SIZE - 1) / NES_BANK_SIZE;
    if (banks > NES_MAX_BANKS) {
        ctq_fail(report, "the tune has %zu banks; an NSF can reach %d", banks, NES_MAX_BANKS);
        return NULL;
    }
    nes_tune *tune = calloc(1, sizeof *tune + (banks + 1) * NES_BANK_SIZE);
    if (!tune) {
        ctq_fail_memory(report);
        return NULL;
    }
    tune->program = (ctq_program){
        .song_count = 1,
        .region = region,
        .rig = {{host_wiring(&core_2a03, NULL, nes_clock(region), region)}, 1},
        .open = open_song,
        .measure = measure_song,
        .free = free_tune,
        .song_name = song_name,
    };
    tune->bank_count = (uint32_t)banks;
    memcpy(tune->rom + offset, bytes.bytes, bytes.size);
    return tune;
}
