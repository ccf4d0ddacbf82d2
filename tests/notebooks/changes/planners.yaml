beyond/age_groups: {r0s: [1.2, 1.4], efficacy: 0.9}
beyond/limits: {cap: 2.5}
beyond/tighter_bounds: {r0s: [1.5, 2.0], shares: [0.3, 0.6]}
beyond/village: {cap: 2.7, runs: 50}
beyond/next_week: {budgets: [5.0], splits: 1, seed: 2}
