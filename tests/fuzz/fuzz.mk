# make fuzz runs each libFuzzer target of this folder in turn. It takes
#   SECONDS=60     for each target
#   TARGETS="..."  by default all; "hex" is fuzz_hex.c
#   SEED=0         of the mutations; 0 picks one
# Inputs that reach new code are kept in $(BUILD)/fuzz/corpus for the next time.

FUZZ := $(BUILD)/fuzz
SECONDS := 60
SEED := 0
TARGETS := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))

# Only the code that input reaches is compiled again. The rest is linked as `make` built it.
FUZZED_FOLDERS := proto net crypto/model $(addprefix sim/,system network input scenario plan output store advice plot report deploy)
FUZZED := $(wildcard crypto/*.c) radio-models/cpm.c $(filter $(addsuffix /%,$(FUZZED_FOLDERS)),$(SOURCES))
FUZZ_FLAGS := -O1 -gline-tables-only $(SANITIZERS)

$(FUZZ)/objects/%.o: %.c | libraries-present
	@mkdir -p $(@D)
	@$(CLANG) $(LANGUAGE) $(HOSTED) $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<

# An archive, so that a target can put its own functions in the place of a whole file.
$(FUZZ)/product.a: $(patsubst %.c,$(FUZZ)/objects/%.o,$(FUZZED) tests/fuzz/harness.c) \
                   $(filter-out $(call objects,$(FUZZED)),$(LIBRARY_OBJECTS))
	@rm -f $@
	@$(AR) qcs $@ $^

$(FUZZ)/fuzz_%: $(FUZZ)/objects/tests/fuzz/fuzz_%.o $(FUZZ)/product.a
	@echo "LD $@"
	@$(CLANG) $(FUZZ_FLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBS)

.PHONY: fuzz fuzz-targets

fuzz-targets: all $(addprefix $(FUZZ)/fuzz_,$(TARGETS))

fuzz:
	@scripts/install-packages build fuzz
	@$(MAKE) -j$(JOBS) fuzz-targets
	@$(PYTHON) -B tests/fuzz/run.py $(BUILD)/tinyake $(FUZZ) $(SECONDS) $(SEED) $(TARGETS)

-include $(patsubst %.c,$(FUZZ)/objects/%.d,$(FUZZED) $(wildcard tests/fuzz/*.c))
