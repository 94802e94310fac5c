# The laptop size: the real N = 1000, with few scenarios. resources/paper.yaml is the published size.
# Put your changes in a file of your own and pass it with --configfile; it is laid over this one.

# Every job's random numbers derive from this and the job's own name.
seed: 2020
# The sections of the report. A study that is left out does not run.
studies: [datasets, classification, forecasting, atlas, observation, stress, immunity, backtest, interventions, reconstruction, link_checks, comparison, rewiring]

# Your own count files. Each gets a class, a forecast and a page in the report. The keys are the
# flags of `sisnet classify` and `sisnet forecast`, and `name` titles the page. For example:
#   - {file: ward.xlsx, population: 160, gamma: 0.1, horizon: 28, name: North ward}
#   - {file: clinic.csv, population: 900, gamma: 0.2, count_kind: new, reporting: [0.5, 0.8]}
#   - {file: school.csv, population: 700, gamma: 0.4, disease: sir, networks: any}
#   - {file: owid.csv, population: 5000, gamma: 0.1, where: {indicator: in hospital}}
# With `infectious` in place of `gamma`, a file goes to `sisnet fit`, which is for real data:
#   - {file: ship.csv, population: 3711, disease: sir, latent: 3, infectious: 5, changes: [16]}
datasets: []

# Nodes in the simulated networks of the first four studies. Time grows in proportion.
population: 1000
# Scenarios are a Latin hypercube over the first three ranges, kept where low < R0 ≤ high.
design:
  mean_degree: [5, 19]
  tau: [0, 10]
  gamma: [0, 10]
  r0: [1, 10]

# The network classes that scenarios are drawn from, and that both methods choose among. One is a
# built-in name, or a generator with options under a name of yours; see docs/test-bench.md.
#   - {name: small_world, generator: watts_strogatz, options: {rewiring: 0.1}}
classes: [regular, erdos_renyi, barabasi_albert]
# Your own Python functions, to be scored beside ours. Give `classify`, `forecast` or both.
#   - {name: mine, classify: "mine.py:classify", forecast: "mine.py:forecast"}
methods: []
# Keys of this file to vary. The studies run at every combination, and results/sweep compares them.
#   - {key: classification.counts, values: [5, 11, 21, 41]}
#   - {key: population, values: [200, 1000]}
sweep: []
# The studies that are swept, if not all of `studies`.
sweep_studies: []

# false: the later studies use the priors and the atlas that ship in resources/.
# true: they use this run's. That is worth it only near the published size. The classification study
# always makes its own priors, and takes this run's atlas only where the atlas study runs too.
rebuild_models: false

# The network class from counts (Di Lauro et al. 2020).
classification:
  # A table with the columns network_class, mean_degree, tau and gamma, and optionally split and
  # name. It replaces the hypercube and the two sizes below.
  scenario_table: null
  # Scenarios behind each prior, at least 5. Accuracy improves up to about 100.
  train_per_class: 12
  # The sampling error of the accuracy falls with the square root of this.
  test_per_class: 10
  # null gives each scenario jobs of its own up to 1,000 scenarios, and beyond that puts 100 or more
  # in a job. The tables have the same rows either way.
  scenarios_per_job: null
  # â_k averages `outbreaks` on each of `networks`; half start from 5 infected and half from N.
  # 200 outbreaks in all put the fitted curve within about 2% of its limit.
  networks: 20
  outbreaks: 10
  # absolute: priors on C, tied to the design's time unit, as published.
  # per_gamma: priors on C/γ, which hold in any time unit.
  prior_scale: absolute
  # Folds of the cross-validation that chooses each prior's bandwidth.
  folds: 10
  # Epidemics for each test scenario, and equally spaced counts in each.
  datasets: 10
  counts: 21
  # Draws for the chain and the evidence of each class in doubt; 300 give an error near 0.03.
  draws: 300
  # continued_fraction or uniformisation. They agree; the first is several times as fast.
  algorithm: continued_fraction
  # The population sizes of their figure 10, and the mean degrees of their figure 11.
  scaling_populations: [500, 1000, 2000, 4000]
  dense_degrees: [8, 12, 20, 35, 50]

