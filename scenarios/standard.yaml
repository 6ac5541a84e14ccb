# hardened against EDHOC at equal security: both on secp256r1 with compressed points, and both at the
# prices of the TelosB firmware. The ideal radio loses each frame with the same chance.
runs: 10
crypto: model
cost: telosb

topology:
  nodes: 100
  spacing: 25 m

radio:
  model: disk
  range: 40 m           # eight neighbors

protocol:
  curve: secp256r1
  compressed: true
  round: 300 s          # long enough for the handshakes with all eight
  usage: 0 s

cases:
  hardened: {protocol.scheme: hardened}
  edhoc by value: {protocol.scheme: edhoc, protocol.options.credentials: value}
  edhoc by reference: {protocol.scheme: edhoc, protocol.options.credentials: reference}

sweep:
  radio.retries: [0, 3]
  protocol.retransmissions: [0, 1]
  radio.loss: [0, 0.05, 0.1, 0.2, 0.3]
