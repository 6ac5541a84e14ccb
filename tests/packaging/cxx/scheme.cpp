// A plug-in in C++11, with the messages and keys of examples/own_scheme.c.
#include <algorithm>
#include <array>
#include <vector>

#include <tinyake/proto/plugin.h>

namespace
{

enum : uint8_t {
    KEY,
    CHALLENGE,
    RESPONSE,
    CONFIRMATION
};
constexpr size_t master_key_size = 16, nonce_size = 8;

using bytes = std::vector<uint8_t>;
using nonces = std::array<uint8_t, 2 * nonce_size>; // the initiator's, and then the responder's

size_t tag_size(const void *options)
{
    return *static_cast<const uint32_t *>(options);
}

uint8_t *nonce_of(const tinyake_handshake *side, tinyake_role role)
{
    return static_cast<uint8_t *>(side->state) + role * nonce_size;
}

bytes mac(size_t size, const tinyake_party &holder, uint8_t label, uint16_t id, uint16_t peer,
          const uint8_t *both)
{
    bytes input(5 + sizeof(nonces), label), out(TINYAKE_MAC_MAX);
    tinyake_put_be16(&input[1], std::min(id, peer));
    tinyake_put_be16(&input[3], std::max(id, peer));
    std::copy_n(both, sizeof(nonces), &input[5]);
    holder.crypto.ops->mac(holder.crypto.backend, out.data(),
                           static_cast<const uint8_t *>(holder.material), master_key_size,
                           input.data(), input.size());
    out.resize(size);
    return out;
}

bytes mac(const tinyake_handshake *side, uint8_t label)
{
    const tinyake_party &self = *side->self;
    return mac(label == KEY ? tinyake_key_size(self.crypto.suite) : tag_size(self.options), self,
               label, self.identity->id, side->peer, nonce_of(side, TINYAKE_INITIATOR));
}

void put(uint8_t *out, const bytes &from)
{
    std::copy(from.begin(), from.end(), out);
}

template <uint8_t number> void write_message(tinyake_handshake *side, uint8_t *message)
{
    if (number != CONFIRMATION) {
        side->self->random.fill(side->self->random.state, message, nonce_size);
        std::copy_n(message, nonce_size,
                    nonce_of(side, tinyake_role_of(side->self->identity->id, side->peer)));
        message += nonce_size;
    }
    if (number != CHALLENGE)
        put(message, mac(side, number));
}

template <uint8_t number> bool read_message(tinyake_handshake *side, const uint8_t *message)
{
    if (number != CONFIRMATION) {
        std::copy_n(message, nonce_size,
                    nonce_of(side, tinyake_role_of(side->peer, side->self->identity->id)));
        message += nonce_size;
    }
    if (number == CHALLENGE)
        return true;
    const bytes expected = mac(side, number);
    side->keyed = std::equal(expected.begin(), expected.end(), message);
    if (side->keyed)
        put(side->key, mac(side, KEY));
    return side->keyed;
}

size_t message_size(uint8_t number, tinyake_suite /*suite*/, const void *options)
{
    const size_t tag = tag_size(options);
    return std::array<size_t, 4>{{0, nonce_size, nonce_size + tag, tag}}.at(number);
}

const void *set_up(const tinyake_enrollment *enrollment)
{
    auto *master_key = static_cast<uint8_t *>(enrollment->allocate(enrollment, master_key_size));
    enrollment->random.fill(enrollment->random.state, master_key, master_key_size);
    return master_key;
}

bool deduce(uint8_t *key, const tinyake_evidence *known)
{
    if (known->captured_count == 0 || known->messages[CHALLENGE] == nullptr ||
        known->messages[RESPONSE] == nullptr)
        return false;
    nonces both{};
    std::copy_n(known->messages[CHALLENGE], nonce_size, both.data());
    std::copy_n(known->messages[RESPONSE], nonce_size, &both[nonce_size]);
    put(key, mac(tinyake_key_size(known->crypto.suite), *known->captured[0], KEY, known->ids[0],
                 known->ids[1], both.data()));
    return true;
}

// C++11 cannot name fields in an initializer, so this runs when the plug-in is loaded.
tinyake_descriptor describe() noexcept
{
    static const std::array<tinyake_turn, 4> turn = {{
        {},
        {TINYAKE_INITIATOR, write_message<CHALLENGE>, read_message<CHALLENGE>},
        {TINYAKE_RESPONDER, write_message<RESPONSE>, read_message<RESPONSE>},
        {TINYAKE_INITIATOR, write_message<CONFIRMATION>, read_message<CONFIRMATION>},
    }};
    static tinyake_turns turns;
    turns.turn = turn.data();
    turns.count = CONFIRMATION;
    turns.size = message_size;
    turns.state_size = sizeof(nonces);
    static tinyake_scheme scheme;
    scheme.turns = &turns;

    static std::array<tinyake_option, 2> options;
    options[0].name = "tag";
    options[0].fallback = "8";
    options[0].min = 4;
    options[0].max = 20;
    options[0].help = "Bytes of each MAC that is sent.";
    static const std::array<const char *, 5> messages = {
        {"hello", "challenge", "response", "confirmation", nullptr}};

    tinyake_descriptor made{};
    made.name = "example";
    made.summary = "Challenge and response under a master key";
    made.scheme = &scheme;
    made.messages = messages.data();
    made.options = options.data();
    made.set_up = set_up;
    made.enroll = [](const tinyake_enrollment *, const void *master_key, const tinyake_identity *) {
        return master_key;
    };
    made.keys = TINYAKE_KEYS_DEDUCED;
    made.deduce = deduce;
    return made;
}

const tinyake_descriptor example = describe();

} // namespace

TINYAKE_PLUGIN(example);