# Forecasts (Zerenner et al. 2022).
forecasting:
  # Forecasts start at the first count past each of these prevalences.
  origins: [0.16, 0.32]
  # Lead times, as shares of the epidemic's horizon.
  leads: [0.05, 0.1, 0.2, 0.4]
  # True futures that each forecast is scored against. They are cheap; scenarios set the error.
  continuations: 50
  # About a second each. 100 bring the error of a coverage near one point.
  fresh_per_class: 42
  # Epidemics of each of their nine cases.
  realisations: 1
  # Network simulations that the master equation is held against; they have 1000.
  simulations: 300
  # Those start from nodes infected at random. These start from outbreaks grown to each number.
  grown_starts: [80]
  grown_simulations: 100
  # The first and last count seen in their figure 6. An end that is never reached, such as
  # 1000, means the horizon.
  windows: [[50, 160], [50, 1000]]
  # The numbers infected, from 51 to 400, at which the forecasts of their figures 8 to 10 start.
  example_origins: [160]

atlas:
  # A class of your own, from a generator or from graphs; see docs/test-bench.md. For example:
  #   - {name: small_world, generator: watts_strogatz, options: {rewiring: 0.1}}
  #   - {name: wards, graphs: [north.graphml, south.edges]}
  extra_classes: []
  # The sizes at which a generator's class is simulated: yours, or sizes on both sides of it.
  extra_populations: [1000]
  # Simulated events for each curve of those classes. A million take about 10 s a population.
  extra_events: 1000000
  # The mean degrees that are simulated; others are interpolated.
  degrees: [3, 4, 5, 6, 8, 11, 15, 21, 30]
  # The next four keys build the three published classes, where rebuild_models is true.
  populations: [20, 50, 100, 250, 1000, 4000, 20000, 100000]
  # Further sizes for Barabási–Albert networks alone, whose hubs keep growing. A million takes 10 minutes.
  hub_populations: []
  events: 4000000
  # The model's error takes the values that score best on training scenarios; see docs/models.md.
  # results/atlas/tables/model_error.tsv shows whether each lies inside its grid.
  calibration:
    # true: calibrate the lookup tables that ship with sisnet, and simulate none.
    keep_sheets: false
    samples:
      - {population: 200, per_class: 70}
      - {population: 1000, per_class: 70}
      - {population: 10000, per_class: 50}
      - {population: 100000, per_class: 25}
    link_variance: [0, 0.25, 0.5, 1, 2, 4]
    discrepancy: [0, 0.005, 0.01, 0.02, 0.035, 0.06, 0.1, 0.15]
    transmission: [0, 0.005, 0.01, 0.02, 0.04, 0.08]
    degrees: [0, 0.025, 0.05, 0.1, 0.15, 0.25]
  # The continuous family behind `--networks any`, simulated at every combination of these values.
  # `local_shares` are of the links that go to near neighbours, which makes triangles.
  family:
    # true: where rebuild_models is true, the family is rebuilt too, in about 15 minutes of one core.
    rebuild: false
    populations: [20, 60, 250, 1000, 10000]
    degrees: [2, 3, 6, 16, 100]
    degree_cvs: [0, 0.3, 0.6, 1, 1.5, 2.2, 3]
    local_shares: [0, 0.7, 0.95]
    events: 300000
  # Fresh scenarios that the methods are scored on. 300 bring the error of an accuracy to one point.
  fresh_per_class: 10
  # Each may set its `outbreaks` to pool, else 5, and limit its scenarios in `forecast_per_class`.
  other_populations:
    - {population: 200, per_class: 10}
  # Training scenarios, and outbreaks of each, for the classifier that shows what the counts hold.
  classifier: {per_class: 100, outbreaks: 20}

# Counts as they are collected, analysed with the observation model and ignoring it.
observation:
  # About three seconds each. 300 bring the error of an accuracy to 1.3 points.
  fresh_per_class: 2
  # Each epidemic draws its number infected at the start, and its length as a multiple of the
  # design's horizon, from these ranges. The analysis is told neither.
  initial: [2, 15]
  horizons: [0.8, 2]
  # Every epidemic is recorded in each of these ways. The keys are tested, reporting and count_kind
  # (current or new). Where reporting is a range, the analysis is told the range alone.
  recordings:
    - {tested: 50}
    - {tested: 200}
    - {tested: 500}
    - {reporting: 1}
    - {reporting: 0.95}
    - {reporting: 0.8}
    - {reporting: 0.5}
    - {reporting: [0.7, 1]}
    - {count_kind: new}
    - {count_kind: new, reporting: 0.5}
  # Further scenarios, counted in full for `periods` infectious periods, in which infection also
  # comes from outside at a rate per susceptible and period.
  near_threshold: {population: 200, r0: [0.6, 1.3], outside: [0.001, 0.02], periods: 20}

