# make [all]   build/chiptrq and build/libchiptrq.a
# make test    every test, under ASan and UBSan; `unit` and `e2e` are its halves (T=word picks)
# make lint    the floors, clang-format, clang-tidy and mandoc (FILES=... picks)
# make bench   speed and memory, as ratios to other players (T=word picks)
# make fuzz    every reader for ten minutes (T=reader picks)
# make cross   compile and link for macOS, FreeBSD and ARM64 musl, with zig (ZIG=path, T=word picks)
# make install, uninstall   honour PREFIX and DESTDIR
# make dist, deb            packages, in build/

VERSION := 1.0.0
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy
PYTHON ?= python3
ZIG ?= zig

# Each flavour of build has a folder of its own, and is made by a make of its own.
B ?= build
FLAVOUR_FLAGS ?=
SANITIZE := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -Werror

sources = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects = $(patsubst %,$(B)/obj/%.o,$(basename $(1)))

# What a release pinned is compiled only by its own test, and never reformatted.
FROZEN := $(wildcard tests/released/*/*.c)
LIB_SOURCES := $(call sources,lib chips drivers formats)
APP_SOURCES := $(filter-out src/cli/main.c,$(call sources,src))
TEST_SOURCES := $(filter-out tests/bench/% tests/tools/% tests/fuzz/% $(FROZEN),$(call sources,tests))
BUILTINS := $(sort $(wildcard drivers/*/*.ctq examples/*.ctq src/live/web/*.html))

SYSTEM ?= $(shell uname -s)
NEW_CLANG := -Wno-enum-float-conversion # which is about C++'s enums
# FreeBSD shows all of its interfaces unless it is asked for a standard's alone.
SYSTEM_FLAGS_Linux := -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE
SYSTEM_FLAGS_Darwin := -D_DARWIN_C_SOURCE -Dst_mtim=st_mtimespec -Dst_atim=st_atimespec \
    -Dst_ctim=st_ctimespec $(NEW_CLANG)
SYSTEM_FLAGS_FreeBSD := $(NEW_CLANG)
SYSTEM_LIBS_Linux := -ldl
ifeq ($(SYSTEM),Darwin)
# The system's own ncurses is too old, and Homebrew keeps its one off the path.
PKG_CONFIG := PKG_CONFIG_PATH="$(PKG_CONFIG_PATH):$(shell brew --prefix 2>/dev/null)/opt/ncurses/lib/pkgconfig" \
    $(PKG_CONFIG)
endif

has_package = $(shell $(PKG_CONFIG) --exists '$(1)' && echo 1)
WEB ?= $(call has_package,libwebsockets >= 4.0)
RTMIDI ?= $(call has_package,rtmidi >= 5.0)
PULSE ?= $(call has_package,libpulse)
LINKED := ncursesw zlib
# These are loaded on first use: see src/files/library.h. Each is PACKAGE:FILE:MACRO.
LOADED := sndfile:libsndfile:SNDFILE ogg:libogg:OGG samplerate:libsamplerate:SAMPLERATE \
    portaudio-2.0:libportaudio:PORTAUDIO $(if $(filter 1,$(WEB)),libwebsockets:libwebsockets:WEB) \
    $(if $(filter 1,$(RTMIDI)),rtmidi:librtmidi:RTMIDI) $(if $(filter 1,$(PULSE)),libpulse:libpulse:PULSE)
part = $(word $(1),$(subst :, ,$(2)))
# By the name that holds the version of its interface, in a folder that an upgrade keeps.
library_path = $(shell echo $(firstword \
    $(realpath $(addprefix $(shell $(PKG_CONFIG) --variable=libdir $(1))/$(2).,so dylib)) $(2).so) | \
    sed -e 's/\(\.so\.[0-9]*\)\..*/\1/' -e 's|/Cellar/\([^/]*\)/[^/]*|/opt/\1|')
FEATURES := $(foreach each,$(LOADED), \
    -D$(call part,3,$(each))_LIBRARY='"$(call library_path,$(call part,1,$(each)),$(call part,2,$(each)))"')
PACKAGE_FLAGS ?= $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags-only-I $(LINKED) \
    $(foreach each,$(LOADED),$(call part,1,$(each)))))

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# Without contraction, floating point gives the same samples on every processor.
BASE_FLAGS := -std=c11 $(SYSTEM_FLAGS_$(SYSTEM)) -DNCURSES_WIDECHAR=1 -DCHIPTRQ_VERSION='"$(VERSION)"' \
    $(FEATURES) -Iinclude -I. -ffp-contract=off -fno-math-errno -pthread $(WARNINGS) $(PACKAGE_FLAGS)
COMPILE = $(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) $(FLAVOUR_FLAGS)
LINK = $(CC) $(CFLAGS) $(FLAVOUR_FLAGS) $(LDFLAGS) -pthread
LIBS := $(shell $(PKG_CONFIG) --libs $(LINKED)) -lm $(SYSTEM_LIBS_$(SYSTEM))

