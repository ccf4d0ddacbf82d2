# What the release promises. tests/interface.py writes this; do not edit it.
public:
  netcure.AMEINetwork: "(network, process)"
  netcure.AMEINetwork.__len__: "()"
  netcure.AMEINetwork.abscissa: "(beta, delta)"
  netcure.AMEINetwork.edges: "value"
  netcure.AMEINetwork.extinction: "(beta, delta)"
  netcure.AMEINetwork.extinction(): "tuple of abscissa, margin, interval"
  netcure.AMEINetwork.extinction().abscissa: "value"
  netcure.AMEINetwork.extinction().certified: "value"
  netcure.AMEINetwork.extinction().interval: "value"
  netcure.AMEINetwork.extinction().margin: "value"
  netcure.AMEINetwork.kinds: "value"
  netcure.AMEINetwork.linear_bound: "value"
  netcure.AMEINetwork.matrix: "(beta, delta)"
  netcure.AMEINetwork.mean: "value"
  netcure.AMEINetwork.nodes: "value"
  netcure.AMEINetwork.processes: "value"
  netcure.AMEINetwork.threshold: "(delta)"
  netcure.AMEINetwork.two_state: "(network, on, off)"
  netcure.AdaptiveNetwork: "(network, cutting, reconnecting)"
  netcure.AdaptiveNetwork.__len__: "()"
  netcure.AdaptiveNetwork.abscissa: "(beta, delta)"
  netcure.AdaptiveNetwork.cutting: "value"
  netcure.AdaptiveNetwork.edges: "value"
  netcure.AdaptiveNetwork.linear_bound: "value"
  netcure.AdaptiveNetwork.matrix: "(beta, delta)"
  netcure.AdaptiveNetwork.nodes: "value"
  netcure.AdaptiveNetwork.reconnecting: "value"
  netcure.AdaptiveNetwork.threshold: "(delta)"
  netcure.BudgetCure: "class"
  netcure.BudgetCure.abscissa: "value"
  netcure.BudgetCure.cost: "value"
  netcure.BudgetCure.delta: "value"
  netcure.BudgetCure.lower_bound: "value"
  netcure.BudgetCure.nodes: "value"
  netcure.BudgetCure.prevalence: "value"
  netcure.BudgetCure.steady_state: "value"
  netcure.BudgetCure.sufficient: "value"
  netcure.BudgetCure.summary: "()"
  netcure.BudgetCure.threshold_cost: "value"
  netcure.BudgetCure.to_frame: "()"
  netcure.ContactLog: "(contacts, *, step=20, silence=21600, unit=3600, nodes=None)"
  netcure.ContactLog.amei: "()"
  netcure.ContactLog.day_and_night: "()"
  netcure.ContactLog.days: "value"
  netcure.ContactLog.mean: "value"
  netcure.ContactLog.nights: "value"
  netcure.ContactLog.nodes: "value"
  netcure.Containment: "class"
  netcure.Containment.abscissa: "value"
  netcure.Containment.beta: "value"
  netcure.Containment.beta_cost: "value"
  netcure.Containment.cost: "value"
  netcure.Containment.cutting: "value"
  netcure.Containment.cutting_cost: "value"
  netcure.Containment.delta: "value"
  netcure.Containment.delta_cost: "value"
  netcure.Containment.lower_bound: "value"
  netcure.Containment.nodes: "value"
  netcure.Containment.summary: "()"
  netcure.Containment.to_frame: "()"
  netcure.ConvergenceError: ["NetcureError", "RuntimeError", "Exception"]
  netcure.Cure: "class"
  netcure.Cure.abscissa: "value"
  netcure.Cure.cost: "value"
  netcure.Cure.delta: "value"
  netcure.Cure.gap: "value"
  netcure.Cure.lower_bound: "value"
  netcure.Cure.nodes: "value"
  netcure.Cure.summary: "()"
  netcure.Cure.to_frame: "()"
  netcure.Doses: "class"
  netcure.Doses.abscissa: "value"
  netcure.Doses.beta: "value"
  netcure.Doses.cost: "value"
  netcure.Doses.gap: "value"
  netcure.Doses.lower_bound: "value"
  netcure.Doses.nodes: "value"
  netcure.Doses.optimal: "value"
  netcure.Doses.summary: "()"
  netcure.Doses.to_frame: "()"
  netcure.Doses.vaccinated: "value"
  netcure.EdgeProcess: "(rates, active)"
  netcure.EdgeProcess.active: "value"
  netcure.EdgeProcess.generator: "value"
  netcure.EdgeProcess.presence: "value"
  netcure.EdgeProcess.stationary: "value"
  netcure.EndemicCost: "(network, cost=1)"
  netcure.EndemicCost.cost: "value"
  netcure.EndemicCost.dagger_rule: "(budget)"
  netcure.EndemicCost.degree_rule: "(budget)"
  netcure.EndemicCost.descend: "(v, budget)"
  netcure.EndemicCost.holding_cost: "(v)"
  netcure.EndemicCost.holding_rates: "(v)"
  netcure.EndemicCost.least_fraction: "(budget)"
  netcure.EndemicCost.lower: "(nu)"
  netcure.EndemicCost.network: "value"
  netcure.EndemicCost.profile: "value"
  netcure.EndemicCost.profile_limit: "value"
  netcure.EndemicCost.spend: "(delta, budget)"
  netcure.EndemicCost.threshold_bound: "value"
  netcure.EndemicCost.threshold_cost: "value"
  netcure.EndemicCost.threshold_delta: "value"
  netcure.EndemicCost.upper_profile: "(nu)"
  netcure.EndemicCost.upper_uniform: "(nu)"
  netcure.Ensemble: "class"
  netcure.Ensemble.events: "value"
  netcure.Ensemble.final: "value"
  netcure.Ensemble.ignored_loops: "value"
  netcure.Ensemble.infected: "value"
  netcure.Ensemble.nodes: "value"
  netcure.Ensemble.times: "value"
  netcure.Ensemble.to_frame: "()"
  netcure.InfeasibleError: ["InputError", "NetcureError", "ValueError", "Exception"]
  netcure.InputError: ["NetcureError", "ValueError", "Exception"]
  netcure.MarkovNetwork: "(networks, rates)"
  netcure.MarkovNetwork.__len__: "()"
  netcure.MarkovNetwork.abscissa: "(beta, delta)"
  netcure.MarkovNetwork.from_classes: "(classes, on, off)"
  netcure.MarkovNetwork.generator: "value"
  netcure.MarkovNetwork.linear_bound: "value"
  netcure.MarkovNetwork.matrix: "(beta, delta)"
  netcure.MarkovNetwork.mean: "value"
  netcure.MarkovNetwork.networks: "value"
  netcure.MarkovNetwork.nodes: "value"
  netcure.MarkovNetwork.stationary: "value"
  netcure.MarkovNetwork.threshold: "(delta)"
  netcure.MasterEquation: "(network, delta, *, beta=1)"
  netcure.MasterEquation.generator: "value"
  netcure.MasterEquation.nodes: "value"
  netcure.MasterEquation.probabilities: "(times, initial=None)"
  netcure.MasterEquation.quasi_stationary: "()"
  netcure.NetcureError: ["Exception"]
  netcure.Network: "(source, nodes=None, directed=None)"
  netcure.Network.__len__: "()"
  netcure.Network.adjacency: "value"
  netcure.Network.components: "value"
  netcure.Network.directed: "value"
  netcure.Network.from_edges: "(edges, nodes=None, directed=False)"
  netcure.Network.largest_component: "()"
  netcure.Network.links: "value"
  netcure.Network.nodes: "value"
  netcure.Network.positions: "(labels, name='the labels')"
  netcure.Network.rates: "value"
  netcure.Network.scaled: "(*, sender=1, receiver=1)"
  netcure.Network.symmetric: "value"
  netcure.Network.to_networkx: "()"
  netcure.Simulation: "class"
  netcure.Simulation.events: "value"
  netcure.Simulation.extinction_time: "value"
  netcure.Simulation.final: "value"
  netcure.Simulation.ignored_loops: "value"
  netcure.Simulation.infected: "value"
  netcure.Simulation.nodes: "value"
  netcure.Simulation.switches: "value"
  netcure.Simulation.times: "value"
  netcure.Simulation.to_frame: "()"
  netcure.Vaccination: "class"
  netcure.Vaccination.abscissa: "value"
  netcure.Vaccination.beta: "value"
  netcure.Vaccination.beta_cost: "value"
  netcure.Vaccination.cost: "value"
  netcure.Vaccination.gap: "value"
  netcure.Vaccination.lower_bound: "value"
  netcure.Vaccination.nodes: "value"
  netcure.Vaccination.summary: "()"
  netcure.Vaccination.to_frame: "()"
  netcure.abscissa: "(network, delta)"
  netcure.best_response: "(network, delta, node, price)"
  netcure.contain: "(model, beta, delta, budget, *, cutting=None, beta_cost=None, delta_cost=None, cutting_cost=None, tolerance=1e-06)"
  netcure.cure: "(network, cost=1, decay=0, groups=None, *, tolerance=1e-08)"
  netcure.cure_on_budget: "(network, budget, cost=1)"
  netcure.ensemble: "(network, delta, t_max, runs, initial=None, seed=None, *, beta=1, points=101, workers=None)"
  netcure.equitable_partition: "(network, groups=None)"
  netcure.perron: "(network, delta=0)"
  netcure.perron(): "tuple of root, vector"
  netcure.perron().root: "value"
  netcure.perron().vector: "value"
  netcure.power_curve: "(natural, extreme, pole, power, most)"
  netcure.quasi_stationary: "(network, delta, t_max, runs=8, seed=None, *, beta=1, workers=None)"
  netcure.quasi_stationary(): "tuple of mean, error"
  netcure.quasi_stationary().error: "value"
  netcure.quasi_stationary().mean: "value"
  netcure.quotient: "(network, groups)"
  netcure.read_contacts: "(path)"
  netcure.read_network: "(path, directed=None, *, weight='auto', transpose=False, largest_component=False, layout=None, header=None, decimal=None, encoding=None, member=None)"
  netcure.read_network(): "class"
  netcure.read_network().__len__: "()"
  netcure.read_network().adjacency: "value"
  netcure.read_network().components: "value"
  netcure.read_network().directed: "value"
  netcure.read_network().from_edges: "(edges, nodes=None, directed=False)"
  netcure.read_network().largest_component: "()"
  netcure.read_network().left_out: "value"
  netcure.read_network().links: "value"
  netcure.read_network().nodes: "value"
  netcure.read_network().positions: "(labels, name='the labels')"
  netcure.read_network().rates: "value"
  netcure.read_network().reading: "value"
  netcure.read_network().scaled: "(*, sender=1, receiver=1)"
  netcure.read_network().symmetric: "value"
  netcure.read_network().to_networkx: "()"
  netcure.read_node_values: "(path, network, column=None, *, kind='value', decimal=None, encoding=None)"
  netcure.sensitivity: "(network, delta, node=None)"
  netcure.sensitivity(): "tuple of state, first, second"
  netcure.sensitivity().first: "value"
  netcure.sensitivity().second: "value"
  netcure.sensitivity().state: "value"
  netcure.simulate: "(network, delta, t_max, initial=None, seed=None, *, beta=1, points=1001)"
  netcure.steady_state: "(network, delta)"
  netcure.trajectory: "(network, delta, times, initial=1)"
  netcure.vaccinate: "(network, beta, delta, decay=0, cost=1, *, beta_cost=None, tolerance=1e-08)"
  netcure.vaccinate_all_or_nothing: "(network, beta, delta, decay=0, cost=1, *, exact=False, time_limit=60, rounds=None)"
  netcure.core.errors.ConvergenceError: ["NetcureError", "RuntimeError", "Exception"]
  netcure.core.errors.InfeasibleError: ["InputError", "NetcureError", "ValueError", "Exception"]
  netcure.core.errors.InputError: ["NetcureError", "ValueError", "Exception"]
  netcure.core.errors.NetcureError: ["Exception"]