stress:
  # Epidemics on each network; Di Lauro et al. have 10.
  epidemics: 4
  # `--networks any` beside the default, on six kinds of network, the three classes and real ones.
  any_network:
    # Scenarios of each, at about a second apiece. 60 bring the error of a kind's coverage to 4 points.
    fresh_per_kind: 2
    # Each draws these uniformly in the logarithm; the three classes keep to the design.
    mean_degree: [4, 20]
    r0: [2, 8]
    # Those that `real_networks` provides.
    real: [haslemere, high-school, workplace, euroroad, bio-grid-mouse, fb-messages]
    # Each epidemic is also recorded in one of these ways, in turn; the keys are those of `observation`.
    recordings: [{tested: 200}, {reporting: 0.5}, {count_kind: new}]

# Outbreaks that leave immunity, analysed with `--disease sir` as prevalence and as new cases.
immunity:
  # About a second each. 300 bring the error of an accuracy to 1.3 points.
  fresh_per_class: 3
  other_populations: []
  # Each outbreak draws R0 uniformly in its logarithm, and the number first infected. The analysis
  # is told neither range. The mean degrees are the design's.
  r0: [1.5, 6]
  initial: [2, 15]
  # A folder with the four published series that docs/workflow.md links to; they do not ship with sisnet.
  real_series: null

# Real outbreaks, each forecast from six origins by `sisnet fit` and three baselines.
backtest:
  # Names from resources/outbreaks/index.csv, or `all` for the twelve. About five seconds each.
  shipped: [covid_diamond_princess_2020, measles_hagelloch_1861, zika_yap_2007]
  # Your own files of new cases, evenly spaced. The keys are flags of `sisnet fit`. For example:
  #   - {name: North ward, file: ward.csv, population: 160, latent: 2, infectious: 4, reporting: [0.5, 1]}
  own: []

# What `sisnet what-if` and a well-mixed model predict, against twins on the true network.
interventions:
  # Networks of each kind, each with one SIS epidemic and one SIR outbreak. About seven seconds each.
  fresh_per_kind: 1
  kinds: [small world, clustered hubs, households, communities, scale-free, negative binomial]
  # Each is drawn evenly in its logarithm. A sparse network may reach a lower R0.
  mean_degree: [6, 20]
  r0: [2, 5]
  # The keys are flags of `sisnet what-if`.
  measures:
    - {name: nothing}
    - {name: transmission × 0.7, transmission: 0.7}
    - {name: recovery × 1.5, recovery: 1.5}
    - {name: a fifth at random, protect: 0.2}
    - {name: the best-connected tenth, protect: 0.1, who: best-connected}

# Real networks are other people's data and do not ship with sisnet; see docs/workflow.md.
# Studies leave out, and name in the report, those that neither key provides.
real_networks:
  # A folder that holds the files under their published names. It is looked at first.
  folder: null
  # true fetches what the folder lacks from its source, and checks each file's SHA-256.
  # An address, such as https://example.org/networks, fetches the same files from that mirror.
  download: false

# Links from node states (Jin et al. 2026). Each part varies one thing of the base case below.
reconstruction:
  # Of erdos_renyi, watts_strogatz, barabasi_albert and regular. Each is one job.
  classes: [erdos_renyi, barabasi_albert]
  # Nodes. The time of a fit grows with about the square of this.
  population: 50
  mean_degree: 10
  # Length of a series. Twice the nodes need somewhat more than twice the steps.
  steps: 3000
  # Chance that an infected node infects a neighbour in a step. Where beta × mean_degree is
  # below `recovery`, outbreaks die out and the series is mostly fresh starts.
  beta: 0.1
  # Chance that an infected node recovers in a step; Jin et al. have 1.
  recovery: 1.0
  # Share infected at the start, and again after each extinction.
  initial_share: 0.2
  # In every part, `methods` are among exact, niifm, em and lasso, and `replicates` counts the
  # networks and epidemics behind each mean: 1 shows the trend, 5 is theirs.
  # em_by_node and niifm_directed are variants that do not pool a pair's two directions.
  # Accuracy against the length of the series: one entry for each network size.
  lengths:
    - population: 50
      steps: [500, 3000]
      methods: [exact, niifm, em, lasso, em_by_node, niifm_directed]
      replicates: 1
  # Shares of the states that are flipped, marked as missing, or zeroed: recorded as susceptible,
  # which is what Jin et al. call missing. These are the slowest fits of `exact`.
  # The largest share flipped is also tried on a series of `short_steps`.
  noise:
    flipped: [0.1]
    missing: [0.1]
    zeroed: [0.1]
    short_steps: 1000
    methods: [exact, niifm]
    replicates: 1
  # True values to recover: beta on every class, the link density on Erdős–Rényi networks.
  parameters: {betas: [0.1, 0.2], densities: [0.1], methods: [exact, niifm], replicates: 1}
  # An SIRS epidemic, whose immune nodes look susceptible and lose immunity with this chance a step.
  immunity: {waning: 0.5, methods: [exact], replicates: 1}
  # karate always runs; the others only where `real_networks` provides them.
  real:
    networks: [karate, dolphins, polbooks, football, hypertext2009, lyonschool]
    methods: [exact, niifm]
    replicates: 1
    # Accuracy against the length of the series on the same networks: figure 10 of Jin et al.
    lengths: {steps: [500, 3000], methods: [niifm, em], replicates: 1}

