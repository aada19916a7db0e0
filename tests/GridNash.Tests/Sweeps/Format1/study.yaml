format: 1
name: A sweep saved in format 1
network:
  nodes: [{id: north, zone: n}, {id: city, zone: n, demand: 100}, {id: south, zone: s, demand: 20}]
  lines:
    - {id: inner, from: north, to: city, reactance: 1, limit: 60}
    - {id: tie, from: city, to: south, reactance: 1, limit: 100}
units:
  - {id: cheap, node: north, capacity: 150, cost: 10}
  - {id: dear, node: south, capacity: 100, cost: 20}
bids: {day_ahead: [0.9, 1.1], up: [1, 1.2], down: [0.8, 1]}
series: {demand_factor: [1, 3]}
designs:
  nodal: {day_ahead: nodal}
  atc: {day_ahead: atc, real_time: pay-as-bid, interfaces: [{from: n, to: s, limit: 100}]}
sweep:
  firms: {apart: study, merged: {both: [cheap, dear]}}
  regulation: {up: [1.5]}