used by notebooks:
  netcure.allocate.uniform.curing_cost: "(network, cost=1, decay=0)"
  netcure.allocate.uniform.vaccination_cost: "(network, beta, delta, decay=0, cost=1)"
  netcure.compendium.datasets.VISITORS: "value"
  netcure.compendium.drawing.arrow: "(axes, start, end, label='', *, gap=18, **style)"
  netcure.compendium.drawing.grouped: "(axes, network, positions, groups, label)"
  netcure.compendium.drawing.layout: "(network)"
  netcure.compendium.drawing.links: "(axes, network, positions, **style)"
  netcure.compendium.drawing.shaded: "(axes, network, positions, values, most, size=90)"
  netcure.compendium.drawing.states: "(axes, places, colours)"
  netcure.compendium.families.Communities: "tuple of network, cells, central"
  netcure.compendium.families.Communities.cells: "value"
  netcure.compendium.families.Communities.central: "value"
  netcure.compendium.families.Communities.network: "value"
  netcure.compendium.families.complete_bipartite: "(k0, k1, rate=1)"
  netcure.compendium.families.complete_bipartite(): "tuple of network, cells, central"
  netcure.compendium.families.complete_bipartite().cells: "value"
  netcure.compendium.families.complete_bipartite().central: "value"
  netcure.compendium.families.complete_bipartite().network: "value"
  netcure.compendium.families.erdos_renyi: "(size, p, random)"
  netcure.compendium.families.four_communities: "()"
  netcure.compendium.families.four_communities(): "tuple of network, cells, central"
  netcure.compendium.families.four_communities().cells: "value"
  netcure.compendium.families.four_communities().central: "value"
  netcure.compendium.families.four_communities().network: "value"
  netcure.compendium.families.interconnected_stars: "(hubs, k, leaf_rate)"
  netcure.compendium.families.interconnected_stars(): "tuple of network, cells, central"
  netcure.compendium.families.interconnected_stars().cells: "value"
  netcure.compendium.families.interconnected_stars().central: "value"
  netcure.compendium.families.interconnected_stars().network: "value"
  netcure.compendium.families.random_rates: "(network, low, high, random)"
  netcure.compendium.item.Item: "(name)"
  netcure.compendium.item.Item.claims: "(namespace, other_data='', **setting)"
  netcure.compendium.item.Item.claims(): "class"
  netcure.compendium.item.Item.claims().differs: "(claim, printed, computed, *, second_method, within, cause, contradicts=None)"
  netcure.compendium.item.Item.claims().equal: "(claim, printed, computed, *, within, relative=False, always=False)"
  netcure.compendium.item.Item.claims().holds: "(claim, check, computed, *, always=False)"
  netcure.compendium.item.Item.claims().rows: "value"
  netcure.compendium.item.Item.claims().save: "()"
  netcure.compendium.item.Item.name: "value"
  netcure.compendium.item.Item.network: "(dataset, *, directed)"
  netcure.compendium.item.Item.published: "(name)"
  netcure.compendium.item.Item.root: "value"
  netcure.compendium.item.Item.rows: "(dataset)"
  netcure.compendium.item.Item.save: "(figure, numbers)"
  netcure.compendium.item.Item.save_table: "(numbers, figure=None)"
  netcure.compendium.karate.amei: "(on, off)"
  netcure.compendium.karate.boundary: "()"
  netcure.compendium.karate.club: "()"
  netcure.compendium.karate.edge_classes: "()"
  netcure.compendium.karate.markov: "(on, off)"
  netcure.compendium.karate.positions: "()"
  netcure.compendium.karate.protection: "(model, delta, improvement)"
  netcure.compendium.karate.vaccine_shares: "(beta, box)"
  netcure.compendium.style.GREY: "value"
  netcure.compendium.style.SHADES: "value"
  netcure.compendium.style.legend_below: "(figure, axes, columns=4)"
  netcure.compendium.style.panels: "(*titles, columns=None, height=3.3, **options)"
  netcure.compendium.style.use: "()"
  netcure.compendium.summary.against_degree: "(axes, values, degrees, meaning)"
  netcure.compendium.summary.course: "(axes, table, label=None)"
  netcure.compendium.summary.ranking: "(axes, top, meaning)"
  netcure.core.progress.tracked: "(things, label)"
  netcure.reference.bisection.TwoLevel: "(matrix, central, cost0, cost1)"
  netcure.reference.bisection.TwoLevel.central: "value"
  netcure.reference.bisection.TwoLevel.cost0: "value"
  netcure.reference.bisection.TwoLevel.cost1: "value"
  netcure.reference.bisection.TwoLevel.margin: "(delta0, delta1)"
  netcure.reference.bisection.TwoLevel.matrix: "value"
  netcure.reference.bisection.TwoLevel.of: "(network, cells, central, cost=1)"
  netcure.reference.bisection.bisection_threshold: "(problem, delta0, *, as_printed=False)"
  netcure.reference.bisection.bisection_threshold(): "tuple of delta0, delta1, cost"
  netcure.reference.bisection.bisection_threshold().cost: "value"
  netcure.reference.bisection.bisection_threshold().delta0: "value"
  netcure.reference.bisection.bisection_threshold().delta1: "value"
  netcure.reference.bisection.left_corner: "(problem)"
  netcure.reference.bisection.left_corner(): "tuple of delta0, delta1, cost"
  netcure.reference.bisection.left_corner().cost: "value"
  netcure.reference.bisection.left_corner().delta0: "value"
  netcure.reference.bisection.left_corner().delta1: "value"
  netcure.reference.bisection.optimal_threshold_2d: "(problem, tolerance=1e-07, *, as_printed=False)"
  netcure.reference.bisection.right_corner: "(problem)"
  netcure.reference.bisection.right_corner(): "tuple of delta0, delta1, cost"
  netcure.reference.bisection.right_corner().cost: "value"
  netcure.reference.bisection.right_corner().delta0: "value"
  netcure.reference.bisection.right_corner().delta1: "value"
  netcure.reference.controllers.Controllers: "(network, owners, cost=1)"
  netcure.reference.controllers.Controllers.allocate: "(budget, rounds=200)"
  netcure.reference.controllers.Controllers.consensus: "(values, rounds)"
  netcure.reference.controllers.Controllers.run: "(alpha=0.5, iterations=100)"
  netcure.reference.controllers.Controllers.surplus: "(budget)"
  netcure.reference.controllers.Controllers.values_per_step: "value"
  netcure.reference.curing_sdp.cell_sdp: "(network, cells, cost=1, levels=None, solver='CLARABEL')"
  netcure.reference.curing_sdp.node_sdp: "(network, cost=1, solver='SCS')"
  netcure.reference.mai.algorithm_1: "(network, cost=1, alpha=0.5, iterations=100)"
  netcure.reference.mai.algorithm_1(): "tuple of y, cost, overflowed"
  netcure.reference.mai.algorithm_1().cost: "value"
  netcure.reference.mai.algorithm_1().y: "value"
  netcure.reference.mai.conic_program: "(network, cost=1, solver='CLARABEL')"
  netcure.reference.mai.gauss_seidel: "(network, cost=1, iterations=100)"
  netcure.reference.mai.gauss_seidel(): "tuple of y, cost, overflowed"
  netcure.reference.mai.gauss_seidel().cost: "value"
  netcure.reference.mai.gauss_seidel().y: "value"
  netcure.reference.mai.interior_point: "(network, cost=1, iterations=100, *, exact_hessian=True)"
  netcure.reference.mai.interior_point(): "tuple of y, cost, overflowed"
  netcure.reference.mai.interior_point().cost: "value"
  netcure.reference.mai.interior_point().y: "value"
  netcure.reference.ogura.cutting_program: "(model, beta, delta, cutting, budget)"
  netcure.reference.ogura.rates_program: "(model, beta, delta, budget, q=0.1, r=0.1)"
  netcure.reference.preciado.Problem: "(network, beta, delta, decay=0, cost=1)"
  netcure.reference.preciado.Problem.beta: "(vaccinated)"
  netcure.reference.preciado.Problem.dual_bound: "()"
  netcure.reference.preciado.Problem.dual_program: "(solver='CLARABEL')"
  netcure.reference.preciado.Problem.fixed_nodes: "()"
  netcure.reference.preciado.Problem.methods: "()"
  netcure.reference.preciado.Problem.residual: "(vaccinated)"
  netcure.reference.preciado.Problem.trace_program: "(solver='CLARABEL')"
  netcure.reference.symmetric.hermitian_part: "(network)"
  netcure.reference.symmetric.uniform_rate: "(network)"
