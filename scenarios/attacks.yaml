# Every attacker against every scheme. To run only one attack, add --set case=mitm.
# The field is the default grid: 49 nodes in 150 m by 150 m, under synthetic noise.
# All of these schemes run on secp160r1. edhoc runs only on secp256r1, so compare it with hardened there:
#   --set protocol.curve=secp256r1 --set protocol.compressed=true --sweep protocol.scheme=hardened,edhoc
runs: 10
crypto: model
cost: telosb

protocol:
  retransmissions: 3
  stages: 2

cases:
  none: {}      # what the others are compared with
  eavesdrop:    # a radio that only listens
    attackers: [{kind: eavesdrop, position: [80, 70]}]
  replay:       # two radios in opposite corners, which each repeat what either hears, five seconds later
    attackers: [{kind: replay, position: [20, 20]}, {kind: replay, position: [130, 130]}]
  forge:        # makes up nodes, with certificates that it signs itself
    attackers: [{kind: forge, position: [80, 70]}]
  impersonate:  # shows the credentials of real nodes, without having their private keys
    attackers: [{kind: impersonate, position: [80, 70]}]
  mitm:         # puts its own keys and nonces into the nodes' frames
    attackers: [{kind: mitm, position: [80, 70]}]
  nonce_swap:   # repeats the opening of each handshake with another nonce
    attackers: [{kind: nonce_swap, position: [80, 70]}]
  flood:        # sends the certificates that it has heard with ever new nonces, one a second
    attackers: [{kind: flood, position: [80, 70], period: 1 s}]
  jam:          # sends without pause
    attackers: [{kind: jam, position: [80, 70]}]
  fragment:     # spoils the last frame of each message of a handshake
    attackers: [{kind: fragment, position: [80, 70]}]
  capture:      # two neighbors are captured late in the second stage, after their traffic was recorded
    attackers: [{kind: eavesdrop, position: [80, 70]}, {kind: capture, nodes: [24, 25], time: 1700 s}]
  clone:        # a corner node is captured at the start, and a copy of it is set up in the middle
    attackers: [{kind: clone, nodes: [0], time: 0 s, position: [80, 70]}]

sweep:
  protocol.scheme: [tinyake, hardened, epki, nzma, tinypk, lssl-rsa, lssl-ecc, cl-ekm, akai, predistribution]
