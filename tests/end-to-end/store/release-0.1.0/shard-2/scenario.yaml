# Written by tinyake run. Running this file repeats the results beside it.
# They are partial: only those of --shard 2/2
# 4 runs: 2 at each of 2 points
format: 1
version: "0.1.0"
name: study
seed: 1
runs: 2
topology:
  positions: at.csv
radio:
  model: disk
  noise: quiet  # synthetic
  tx_power: 0 dBm
  cutoff: -110 dBm
  path_loss:
    exponent: 3.2
    reference: 40 dB
    shadowing: 4 dB
    asymmetry: 2.45 dB
  range: 30 m
  loss: 0.2
protocol:
  scheme: tinyake
  curve: secp160r1
  compressed: false
  round: 150 s
  jitter: 30 s
  reply_jitter: 1 s
  pending_timeout: 60 s
  registration_timeout: never
  neighbors: 16
  queue: 12
  stages: 1
  usage: 300 s
boot_spread: 0 s
crypto: model  # symbolic
cost: paper  # the paper's unit costs
neighbor_prr: 0.5
outputs: [nodes, links]
sweep:
  protocol.retransmissions: [0, 1]
inputs:
  - name: at.csv
    path: /tmp/study/at.csv
    sha256: "2c2d17789eb3c1e29aca673edcc3b905ec4d7af2ae48be72711c24d7593bb9e1"
