# Links test_released with the core of release 0.2.0, which is taken from the repository's history.
# Its only global symbol is its table of calls. Without that history, the test skips itself.

RELEASED_COMMIT := 1d3385467bb87376c11f0f96d49d9fb40b4f0254
RELEASED := $(BUILD)/tests/proto/released

$(RELEASED)/core.o: tests/fixtures/core.c tests/fixtures/core.h $(wildcard crypto/*.h)
	@echo "CC the core of release 0.2.0"
	@mkdir -p $(@D)
	@git archive $(RELEASED_COMMIT) proto | tar -x -C $(@D)
	@$(CC) -I$(@D) $(LANGUAGE) $(CFLAGS) -Dcurrent_core=released_core -c -o $(@D)/calls.o $<
	@cd $(@D) && $(CC) -I. -I$(CURDIR) -std=c11 $(CFLAGS) -c proto/*.c proto/node/*.c
	@rm -f $@
	@$(LD) -r -o $@ $(@D)/*.o
	@objcopy --keep-global-symbol=released_core $@

ifneq ($(shell git ls-tree $(RELEASED_COMMIT) proto 2>/dev/null),)
$(BUILD)/tests/proto/test_released: $(RELEASED)/core.o
endif
