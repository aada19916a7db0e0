format: 1
name: Remedies for gaming, on the six nodes of Sarfati, Hesamzadeh and Holmberg (2019)
network:
  nodes:
    - {id: n1, zone: z1}
    - {id: n2, zone: z1, demand: 300}
    - {id: n3, zone: z1}
    - {id: n4, zone: z2}
    - {id: n5, zone: z2, demand: 300}
    - {id: n6, zone: z2, demand: 300}
  lines:
    - {id: k1, from: n1, to: n2, reactance: 1, limit: 70}
    - {id: k2, from: n1, to: n3, reactance: 1, limit: 150}
    - {id: k3, from: n2, to: n3, reactance: 1, limit: 100}
    - {id: k4, from: n2, to: n5, reactance: 2, limit: 200}
    - {id: k5, from: n1, to: n6, reactance: 2, limit: 250}
    - {id: k6, from: n4, to: n5, reactance: 1, limit: 250}
    - {id: k7, from: n4, to: n6, reactance: 1, limit: 180}
    - {id: k8, from: n5, to: n6, reactance: 1, limit: 100}
units:
  - {id: u1, node: n1, capacity: 500, cost: 16.5, up_cost: 20.5, down_cost: 12}
  - {id: u2, node: n2, capacity: 400, cost: 14.9, up_cost: 19, down_cost: 11.5}
  - {id: u3, node: n4, capacity: 400, cost: 16, up_cost: 19.5, down_cost: 12.5}
bids:  # multiples of the unit's own cost
  day_ahead: [0.9, 1.0, 1.1]
  up: [1.0, 1.1, 1.2]
  down: [0.8, 0.9, 1.0]
designs:
  nodal: {day_ahead: nodal}
  market-based: &zonal
    day_ahead: atc
    real_time: pay-as-bid
    interfaces: [{from: z1, to: z2, limit: 405}]
  # Each of the following changes one thing in market-based.
  cost-based: {<<: *zonal, real_time: cost-based}
  hybrid: {<<: *zonal, regulated: [u1]}
  bid-limits: {<<: *zonal, bids: {up: [1.0, 1.05], down: [0.95, 1.0]}}
  one-bid: {<<: *zonal, real_time_bids: day-ahead}
  least-volume: {<<: *zonal, redispatch: {penalty: inf}}
  forward:
    <<: *zonal
    contracts:
      - {firm: u1, share: 80%, strike: 17}
      - {firm: u2, share: 80%, strike: 17}
      - {firm: u3, share: 80%, strike: 17}
  flow-based: {day_ahead: fbmc, real_time: pay-as-bid, preset: core}
