#include "formats/machines/host.h"

#include "lib/player/core.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SLICES_A_SECOND = 10, SILENT_SECONDS = 10 };

host *host_of(cpu *processor) {
    return (host *)((char *)processor - offsetof(host, processor));
}

ctq_wiring host_wiring(const ctq_core *core, const char *model, uint32_t clock, ctq_region region) {
    ctq_wiring wiring = {.core = core, .clock = clock, .region = (uint8_t)region, .level = 100};
    for (uint8_t i = 0; model && ctq_core_model(core, i); i++)
        if (strcmp(ctq_core_model(core, i), model) == 0)
            wiring.model = i;
    return wiring;
}

static bool make_room(host *machine) {
    uint32_t capacity = machine->write_capacity * 2 + 64;
    ctq_write *grown = realloc(machine->writes, capacity * sizeof *grown);
    if (!grown)
        return ctq_fail_memory(&machine->failure);
    machine->writes = grown;
    machine->write_capacity = capacity;
    return true;
}

void host_write(host *machine, uint8_t chip, uint8_t reg, uint8_t value) {
    if (machine->write_count == machine->write_capacity && !make_room(machine))
        return;
    uint64_t cycles = machine->processor.cycle - machine->frame_cycle;
    machine->writes[machine->write_count++] =
        (ctq_write){(uint32_t)(cycles * machine->cycle_time >> 32), chip, reg, value};
}

void host_write_address(host *machine, uint16_t address, uint8_t value) {
    const ctq_rig *rig = &machine->source.rig;
    for (uint32_t chip = 0; chip < rig->count; chip++) {
        int32_t reg = core_register_at(rig->chips[chip].core, address);
        if (reg >= 0)
            host_write(machine, (uint8_t)chip, (uint8_t)reg, value);
    }
}

bool host_fail(const host *machine, cpu_stop stop, ctq_report *report) {
    const cpu *processor = &machine->processor;
    char place[48] = "init routine";
    if (machine->calls > 1 && !machine->setting_up)
        snprintf(place, sizeof place, "play call %llu", (unsigned long long)machine->calls - 2);
    unsigned opcode = processor->memory[processor->pc];
    unsigned pc = processor->pc;
    switch (stop) {
    case CPU_JAMMED:
        return ctq_fail(report, "%s: the 6502 jams on opcode $%02X at $%04X", place, opcode, pc);
    case CPU_UNSTABLE:
        return ctq_fail(report, "%s: unstable 6502 opcode $%02X at $%04X", place, opcode, pc);
    case CPU_AT_BRK:
        return ctq_fail(report, "%s: the 6502 runs into a BRK at $%04X", place, pc);
    case CPU_JUMPED:
        return ctq_fail(report, "%s: the tune needs the C64's %s ROM, which it enters at $%04X",
                        place, pc < 0xe000 ? "BASIC" : "KERNAL", pc);
    default:
        return ctq_fail(
            report,
            "%s: the 6502 code is silent and does not return within ten seconds; it is at $%04X",
            place, pc);
    }
}

// Whole seconds apart, so that it neither drifts nor overflows.
static uint64_t time_at(const host *machine, uint64_t cycle) {
    return cycle / machine->clock * CTQ_SECOND +
           cycle % machine->clock * CTQ_SECOND / machine->clock;
}

// Listens to the writes since the last time. A routine that has played may go on to wait for ever,
// since that is how its music ends.
static bool keep_watch(host *machine, ctq_report *report) {
    machine->frame_heard = listener_hear(&machine->ear, machine->writes + machine->writes_heard,
                                         machine->write_count - machine->writes_heard,
                                         time_at(machine, machine->processor.cycle));
    machine->writes_heard = machine->write_count;
    bool sounds = heard_sound(machine->frame_heard);
    machine->song_sounded |= sounds;
    machine->routine_sounded = machine->in_routine && (machine->routine_sounded || sounds);
    if (!machine->in_routine || machine->routine_sounded)
        machine->quiet_since = machine->processor.cycle;
    return machine->processor.cycle - machine->quiet_since < SILENT_SECONDS * machine->clock ||
           host_fail(machine, CPU_AT_DEADLINE, report);
}

