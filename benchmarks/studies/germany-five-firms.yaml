format: 1
name: Germany, five firms and a fringe
network: pypsa/scigrid-de  # from the folder of public grids
hour: 18
zones:
  north: {y: {from: 51}}
  south: rest
firms:  # made up: the large fossil plants, by fuel and region
  lignite-west: {carrier: Brown Coal, capacity: {from: 500}, x: {below: 10}}
  lignite-east: {carrier: Brown Coal, capacity: {from: 500}, x: {from: 10}}
  coal-north: {carrier: Hard Coal, capacity: {from: 700}, zone: north}
  coal-south: {carrier: Hard Coal, capacity: {from: 700}, zone: south}
  gas: {carrier: Gas, capacity: {from: 700}}
regulation: {up: 1.3, down: 0.7}
bids:
  day_ahead: [0.9, 1.0, 1.1]
  up: [1.0, 1.1, 1.2]
  down: [0.8, 0.9, 1.0]
designs:
  nodal: {day_ahead: nodal}
  atc:
    day_ahead: atc
    real_time: pay-as-bid
    interfaces: [{from: north, to: south, share: 0.3}]
  fbmc: {day_ahead: fbmc, real_time: pay-as-bid, shift_keys: capacity, critical_branches: zone-to-zone, min_ram: 0.7}
