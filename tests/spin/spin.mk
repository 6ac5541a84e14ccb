# make test-spin searches the models. Each invariant holds, and fails without its rule.

SPIN_CASES := invariants progress redrawn-shares skew unconfirmed-keys old-keys \
              reboots repairs release-disagrees release-loses-keys \
              healing-hardened healing-tinyake renewals release-loses-data release-stays-dead \
              third-key no-knock returning-keys replaced-keys
SHELL_SCRIPTS += tests/spin/verify

spin/invariants:       SPIN_CASE := two_nodes holds all_three
spin/progress:         SPIN_CASE := two_nodes fails last_stage_is_never_confirmed
spin/redrawn-shares:   SPIN_CASE := two_nodes fails keys_agree -DSTAGES=2 -DREDRAW_SHARES
spin/skew:             SPIN_CASE := two_nodes fails keys_agree -DSTAGES=2 -DSKEW=USAGE+1
spin/unconfirmed-keys: SPIN_CASE := two_nodes fails unconfirmed_keys_go -DSTAGES=2 -DKEEP_UNCONFIRMED_KEYS
spin/old-keys:         SPIN_CASE := two_nodes fails old_keys_go -DSTAGES=2 -DKEEP_OLD_KEYS

spin/reboots:            SPIN_CASE := reboots holds all_hold
spin/repairs:            SPIN_CASE := reboots fails nothing_is_ever_repaired
spin/release-disagrees:  SPIN_CASE := reboots fails keys_agree_once_calm -DRELEASE_0_1_0
spin/release-loses-keys: SPIN_CASE := reboots fails confirmed_keys_stay -DRELEASE_0_1_0

spin/healing-hardened:   SPIN_CASE := healing holds all_hold
spin/healing-tinyake:    SPIN_CASE := healing holds all_hold -DTINYAKE
spin/renewals:           SPIN_CASE := healing fails no_link_is_renewed_twice -DONLY_RENEWALS
spin/release-loses-data: SPIN_CASE := healing fails no_data_is_lost -DEVENTS=1 -DRELEASE_0_2_0
spin/release-stays-dead: SPIN_CASE := healing fails calm_heals -DEVENTS=1 -DRELEASE_0_2_0
spin/third-key:          SPIN_CASE := healing fails no_data_is_lost -DNEVER_WAIT
spin/no-knock:           SPIN_CASE := healing fails calm_heals -DEVENTS=0 -DNEVER_KNOCK
spin/returning-keys:     SPIN_CASE := healing fails no_key_comes_back -DTINYAKE -DKEEP_NONCE
spin/replaced-keys:      SPIN_CASE := healing fails working_keys_stay -DTINYAKE -DKEEP_NONCE

.PHONY: test-spin $(addprefix spin/,$(SPIN_CASES))

test-spin: $(addprefix spin/,$(SPIN_CASES))

$(addprefix spin/,$(SPIN_CASES)):
	@tests/spin/verify $(BUILD)/$@ $(SPIN_CASE)