flags:
  netcure argument 1: ["takes A...", "required", "choice threshold", "choice cure", "choice vaccinate", "choice contain", "choice simulate", "choice component", "choice reproduce"]
  netcure -h: ["takes 0", "default '==SUPPRESS=='"]
  netcure --help: ["takes 0", "default '==SUPPRESS=='"]
  netcure --version: ["takes 0", "default None"]
  threshold argument 1: ["takes 1", "required"]
  threshold -h: ["takes 0", "default '==SUPPRESS=='"]
  threshold --help: ["takes 0", "default '==SUPPRESS=='"]
  threshold --beta: ["takes 1", "default None"]
  threshold --delta: ["takes 1", "default None"]
  threshold --out: ["takes 1", "default None"]
  threshold --plot: ["takes 1", "default None"]
  threshold --json: ["takes 0", "default False"]
  threshold --directed: ["takes 0", "default None"]
  threshold --undirected: ["takes 0", "default None"]
  threshold --weight: ["takes 1", "default 'auto'"]
  threshold --transpose: ["takes 0", "default False"]
  threshold --largest-component: ["takes 0", "default False"]
  threshold --layout: ["takes 1", "default None", "choice edges", "choice matrix", "choice contacts"]
  threshold --header: ["takes 0", "default None"]
  threshold --no-header: ["takes 0", "default None"]
  threshold --decimal: ["takes 1", "default None", "choice .", "choice ,"]
  threshold --encoding: ["takes 1", "default None"]
  threshold --member: ["takes 1", "default None"]
  cure argument 1: ["takes 1", "required"]
  cure -h: ["takes 0", "default '==SUPPRESS=='"]
  cure --help: ["takes 0", "default '==SUPPRESS=='"]
  cure --decay: ["takes 1", "default 0.0"]
  cure --budget: ["takes 1", "default None"]
  cure --cost: ["takes 1", "default '1'"]
  cure --groups: ["takes 1", "default None"]
  cure --beta: ["takes 1", "default None"]
  cure --mpi: ["takes 0", "default False"]
  cure --out: ["takes 1", "default None"]
  cure --plot: ["takes 1", "default None"]
  cure --json: ["takes 0", "default False"]
  cure --directed: ["takes 0", "default None"]
  cure --undirected: ["takes 0", "default None"]
  cure --weight: ["takes 1", "default 'auto'"]
  cure --transpose: ["takes 0", "default False"]
  cure --largest-component: ["takes 0", "default False"]
  cure --layout: ["takes 1", "default None", "choice edges", "choice matrix", "choice contacts"]
  cure --header: ["takes 0", "default None"]
  cure --no-header: ["takes 0", "default None"]
  cure --decimal: ["takes 1", "default None", "choice .", "choice ,"]
  cure --encoding: ["takes 1", "default None"]
  cure --member: ["takes 1", "default None"]
  vaccinate argument 1: ["takes 1", "required"]
  vaccinate -h: ["takes 0", "default '==SUPPRESS=='"]
  vaccinate --help: ["takes 0", "default '==SUPPRESS=='"]
  vaccinate --beta: ["takes +", "default None"]
  vaccinate --delta: ["takes 1", "default None"]
  vaccinate --decay: ["takes 1", "default 0.0"]
  vaccinate --cost: ["takes 1", "default '1'"]
  vaccinate --all-or-nothing: ["takes 0", "default False"]
  vaccinate --exact: ["takes 0", "default False"]
  vaccinate --time-limit: ["takes 1", "default 60"]
  vaccinate --out: ["takes 1", "default None"]
  vaccinate --plot: ["takes 1", "default None"]
  vaccinate --json: ["takes 0", "default False"]
  vaccinate --directed: ["takes 0", "default None"]
  vaccinate --undirected: ["takes 0", "default None"]
  vaccinate --weight: ["takes 1", "default 'auto'"]
  vaccinate --transpose: ["takes 0", "default False"]
  vaccinate --largest-component: ["takes 0", "default False"]
  vaccinate --layout: ["takes 1", "default None", "choice edges", "choice matrix", "choice contacts"]
  vaccinate --header: ["takes 0", "default None"]
  vaccinate --no-header: ["takes 0", "default None"]
  vaccinate --decimal: ["takes 1", "default None", "choice .", "choice ,"]
  vaccinate --encoding: ["takes 1", "default None"]
  vaccinate --member: ["takes 1", "default None"]
  contain argument 1: ["takes 1", "required"]
  contain -h: ["takes 0", "default '==SUPPRESS=='"]
  contain --help: ["takes 0", "default '==SUPPRESS=='"]
  contain --beta: ["takes +", "default None"]
  contain --delta: ["takes +", "default None"]
  contain --budget: ["takes 1", "default None"]
  contain --out: ["takes 1", "default None"]
  contain --plot: ["takes 1", "default None"]
  contain --json: ["takes 0", "default False"]
  contain --directed: ["takes 0", "default None"]
  contain --undirected: ["takes 0", "default None"]
  contain --weight: ["takes 1", "default 'auto'"]
  contain --transpose: ["takes 0", "default False"]
  contain --largest-component: ["takes 0", "default False"]
  contain --layout: ["takes 1", "default None", "choice edges", "choice matrix", "choice contacts"]
  contain --header: ["takes 0", "default None"]
  contain --no-header: ["takes 0", "default None"]
  contain --decimal: ["takes 1", "default None", "choice .", "choice ,"]
  contain --encoding: ["takes 1", "default None"]
  contain --member: ["takes 1", "default None"]
  simulate argument 1: ["takes 1", "required"]
  simulate -h: ["takes 0", "default '==SUPPRESS=='"]
  simulate --help: ["takes 0", "default '==SUPPRESS=='"]
  simulate --beta: ["takes 1", "default None"]
  simulate --delta: ["takes 1", "default None"]
  simulate --t-max: ["takes 1", "default None"]
  simulate --initial: ["takes +", "default None"]
  simulate --runs: ["takes 1", "default 20"]
  simulate --seed: ["takes 1", "default 0"]
  simulate --out: ["takes 1", "default None"]
  simulate --plot: ["takes 1", "default None"]
  simulate --json: ["takes 0", "default False"]
  simulate --directed: ["takes 0", "default None"]
  simulate --undirected: ["takes 0", "default None"]
  simulate --weight: ["takes 1", "default 'auto'"]
  simulate --transpose: ["takes 0", "default False"]
  simulate --largest-component: ["takes 0", "default False"]
  simulate --layout: ["takes 1", "default None", "choice edges", "choice matrix", "choice contacts"]
  simulate --header: ["takes 0", "default None"]
  simulate --no-header: ["takes 0", "default None"]
  simulate --decimal: ["takes 1", "default None", "choice .", "choice ,"]
  simulate --encoding: ["takes 1", "default None"]
  simulate --member: ["takes 1", "default None"]
  component argument 1: ["takes 1", "required"]
  component -h: ["takes 0", "default '==SUPPRESS=='"]
  component --help: ["takes 0", "default '==SUPPRESS=='"]
  component --out: ["takes 1", "required"]
  component --directed: ["takes 0", "default None"]
  component --undirected: ["takes 0", "default None"]
  component --weight: ["takes 1", "default 'auto'"]
  component --transpose: ["takes 0", "default False"]
  component --largest-component: ["takes 0", "default False"]
  component --layout: ["takes 1", "default None", "choice edges", "choice matrix", "choice contacts"]
  component --header: ["takes 0", "default None"]
  component --no-header: ["takes 0", "default None"]
  component --decimal: ["takes 1", "default None", "choice .", "choice ,"]
  component --encoding: ["takes 1", "default None"]
  component --member: ["takes 1", "default None"]
  reproduce argument 1: ["takes 1", "required"]
  reproduce argument 2: ["takes *", "required"]
  reproduce -h: ["takes 0", "default '==SUPPRESS=='"]
  reproduce --help: ["takes 0", "default '==SUPPRESS=='"]
  reproduce --cores: ["takes 1", "default 'all'"]
  reproduce --config: ["takes +", "default []"]
