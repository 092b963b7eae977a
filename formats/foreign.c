#include "formats/foreign.h"

#include "formats/archive.h"

static const struct {
    size_t offset;
    const char *mark;
    const char *name;
} marks[] = {
    {0, "Extended Module:", "a FastTracker 2 module (XM)"},
    {0, "IMPM", "an Impulse Tracker module (IT)"},
    {44, "SCRM", "a Scream Tracker 3 module (S3M)"},
    {0, "# FamiTracker text", "a FamiTracker text export"},
    {0, "-Furnace module-", "a Furnace module (FUR)"},
    {0, ".DelekDefleMask.", "a DefleMask module (DMF)"},
    {0, "MMD0", "an OctaMED module"},
    {0, "MMD1", "an OctaMED module"},
    {0, "MMD2", "an OctaMED module"},
    {0, "MMD3", "an OctaMED module"},
    {0, "PP20", "a file crunched with PowerPacker"},
    {0, "NES\x1a", "a NES ROM"},
    {0, "SNES-SPC700", "a SNES sound file (SPC)"},
    {0, "GBS\x01", "a Game Boy sound file (GBS)"},
    {0, "MThd", "a MIDI file"},
    {8, "WAVEfmt", "a WAV recording"},
    {0, "fLaC", "a FLAC recording"},
    {0, "OggS", "an Ogg recording"},
    {0, "ID3\x03", "an MP3 recording"},
    {0, "ID3\x04", "an MP3 recording"},
    {0, "7z\xbc\xaf", "a 7-Zip archive"},
    {0, "Rar!\x1a", "a RAR archive"},
    {2, "-lh5-", "an LHA archive"},
};

static const char *by_mark(byte_view bytes) {
    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++)
        if (view_matches(bytes, marks[i].offset, marks[i].mark))
            return marks[i].name;
    return NULL;
}

const char *foreign_format(byte_view bytes) {
    const char *name = by_mark(bytes);
    uint8_t start[32]; // Furnace and DefleMask keep their marks under zlib
    return name ? name : by_mark((byte_view){start, archive_peek_zlib(bytes, start, sizeof start)});
}
