# Installs TinyAKE, and builds its Debian package. The Makefile at the top includes this.

# The scripts read these from the environment, so that no shell rereads a path.
export PREFIX ?= /usr/local
export DESTDIR
export LIBRARY_FOLDER ?= lib

CORE_LIBRARY := $(BUILD)/libtinyake.a
# The interface is the two entry headers and their parts. The kept ones were released, and so stay.
INTERFACE_HEADERS := tinyake.h $(patsubst %,proto/%.h,plugin certificate clock descriptor exchange \
    fragment frame neighbors node outbox queue roster scheme session status trace turns) \
    $(patsubst %,net/%.h,broadcast_keys collection routes service stack trickle) \
    $(patsubst %,crypto/%.h,bytes crypto extended $(addprefix portable/,backend comb drbg hash))
KEPT_HEADERS := proto/scheme_hardened.h crypto/secrecy.h $(patsubst %,crypto/portable/%.h,curve \
    ecdsa ecies element kernel modular multiply point sha1 window)
PUBLIC_HEADERS := $(INTERFACE_HEADERS) $(KEPT_HEADERS)
INSTALLED_HEADERS := $(PUBLIC_HEADERS:%=$(BUILD)/include/tinyake/%)
PACKAGING_SCRIPTS := $(addprefix packaging/,install uninstall destination.sh manual debian/build \
                                            header completion.bash)

.PHONY: host-parts installable install uninstall deb

host-parts: all $(CORE_LIBRARY) $(INSTALLED_HEADERS)
	@:

try_firmware = $(MAKE) mote-tools-present >/dev/null 2>&1 && $(MAKE) firmware

# Make runs a line that calls make even in a dry run.
unless_dry_run = $(if $(findstring n,$(firstword -$(MAKEFLAGS))),echo)

# After this, `sudo make install` compiles nothing, and so leaves nothing of root's in the checkout.
installable: host-parts
	+@$(try_firmware) || true

install: host-parts
	+@if $(try_firmware); then images=$(BUILD)/firmware; else images=; fi; \
	    $(unless_dry_run) packaging/install $(BUILD) "$$images" $(PUBLIC_HEADERS)

uninstall:
	@packaging/uninstall

deb:
	@scripts/install-packages build firmware deb
	@$(MAKE) -j$(JOBS) host-parts firmware
	@packaging/debian/build $(BUILD) $(BUILD)/firmware $(PUBLIC_HEADERS)

# Position-independent, so that it also links into a plug-in.
CORE_OBJECTS := $(patsubst %.c,$(BUILD)/pic/%.o,$(CORE) $(wildcard crypto/portable/generic/*.c))

$(BUILD)/pic/%.o: %.c
	@mkdir -p $(@D)
	@echo "CC $< (library)"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -fPIC -MMD -MP -c -o $@ $<

-include $(CORE_OBJECTS:.o=.d)

$(CORE_LIBRARY): $(CORE_OBJECTS)
	@echo "AR $@"
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/include/tinyake/%.h: %.h packaging/header
	@mkdir -p $(@D)
	@packaging/header $< $(filter $<,$(KEPT_HEADERS)) >$@

$(addprefix tidy/,$(wildcard examples/*.c) $(CXX_FILES)): $(INSTALLED_HEADERS)
tidy/examples/%: LANGUAGE += -I$(BUILD)/include
tidy/%.cpp: LANGUAGE := -std=c++11 -isystem $(BUILD)/include
