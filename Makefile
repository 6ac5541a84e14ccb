# make          build build/tinyake; installs nothing
# make demo     install what is missing, build, run the quick start and plot it
# make check    install what is missing, build, and run the unit and end-to-end tests
# make check-slow
#               run those again under sanitizers, and the slow checks: the long series in the
#               emulator, Spin, Valgrind, packaging, and the figures under gnuplot 6
# make check-portable
#               compile against musl, and build and try the fallbacks for other systems with clang
# make install  install below PREFIX=/usr/local and DESTDIR; `make uninstall` undoes it
# make deb      install what is missing, and build a Debian package
# make firmware build the TelosB images into build/firmware; takes NEIGHBORS=16 QUEUE=12,
#               the same with FULL_ for the full images, and with P256_ for that on secp256r1
# make firmware-bench
#               count the firmware's cycles and bytes in an emulator
# make bench    time the simulator against its targets; takes CASES="beacon large"
# make results  remake results/, and the tables in the docs that come from it
# make fuzz     run the fuzz targets; takes SECONDS=60 for each, and TARGETS="scenario hex"
# make lint     formatting, include rules, static analysis, strict warnings, and the core for the MSP430
# make format   mend the formatting of the C files
# make help     print these lines

BUILD ?= build
ifndef CFLAGS
CFLAGS := -O3 -g
# The program is also optimized across files, if the compiler can do that with objects that still
# link the usual way. That is much quicker for the many test programs.
ACROSS_FILES := $(shell $(CC) -flto=auto -ffat-lto-objects -Werror -shared -x c -o /dev/null \
                        /dev/null 2>/dev/null && echo -flto=auto -ffat-lto-objects)
endif
PYTHON ?= python3
CLANG ?= clang
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

LIBRARIES := libcrypto yaml-0.1 gsl libpcap zlib expat
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# Without contraction, machines with fused multiply-add give the same results as those without.
LANGUAGE := -std=c11 -I. -ffp-contract=off
HOSTED := -D_DEFAULT_SOURCE -DOPENSSL_API_COMPAT=30000 -DOPENSSL_NO_DEPRECATED -pthread \
          $(shell pkg-config --cflags $(LIBRARIES) 2>/dev/null)
LIBS := $(shell pkg-config --libs $(LIBRARIES) 2>/dev/null) -ldl -lm -pthread
ifeq ($(shell uname -s 2>/dev/null),Darwin)
LIBS += -liconv
endif
# macOS has GNU make 3.81, which lacks this option.
IN_TURN := $(if $(filter output-sync,$(.FEATURES)),--output-sync=target)

# The core is what runs on a mote too.
CORE := $(wildcard proto/*.c proto/node/*.c net/*.c crypto/*.c crypto/portable/*.c)
SOURCES := $(CORE) $(wildcard crypto/model/*.c crypto/openssl/*.c crypto/portable/generic/*.c \
                              radio-models/*.c sim/*/*.c sim/*/*/*.c)
