# Builds the TelosB firmware. The Makefile at the top includes this.

# The most neighbors and queue slots that a mote can be provisioned with. Fewer fit into the full
# images, and fewer still on secp256r1, so each kind has settings of its own.
NEIGHBORS := 16
QUEUE := 12
FULL_NEIGHBORS := 16
FULL_QUEUE := 12
P256_NEIGHBORS := 16
P256_QUEUE := 12

# A curve, and the scheme unless that is tinyake. A basic image is smaller than the paper's. A full
# one also has protocol.admit, radio.retries, radio.wake_interval and radio.tx_power.
BASIC_NAMES := secp160r1 secp128r1 secp160r1-hardened
FULL_NAMES := $(BASIC_NAMES:%=%-full)
WIDE_NAME := secp256r1-hardened

# The basic images are compiled into objects/, and what differs for the full ones into full/.
# secp256r1 is always full, and needs more room for every point and scalar: it has wide/. The linker
# gets the size of image.h's provision record, and the least stack.
BASIC_FLAGS := -DTINYAKE_FIELD_MAX=20 -DIMAGE_IS_FULL=0 -DTINYAKE_HAS_ADMISSION=0
FULL_FLAGS := -DTINYAKE_FIELD_MAX=20
WIDE_FLAGS := -DTINYAKE_FIELD_MAX=32 -DTINYAKE_ONLY_SECP256R1=1 -DIMAGE_IS_WIDE=1
BASIC_SIZES := --defsym=provision_size=5306 --defsym=stack_size=1696
FULL_SIZES := --defsym=provision_size=5312 --defsym=stack_size=1792
WIDE_SIZES := --defsym=provision_size=8468 --defsym=stack_size=2304
MOTE_WIDTH := $(BASIC_FLAGS)
$(BUILD)/firmware/full/%.o: MOTE_WIDTH := $(FULL_FLAGS)
$(BUILD)/firmware/wide/%.o: MOTE_WIDTH := $(WIDE_FLAGS)

MOTE_LANGUAGE = --target=msp430 -ffreestanding -nostdlibinc $(LANGUAGE) $(MOTE_WIDTH) \
                -DTINYAKE_HAS_TRACE=0 -DTINYAKE_HAS_WORKSPACE=0

# A handler cannot save the hardware multiplier's state. C never uses it, so the assembly that does
# need not mask interrupts.
MOTE_CFLAGS = $(MOTE_LANGUAGE) -mmcu=msp430f1611 -mhwmult=none -Os \
              -ffunction-sections -fdata-sections $(WARNINGS)

# Even at -Oz, LLVM inlines what is larger than a call here, as it takes arithmetic on 32 bits for
# one instruction. With this it inlines little but the functions that have one caller.
SPARING_INLINER := -mllvm -inline-threshold=-20
mote_link = ld.lld --gc-sections --icf=all --nmagic $(SPARING_INLINER) $(1) \
            -T firmware/telosb/telosb.ld -o $@ $(filter %.o,$^)

mote_objects = $(patsubst %,$(BUILD)/firmware/objects/%.o,$(basename $(1)))
wide = $(patsubst $(BUILD)/firmware/objects/%,$(BUILD)/firmware/wide/%,$(1))
full = $(patsubst $(BUILD)/firmware/objects/proto/%,$(BUILD)/firmware/full/proto/%,\
       $(patsubst $(BUILD)/firmware/objects/firmware/%,$(BUILD)/firmware/full/firmware/%,$(1)))
