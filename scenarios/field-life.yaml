# 49 TelosB motes report every ten minutes. Which wake interval and scheme deliver 99% of the readings
# for the longest time, and what does security cost? docs/tutorials/field-life.md reads the answer.
name: Life of a field that reports every ten minutes
runs: 3
duration: 7 d       # one renewal of the keys, and the week in which they are used
crypto: model

traffic:
  sinks: [24]       # the middle of the grid
  period: 10 min
  start: 3 h        # once the keys are made

radio:
  model: cc2420
  retries: 3

protocol:           # long rounds, so that few trains meet
  round: 1 h
  jitter: 40 min
  reply_jitter: 2 min
  pending_timeout: never
  queue: 16

cost: telosb
battery: 2500 mAh

cases:
  no security: {traffic.secure: false}
  tinyake: {protocol.scheme: tinyake}
  hardened: {protocol.scheme: hardened}
  edhoc: {protocol.scheme: edhoc}

sweep:
  radio.wake_interval: [512 ms, 1 s, 2 s, 4 s]