LIB_OBJECTS := $(call objects,$(LIB_SOURCES)) $(B)/obj/builtin.o
APP_OBJECTS := $(call objects,$(APP_SOURCES))

.PHONY: all test unit e2e sanitized threaded test-builds lint format bench cross objects clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(B)/chiptrq $(B)/libchiptrq.a

$(B)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

# Rewritten only when the list changes, so that removing a built-in file is noticed.
$(B)/builtin.list: FORCE
	@mkdir -p $(@D)
	@echo $(BUILTINS) | cmp -s - $@ || echo $(BUILTINS) > $@

$(B)/builtin.c: scripts/embed $(B)/builtin.list $(BUILTINS)
	@scripts/embed $(BUILTINS) > $@

$(B)/obj/builtin.o: $(B)/builtin.c
	@mkdir -p $(@D)
	@$(COMPILE) -MMD -MP -c $< -o $@

# The library is one object that shows only its ctq_ names, so that none clashes with a game's.
# Where no objcopy can do that, they all stay visible.
$(B)/libchiptrq.a: $(LIB_OBJECTS)
	@rm -f $@
ifeq ($(SYSTEM),Darwin)
	@$(CC) -r -nostdlib '-Wl,-exported_symbol,_ctq_*' $^ -o $(B)/obj/libchiptrq.o
else
	@$(CC) -r -nostdlib $^ -o $(B)/obj/libchiptrq.o
	@$(OBJCOPY) -w -G 'ctq_*' $(B)/obj/libchiptrq.o 2>/dev/null || true
endif
	@$(AR) rcs $@ $(B)/obj/libchiptrq.o

$(B)/chiptrq: $(call objects,src/cli/main.c) $(APP_OBJECTS) $(LIB_OBJECTS)
	@echo "  LD $@"
	@$(LINK) $^ $(LIBS) -o $@

$(B)/unit: $(call objects,$(TEST_SOURCES)) $(APP_OBJECTS) $(LIB_OBJECTS)
	@echo "  LD $@"
	@$(LINK) $^ $(LIBS) $(TEST_LIBS) -o $@

# Programs that tests and surveys run: one source file each.
$(B)/tools/%: $(B)/obj/tests/tools/%.o $(APP_OBJECTS) $(LIB_OBJECTS)
	@mkdir -p $(@D)
	@$(LINK) $^ $(LIBS) $(TEST_LIBS) -o $@

TEST_LIBS := -lsndfile -lgme -lxmp -lopenmpt
TOOLS := $(patsubst tests/tools/%.c,tools/%,$(wildcard tests/tools/*.c))
in_sanitized = $(MAKE) --no-print-directory B=build/asan FLAVOUR_FLAGS='$(SANITIZE)' \
    $(addprefix build/asan/,$(1))

sanitized:
	@+$(call in_sanitized,chiptrq unit $(TOOLS))

# Made by clang, so that both compilers see all of the product.
threaded:
	@+$(MAKE) --no-print-directory B=build/tsan CC=clang \
	    FLAVOUR_FLAGS='-O1 -g1 -fsanitize=thread -Werror' build/tsan/chiptrq

test-builds: all sanitized threaded

unit:
	@+$(call in_sanitized,unit)
	@build/asan/unit $(T)

e2e: all
	@+$(call in_sanitized,chiptrq $(TOOLS))
	@$(PYTHON) tests/e2e/run.py $(T)

test: test-builds
	@$(PYTHON) tests/e2e/run.py --with build/asan/unit $(T)

FILES ?= $(filter-out $(FROZEN), \
    $(sort $(shell find include lib chips drivers formats src tests examples -name '*.[ch]' -o -name '*.cpp')))

lint: $(addprefix tidy/,$(filter %.c,$(FILES)))
	@$(PYTHON) scripts/check-floors
	@clang-format --dry-run --Werror $(FILES)
	@cd man && mandoc -Tlint -Wwarning *.[1-7]

tidy/%: FORCE
	@clang-tidy --quiet $* -- $(BASE_FLAGS) -fno-caret-diagnostics

format:
	@clang-format -i $(FILES)

objects: $(call objects,src/cli/main.c $(wildcard examples/*.c)) $(APP_OBJECTS) $(LIB_OBJECTS)

cross:
	@+ZIG='$(ZIG)' MAKE='$(MAKE)' PKG_CONFIG='$(PKG_CONFIG)' LINKED='$(LINKED)' scripts/cross $(T)

clean:
	rm -rf build

include packaging/rules.mk
-include $(wildcard tests/*/rules.mk tests/*/*/rules.mk formats/*/rules.mk)
-include $(shell find $(B)/obj -name '*.d' 2>/dev/null)
