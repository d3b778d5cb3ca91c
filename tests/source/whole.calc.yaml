format: 1
document:
  number: CALC-001
  revision: 002
  title: Lifting beam
  date: 2026-01-05
  project: {number: 1.10, name: Crane}
  summary: The stress is {{ max(sigma) }}.
  fields: {Safety class: B}
  page: a4
  signers: [preparer, checker]
  review: {symbols: false, governs: 1, diagrams: [bending]}
revisions:
  - {revision: 002, date: 2026-01-05, changes: First issue}
units:
  system: us
  define: {lb: lbf}
sections:
  - title: Bending
    id: beam
    content:
      - text: The stress $sigma$ is {{ max(sigma) }}, by [@a992, Table 2] and [@static].
      - inputs:
          P: 40,000 lb
          L: 10 ft
          S: 50 in^3
          F_y: {value: 50 ksi, description: Yield strength, source: a992, verified: false}
      - cases:
          cask:
            data: |
              case, W [kip], grade
              A,    1.50,    steel
              B,    2,       iron
            columns:
              W: {description: Weight}
          extra:
            rows_of: cask
            data: |
              case, h
              B,    1 ft
              A,    6 in
      - functions:
          "area(d)": pi * d^2 / 4
      - curves:
          F:
            data: |
              u [in], F [kip]
              0,      0
              9,      90
      - formulas:
          M: P * L / 4 + W * h
          sigma: {expr: M / S, unit: ksi, decimals: 1, example: A}
          E_c: {expr: 57000 * sqrt(F_y), empirical: {F_y: psi}, unit: psi, digits: 3}
          x: {solve: x^2 = 2, between: [0, 2]}
      - history:
          drop:
            time: t
            until: 1 s
            stop: v <= 0 in/s
            tolerance: 1e-8
            states:
              u: {start: 0 in, rate: v}
              v: {start: 10 in/s, rate: -g_n * F(u) / P}
      - criteria:
          bending: sigma <= 0.6 * F_y
      - table:
          id: results
          title: Values of $sigma$
          columns: [W, {heading: Bending, decimals: 2, columns: [M, {name: sigma, digits: 3}]}]
          notes: One note.
      - plot: {title: Travel, x: t, y: u, limits: [9 in, {value: 1 s, axis: x, label: End}]}
      - comparison:
          tolerance: 2 %
          data: |
            name,case,unit,published,where,note
            sigma,A,ksi,24.2,p. 3,
      - summary: criteria
    sections:
      - title: Basis
        content:
          - assumptions:
              static: The load is static.
          - references:
              a992: ASTM A992/A992M, 2011
