#include "chips/list.h"
#include "tests/harness/test.h"

TEST(a_core_names_its_voices_as_its_drivers_do) {
    for (uint32_t i = 0; ctq_chip_kind_at(i); i++) {
        const ctq_chip_kind *kind = ctq_chip_kind_at(i);
        for (uint32_t voice = 0; voice < kind->core->voice_count; voice++) {
            CHECK_TEXT(kind->core->voices[voice].name, kind->voices[voice].name);
            CHECK_TEXT(kind->core->voices[voice].label, kind->voices[voice].label);
        }
    }
}

TEST(a_core_with_no_driver_names_its_voices) {
    const ctq_voice voices[] = {{.name = "pulse"}, {.name = "saw"}};
    const ctq_core core = {.voices = voices, .voice_count = 2};
    const ctq_rig rig = {{{.core = &core_sid}, {.core = &core}}, 2};
    uint32_t chip = 0;
    CHECK_TEXT(ctq_rig_voice(&rig, 4, &chip)->name, "saw");
    CHECK_EQ(chip, 1);
}

TEST(the_2a03_is_found_at_its_addresses_only) {
    CHECK_EQ(core_register_at(&core_2a03, 0x3fff), -1);
    CHECK_EQ(core_register_at(&core_2a03, 0x4000), 0);
    CHECK_EQ(core_register_at(&core_2a03, 0x4013), 0x13);
    CHECK_EQ(core_register_at(&core_2a03, 0x4014), -1);
    CHECK_EQ(core_register_at(&core_2a03, 0x4015), 0x15);
    CHECK_EQ(core_register_at(&core_2a03, 0x4016), -1);
    CHECK_EQ(core_register_at(&core_2a03, 0x4017), 0x17);
    CHECK_EQ(core_register_at(&core_paula, 0x4000), -1);
}
