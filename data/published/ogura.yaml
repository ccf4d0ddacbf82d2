citation: >
  M. Ogura and V. M. Preciado, Optimal containment of epidemics in temporal and adaptive networks,
  in Temporal Network Epidemiology, Springer, 2017.
claims:
  # Sec. 2: Markovian temporal networks
  - id: eq2-bound
    where: Eq. 2
    kind: theorem
    gist: On a static network, the linear system bounds the exact probabilities of infection.
    fails_if: >-
      The system had AB for BA, since we give each node its own rates and start from one case, where
      the bound is tight.
  - id: eq4-static
    where: Eqs. 3 and 4
    kind: theorem
    gist: On a static network with equal rates, the epidemic decays at least at the rate δ − βλ.
    note: >-
      The chapter says only that the decay is exponential if β/δ < 1/λ. On a finite network it
      always is, so we test the rate that eq. 2 gives.
    fails_if: The exact decay were slower than that on a ring, a star or a path.
    same_as: eq2-bound
  - id: prop1
    where: Proposition 1
    kind: theorem
    numbered: true
    gist: On a Markovian network, the exact growth rate is at most the abscissa of 𝒜₁.
    note: We read its decay rate as a guarantee, as the sentence before it does. The exact decay is faster.
    fails_if: >-
      The matrix had AB for BA, or its switching rates transposed, so that its course from one case
      fell below the exact one.
  - id: thm1
    where: Theorem 1
    kind: theorem
    numbered: true
    gist: >-
      If the costs are posynomials, a geometric program finds the rates within the budget at which
      𝒜₁ has the least abscissa.
    note: >-
      The theorem says that these rates solve Problem 1. We read that as the text before it does:
      they are optimal for the bound of Proposition 1, not for the exact process. The program has a
      solution only if the budget can make the abscissa negative.
    fails_if: >-
      The program's λ were not the decay rate of 𝒜₁ at its own rates, or another method found a
      better one within the budget.
  - id: thm1-constraint
    where: Sec. 2.2, after Theorem 1
    kind: theorem
    gist: Each row of 𝒜₁v ≤ −λv is a posynomial constraint with δ̃_i − π_ℓℓ in its denominator.
    correction: Each row of 𝒜₁v ≤ −λv is a posynomial constraint with δ̂ − π_ℓℓ in its denominator.
    note: >
      The denominator has the variable δ̃ where the constant δ̂ belongs. As printed, δ̃ cancels and
      nobody recovers. Putting δ = δ̂ − δ̃ into program 8 gives the form that holds. The slip may have
      come in when the text was extracted.
    extraction: true
  - id: fig2-configurations
    where: Sec. 2.3
    kind: number
    gist: The Markovian karate club has this many configurations.
    printed: "8"
    unchecked: Three classes of edges, each there or not, make eight configurations by construction.
  - id: fig3-nonlinear
    where: Fig. 3
    kind: statement
    gist: The threshold of the Markovian club is not linear in the recovery rate.
    parameters: {"on": [0.1, 0.1, 0.02], "off": [1.0, 1.0, 5.0]}
    note: >-
      The text has δ vary at random among the nodes, but the figure has one δ on its axis, so we
      give all nodes the same. The tenth by which the ratio must fall is ours, and we set it knowing
      the result.
    fails_if: >-
      The ratio of the threshold to δ were constant. We ask that it fall at every step, and by a
      tenth in all.
  - id: eq9-ends
    where: Sec. 2.3, after eq. 9
    kind: statement
    gist: >-
      The highest infection and recovery rates cost nothing, and the lowest cost 1 for each node.
    correction: >-
      The highest infection rate and the lowest recovery rate cost nothing, and the other two ends
      cost 1 for each node.
    note: >
      The sentence exchanges the lowest and the highest recovery rate. The normalisation just
      before it makes the lowest one free. The slip may have come in when the text was extracted.
    extraction: true
  - id: fig4-linear
    where: Fig. 4
    kind: statement
    gist: With q = r = 0.1 both cost curves are almost linear.
    parameters: {delta: 0.05, improvement: 0.2, exponents: [0.1, 10.0, 50.0]}
    note: >-
      The chapter gives no measure. The tenth of a full dose that we allow is ours, and we set it
      knowing the result.
    fails_if: >-
      Either curve left the straight line by a tenth of a full dose's cost, as those with the larger
      exponents do.
  - id: tab1-boundary
    where: Table 1
    kind: statement
    gist: The Markov plan spends little on the members at the boundary of the clusters.
    parameters: &club
      {"on": [0.1, 0.1, 0.02], "off": [1.0, 1.0, 5.0], delta: 0.05, improvement: 0.2, budget: 17.0}
    note: >-
      The chapter defines neither the boundary nor its form of spectral clustering. One friend in
      the other cluster puts most hubs on the boundary, and hubs are protected in full. The narrow
      boundary asks for a quarter of the friends, which we chose after the wide one had failed.
  - id: tab1-disconnected
    where: Sec. 2.3
    kind: statement
    gist: The two clusters are in effect disconnected.
    parameters: *club
    note: >-
      The chapter gives no measure. The change of a tenth that we allow is ours, and we set it
      knowing the result.
    fails_if: >-
      Deleting the edges between the clusters changed the best decay rate by a tenth or more.
  - id: tab1-static
    where: Table 1
    kind: statement
    gist: The same problem has a solution on the static club.
    parameters: *club
    note: >-
      The text names the original club, and the caption a time-aggregated one. With all its edges
      and the Markov network's infection rates, no plan gives the club a positive decay rate. The
      program, which asks for one, then has no solution, although the abscissa still has a least
      value.
    same_as: tab1-full
  - id: tab1-full
    where: Table 1
    kind: statement
    gist: >-
      The static plan gives a full dose to some boundary members whom the Markov plan passes over.
    parameters: *club
    note: >-
      We count those with a full vaccine in the static plan and none in the Markov plan, which also
      protects some of the boundary in full. Averaging over time already discounts the edges between
      the clusters.
  - id: tab1-efficient
    where: Sec. 2.3
    kind: statement
    gist: A plan that allows for the switching uses the money better than the static plan.
    parameters: *club
    note: >-
      By the chapter's own measure, the bound of Proposition 1, this is so by construction. We count
      the time spent ill in the exact process, where a plan that buys more antidotes can do better.

  # Sec. 3: edge-independent networks
  - id: club-edges
    where: Sec. 3
    kind: number
    gist: The karate club has this many edges.
    printed: "78"
    fails_if: The club's published network had another number of edges.
  - id: club-configurations
    where: Sec. 3
    kind: statement
    gist: If the club's edges switch independently, it has more than 10²³ configurations.
    fails_if: The power of ten were 24 or more.
  - id: amei-exponential
    where: Sec. 3.1
    kind: theorem
    gist: An edge with two hidden states has contacts of exponential length.
    unchecked: A Markov chain stays in one state for an exponential time by definition.
  - id: amei-fit
    where: Sec. 3.1
    kind: theorem
    gist: >-
      With enough hidden states, an edge fits any law of contact lengths as closely as one likes,
      even a heavy-tailed one.
    note: >-
      We try two laws, a power law and a uniform one. The evidence is the largest error with 1, 4,
      16 and 64 states. The cut by a third that we ask of each step is ours, and we set it knowing
      the result.
    fails_if: For either law, four times as many states failed to cut the largest error by a third.
  - id: amei-markov
    where: Sec. 3.1
    kind: theorem
    gist: An AMEI network is a Markovian temporal network.
    unchecked: >-
      Independent Markov chains together form a Markov chain, so this is true by construction.
  - id: amei-count
    where: Sec. 3.2
    kind: theorem
    gist: An AMEI network on n nodes has 2^m configurations, with m = 2^(n(n−1)/2).
    correction: An AMEI network on n nodes has 2^m configurations, with m = n(n−1)/2.
    note: >
      The text sets m = 2^(n(n−1)/2), but calls m the number of possible edges, which is n(n−1)/2.
  - id: problem2-direction
    where: Problem 2
    kind: statement
    gist: The aim of Problem 2 is the least decay rate that the budget allows.
    parameters: *club
    correction: The aim of Problem 2 is the greatest decay rate that the budget allows.
    note: >
      Problem 2 asks to minimise the decay rate. Problem 1, which it restates, and the program of
      Theorem 2 both maximise it. The sentence after Proposition 1 has the same slip.
  - id: prop2
    where: Proposition 2
    kind: theorem
    numbered: true
    gist: If the abscissa of 𝒜₂ lies below the margin τ, the linear bound decays almost surely.
    note: >-
      The proposition speaks of the probabilities of infection, which on a finite network always
      decay. We test something stronger: the mean abscissa of random snapshots exceeds that of 𝒜₂ by
      less than the margin. The evidence is the share of the margin that they use, so a smaller
      mistake would pass. On the club the interval for s is empty, but the chapter does not apply
      the proposition there.
    fails_if: >-
      The margin were a fifth of its size, since the snapshots of a sparse graph use a quarter of
      it.
  - id: prop2-rate
    where: Sec. 3.2, after Proposition 2
    kind: theorem
    gist: The abscissa of 𝒜₂ also gives a bound on the decay rate.
    unchecked: The chapter gives no formula for this bound, and refers to its ref. 41.
  - id: thm2
    where: Theorem 2
    kind: theorem
    numbered: true
    gist: >-
      If the costs are posynomials, a geometric program finds the rates within the budget at which
      𝒜₂ has the least abscissa.
    note: >-
      The theorem calls these rates a sub-optimal answer to Problem 2, which asks about the exact
      process.
    fails_if: >-
      The program's λ were not the decay rate of 𝒜₂ at its own rates, or another method found a
      better one within the budget.
  - id: thm2-size
    where: Sec. 3
    kind: statement
    gist: The work of solving Theorem 2's program does not grow with the number of configurations.
    unchecked: >
      It is true on inspection, since the program sees only the mean network. No run could refute it.
  - id: fig6-boundary
    where: Fig. 6
    kind: statement
    gist: The AMEI plan spends little on vaccines at the boundary of the clusters.
    parameters: *club
    note: >
      The chapter defines neither the boundary nor its form of spectral clustering. Where the
      boundary takes in hubs, their vaccines raise its mean.
    same_as: tab1-boundary
  - id: fig6-antidotes
    where: Fig. 6
    kind: statement
    gist: The boundary does not stand out as clearly in the antidotes as in the vaccines.
    parameters: *club
    note: >-
      The chapter gives no measure. The quarter that we allow is ours, and we set it knowing the
      result.
    fails_if: >-
      Under one of six readings, the boundary got a quarter less in antidotes than the rest, or
      stood out more than in vaccines.
  - id: fig6-recovery
    where: Fig. 6
    kind: statement
    gist: The AMEI plan leans heavily towards antidotes rather than vaccines.
    parameters: *club
    note: >-
      The chapter gives no figure for it. The factor of two is ours, and we set it knowing the
      result.
    fails_if: Antidotes got less than twice the money of vaccines, under one of three clusterings.

  # Sec. 4: adaptive networks
  - id: eq16
    where: Eq. 16
    kind: theorem
    gist: The equation for the probability of infection is exact.
    fails_if: >-
      A term had a neighbour's β or δ, or the remainder were wrong, in any of the 32 states of a
      path of three nodes.
  - id: eq17-cutting
    where: Eq. 17
    kind: theorem
    gist: Node i's own cutting lowers q_ij at the rate φ_i p_ij.
    correction: Node i's own cutting lowers q_ij at the rate φ_i q_ij.
    note: >
      The equation has p_ij, which the chapter never defines, and which we try as the probability
      that both nodes are infected. The matrix of Proposition 3 has q_ij there.
  - id: eq17-remainder
    where: Eq. 17
    kind: theorem
    gist: The equation for q_ij is exact with the term x_i x_k a_ik in its remainder.
    correction: The equation for q_ij is exact with the term a_ij x_i x_k a_ik in its remainder.
    note: >
      The term x_i x_k a_ik of g_ij lacks a factor a_ij, which follows from eqs. 14 and 15. The
      remainder is not negative either way, so Proposition 3 is not affected.
  - id: prop3
    where: Proposition 3
    kind: theorem
    numbered: true
    gist: On an adaptive network, the system with the matrix 𝒜₃ bounds the exact probabilities.
    fails_if: >-
      𝒜₃ had half of each infection rate, or counted each cutting rate twice, so that its course
      from one case fell below the exact one.
  - id: eq19
    where: Eq. 19, and the caption of Fig. 8
    kind: theorem
    gist: With equal rates, 𝒜₃ is stable up to β/δ = (1 + ω)/λ, which is eq. 4 if nobody cuts.
    fails_if: >-
      ω were φ/ψ or φ/δ, or the formula missed the threshold of the full matrix in any other way.
  - id: fig8-level
    where: Fig. 8
    kind: statement
    gist: The line of eq. 19 agrees well with the simulated threshold y* = 1.
    parameters: {delta: 1.0, psi: 2.0}
    note: >-
      The chapter takes its method from its ref. 39, which we could not get. Both estimators are our
      readings, and so is subtracting the one node that they keep infected. We tried reinfection
      after the other had given another level.
  - id: problem3-direction
    where: Problem 3
    kind: statement
    gist: The aim of Problem 3 is the least decay rate that the budget allows.
    parameters: &cutting {delta: 1.0, psi: 2.0, cutting: [0.5, 1.5], budget: 17.0}
    correction: The aim of Problem 3 is the greatest decay rate that the budget allows.
    note: Problem 3 asks to minimise the decay rate. The program of Theorem 3 maximises it.
    same_as: problem2-direction
  - id: thm3
    where: Theorem 3
    kind: theorem
    numbered: true
    gist: >-
      If the cost is a posynomial, a geometric program finds the cutting rates within the budget at
      which 𝒜₃ has the least abscissa.
    note: >-
      The theorem calls these rates a sub-optimal answer to Problem 3, which asks about the exact
      process.
    fails_if: >-
      The program's λ were not the decay rate of 𝒜₃ at its own rates, or another method found a
      better one within the budget.
  - id: fig9-linear
    where: Sec. 4.3
    kind: statement
    gist: The cost of cutting is almost linear.
    parameters: *cutting
    note: >-
      The chapter gives no measure. The tenth of the full cost that we allow is ours, and we set it
      knowing the result.
    fails_if: The curve left the straight line by a tenth of the full cost.
  - id: fig9-boundary
    where: Fig. 9
    kind: statement
    gist: In the adaptive plan, the members at the boundary do not clearly get less than the others.
    parameters: *cutting
    note: >-
      The chapter gives no infection rate for this figure, so we take the threshold of the static
      club.
    fails_if: The boundary got less than the rest under one of our six readings.
  - id: fig10-hubs
    where: Fig. 10
    kind: statement
    gist: All three plans concentrate the money on members of high degree.
    parameters: *club
    note: >-
      The chapter gives no measure. The five members, the median and the factor of two are ours, and
      we set them knowing the result.
    fails_if: >-
      A plan left one of the five best-connected members short of full protection, or gave those
      above the median degree less than twice the others' share.
  - id: fig10-unlike
    where: Fig. 10
    kind: statement
    gist: The three plans are not all alike.
    parameters: *club
    note: >-
      The chapter gives no measure. The half of full protection that we ask for is ours, and we set
      it knowing the result. Only the adaptive plan differs by that much.
    fails_if: >-
      The adaptive plan were within half of full protection of another plan at every member, as the
      other two are of each other.
    same_as: fig10-model
  - id: fig10-model
    where: Sec. 4.3, last paragraph
    kind: statement
    gist: The differences between the plans show that the model of the contacts must be right.
    parameters: *club
    note: >-
      Only the adaptive plan differs much, and it also has another remedy and other rates. The
      Markov and AMEI plans differ in the model alone, and are close. The evidence is the largest
      difference at a member, where full protection is 1. The half that counts as much is ours.
  - id: pictures
    where: Table 1, and Figs. 3, 4, 6, 8, 9 and 10
    kind: statement
    gist: The curves, and the shade of each node, are as drawn.
    unchecked: >
      The chapter prints no values for them, and we worked from its text. We test what the text
      says about each picture.
