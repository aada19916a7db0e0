format: 1
name: Quarter hours with shed demand, saved in format 1
network:
  nodes: [{id: north, zone: N}, {id: south, zone: S}]
  lines: [{id: tie, from: north, to: south, reactance: 0.1, limit: 100}]
units: [{id: hydro, node: north, capacity: 120, cost: 10}]
firms: {}
price_cap: 3000
series: {demand: demand.csv}
designs:
  nodal: {day_ahead: nodal}
  zonal: {day_ahead: atc, interfaces: [{from: N, to: S, limit: 50}]}