outputs:
  threshold --json: ["nodes", "links", "directed", "spectral_radius", "threshold", "top", "reading", "top.node", "top.outbreak_share"]
  threshold --out: ["1 node", "2 outbreak_share"]
  threshold --beta 1 --delta 1 --json: ["nodes", "links", "directed", "spectral_radius", "threshold", "abscissa", "prevalence", "top", "reading", "top.node", "top.steady_state"]
  threshold --beta 1 --delta 1 --out: ["1 node", "2 outbreak_share", "3 steady_state"]
  cure --json: ["nodes", "links", "directed", "cost", "lower_bound", "abscissa", "uniform_cost", "top", "reading", "top.node", "top.delta"]
  cure --out: ["1 node", "2 delta", "3 cost"]
  cure --groups groups.csv --json: ["nodes", "links", "directed", "cost", "lower_bound", "abscissa", "uniform_cost", "top", "reading", "top.node", "top.delta"]
  cure --groups groups.csv --out: ["1 node", "2 delta", "3 cost", "4 group"]
  cure --budget 1 --json: ["nodes", "links", "directed", "cost", "lower_bound", "abscissa", "prevalence", "threshold_cost", "sufficient", "uniform_abscissa", "uniform_prevalence", "top", "reading", "top.node", "top.delta"]
  cure --budget 1 --out: ["1 node", "2 delta", "3 cost", "4 steady_state"]
  cure --budget 13 --json: ["nodes", "links", "directed", "cost", "lower_bound", "abscissa", "prevalence", "threshold_cost", "sufficient", "uniform_abscissa", "uniform_prevalence", "top", "reading", "top.node", "top.delta"]
  cure --budget 13 --out: ["1 node", "2 delta", "3 cost", "4 steady_state"]
  cure --budget 13 --groups groups.csv --json: ["nodes", "links", "directed", "cost", "lower_bound", "abscissa", "uniform_cost", "top", "reading", "top.node", "top.delta"]
  cure --budget 13 --groups groups.csv --out: ["1 node", "2 delta", "3 cost", "4 group"]
  vaccinate --json: ["nodes", "links", "directed", "cost", "lower_bound", "abscissa", "uniform_cost", "top", "reading", "top.node", "top.cost"]
  vaccinate --out: ["1 node", "2 beta", "3 cost"]
  vaccinate --all-or-nothing --json: ["nodes", "links", "directed", "cost", "lower_bound", "abscissa", "optimal", "doses", "uniform_cost", "top", "reading", "top.node", "top.cost"]
  vaccinate --all-or-nothing --out: ["1 node", "2 vaccinated", "3 beta", "4 cost"]
  contain --json: ["nodes", "links", "directed", "cost", "lower_bound", "abscissa", "uniform_abscissa", "top", "reading", "top.node", "top.cost"]
  contain --out: ["1 node", "2 beta", "3 delta", "4 beta_cost", "5 delta_cost", "6 cost"]
  simulate --runs 2 --json: ["nodes", "links", "directed", "runs", "t_max", "events", "infected", "error", "alive", "mean_field", "top", "reading", "top.node", "top.infected"]
  simulate --runs 2 --out: ["1 node", "2 infected"]
