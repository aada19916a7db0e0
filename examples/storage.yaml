# A windy north and a southern city over six periods of four hours. A battery behind the congested line shifts cheap
# night-time power into the evening. Try: gridnash clear storage --hours 0..5
format: 1
name: Two nodes and a battery, over a day
network:
  nodes: [{id: north}, {id: south}]
  lines: [{id: tie, from: north, to: south, reactance: 0.1, limit: 100}]
units:
  - {id: wind, node: north, capacity: 150, cost: 1}
  - {id: coal, node: north, capacity: 120, cost: 30}
  - {id: gas, node: south, capacity: 80, cost: 50}
  - {id: peaker, node: south, capacity: 100, cost: 90}
storage:
  - {id: battery, node: south, capacity: 30, energy: 200, charge_efficiency: 0.9, cyclic: true}
firms: {northern: [coal], southern: [gas]}
bids: {day_ahead: [0.8, 1, 1.2], up: [1, 1.2], down: [0.8, 1]}
price_cap: 1000
series:
  period_hours: 4
  demand: {south: [70, 85, 150, 160, 215, 120]}
  availability: {wind: [0.9, 0.8, 0.5, 0.3, 0.4, 0.7]}
horizon: 6
designs:
  nodal: {day_ahead: nodal}
  cost-based: {day_ahead: atc, real_time: cost-based}
  market-based: {day_ahead: atc, real_time: pay-as-bid}