# `exact` on records of random design, half of them in steps and half snapshots.
link_checks:
  # Each record has one of these numbers of nodes, and a number of rows that is even in its logarithm.
  populations: [30]
  rows: [100, 600]
  # The records that the widening of the credible intervals is fitted to, and those that test it.
  training: 4
  test: 4
  # Records of nodes without links, under a season.
  independent: 2

# `sisnet compare` on simulated animals in pens, which are tested about twice a week.
comparison:
  pens: 20
  pen_size: 8
  visits: 27
  # All rates are per day.
  gamma: 0.15
  # As `--effort`. At 1, a study takes about two seconds.
  effort: 0.3
  # `tau` and `outside` are the rates of infection by each pen-mate and from outside. Optional keys:
  #   group_spread, node_spread, season_spread: the standard deviation of the log risk from outside
  #     between pens, between animals and over time
  #   mean_degree: a random network takes the place of the pens
  #   sensitivity, missed: the chances that a test finds an infection, and that it is not made
  #   told_sensitivity: what `compare` is told, if not the truth; a number or [low, high]
  #   told_equal_risks: true holds both of its spreads at 0, to show what they cost and buy
  scenarios:
    - {name: unequal pens and a season, studies: 2, tau: 0, outside: 0.02, group_spread: 1, season_spread: 0.7}
    - {name: transmission in equal pens, studies: 2, tau: 0.012, outside: 0.012}

# Network metrics and rewiring from a prevalence curve (Ma, Liu and Van Mieghem 2019).
# In each part γ = 1; `networks` counts the networks of each of four classes; and a curve is the
# mean of `runs` epidemics at infection rate `tau`, from time 0 to `tmax`.
rewiring:
  ensemble:
    # The shares infected at the start. Every part but the examples is repeated for each.
    initial_shares: [0.2, 1.0]
    # Each scale-free network draws its degree exponent from this range. Lower gives larger hubs.
    exponent: [2.5, 3.0]
    # Each Watts–Strogatz network draws its rewiring probability from this range.
    rewiring: [0.5, 1.0]
    # Equally spaced points on a curve. Keep enough that a forecast sees about ten.
    points: 101
  correlation:
    # Correlations are over all pairs of networks; 100 networks steady them to about ±0.05.
    networks: 25
    # Size and mean degree are drawn uniformly. A metric that barely varies cannot correlate.
    population: [300, 600]
    mean_degree: [4, 12]
    tau: 3.0
    # Long enough to show the plateau; the cost grows in proportion.
    tmax: 2.0
    runs: 10
  estimation:
    # The hidden networks whose metrics are estimated.
    networks: 20
    # Simulated once for each class. More bring the nearest closer, until noise sets the limit.
    candidates: 80
    # The candidates behind the median and the 90% interval. Under 19 cannot span 90%.
    nearest: 19
    population: [200, 500]
    mean_degree: [4, 8]
    tau: 1.0
    tmax: 5.0
    runs: 1
  separation:
    # The standard error of an AUROC near 0.8 is about 0.3 / √networks.
    networks: 6
    population: 1000
    links: 4000
    tau: 1.0
    tmax: 3.0
    runs: 10
    # The work of each annealing, as in `sisnet rewire --effort`; 1 is about a second.
    effort: 0.05
  examples:
    # The tree and the wheel, infected at the centre. Many runs, as one infected node often recovers.
    tau: 2.0
    tmax: 1.5
    runs: 500
    effort: 0.4
  forecasts:
    networks: 2
    population: 1000
    links: 4000
    tau: 1.0
    tmax: 3.0
    runs: 10
    # The first part of the curve, which the annealing may see.
    seen_share: 0.1
    effort: 0.05
  comparison:
    # Outbreaks on each of three classes, given to SARA and to the birth-and-death methods alike.
    networks: 3
    effort: 0.05
