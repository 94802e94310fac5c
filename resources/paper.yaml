# The published sizes, laid over config.yaml: `make paper`, or --configfile resources/paper.yaml.
rebuild_models: true

sweep:
  - {key: classification.counts, values: [5, 11, 21, 41]}
  - {key: population, values: [200, 1000]}
sweep_studies: [classification]

classification:
  train_per_class: 100
  test_per_class: 20
  networks: 50
  outbreaks: 50
  datasets: 10
  dense_degrees: [7, 8, 10, 12, 15, 20, 25, 30, 40, 50]

forecasting:
  fresh_per_class: 320
  realisations: 10
  simulations: 1000
  grown_starts: [20, 80]
  grown_simulations: 1000
  # 27, as in Zerenner et al. Their text names those from 5 and 50 to 400, 500 and the end.
  windows: [
    [5, 80], [5, 120], [5, 160], [5, 200], [5, 250], [5, 320], [5, 400], [5, 500], [5, 1000],
    [20, 80], [20, 120], [20, 160], [20, 200], [20, 250], [20, 320], [20, 400], [20, 500], [20, 1000],
    [50, 80], [50, 120], [50, 160], [50, 200], [50, 250], [50, 320], [50, 400], [50, 500], [50, 1000],
  ]
  example_origins: [160, 320]

atlas:
  hub_populations: [1000000]
  family: {rebuild: true}
  fresh_per_class: 400
  other_populations:
    - {population: 20, per_class: 200}
    - {population: 50, per_class: 200}
    - {population: 200, per_class: 200}
    - {population: 10000, per_class: 70}
    - {population: 100000, per_class: 40, outbreaks: 2, forecast_per_class: 20}
    - {population: 1000000, per_class: 25, outbreaks: 1, forecast_per_class: 8}
  classifier: {per_class: 1500, outbreaks: 24}

observation:
  fresh_per_class: 300

stress:
  epidemics: 10
  any_network:
    fresh_per_kind: 60
    real: [haslemere, high-school, workplace, euroroad, bio-grid-mouse, fb-messages, karate, dolphins, polbooks, football]

immunity:
  fresh_per_class: 400
  other_populations:
    - {population: 200, per_class: 100}
    - {population: 10000, per_class: 100}

backtest:
  shipped: all

interventions:
  fresh_per_kind: 25

reconstruction:
  classes: [erdos_renyi, watts_strogatz, barabasi_albert]
  population: 100
  steps: 10000
  lengths:
    - population: 50
      steps: [1000, 2000, 10000]
      methods: [exact, niifm, em, lasso, em_by_node, niifm_directed]
      replicates: 3
    - population: 100
      steps: [1000, 2000, 10000]
      methods: [exact, niifm, em, lasso, em_by_node, niifm_directed]
      replicates: 5
    - {population: 200, steps: [2000, 10000], methods: [exact, niifm, em], replicates: 1}
    - {population: 500, steps: [10000], methods: [exact, niifm], replicates: 1}
  noise:
    flipped: [0.02, 0.06, 0.1]
    missing: [0.02, 0.1]
    zeroed: [0.02, 0.1]
    short_steps: 2000
    methods: [exact, niifm, em, em_by_node, niifm_directed]
    replicates: 5
  parameters: {betas: [0.1, 0.2], densities: [0.1, 0.2, 0.3], methods: [exact, niifm], replicates: 5}
  immunity: {waning: 0.5, methods: [exact, niifm], replicates: 2}
  real:
    methods: [exact, niifm, em, lasso]
    replicates: 1
    lengths: {steps: [1000, 2000, 4000, 10000], methods: [niifm, em, em_by_node], replicates: 5}

link_checks: {populations: [30, 50, 100], rows: [40, 3000], training: 500, test: 400, independent: 100}

comparison:
  effort: 1
  scenarios:
    - {name: equal risks, studies: 100, tau: 0, outside: 0.02}
    - {name: a season, studies: 200, tau: 0, outside: 0.02, season_spread: 0.7}
    - {name: unequal pens, studies: 200, tau: 0, outside: 0.02, group_spread: 1}
    - {name: unequal pens and a season, studies: 200, tau: 0, outside: 0.02, group_spread: 1, season_spread: 0.7}
    - {name: "both, told that risks are equal", studies: 50, tau: 0, outside: 0.02, group_spread: 1, season_spread: 0.7, told_equal_risks: true}
    - {name: unequal animals, studies: 50, tau: 0, outside: 0.02, node_spread: 1}
    - {name: transmission in equal pens, studies: 200, tau: 0.012, outside: 0.012}
    - {name: "the same, told that risks are equal", studies: 200, tau: 0.012, outside: 0.012, told_equal_risks: true}
    - {name: transmission in unequal pens, studies: 200, tau: 0.012, outside: 0.012, group_spread: 1}
    - {name: "the same, with a season", studies: 100, tau: 0.012, outside: 0.012, group_spread: 1, season_spread: 0.7}
    - {name: strong transmission, studies: 50, tau: 0.04, outside: 0.005}
    - {name: a random network, studies: 50, tau: 0.07, outside: 0.003, mean_degree: 4}
    - {name: "flawed tests, told", studies: 100, tau: 0.012, outside: 0.012, sensitivity: 0.8, missed: 0.2}
    - {name: "flawed tests, told a range", studies: 50, tau: 0.012, outside: 0.012, sensitivity: 0.8, missed: 0.2, told_sensitivity: [0.6, 1]}
    - {name: "flawed tests, taken as exact", studies: 50, tau: 0.012, outside: 0.012, sensitivity: 0.8, missed: 0.2, told_sensitivity: 1}

rewiring:
  correlation:
    networks: 100
    population: [1000, 2000]
    runs: 100
  estimation:
    networks: 1000
    candidates: 1000
  separation:
    networks: 100
    effort: 0.3
  examples:
    effort: 5
  forecasts:
    networks: 10
    effort: 0.3
  comparison:
    networks: 50
    effort: 0.3
