format: 1
name: RTS-GMLC, the 8,784 hours of 2020 with three strategic firms
network: matpower/case_RTS_GMLC.m  # from the folder of public grids; its three areas are the zones
series:
  zone_demand: rts-gmlc/DAY_AHEAD_regional_Load.csv  # DOE, NREL and Alliance for Sustainable Energy
minimum_output: ignore  # load is below the units' minimum in a third of the hours
regulation: {up: 1.3, down: 0.7}
firms:  # each owns the four largest units of one area
  one: {zone: 1, largest: 4}
  two: {zone: 2, largest: 4}
  three: {zone: 3, largest: 4}
bids:
  day_ahead: [0.9, 1.0, 1.1]
  up: [1.0, 1.1, 1.2]
  down: [0.8, 0.9, 1.0]
designs:
  nodal: {day_ahead: nodal}
  atc:
    day_ahead: atc
    real_time: pay-as-bid
    interfaces: [{from: 1, to: 2, share: 0.7}, {from: 1, to: 3, share: 0.7}, {from: 2, to: 3, share: 0.7}]
  fbmc: {day_ahead: fbmc, real_time: pay-as-bid, shift_keys: capacity, critical_branches: zone-to-zone, min_ram: 0.7}
sweep:
  hours: all
