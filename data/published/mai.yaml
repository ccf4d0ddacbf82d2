citation: >-
  V. S. Mai, A. Battou and K. Mills, Distributed algorithm for suppressing epidemic spread in
  networks.
claims:
  # Section II: the model
  - id: threshold
    where: §II-A, eq. 2
    kind: theorem
    gist: Every node stays infected with some probability if λc > 0, and none does otherwise.
    fails_if: >-
      The infection left a node with rates 10% short of the threshold, or stayed at one on or beyond
      it.
  - id: decay
    where: §II-A
    kind: theorem
    gist: Below the threshold, the infection stays under a constant times exp(λc t).
    fails_if: A course from a full outbreak rose above the exponential that starts over it.

  # Section III: Problems 1 and 2
  - id: lemma-1
    where: Appendix A, Lemma 1
    kind: theorem
    numbered: true
    gist: >-
      On a strongly connected network, the rightmost eigenvalue of B − D has one eigenvector up to
      scale, and it is positive.
    fails_if: >-
      That eigenvalue were multiple, or its eigenvector from a general routine had an entry that is
      not positive.
  - id: eq-6
    where: §III-A, eq. 6 to 8
    kind: theorem
    gist: The least cost of Problem 1 is the minimum of F, less λ0 times the sum of the prices.
    fails_if: >-
      F had the sender's price for the receiver's, or λ0 the other sign. We compare with a general
      optimiser, at unequal prices.
  - id: eq-7
    where: §III-A, eq. 7 and Remark 1
    kind: theorem
    gist: The rates that eq. 7 reads from the minimum of F solve Problem 1.
    fails_if: >-
      The rates had x_i/x_j for x_j/x_i, or λ0 the other sign, and so missed those of a general
      optimiser.
    same_as: eq-6
  - id: eq-9
    where: §III-A, eq. 9 and 10
    kind: theorem
    gist: At the optimum the two sums of eq. 10 are equal at every node.
    fails_if: The two sums differed at the plan of a general optimiser, which knows nothing of them.
    same_as: eq-6
  - id: theorem-1
    where: §III-A, Theorem 1
    kind: theorem
    numbered: true
    gist: >-
      If the nodes take their best values one after the other, every limit point of their values is
      optimal.
    note: The paper does not promise that the values converge. We test the cost that they reach.
    fails_if: >-
      The updates stalled or cycled above the least cost, on a directed ring with unequal prices.
  - id: jacobi
    where: §III-A, after Theorem 1
    kind: theorem
    gist: Two nodes that take their best values at the same time swap them for ever.
    fails_if: The two values met, or moved in any other way than by swapping.
  - id: theorem-2-limit
    where: §III-A, Theorem 2
    kind: theorem
    numbered: true
    gist: >-
      On a strongly connected network, Algorithm 1 reaches an optimum from any start, for any steps
      between 0 and 1.
    fails_if: >-
      One of five runs, with random starts and a random step for each node, kept moving or ended
      above the least cost.
  - id: theorem-2-rate
    where: §III-A, Theorem 2, eq. 14
    kind: theorem
    numbered: true
    gist: After t steps, the error of Algorithm 1 is at most a constant times μ to the power t.
    note: >-
      We test it at diameter 1, where it can be exact, and on paths of diameter 3, 5 and 7, where it
      has much room to spare. On a ring of 30 nodes μ is so close to 1 that it says nothing.
    fails_if: μ were any smaller at diameter 1, since two nodes attain it, or γ lacked its power d.
    same_as: theorem-2-limit
  - id: eq-23
    where: Appendix B, eq. 23
    kind: theorem
    gist: The largest error never rises, and the smallest never falls.
    fails_if: Either extreme moved outwards in any step of five random runs.
    same_as: theorem-2-limit
  - id: corollary-1
    where: §III-A, Corollary 1
    kind: theorem
    numbered: true
    gist: If every node has a two-way link, the rates alone give a lower bound on η.
    correction: >-
      The bound of Corollary 1 on η can fail, as it does on a star of four nodes with lopsided
      rates.
    note: >-
      The inequality behind the corollary is true for sums of two terms, but not of three. On our
      star, η is below the promised 1/6 in the first steps. The paper offers the bound as a
      practical aid, and Theorem 2 is not affected.
  - id: local
    where: §III-A, Algorithm 1 and Remark 1
    kind: theorem
    gist: Controllers that hear only from their neighbours find the rates that solve Problem 1.
    fails_if: >-
      The update or the rates needed a value that no neighbour sends, since each of our controllers
      holds only those.
  - id: consensus
    where: §III-B1
    kind: theorem
    gist: Average consensus tells every controller the mean surplus (C − G*)/m.
    fails_if: >-
      The controllers' own surpluses did not add up to C − G*, as when a price is left out of f_i.
  - id: theorem-3
    where: §III-B2, Theorem 3
    kind: theorem
    numbered: true
    gist: The best use of a surplus is to raise all rates alike, and λc is then (G* − C)/Σw.
    fails_if: >-
      A general optimiser found other rates, as it would if the surplus were divided by N and not by
      the sum of our unequal prices.
  - id: eq-16
    where: §III-B2, eq. 16
    kind: theorem
    gist: Two averages are enough for each controller to set the rates that solve Problem 2.
    fails_if: The ratio of the two averages were not the central planner's rise, at unequal prices.
    same_as: theorem-3

  # Section IV: Problem 3
  - id: eq-17
    where: §IV, eq. 17
    kind: theorem
    gist: Rates that do not stop the epidemic lead to one positive steady state.
    note: >-
      The sentence says this of all rates. We read it within its section, where the budget is short,
      since rates that stop the epidemic have no positive steady state.
    fails_if: Five random starts ended at different states, or at one that does not solve eq. 17.
  - id: eq-18
    where: §IV, eq. 18
    kind: theorem
    gist: Least infection for a budget and least cost for a level of infection are inverse problems.
    fails_if: >-
      The least cost of a level, found by trying every plan, bought another level when given as a
      budget.
  - id: eq-19
    where: §IV, eq. 19
    kind: theorem
    gist: Eq. 19, which has the probabilities as its only variables, restates eq. 18.
    note: >-
      As printed, eq. 19 lets a probability exceed 1, and its optimum can then need a negative
      curing rate, which eq. 18 forbids. The evidence is the optimum of eq. 19 as printed.
  - id: theorem-4
    where: §IV, Theorem 4, eq. 20
    kind: theorem
    numbered: true
    gist: The optimum of eq. 19 lies between L and the smaller of U1 and U2.
    note: >-
      The theorem is about eq. 19 as printed. The evidence is L, the optimum and U1 at ν = 0.5.
    fails_if: >-
      L fell 1% less steeply with ν, or U1 or U2 fell 1% more steeply. We try every v on three
      networks of three nodes, and each bound is attained on one of them.
  - id: theorem-4-equality
    where: §IV, Theorem 4
    kind: theorem
    numbered: true
    gist: L and U1 meet the optimum exactly when all nodes have the same weighted out-degree.
    fails_if: >-
      The condition were on the in-degrees, or the three met on our network with unequal
      out-degrees.
    same_as: theorem-4
  - id: in-degree
    where: §IV, after Theorem 4
    kind: theorem
    gist: Rates in proportion to the in-degree cost U2 and hold every node at ν.
    fails_if: The rule needed the out-degree, which differs from the in-degree on our three nodes.
  - id: tightness
    where: §IV, after Theorem 4
    kind: statement
    gist: In general U1 and L get tighter as ν falls to 0, and U2 as ν rises to 1.
    note: >-
      The optimum is not known, so we measure from U3. The evidence is each bound's distance from it
      at the largest ν, over that at the smallest. If the candidate infects the voter, each bound is
      still closest at its own end, but U1 and U2 do not close in steadily.
    fails_if: >-
      Among our 11 levels, a bound were closest to U3 anywhere but at the end that the paper names.
  - id: necessary-cost
    where: §IV, after Theorem 4
    kind: theorem
    gist: >-
      No plan that holds the infected fraction at ν costs less than L, so L also bounds the fraction
      that a budget leaves from below.
    fails_if: >-
      L fell 1% less steeply with ν, since real plans attain it when all out-degrees are equal.
    same_as: theorem-4
  - id: sufficient-cost
    where: §IV, after Theorem 4
    kind: theorem
    gist: >-
      The smaller of U1 and U2 is enough to hold the infected fraction at ν, so it also bounds the
      fraction that a budget leaves from above.
    note: >-
      U1 is the cost of a real plan only while its vector u stays at or below 1. Beyond that it can
      fall short of the least real cost, which we find on three nodes by trying every plan. On
      wiki-Vote it falls below zero if the candidate infects the voter.
    same_as: eq-19
  - id: dagger
    where: §IV, last two paragraphs
    kind: theorem
    gist: The rule δ† is a feasible, if not optimal, answer to Problem 3.
    note: >-
      Problem 3 allows no negative rate, but δ† is negative wherever u exceeds 1, in either
      direction of the arcs. The evidence is the greatest number of such nodes. The rule is feasible
      close to G*, and elsewhere once it is cut off at 0 and scaled down.
    same_as: eq-19
  - id: dagger-local
    where: §IV, last paragraph
    kind: theorem
    gist: The controllers can work out δ† by average consensus.
    note: The controllers and the central formula both set negative rates to 0.
    fails_if: >-
      δ† needed more than the two averages, so that the controllers' rates missed the central
      formula.

  # Section V: the experiment
  - id: size
    where: §V
    kind: number
    gist: Nodes and arcs of the largest strong component of wiki-Vote.
    printed: ["1300", "39456"]
    fails_if: The component had one node or one arc more or less.
  - id: converges
    where: §V, Fig. 1 (left)
    kind: statement
    gist: Algorithm 1 converges within 100 iterations, with equal steps and with random ones.
    parameters: {random_alpha: [0.1, 1.0], iterations: 100}
    note: >-
      The text does not list its equal steps, or say how close its runs come. The steps and the 1%
      that we allow are ours.
    fails_if: >-
      A run with steps below 1 ended more than 1% above the least cost, or had stopped closing in on
      it.
  - id: long-steps
    where: §V
    kind: statement
    gist: Algorithm 1 still converges for some steps of 1 or more.
    parameters: {iterations: 100}
    note: The steps that we try and the 1% that we allow are ours.
    fails_if: The runs with steps of 1 and 1.2 both ended more than 1% above the least cost.
  - id: diverges
    where: §V
    kind: statement
    gist: Algorithm 1 diverges for steps of 1.3 or more.
    parameters: {iterations: 100}
    fails_if: >-
      The run with a step of 1.3 ended below its start, or the optimum were stable under that step.
  - id: interior-point
    where: §V, Fig. 1 (left)
    kind: statement
    gist: The interior-point method converges to the same optimum.
    parameters: {iterations: 100}
    unchecked: >-
      The curve is that of the authors' MATLAB package. SciPy's method does converge, but on a
      convex problem that tests SciPy and not the paper.
  - id: run-times
    where: §V
    kind: number
    gist: Run times of the interior point without and with the Hessian, and of Algorithm 1.
    printed: ["245 ms", "6.954 s", "71 ms"]
    unchecked: >-
      They belong to the authors' laptop and to MATLAB. The benchmark `run_times` compares their
      ratios, and docs/performance.md has the result.
  - id: local-optimum
    where: §V, Fig. 1 (right)
    kind: statement
    gist: A local optimum, U3, improves on both upper bounds.
    note: >-
      Our search keeps every probability at or below 1, which the paper's need not. The evidence is
      the least and the greatest ratio of U3 to the better bound.
    fails_if: >-
      At one of our 11 budgets, a local search could not get below the better of the two bounds.
  - id: loose
    where: §V, Fig. 1 (right)
    kind: statement
    gist: L is negative at most budgets.
    note: The evidence is the largest out-degree over the mean.
    withdrawn: The paper does not speak of the sign of L. Its claim is loose-gap.
  - id: loose-gap
    where: §V, Fig. 1 (right)
    kind: statement
    gist: L is loose and far below U1, because the weighted out-degrees vary widely.
    note: >-
      The evidence is U1 − L at ν = 0.5 in units of G*, with the out-degrees raised to the powers 1,
      0.5 and 0.1. The paper gives no measure of looseness. The distance G* and the factor of ten
      are ours, and we set them knowing the result.
    fails_if: >-
      L came within G* of the cost that we prove necessary, or U1 − L did not shrink tenfold when we
      even out the out-degrees.
  - id: curves
    where: Fig. 1
    kind: statement
    gist: The heights of the curves in the two panels.
    unchecked: >-
      They depend on random rates that the paper does not list, and we worked from its text,
      without the picture.
  - id: other-methods
    where: §I
    kind: statement
    gist: The algorithm needs less communication and less central tuning than those of refs. 21 and 22.
    unchecked: The paper argues this without an experiment, and we have not built those two methods.
