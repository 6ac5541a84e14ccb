# How does the share of links with a key turn into readings at the sink? Each of 100 nodes has up to
# eight neighbors, and the sink is near the middle.
name: From keys to delivery
runs: 40
crypto: model
cost: none

topology: {nodes: 100, spacing: 20 m}
radio: {model: disk, range: 30 m}
protocol: {usage: 1 h}
traffic: {sinks: [44], period: 5 min, start: 20 min, count: 5}

cases:
  0 retransmissions: {radio.loss: 0.3, protocol.retransmissions: 0}
  1 retransmission: {radio.loss: 0.3, protocol.retransmissions: 1}
  2 retransmissions: {radio.loss: 0.3, protocol.retransmissions: 2}
  3 retransmissions: {radio.loss: 0.3, protocol.retransmissions: 3}
  rings of 40: {protocol.scheme: predistribution, protocol.options: {pool: 10000, ring: 40}}
  rings of 55: {protocol.scheme: predistribution, protocol.options: {pool: 10000, ring: 55}}
  rings of 75: {protocol.scheme: predistribution, protocol.options: {pool: 10000, ring: 75}}
  rings of 110: {protocol.scheme: predistribution, protocol.options: {pool: 10000, ring: 110}}