compendium:
  notebooks/beyond/exact_check_simulation.ipynb: ["item beyond/exact_check", "writes .csv", "writes .png", "on", "off", "excess", "budget", "t_max", "runs", "seed"]
  notebooks/beyond/one_problem_three_methods.ipynb: ["item beyond/one_problem", "writes .csv", "writes .png", "hubs", "sizes", "size", "p", "spreads", "seed"]
  notebooks/beyond/workplace_contacts.ipynb: ["item beyond/workplace", "writes .csv", "writes .png", "recovery_days", "excess", "margin", "days", "runs", "seed"]
  notebooks/beyond/your_network.ipynb: ["item beyond/your_network", "writes .csv", "writes .png", "network", "options", "costs", "delta", "excess", "remaining", "margin", "runs", "seed"]
  notebooks/mai/controllers_consensus.ipynb: ["item mai/controllers", "writes .csv", "writes .png", "m", "size", "alpha", "iterations", "rounds", "budget_share", "seed"]
  notebooks/mai/fig1a_convergence.ipynb: ["item mai/fig1a", "writes .csv", "writes .png", "alphas", "random_alpha", "iterations", "seed"]
  notebooks/mai/fig1b_bounds.ipynb: ["item mai/fig1b", "writes .csv", "writes .png", "shares", "seed"]
  notebooks/ogura/fig10_three_allocations.ipynb: ["item ogura/fig10", "writes .csv", "writes .png", "on", "off", "delta", "improvement", "adaptive_delta", "psi", "cutting", "budget"]
  notebooks/ogura/fig1_markov_network.ipynb: ["item ogura/fig1", "writes .csv", "writes .png", "size", "rates", "beta", "delta"]
  notebooks/ogura/fig2_karate_transitions.ipynb: ["item ogura/fig2", "writes .csv", "writes .png", "on", "off"]
  notebooks/ogura/fig3_markov_threshold.ipynb: ["item ogura/fig3", "writes .csv", "writes .png", "on", "off", "deltas"]
  notebooks/ogura/fig4_cost_curves.ipynb: ["item ogura/fig4", "writes .csv", "writes .png", "on", "off", "delta", "improvement", "exponents"]
  notebooks/ogura/fig5_edge_process.ipynb: ["item ogura/fig5", "writes .csv", "writes .png", "rates", "active", "jumps", "shown", "seed"]
  notebooks/ogura/fig6_amei_allocation.ipynb: ["item ogura/fig6", "writes .csv", "writes .png", "on", "off", "delta", "improvement", "budget", "crowd"]
  notebooks/ogura/fig7_adaptation.ipynb: ["item ogura/fig7", "writes .csv", "writes .png", "cutting", "reconnecting", "beta", "delta"]
  notebooks/ogura/fig8_adaptive_threshold.ipynb: ["item ogura/fig8", "writes .csv", "writes .png", "delta", "psi", "beta_max", "phi_max", "steps", "t_max", "runs", "seed"]
  notebooks/ogura/fig9_cutting_allocation.ipynb: ["item ogura/fig9", "writes .csv", "writes .png", "delta", "psi", "cutting", "beta_share", "budget"]
  notebooks/ogura/tab1_markov_against_static.ipynb: ["item ogura/tab1", "writes .csv", "writes .png", "writes .tex", "on", "off", "delta", "improvement", "budget"]
  notebooks/ottaviano/bisection_search.ipynb: ["item ottaviano/bisection", "writes .csv", "writes .png", "hubs", "p", "k", "beta1", "seed"]
  notebooks/ottaviano/examples_closed_forms.ipynb: ["item ottaviano/examples", "writes .csv", "writes .png", "beta", "epsilon", "c0", "c1", "k0", "sizes"]
  notebooks/ottaviano/fig1_hermitian_bound.ipynb: ["item ottaviano/fig1", "writes .csv", "writes .png", "instances", "size", "probabilities", "probability", "sizes", "beta_range", "cost_range", "seed"]
  notebooks/ottaviano/fig2_equitable_partitions.ipynb: ["item ottaviano/fig2", "writes .csv", "writes .png", "hubs", "p", "k", "seed"]
  notebooks/ottaviano/fig3_two_level_gain.ipynb: ["item ottaviano/fig3", "writes .csv", "writes .png", "hubs", "sizes", "probabilities", "probability", "beta0", "beta1", "seed"]
  notebooks/ottaviano/fig4_random_rates_costs.ipynb: ["item ottaviano/fig4", "writes .csv", "writes .png", "hubs", "p", "sizes", "hub_rates", "leaf_rates", "graph_seed", "seed"]
  notebooks/ottaviano/fig5_complete_bipartite.ipynb: ["item ottaviano/fig5", "writes .csv", "writes .png", "k0", "sizes", "beta", "bias"]
  notebooks/ottaviano/quotient_dynamics.ipynb: ["item ottaviano/quotient", "writes .csv", "writes .png", "beta", "delta", "start", "t_max", "seed"]
  notebooks/ottaviano/tab4_two_infection_rates.ipynb: ["item ottaviano/tab4", "writes .csv", "writes .png", "writes .tex", "hubs", "p", "sizes", "beta0", "beta1", "seed"]
  notebooks/ottaviano/tab5_random_infection_rates.ipynb: ["item ottaviano/tab5", "writes .csv", "writes .png", "writes .tex", "hubs", "p", "sizes", "hub_rates", "leaf_rates", "graph_seed", "seed"]
  notebooks/preciado/fig1_cost_curve.ipynb: ["item preciado/fig1", "writes .csv", "writes .png", "protected", "natural", "price"]
  notebooks/preciado/fig2_cost_against_degree.ipynb: ["item preciado/fig2", "writes .csv", "writes .png", "delta", "factors", "remaining"]
  notebooks/preciado/fig3_all_or_nothing.ipynb: ["item preciado/fig3", "writes .csv", "writes .png", "writes .tex", "delta", "factors", "remaining", "rounds"]
  notebooks/preciado/fig4_vaccinated_by_degree.ipynb: ["item preciado/fig4", "writes .csv", "writes .png", "delta", "factor", "remaining"]
  notebooks/preciado/fig5_vaccinated_by_centrality.ipynb: ["item preciado/fig5", "writes .csv", "writes .png", "delta", "factor", "remaining"]
  notebooks/start_here.ipynb: []
  notebooks/vanmieghem/convexity_curing_rates.ipynb: ["item vanmieghem/convexity", "writes .csv", "writes .png", "leaves", "price", "seed"]
  notebooks/vanmieghem/steady_state_laplacian.ipynb: ["item vanmieghem/steady_state", "writes .csv", "writes .png", "infection", "curing", "depth", "seed"]
  notebooks/vanmieghem/threshold_critical_surface.ipynb: ["item vanmieghem/threshold", "writes .csv", "writes .png", "size", "spread", "seed"]
  settings: ["output", "results", "require_real_data", "network", "parameters"]
  config.yaml: ["output=figures", "results=results", "require_real_data=False", "parameters=None"]
  Snakefile: ["all", "refresh"]
  Makefile: ["all", "install", "test", "lint", "lab", "report", "refresh", "bench"]
  figures/claims.csv: ["paper", "item", "claim", "printed", "computed", "verdict", "note"]