all_builds = $(1) $(call full,$(1)) $(call wide,$(1))
MOTE_LIBRARY := $(call mote_objects,$(CORE) $(wildcard crypto/portable/msp430/*.S) \
                                    firmware/telosb/runtime.S)
MOTE_START := $(call mote_objects,firmware/telosb/start.S)

MOTE_PROGRAM := $(call mote_objects,$(filter-out %/variant.c,$(wildcard firmware/telosb/*.c)) \
                                    $(wildcard firmware/telosb/board/*.[cS]))
# No image runs a service. Linked in, their calls would keep functions of the node from being inlined.
MOTE_OBJECTS := $(MOTE_START) $(MOTE_PROGRAM) $(filter-out $(call mote_objects,net/%),$(MOTE_LIBRARY))
BASIC_VARIANTS := $(BASIC_NAMES:%=$(BUILD)/firmware/objects/variant-%.o)
FULL_VARIANTS := $(BASIC_NAMES:%=$(BUILD)/firmware/full/variant-%.o)
WIDE_VARIANT := $(BUILD)/firmware/wide/variant-$(WIDE_NAME).o
WIDE_OBJECTS := $(call wide,$(MOTE_OBJECTS)) $(WIDE_VARIANT)
BASIC_IMAGES := $(BASIC_NAMES:%=$(BUILD)/firmware/telosb-%.elf)
FULL_IMAGES := $(FULL_NAMES:%=$(BUILD)/firmware/telosb-%.elf)
WIDE_IMAGE := $(BUILD)/firmware/telosb-$(WIDE_NAME).elf
MOTE_IMAGES := $(BASIC_IMAGES) $(FULL_IMAGES) $(WIDE_IMAGE)

# Time goes into the cryptography, so the protocol and the program around it are built for size alone.
# They are optimized as a whole when they are linked, so that their layers cost no flash. Booting
# stays apart, as main() wipes the stack that it has used.
$(call all_builds,$(MOTE_PROGRAM)) $(BASIC_VARIANTS) $(FULL_VARIANTS) $(WIDE_VARIANT): MOTE_CFLAGS += -Oz
MOTE_WHOLE := $(filter proto/% crypto/suite.c,$(CORE)) \
              $(filter-out %/main.c %/boot.c,$(wildcard firmware/telosb/*.c))
$(call all_builds,$(call mote_objects,$(MOTE_WHOLE))): MOTE_CFLAGS += -Oz -flto $(SPARING_INLINER)

# On secp256r1 nearly all the time goes into assembly, so the C around that is built for size too.
# It stays apart, so that the code which the tests hold to constant time is the code that ships.
$(call wide,$(call mote_objects,$(filter-out $(MOTE_WHOLE),$(CORE)))): MOTE_CFLAGS += -Oz $(SPARING_INLINER)

curve_flags = -DCURVE=$(1) -DCURVE_ID=TINYAKE_$(subst secp,SECP,$(subst r,R,$(1)))
variant_flags = $(call curve_flags,$(1:-hardened=)) -DHARDENED=$(if $(filter %-hardened,$(1)),1,0) \
                -DNEIGHBORS=$($(2)NEIGHBORS) -DQUEUE=$($(2)QUEUE)

.PHONY: firmware mote-tools-present always

firmware: $(MOTE_IMAGES) $(MOTE_IMAGES:.elf=.hex)
	@llvm-size $(MOTE_IMAGES) | awk 'NR > 1 { sub(/elf$$/, "hex", $$6); \
	    printf "%s: %d bytes of flash before provisioning, %d of RAM besides the stack\n", \
	           $$6, $$1 + $$2, $$2 + $$3 }'

$(MOTE_IMAGES:.elf=.hex): %.hex: %.elf
	@llvm-objcopy -O ihex $< $@

$(BASIC_IMAGES): $(BUILD)/firmware/telosb-%.elf: $(MOTE_OBJECTS) \
                  $(BUILD)/firmware/objects/variant-%.o firmware/telosb/telosb.ld
	@echo "LD $@"
	@$(call mote_link,$(BASIC_SIZES))

$(FULL_IMAGES): $(BUILD)/firmware/telosb-%-full.elf: $(call full,$(MOTE_OBJECTS)) \
                $(BUILD)/firmware/full/variant-%.o firmware/telosb/telosb.ld
	@echo "LD $@"
	@$(call mote_link,$(FULL_SIZES))

$(WIDE_IMAGE): $(WIDE_OBJECTS) firmware/telosb/telosb.ld
	@echo "LD $@"
	@$(call mote_link,$(WIDE_SIZES))

$(BASIC_VARIANTS): $(BUILD)/firmware/objects/variant-%.o: firmware/telosb/variant.c \
                    $(BUILD)/firmware/capacities firmware/telosb/firmware.mk | mote-tools-present
	$(call mote_compile,$(call variant_flags,$*))

$(FULL_VARIANTS): $(BUILD)/firmware/full/variant-%.o: firmware/telosb/variant.c \
                  $(BUILD)/firmware/capacities firmware/telosb/firmware.mk | mote-tools-present
	$(call mote_compile,$(call variant_flags,$*,FULL_))

$(WIDE_VARIANT): firmware/telosb/variant.c $(BUILD)/firmware/capacities firmware/telosb/firmware.mk \
                 | mote-tools-present
	$(call mote_compile,$(call variant_flags,$(WIDE_NAME),P256_))

# Rewritten only when they change.
CAPACITIES := $(NEIGHBORS) $(QUEUE) $(FULL_NEIGHBORS) $(FULL_QUEUE) $(P256_NEIGHBORS) $(P256_QUEUE)
$(BUILD)/firmware/capacities: always
	@mkdir -p $(@D)
	@echo $(CAPACITIES) | cmp -s - $@ || echo $(CAPACITIES) >$@

# The sanitized build shares these objects through a link, so the lists of what they depend on name
# them by the variable.
define mote_compile
@mkdir -p $(@D)
@echo "CC $< (MSP430)"
@$(CLANG) $(MOTE_CFLAGS) $(1) -MMD -MP -MT '$(@:$(BUILD)/%=$$(BUILD)/%)' -c -o $@ $<
endef

define mote_rule
$$(BUILD)/firmware/$(1)/%.o: %.$(2) firmware/telosb/firmware.mk | mote-tools-present
	$$(call mote_compile)
endef
$(foreach folder,objects full wide,$(foreach suffix,c S,$(eval $(call mote_rule,$(folder),$(suffix)))))

mote-tools-present:
	@for tool in $(CLANG) ld.lld llvm-objcopy llvm-size; do \
	    command -v $$tool >/dev/null || { scripts/install-packages --list firmware; \
	                                      echo "The firmware needs $$tool." >&2; exit 1; }; done

-include $(shell find $(BUILD)/firmware/ -name '*.d' 2>/dev/null)
