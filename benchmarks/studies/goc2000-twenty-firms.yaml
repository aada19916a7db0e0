format: 1
name: 2,000 buses, twenty firms with seven bid levels
network: pglib/pglib_opf_case2000_goc.m  # from the folder of public grids; its three areas are the zones
firms:  # made up: the 60 units with the widest range, dealt out in turn
  f01: [g35, g111, g133]
  f02: [g36, g74, g305]
  f03: [g163, g202, g214]
  f04: [g9, g17, g193]
  f05: [g52, g112, g129]
  f06: [g136, g220, g270]
  f07: [g50, g195, g213]
  f08: [g114, g143, g219]
  f09: [g21, g71, g164]
  f10: [g109, g276, g364]
  f11: [g49, g191, g215]
  f12: [g304, g363, g370]
  f13: [g73, g231, g353]
  f14: [g8, g361, g379]
  f15: [g1, g22, g51]
  f16: [g3, g203, g274]
  f17: [g6, g196, g251]
  f18: [g4, g206, g382]
  f19: [g125, g134, g201]
  f20: [g20, g135, g204]
regulation: {up: 1.3, down: 0.7}
bids:
  day_ahead: [0.85, 0.9, 0.95, 1.0, 1.05, 1.1, 1.15]
  up: [1.0, 1.05, 1.1, 1.15, 1.2, 1.25, 1.3]
  down: [0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1.0]
designs:
  nodal: {day_ahead: nodal}
  atc:
    day_ahead: atc
    real_time: pay-as-bid
    interfaces: [{from: 1, to: 2, limit: 3000}, {from: 2, to: 3, limit: 3000}, {from: 1, to: 3, limit: 3000}]
