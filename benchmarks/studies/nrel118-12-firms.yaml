# Paths are relative to the folder of public grids. The data are POMATO's (LGPL-3), as plain tables.
format: 1
name: NREL-118 as one zone, 12 firms
network: {nodes: pomato/nrel-118/nodes.csv, lines: pomato/nrel-118/lines.csv}
units: pomato/nrel-118/units.csv
series: {demand: pomato/nrel-118/demand.csv, availability: pomato/nrel-118/availability.csv}
price_cap: 3000
regulation: {up: 1.1, down: 0.9}
zones: {all: rest}
firms: {column: own12}
bids: {day_ahead: [0.8, 1, 1.2], up: [1, 1.1, 1.2], down: [0.8, 0.9, 1]}
designs:
  market-based: {day_ahead: atc, real_time: pay-as-bid}
