# yaml-language-server: $schema=calc.schema.json
#
# The line above lets an editor with YAML support complete and explain every key.
#   calcpkg check calc.yaml    evaluates this file and lists the margins
#   calcpkg serve calc.yaml    shows the pages, and refreshes them when you save
#   calcpkg build calc.yaml    writes build/CALC-001.pdf

document:
  number: CALC-001
  revision: 0
  title: Lifting beam
  summary: Checks the bending stress in a beam that lifts one load at midspan.

sections:
  - title: Inputs
    content:
      - text: The beam is simply supported and loaded at midspan. Its own weight is neglected.
      # Type each quantity with its unit: 40 kip, 10'-6", 1-1/2 in, 345 MPa.
      - inputs:
          P:
            value: 40 kip
            description: Lifted load
            source: drawing, note 1 # a key under `references`, then a place in it
          L:
            value: 10 ft
            description: Span
            source: drawing
          S:
            value: 50 in^3
            description: Elastic section modulus
            source: drawing
          F_y:
            value: 50 ksi
            description: Yield strength
            source: a992, Table 2

  - title: Bending
    content:
      # Write every `*`. Units are converted and checked for you.
      - formulas:
          M:
            expr: P * L / 4
            description: Moment at midspan
          sigma_b:
            expr: M / S
            unit: ksi
            description: Bending stress
      # Each criterion gets a margin and a verdict.
      - criteria:
          bending:
            require: sigma_b <= 0.6 * F_y
            description: Bending stress is within the allowable
      - text: The bending stress $sigma_b$ is {{ sigma_b }}, against a limit of {{ 0.6 * F_y }}.

  - title: References
    content:
      - references:
          drawing: Lifting beam drawing, revision 0
          a992: ASTM A992/A992M, Standard Specification for Structural Steel Shapes, 2011
