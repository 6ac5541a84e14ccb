# Release 0.1.0 ran this into whole/, and with --shard into shard-1/ and shard-2/.
runs: 2
crypto: model
topology: {positions: at.csv}
radio: {model: disk, loss: 0.2}
sweep: {protocol.retransmissions: 0..1}
outputs: [nodes, links]
