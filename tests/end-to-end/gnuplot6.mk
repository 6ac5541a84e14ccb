# Repeats the tests of figures with gnuplot 6, whose strings differ from those of Debian's gnuplot 5.
# The Makefile at the top includes this.

GNUPLOT6 ?= build/gnuplot6/bin/gnuplot
FIGURE_TESTS = $(basename $(notdir $(wildcard tests/end-to-end/plot/test_*.py tests/end-to-end/report/test_*.py)))

.PHONY: test-gnuplot6

# The link keeps the other programs of its folder off the PATH.
test-gnuplot6: all
ifeq ($(wildcard $(GNUPLOT6)),)
	@echo "Skipped the figures under gnuplot 6: there is no $(GNUPLOT6);" \
	      "\"scripts/install-packages gnuplot6\" installs it"
else
	@$(GNUPLOT6) --version | grep '^gnuplot 6'
	@mkdir -p $(BUILD)/gnuplot6-path
	@ln -sf $(abspath $(GNUPLOT6)) $(BUILD)/gnuplot6-path/gnuplot
	PATH="$(abspath $(BUILD))/gnuplot6-path:$$PATH" $(END_TO_END) $(FIGURE_TESTS)
endif
