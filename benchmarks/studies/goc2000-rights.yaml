format: 1
name: 2,000 buses, rights on three lines
network: pglib/pglib_opf_case2000_goc.m  # from the folder of public grids
rights:
  rise_probability: 0.7
  paths: [l1829, l1177, l1823]
  outages: [l1177, l1175, l1823, l892]
  auction:  # made-up bids
    - {id: a, source: 1324, sink: 1190, price: 90, max_mw: 200}
    - {id: b, source: 1164, sink: 1190, type: option, price: 60, max_mw: 100}
    - {id: c, source: 553, sink: 708, price: 3, max_mw: 2000}
    - {id: d, source: 1190, sink: 1239, price: -20, max_mw: 20}
    - {id: e, source: 1239, sink: 1186, type: option, price: 9, max_mw: 150}
