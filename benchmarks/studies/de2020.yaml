# Paths are relative to the folder of public grids. The data are POMATO's (LGPL-3), as plain tables.
format: 1
name: Germany and its neighbours, one winter week, five firms
network: {nodes: pomato/de-2020/nodes.csv, lines: pomato/de-2020/lines.csv, links: pomato/de-2020/links.csv}
units: pomato/de-2020/units.csv
series: {demand: pomato/de-2020/demand.csv, availability: pomato/de-2020/availability.csv}
price_cap: 3000
regulation: {up: 1.1, down: 0.9}
firms: {column: owner, only: [a, b, c, d, e]}
bids: {day_ahead: [0.8, 1, 1.2], up: [1, 1.1, 1.2], down: [0.8, 0.9, 1]}
designs:
  nodal: {day_ahead: nodal}
  cost-based: {day_ahead: atc, real_time: cost-based, interfaces: pomato/de-2020/interfaces.csv}
  market-based: {day_ahead: atc, real_time: pay-as-bid, interfaces: pomato/de-2020/interfaces.csv}
