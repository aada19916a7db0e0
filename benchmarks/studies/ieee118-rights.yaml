format: 1
name: IEEE 118 buses, rights on every line and an auction under every outage
network: pglib/pglib_opf_case118_ieee.m  # from the folder of public grids
firms:
  alpha: [g5, g12]
  beta: [g21, g29]
  gamma: [g30, g37]
  delta: [g40, g45]
bids:
  day_ahead: [1.0, 1.1, 1.2]
designs:
  nodal: {day_ahead: nodal}
rights:
  rise_probability: 0.7
  outages: all
  auction:  # made-up bids
    - {id: a1, holder: alpha, source: 10, sink: 59, price: 0.6, max_mw: 400}
    - {id: a2, holder: alpha, source: 26, sink: 49, type: option, price: 1.2, max_mw: 300}
    - {id: b1, holder: beta, source: 66, sink: 54, price: 0.4, max_mw: 300}
    - {id: b2, holder: beta, source: 49, sink: 69, price: -0.5, max_mw: 80}
    - {id: c1, holder: gamma, source: 69, sink: 49, price: 1.8, max_mw: 600}
    - {id: c2, holder: gamma, source: 80, sink: 42, type: option, price: 1.0, max_mw: 300}
    - {id: d1, holder: delta, source: 100, sink: 103, price: 2.4, max_mw: 300}
    - {id: d2, holder: delta, source: 89, sink: 110, type: option, price: 2.0, max_mw: 200}
    - {id: t1, holder: trader, source: 103, sink: 100, type: option, price: 0.1, max_mw: 100}
