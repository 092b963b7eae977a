# make [all]   build/chiptrq and build/libchiptrq.a
# make test    every test, under ASan and UBSan; `unit` and `e2e` are its halves (T=word picks)
# make lint    the floors, clang-format, clang-tidy and mandoc (FILES=... picks)
# make bench   speed and memory, as ratios to other players (T=word picks)
# make fuzz    every reader for ten minutes (T=reader picks)
# make install, uninstall   honour PREFIX and DESTDIR
# make dist, deb            packages, in build/

VERSION := 1.0.0
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy
PYTHON ?= python3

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

PACKAGES := ncursesw portaudio-2.0 sndfile ogg samplerate zlib
ifeq ($(shell $(PKG_CONFIG) --exists libwebsockets && echo yes),yes)
WEB ?= 1
endif
ifeq ($(WEB),1)
# It is not linked, but loaded on first use, by the name that holds its headers' version.
WEB_FOLDER := $(shell $(PKG_CONFIG) --variable=libdir libwebsockets)
WEB_FILE := $(firstword $(realpath $(addprefix $(WEB_FOLDER)/libwebsockets.,so dylib)))
WEB_LIBRARY ?= $(if $(WEB_FILE),$(WEB_FOLDER)/$(notdir $(WEB_FILE)),libwebsockets.so)
FEATURES := -DHAVE_WEB -DWEB_LIBRARY='"$(WEB_LIBRARY)"' \
    $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags libwebsockets))
endif

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# Without contraction, floating point gives the same samples on every processor.
BASE_FLAGS := -std=c11 -D_XOPEN_SOURCE=700 -DCHIPTRQ_VERSION='"$(VERSION)"' $(FEATURES) \
    -Iinclude -I. -ffp-contract=off -fno-math-errno -pthread $(WARNINGS) \
    $(patsubst -I%,-isystem %,$(filter-out -D_XOPEN_SOURCE%,$(shell $(PKG_CONFIG) --cflags $(PACKAGES))))
COMPILE = $(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) $(FLAVOUR_FLAGS)
LINK = $(CC) $(CFLAGS) $(FLAVOUR_FLAGS) $(LDFLAGS) -pthread
LIBS := $(shell $(PKG_CONFIG) --libs $(PACKAGES)) -lm -ldl

LIB_OBJECTS := $(call objects,$(LIB_SOURCES)) $(B)/obj/builtin.o
APP_OBJECTS := $(call objects,$(APP_SOURCES))

.PHONY: all test unit e2e sanitized threaded test-builds lint format bench clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(B)/chiptrq $(B)/libchiptrq.a

$(B)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

$(B)/obj/tests/src/ui/random_keys_test.o: CFLAGS += -Wno-missing-field-initializers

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
# Where there is no objcopy they all stay visible.
$(B)/libchiptrq.a: $(LIB_OBJECTS)
	@rm -f $@
	@$(CC) -r -nostdlib $^ -o $(B)/obj/libchiptrq.o
	@! command -v $(OBJCOPY) >/dev/null || $(OBJCOPY) -w -G 'ctq_*' $(B)/obj/libchiptrq.o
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

TEST_LIBS := -lgme -lxmp -lopenmpt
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

clean:
	rm -rf build

include packaging/rules.mk
-include $(wildcard tests/*/rules.mk tests/*/*/rules.mk formats/*/rules.mk)
-include $(shell find $(B)/obj -name '*.d' 2>/dev/null)