TEST_SOURCES := $(wildcard tests/*/test_*.c tests/sim/*/test_*.c)
FIXTURES := $(filter-out $(TEST_SOURCES) tests/emulated/% tests/firmware/% tests/fuzz/% tests/secrecy/%,\
                         $(wildcard tests/*/*.c))
C_FILES := $(sort $(shell find *.h crypto examples firmware net proto radio-models sim tests -name '*.[ch]'))
CXX_FILES := $(wildcard tests/*/*/*.cpp)

# Lint checks these as MSP430 code, and all other C as host code.
MOTE_ONLY := $(wildcard firmware/*/*.c firmware/*/*/*.c)
HOST_LINTED = $(filter-out $(MOTE_ONLY),$(filter %.c,$(C_FILES))) $(CXX_FILES)
PYTHON_SCRIPTS := scripts/bench scripts/check-includes scripts/fill-tables scripts/remake-results \
	scripts/result_rows.py
SHELL_SCRIPTS := .ci/run $(filter-out $(PYTHON_SCRIPTS) scripts/__pycache__,$(wildcard scripts/*))

objects = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))
LIBRARY_OBJECTS := $(call objects,$(filter-out sim/cli/%,$(SOURCES)))
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(TEST_SOURCES))
UNIT_RUNS := $(addprefix run/,$(UNIT_TESTS))
# Nearly all its time is the emulator's, so it runs once, in the sanitized pass.
LONG_RUNS := run/$(BUILD)/tests/emulated/test_crypto
END_TO_END := TINYAKE=$(abspath $(BUILD)/tinyake) JOBS=$(JOBS) $(PYTHON) -B tests/end-to-end/run.py

.PHONY: all help bench demo results check check-slow test test-units test-long $(UNIT_RUNS) \
        test-sanitized lint lint-format lint-includes lint-strict lint-msp430 format clean \
        libraries-present check-portable compile-musl test-fallbacks
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-print-directory

all: $(BUILD)/tinyake

$(BUILD)/tinyake: $(call objects,$(wildcard sim/cli/*.c)) $(LIBRARY_OBJECTS)
	@echo "LD $@"
	@$(CC) $(CFLAGS) $(ACROSS_FILES) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/objects/%.o: %.c | libraries-present
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(LANGUAGE) $(HOSTED) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(ACROSS_FILES) -MMD -MP -c -o $@ $<

# Hosts use a node's functions. To use one of its fields draws a warning, and so fails the lint.
$(BUILD)/objects/sim/%.o tidy/sim/% tidy-msp430/firmware/%: \
    LANGUAGE += '-DTINYAKE_PRIVATE=__attribute__((deprecated))'

include firmware/telosb/firmware.mk
include packaging/packaging.mk
include $(wildcard tests/*/*.mk)

help:
	@sed -n '/^#/!q; s/^# //p' Makefile

libraries-present:
	@pkg-config --exists $(LIBRARIES) 2>/dev/null || { scripts/install-packages --list build; exit 1; }

demo:
	@scripts/install-packages build plot
	@$(MAKE) -j$(JOBS) all
	$(BUILD)/tinyake run scenarios/quickstart.yaml --out out/quickstart --force
	$(BUILD)/tinyake plot out/quickstart

bench:
	@$(MAKE) -j$(JOBS) all >&2
	@TINYAKE=$(abspath $(BUILD)/tinyake) $(PYTHON) scripts/bench $(CASES)

results:
	@scripts/install-packages --list build plot firmware
	@$(MAKE) -j$(JOBS) all
	TINYAKE=$(abspath $(BUILD)/tinyake) $(PYTHON) scripts/remake-results
	$(PYTHON) scripts/fill-tables

check:
	@scripts/install-packages build plot firmware emulator test
	@$(MAKE) -j$(JOBS) test

check-slow:
	@scripts/install-packages build plot firmware emulator test
	@$(MAKE) -j$(JOBS) all firmware
	@$(MAKE) -j$(JOBS) $(IN_TURN) test-secrecy test-packaging test-spin
	@$(MAKE) test-gnuplot6
	@$(MAKE) test-sanitized

check-portable:
	@scripts/install-packages build portable
	@$(MAKE) -j$(JOBS) compile-musl test-fallbacks

# The libraries here are built for glibc, so their headers serve, after musl's, and nothing is linked.
compile-musl:
	@musl-gcc $(LANGUAGE) $(HOSTED) $(WARNINGS) -Werror -fsyntax-only -idirafter /usr/include \
	    -idirafter /usr/include/$$(cc -print-multiarch) $(SOURCES)

test-fallbacks:
	@$(MAKE) BUILD=$(BUILD)/fallbacks CC=$(CLANG) CFLAGS="-O0 -Werror -DTINYAKE_FALLBACKS" all
	@scripts/check-fallbacks $(BUILD)/fallbacks/tinyake

$(BUILD)/objects/tests/%.o: WARNINGS := -Wall -Wextra $(shell pkg-config --cflags cmocka 2>/dev/null)

$(BUILD)/tests/%: $(BUILD)/objects/tests/%.o $(call objects,$(FIXTURES)) $(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) $(if $(ACROSS_FILES),-fno-lto) $(LDFLAGS) -o $@ $^ $$(pkg-config --libs cmocka) $(LIBS)

# Under -j the cmocka programs run side by side. The output of each is held back until it ends.
test: all firmware $(UNIT_TESTS)
	@$(MAKE) $(IN_TURN) test-units
	$(END_TO_END)

test-units: $(filter-out $(LONG_RUNS),$(UNIT_RUNS))

test-long: $(LONG_RUNS)
$(LONG_RUNS): | firmware

$(UNIT_RUNS): run/%: %
	@$<

# Sanitizers change nothing in the firmware, so both builds use the same one.
test-sanitized: firmware
	@mkdir -p $(BUILD)/sanitized
	@test -e $(BUILD)/sanitized/firmware || ln -s ../firmware $(BUILD)/sanitized/firmware
	@$(MAKE) -j$(JOBS) BUILD=$(BUILD)/sanitized CFLAGS="-O1 -g $(SANITIZERS)" test-long test

lint: lint-format lint-includes lint-strict lint-msp430 $(addprefix tidy/,$(HOST_LINTED)) \
      $(addprefix tidy-msp430/,$(MOTE_ONLY))
	shellcheck $(SHELL_SCRIPTS) $(PACKAGING_SCRIPTS)
	mypy --strict --scripts-are-modules --cache-dir $(BUILD)/mypy $(PYTHON_SCRIPTS)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES) $(CXX_FILES)

lint-includes:
	@$(PYTHON) scripts/check-includes

lint-strict:
	@$(MAKE) BUILD=$(BUILD)/strict CFLAGS="-O2 -Werror" all
	@$(CLANG) $(LANGUAGE) $(HOSTED) $(WARNINGS) -Werror -fsyntax-only $(SOURCES)

# Here int has 16 bits and there is no C library. Linking the core with its assembly and the
# compiler's own integer and copying routines must leave nothing undefined, and no variable.
lint-msp430: lint-msp430-secp160r1 lint-msp430-$(WIDE_NAME)
lint-msp430-secp160r1: $(MOTE_LIBRARY)
lint-msp430-$(WIDE_NAME): $(call wide,$(MOTE_LIBRARY))
lint-msp430-$(WIDE_NAME): MOTE_WIDTH := $(WIDE_FLAGS)

lint-msp430-secp160r1 lint-msp430-$(WIDE_NAME): lint-msp430-%:
	@$(CLANG) $(MOTE_CFLAGS) $(call variant_flags,$*) -Werror -fsyntax-only $(CORE) $(MOTE_ONLY)
	ld.lld -r -o $(BUILD)/firmware/core-$*.o $^
	llvm-nm $(BUILD)/firmware/core-$*.o >$(BUILD)/firmware/core-$*.symbols
	! grep -E ' [UBbCDd] ' $(BUILD)/firmware/core-$*.symbols

tidy-msp430/%:
	@echo "TIDY $* (MSP430)"
	@clang-tidy --quiet $* -- $(MOTE_LANGUAGE) $(call variant_flags,secp160r1) \
	    -fno-caret-diagnostics

tidy/%:
	@echo "TIDY $*"
	@clang-tidy --quiet $* -- $(LANGUAGE) $(HOSTED) -fno-caret-diagnostics

format:
	@clang-format -i $(C_FILES) $(CXX_FILES)

clean:
	rm -rf $(BUILD)

-include $(patsubst %.o,%.d,$(call objects,$(filter %.c,$(C_FILES))))
