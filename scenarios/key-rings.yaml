# Public keys against random key rings, as more and more nodes are captured. All nodes are in range of
# each other and of an eavesdropper. Nothing is lost and no work takes time, so only the keys count.
runs: 20
crypto: model
cost: none

topology:
  nodes: 100
  spacing: 1 m

radio:
  model: disk
  range: 20 m

protocol:
  retransmissions: 0
  neighbors: 100
  queue: 200
  usage: 0 s

attackers:
  - {kind: eavesdrop}
  - {kind: capture, nodes: 0, time: 149 s}    # once all keys are made

cases:
  hardened: {protocol.scheme: hardened, protocol.curve: secp256r1, protocol.compressed: true}   # as edhoc
  edhoc: {protocol.scheme: edhoc}
  75 of 10000:
    protocol.scheme: predistribution
    protocol.options: {pool: 10000, ring: 75}
  200 of 100080:
    protocol.scheme: predistribution
    protocol.options: {pool: 100080, ring: 200}
  200 of 33938 and overlap 2:
    protocol.scheme: predistribution
    protocol.options: {pool: 33938, ring: 200, overlap: 2}

sweep:
  attackers.1.nodes: [0..9, 0..24, 0..49]