// Leaves for the set-up frame all of a short init's writes, and of a long one's only those that
// came before the processor started.
static void run_init(host *machine, ctq_report *report) {
    do {
        if (!machine->set_up(machine, report) || !keep_watch(machine, report))
            return;
    } while (machine->setting_up && !machine->song_sounded &&
             machine->processor.cycle + machine->slice < machine->clock);
    machine->init_is_held = machine->setting_up;
    for (uint32_t i = 0; i < machine->write_count; i++) {
        if (machine->init_is_held)
            machine->writes_held += machine->writes[i].time > 0;
        else
            machine->writes[i].time = 0;
    }
    machine->write_count -= machine->writes_held;
}

static void run_play(host *machine, ctq_report *report) {
    const ctq_write *held = machine->writes + machine->write_count;
    machine->write_count = machine->writes_heard = machine->upload_count = 0;
    if (machine->init_is_held) {
        machine->init_is_held = false;
        while (machine->write_count < machine->writes_held)
            machine->writes[machine->write_count++] = *held++;
        return;
    }
    machine->frame_cycle = machine->processor.cycle - (machine->calls == 2 ? machine->lead_in : 0);
    if (machine->play(machine, report))
        keep_watch(machine, report);
}

static ctq_status next(ctq_source *source, ctq_frame *frame, ctq_report *report) {
    host *machine = (host *)source;
    bool first = machine->calls++ == 0;
    if (!machine->failure.error[0])
        (first ? run_init : run_play)(machine, &machine->failure);
    *frame = (ctq_frame){0};
    if (machine->failure.error[0]) {
        ctq_fail(report, "%s", machine->failure.error);
        return CTQ_FAILED;
    }
    uint64_t began = time_at(machine, machine->frame_cycle);
    uint64_t now = time_at(machine, machine->processor.cycle);
    if (!machine->song_sounded && began < SILENT_SECONDS * CTQ_SECOND &&
        now >= SILENT_SECONDS * CTQ_SECOND)
        ctq_note(report, "song %u is silent for its first ten seconds", machine->song);
    frame->duration = first ? 0 : (uint32_t)(now - began < CTQ_SECOND ? now - began : CTQ_SECOND);
    for (uint32_t i = machine->write_count; i > 0 && machine->writes[i - 1].time > frame->duration;
         i--)
        machine->writes[i - 1].time = frame->duration;
    frame->writes = machine->writes;
    frame->write_count = machine->write_count;
    frame->uploads = machine->uploads;
    frame->upload_count = machine->upload_count;
    return CTQ_PLAYING;
}

static void free_host(ctq_source *source) {
    free(((host *)source)->writes);
    free(source);
}

host *host_new(size_t size, const ctq_program *program, uint32_t song, uint32_t clock,
               ctq_report *report) {
    if (song >= program->song_count) {
        ctq_fail(report, "there is no song %u; the last is %u", song, program->song_count - 1);
        return NULL;
    }
    host *machine = calloc(1, size);
    if (!machine) {
        ctq_fail_memory(report);
        return NULL;
    }
    machine->source = (ctq_source){.rig = program->rig, .next = next, .free = free_host};
    for (uint32_t i = 0; i < program->rig.count; i++) {
        machine->source.rig.chips[i].clock = clock;
        machine->source.rig.chips[i].region = (uint8_t)program->region;
    }
    listener_init(&machine->ear, &program->rig);
    machine->song = song;
    machine->setting_up = true;
    machine->clock = clock;
    machine->slice = clock / SLICES_A_SECOND;
    machine->cycle_time = (CTQ_SECOND << 32) / clock;
    return machine;
}

const uint8_t *host_memory(const ctq_source *source) {
    return ((const host *)source)->processor.memory;
}

uint32_t host_busy_cycles(const ctq_source *source) {
    return ((const host *)source)->busy_cycles;
}
