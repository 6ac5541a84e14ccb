# The paper's eight schemes against frame loss, on its grid of 961 nodes, and under the attack that it
# describes. The ideal radio loses each frame with the same chance. rivals-field.yaml has the real one.
runs: 3
crypto: model
cost: paper

topology:
  nodes: 961
  field: 750 m

radio:
  model: disk
  range: 40 m           # eight neighbors

protocol:
  round: 300 s          # eight RSA handshakes take a node 96 s, and it must wait for its peers' too
  queue: 64             # room for every neighbor's fragments, so that only loss counts
  usage: 0 s

cases:
  once: {protocol.retransmissions: 0}
  repeated: {protocol.retransmissions: 3}
  acknowledged: {protocol.retransmissions: 3, radio.retries: 3}
  attacked:             # a smaller field, which nine attackers cover
    protocol.retransmissions: 3
    topology.nodes: 49
    topology.field: 150 m
    attackers:
      - {kind: fragment, position: [25, 25]}
      - {kind: fragment, position: [25, 75]}
      - {kind: fragment, position: [25, 125]}
      - {kind: fragment, position: [75, 25]}
      - {kind: fragment, position: [75, 75]}
      - {kind: fragment, position: [75, 125]}
      - {kind: fragment, position: [125, 25]}
      - {kind: fragment, position: [125, 75]}
      - {kind: fragment, position: [125, 125]}

sweep:
  protocol.scheme: [tinyake, epki, nzma, cl-ekm, akai, lssl-ecc, tinypk, lssl-rsa]
  radio.loss: [0, 0.05, 0.1, 0.2, 0.3]
