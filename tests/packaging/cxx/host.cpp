// A host in C++11: two nodes agree on a key, and one sends the other a greeting under it.
#include <array>
#include <cstdio>
#include <string>

#include <tinyake/tinyake.h>

namespace
{

constexpr uint16_t queue_size = 4;

class mote
{
  public:
    mote(uint16_t id, const tinyake_config &config, const tinyake_crypto &crypto,
         const tinyake_random &random, const tinyake_scalar &kgc_secret)
    {
        tinyake_point public_key;
        identity.id = id;
        tinyake_scalar_draw(&identity.private_key, crypto.suite, &random);
        crypto.ops->derive_public(crypto.backend, &public_key, &identity.private_key);
        crypto.ops->derive_public(crypto.backend, &identity.kgc_key, &kgc_secret);
        tinyake_certificate_issue(identity.certificate, &crypto, &kgc_secret, id, id, &public_key);

        tinyake_host host{};
        host.identity = &identity;
        host.crypto = crypto;
        host.random = random;
        host.neighbors = &neighbor;
        host.receive_slots = receive_slots.data();
        host.send_slots = send_slots.data();
        host.notify = [](void *, tinyake_event, uint16_t) {};
        host.deliver = [](void *, uint16_t peer, const uint8_t *data, size_t size) {
            std::printf("node %u says %s\n", peer, std::string(data, data + size).c_str());
        };
        tinyake_node_boot(&node, &config, &host, 0);
    }

    void serve(mote &peer, tinyake_ms now)
    {
        while (tinyake_node_begin_job(&node, now)) {
            tinyake_node_work(&node);
            tinyake_node_end_job(&node, now);
        }
        tinyake_frame frame;
        if (tinyake_node_take_frame(&node, now, &frame))
            tinyake_node_receive(&peer.node, now, &frame);
    }

    void greet(const mote &peer, tinyake_ms now)
    {
        const std::array<uint8_t, 5> text = {{'h', 'e', 'l', 'l', 'o'}};
        tinyake_node_send(&node, now, peer.identity.id, text.data(), text.size());
    }

  private:
    tinyake_node node{};
    tinyake_identity identity{};
    tinyake_neighbor neighbor{};
    std::array<tinyake_slot, queue_size> receive_slots{};
    std::array<tinyake_outgoing, queue_size> send_slots{};
};

} // namespace

int main()
{
    static tinyake_comb generator;
    tinyake_comb_build(&generator, &tinyake_ec_secp160r1, nullptr);
    tinyake_portable setup{};
    setup.curve = &tinyake_ec_secp160r1;
    setup.generator = &generator;
    tinyake_crypto crypto;
    tinyake_portable_open(&crypto, &setup);

    const uint8_t seed = 1;
    tinyake_drbg drbg;
    tinyake_drbg_seed(&drbg, &seed, 1);
    const tinyake_random random = {tinyake_drbg_fill, &drbg};
    tinyake_scalar kgc_secret;
    tinyake_scalar_draw(&kgc_secret, crypto.suite, &random);

    tinyake_config config{};
    config.scheme = &tinyake_scheme_tinyake;
    config.round_ms = 100;
    config.jitter_ms = 10;
    config.pending_timeout_ms = config.registration_timeout_ms = TINYAKE_NEVER;
    config.neighbors = 1;
    config.queue = queue_size;

    mote a(1, config, crypto, random, kgc_secret), b(2, config, crypto, random, kgc_secret);
    for (tinyake_ms now = 0; now < 3 * config.round_ms; now++) {
        if (now == 2 * config.round_ms)
            a.greet(b, now);
        a.serve(b, now);
        b.serve(a, now);
    }
    std::printf("tinyake %s\n", TINYAKE_VERSION);
}
