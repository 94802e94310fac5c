# Every rule in seconds each, for tests of the workflow. The figures mean nothing.
population: 200
design: {mean_degree: [20, 30]}
classification:
  train_per_class: 5
  test_per_class: 1
  networks: 3
  outbreaks: 6
  datasets: 2
  draws: 100
  scaling_populations: [100, 200]
  dense_degrees: [10, 20]
forecasting:
  origins: [0.16]
  leads: [0.1, 0.2]
  continuations: 5
  fresh_per_class: 2
  simulations: 20
  grown_simulations: 10
  windows: [[50, 160]]
atlas:
  degrees: [4, 12, 30]
  populations: [200]
  events: 20000
  extra_populations: [200]
  extra_events: 20000
  calibration: {samples: [{population: 200, per_class: 2}], link_variance: [0.5, 1], discrepancy: [0.01], transmission: [0.01], degrees: [0.05]}
  fresh_per_class: 3
  other_populations: []
  classifier: {per_class: 3, outbreaks: 3}
observation:
  fresh_per_class: 2
  recordings: [{tested: 50}, {count_kind: new, reporting: 0.5}]
immunity: {fresh_per_class: 2}
backtest: {shipped: [smallpox_abakaliki_1967]}
interventions:
  kinds: [households]
  measures: [{name: hubs, protect: 0.1, who: best-connected}]
stress:
  epidemics: 1
  any_network: {fresh_per_kind: 1}

reconstruction:
  classes: [erdos_renyi]
  population: 20
  mean_degree: 4
  steps: 400
  beta: 0.3
  lengths:
    - {population: 20, steps: [200, 400], methods: [exact, niifm, em, lasso], replicates: 1}
  noise: {flipped: [0.05], missing: [0.05], short_steps: 200, methods: [exact], replicates: 1}
  parameters: {betas: [0.3], densities: [0.2], methods: [exact], replicates: 1}
  immunity: {waning: 0.5, methods: [exact], replicates: 1}
  real:
    networks: [karate]
    methods: [exact]
    replicates: 1
    lengths: {steps: [200], methods: [em], replicates: 1}

link_checks: {populations: [20], rows: [60, 60], training: 2, test: 2, independent: 1}
comparison: {pens: 4, visits: 8, effort: 0.1}

rewiring:
  ensemble: {points: 31}
  correlation: {networks: 4, population: [40, 60], runs: 2}
  estimation: {networks: 3, candidates: 6, nearest: 3, population: [40, 60]}
  separation: {networks: 2, population: 60, links: 180, runs: 2, effort: 0.002}
  examples: {runs: 20, effort: 0.005}
  forecasts: {networks: 1, population: 60, links: 180, runs: 2, effort: 0.002}
  comparison: {networks: 1, effort: 0.005}
