beyond/exact_check: {shares: [0.25], runs: 300, seed: 2}
beyond/from_scratch: {cap: 3.0, runs: 30, seed: 2}
beyond/one_problem: {hubs: 4, size: 30, seed: 2}
beyond/workplace: {excess: 4.0, runs: 10, seed: 2}
beyond/your_network: {options: {directed: true}, costs: data/examples/village_nodes.csv}
