# What Preciado et al. print, say and prove, in the order of the paper and in our own words.
citation: >-
  V. M. Preciado, M. Zargham, C. Enyioha, A. Jadbabaie and G. Pappas, Optimal vaccine allocation to
  control epidemic outbreaks in arbitrary networks. 52nd IEEE Conference on Decision and Control,
  2013, doi:10.1109/CDC.2013.6761078.
claims:
  - id: exact-below
    where: Sec. II-B
    kind: theorem
    gist: The mean-field model never understates a node's exact probability of infection.
    fails_if: >-
      At some time, a node's probability in the master equation exceeded its mean-field one.
  - id: prop1
    where: Proposition 1
    kind: theorem
    gist: With equal rates, an infection fades exponentially if λ1(A) is below δ/β.
    numbered: true
    fails_if: >-
      The condition were too weak, as with the mean degree in place of λ1. We test at 99% of δ/λ1,
      over a long time.
  - id: linear-above
    where: Eq. 3
    kind: theorem
    gist: From the same start, the linear model never falls below the mean-field model.
    fails_if: >-
      The inequality before eq. 3 pointed the other way, so that the mean-field model overtook the
      linear one.
  - id: prop2
    where: Proposition 2
    kind: theorem
    gist: If λ1(BA − D) ≤ −ε, an infection fades at least at the rate ε.
    note: >-
      The paper bounds each p_i by a multiple of its own start, which cannot hold for a node that
      starts at 0. We read its norm as that of the whole vector p.
    numbered: true
    fails_if: >-
      The promised rate were too fast, such as 2ε. We follow a plan that just meets the condition,
      for 20 times 1/ε.

  - id: cost-properties
    where: Sec. III-A, eq. 5
    kind: theorem
    gist: Eq. 5 is 0 at the natural infection rate and T at the least one, and falls in between.
    unchecked: >-
      Eq. 5 is built to have these ends and to fall between them, so no mistake could fail a check.
  - id: eq5-equality
    where: Eq. 5
    kind: theorem
    gist: Eq. 5 meets Assumption 1 with equality.
    fails_if: Eq. 4 had another factor than 2, or eq. 5 another power of β than −1.
  - id: stronger-than-convex
    where: Sec. III-A
    kind: theorem
    gist: For a falling cost, Assumption 1 asks for more than convexity.
    fails_if: >-
      Assumption 1 were no more than convexity. We show a falling, convex cost that breaks it.
  - id: fig1-returns
    where: Fig. 1
    kind: statement
    gist: The cost curve is convex, and money lowers the infection rate more at low costs than at high ones.
    parameters: {protected: 0.00175, natural: 0.00866, price: 1.0}
    fails_if: Eq. 5 were straight or concave in β anywhere between the figure's two rates.
  - id: lemma3.1
    where: Lemma 3.1
    kind: theorem
    gist: For a symmetric A, λ1(BA − D) ≤ −ε exactly when (D − εI)B⁻¹ − A is positive semidefinite.
    numbered: true
    fails_if: >-
      ε had the wrong sign or B stood for B⁻¹, since the two conditions would then disagree on some
      of 1,024 plans for unequal nodes.
  - id: convex-in-gamma
    where: Eq. 7
    kind: theorem
    gist: A cost that meets Assumption 1 is convex in γ = 1/β.
    fails_if: >-
      Eq. 4 asked too little, as with 1 for its factor 2. A cost of the power 0.9 would then meet
      it, and is not convex in γ.
  - id: eq7
    where: Eq. 7
    kind: theorem
    gist: >-
      For costs that meet Assumption 1, the convex program in γ = 1/β solves Problem 1, also when
      the nodes differ in their recovery rates, limits and costs.
    note: >-
      We solve eq. 7 as printed, and eq. 6 directly in β by a general method that knows nothing of γ
      or of Lemma 3.1. At the optimum, some nodes are at their natural rate and one is at its least.
    fails_if: >-
      The change of variables altered the problem, as with δ + ε for δ − ε or with either limit on γ
      left out, so that eqs. 6 and 7 had different optima.
  - id: eq8
    where: Eq. 8
    kind: theorem
    gist: For equal nodes and the cost of eq. 5, minimising the trace of Γ gives the cheapest vaccination.
    fails_if: >-
      The total cost under eq. 5 were not a rising function of the trace, so that eq. 8's plan cost
      more than our solver's proven optimum.

  - id: network
    where: Sec. III-D
    kind: number
    gist: The number of nodes of the social network, and its largest eigenvalue.
    printed: ["247", "13.52"]
    unchecked: The paper does not name its network, and we did not find it in public.
  - id: critical-rate
    where: Sec. III-D and IV-C
    kind: number
    gist: The critical infection rate δ/λ1, from the printed eigenvalue.
    printed: "7.4e-3"
    parameters: {delta: 0.1}
    fails_if: 0.1/13.52 did not round to the printed rate.
  - id: protected-rates
    where: Sec. III-D
    kind: number
    gist: The three infection rates under a full dose, as multiples of the critical one.
    printed: ["0.24", "0.36", "0.48"]
    unchecked: They are settings of the experiment, a fifth of each natural rate. We use them as given.
  - id: unstable-stable
    where: Sec. III-D
    kind: statement
    gist: In all three cases the infection grows with no vaccine, and fades with a full dose for everyone.
    parameters: &fig2 {delta: 0.1, factors: [1.2, 1.8, 2.4], remaining: 0.2}
    unchecked: >-
      The paper chooses the rates as multiples of the threshold, above 1 and below 1. So this is
      Proposition 1 again, and holds on any network.
    same_as: prop1
  - id: fig2-affine
    where: Fig. 2
    kind: statement
    gist: Between no dose and a full one, a node's cost is almost affine in its degree.
    note: >-
      The paper sets no limit. We read "almost" as a correlation above 0.9, a limit that we chose
      knowing the correlations, and report them.
    parameters: *fig2
    fails_if: >-
      The partial doses were only loosely tied to the degree, with a correlation of 0.9 or less at
      any of the three rates.
  - id: fig2-saturation
    where: Fig. 2
    kind: statement
    gist: Some nodes get no dose, and some a full one.
    parameters: *fig2
    unchecked: >-
      One node at each end would satisfy it, whatever its degree. The entry fig2-plateaus has the
      whole claim.
    same_as: fig2-plateaus
  - id: fig2-plateaus
    where: Fig. 2
    kind: statement
    gist: As a function of the degree, the cost saturates at its two extremes, 0 and 1.
    note: >-
      We ask that everyone of the two lowest degrees is at 0, and everyone of the two highest at 1.
      The evidence is the number of such degrees at each rate. At most one visitor gets a full dose,
      so our network cannot confirm the upper end.
    parameters: *fig2
  - id: fig2-rising
    where: Fig. 2
    kind: statement
    gist: The costs tend to rise with the natural infection rate.
    parameters: *fig2
    fails_if: >-
      From one infection rate to the next, the total cost fell, or more nodes' costs fell than rose.
  - id: eq9
    where: Sec. IV, eq. 9
    kind: theorem
    gist: The set that maximises cᵀb is the cheapest set of whole doses, so eq. 9 solves Problem 2.
    note: >-
      The derivation treats the gap between a node's two rates as a constant, although the paper
      writes both rates with the node's index. It is right if all gaps are equal, as they are in the
      paper's experiments. Otherwise each c_i must be divided by its gap. On two linked nodes with
      unequal gaps, eq. 9 picks a plan that costs 2, and the optimum costs 1.

  - id: greedy-feasible
    where: Sec. IV-A
    kind: theorem
    gist: Greedy and reverse greedy both end with a set that meets the spectral condition.
    unchecked: Both methods are defined to stop at such a set, so no mistake could fail a check.
  - id: thm4.1
    where: Theorem 4.1, eq. 19
    kind: theorem
    gist: The optimum D* of the dual program bounds the objective of every set that is enough.
    note: >-
      Eq. 11 leaves out the decay rate ε, which only loosens the bound. We solve it as printed, for
      equal and for unequal nodes, and try every set at ε = 0 and at ε > 0.
    numbered: true
    fails_if: >-
      D* fell below the best set's objective, as it would if eq. 11 lacked its constraint for the
      natural rate.
  - id: duality-gap
    where: After eq. 19
    kind: statement
    gist: The objective of the best set can fall short of D*.
    fails_if: >-
      The bound were always attained, so that the best of all 2,048 sets on our example reached D*.
  - id: remark-undecided
    where: Remark 4.1
    kind: statement
    gist: In practice the dual leaves most nodes undecided.
    note: The paper does not say at which of its three infection rates.
    parameters: &fig3 {delta: 0.1, factors: [2.4, 1.8, 1.2], remaining: 0.2}
  - id: remark-decided
    where: Remark 4.1
    kind: theorem
    gist: Where Z_ii is off its threshold, the dual tells whether an optimal set vaccinates node i.
    note: >-
      The rule would need strong duality, which the paper rightly disclaims just before. When two
      stars are joined through one person, the dual leaves that person out, but the only optimal set
      is that person alone. The computed value is that person's dose in the optimum. The paper's
      methods do not use the rule.
    correction: >-
      A node that the dual decides may be treated the other way in every optimal set, so the rule is
      a heuristic and no guarantee.
  - id: fig3-objectives
    where: Fig. 3
    kind: number
    gist: The objectives of the four methods and the bound D*, at three infection rates.
    printed: {table: preciado_fig3}
    unchecked: They need the paper's network.
  - id: fig3-whole
    where: Fig. 3
    kind: number
    gist: The twelve objectives are those of whole numbers of doses on 247 nodes. This checks the print, and runs no method.
    printed: {table: preciado_fig3, columns: [greedy, reverse greedy, degree, centrality]}
    note: We fit one number, λ1, and get 13.528, which agrees with the paper's 13.52 if that was cut off and not rounded.
    withdrawn: >-
      The paper does not say this. It is a check of ours that the printed table is consistent.
  - id: fig3-residuals
    where: Fig. 3
    kind: number
    gist: The residuals of the four methods, at three infection rates.
    printed: {table: preciado_fig3_residuals}
    unchecked: They need the paper's network.
  - id: fig3-residual-name
    where: Fig. 3
    kind: statement
    gist: The residual is the eigenvalue λ1 of δB⁻¹ − A.
    note: >-
      The largest eigenvalue is at least δ/β at every node, and so far above the printed residuals.
      Lemma 3.1 shows that the smallest is meant.
    correction: The residual is the smallest eigenvalue of δB⁻¹ − A, and not the largest, λ1.
  - id: fig3-printed-ten-percent
    where: Sec. IV-C
    kind: statement
    gist: In the printed table, both greedy methods are within 10% of D*.
    fails_if: >-
      One of the six printed objectives of the greedy methods were at most 90% of its row's D*.
  - id: fig3-ten-percent
    where: Sec. IV-C
    kind: statement
    gist: When they are run, both greedy methods come within 10% of D*.
    note: This is in the paper's objective. Counted in doses, the distance is much larger.
    parameters: *fig3
    same_as: fig3-printed-ten-percent
    fails_if: >-
      On our network, a greedy method's objective were at most 90% of D* at one of the three rates.
  - id: fig3-printed-reverse-best
    where: Sec. IV-C
    kind: statement
    gist: In the printed table, reverse greedy outperforms the other three methods.
    note: >-
      We allow ties. It is ahead of greedy at one rate and ties at two, and is ahead of both
      threshold rules at all three.
    fails_if: >-
      Another method had the higher printed objective at some rate, or tied with reverse greedy at
      all three.
  - id: fig3-reverse-best
    where: Sec. IV-A and IV-C
    kind: statement
    gist: When they are run, reverse greedy does best of the four methods.
    note: We allow ties, as the paper's own table has them.
    parameters: *fig3
    same_as: fig3-printed-reverse-best
    fails_if: >-
      On our network, another method needed fewer doses at some rate, or as few at all three.
  - id: fig4-high-degrees
    where: Fig. 4
    kind: statement
    gist: All four methods vaccinate everyone above some degree.
    parameters: &rates {delta: 0.1, remaining: 0.2}
    note: >-
      We ask for the two highest degrees, a limit of our own. The evidence is the highest degree at
      which each method leaves someone out, and the number of people above it.
    fails_if: Some method left out a person of one of the two highest degrees.
  - id: fig4-middle-degrees
    where: Fig. 4
    kind: statement
    gist: At middling degrees the degree does not decide who is vaccinated, and going by degree is not always best.
    parameters: *rates
    fails_if: >-
      A greedy method treated all people of each degree alike, or no method needed fewer doses than
      going by degree.
  - id: fig5-most-central
    where: Fig. 5
    kind: statement
    gist: All four methods vaccinate the most central nodes.
    parameters: *rates
    note: >-
      We ask for the two most central people, a limit of our own. The evidence is how many people,
      counted from the most central down, each method vaccinates before it skips one.
    fails_if: Some method left out one of the two most central people.
  - id: fig5-not-monotone
    where: Fig. 5
    kind: statement
    gist: The curves are not monotone, since some nodes are vaccinated while more central ones are not.
    note: The paper does not say which of its three infection rates the figure shows.
    parameters: *rates
  - id: fig5-not-best
    where: Fig. 5
    kind: statement
    gist: Going by centrality is not always best.
    parameters: *rates
    fails_if: No method needed fewer doses than going by centrality.
  - id: eigenvector-shifts
    where: Sec. IV-C, last paragraph
    kind: statement
    gist: The leading eigenvector changes as nodes are vaccinated.
    parameters: *rates
    unchecked: >-
      A dose changes one entry on the diagonal, which always changes a positive eigenvector, so no
      mistake could fail a check. Our Fig. 5(b) shows by how much it moves.
  - id: no-fixed-ranking
    where: Sec. IV-C, last paragraph
    kind: statement
    gist: The optimal set depends on the infection rates, so no ranking by the network alone always finds it.
    fails_if: >-
      The optimal set for a mild infection were part of an optimal set for a stronger one, as any
      ranking would have it.
