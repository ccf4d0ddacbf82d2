# What Ottaviano et al. print, say and prove, in the order of the paper and in our own words.
# Slips in a symbol that change no result, such as an index or a missing hat, are not listed.
citation: >-
  S. Ottaviano, F. De Pellegrini, S. Bonaccorsi and P. Van Mieghem, Optimal curing policy for
  epidemic spreading over a community network with heterogeneous population. Journal of Complex
  Networks, 2017, doi:10.1093/comnet/cnx060. We checked the manuscript of 1 December 2017.
claims:
  # The model
  - id: long-persistence
    where: §2
    kind: statement
    gist: >-
      Above the threshold, the exact process on about 100 nodes takes an unrealistically long time
      to die out.
    unchecked: >-
      This is background that the paper takes from its references 22 and 23, with no network, rate
      or time to compare with.
  - id: homogeneous-threshold
    where: §2
    kind: theorem
    gist: >-
      With one infection rate β and one curing rate δ, the mean-field epidemic persists exactly
      when β/δ exceeds 1/λ1 of the graph.
    fails_if: The threshold were off by more than 1%, as with the mean degree in place of λ1.
  - id: mean-field-bound
    where: §2
    kind: theorem
    gist: The mean-field model never understates a node's probability of infection.
    fails_if: >-
      At some time, a node's probability in the master equation exceeded its mean-field one.
  - id: exact-threshold
    where: §2 and §3.1
    kind: statement
    gist: The mean-field threshold is a lower bound on the threshold of the exact process.
    unchecked: >-
      A finite network has no sharp exact threshold, and the paper takes this from its references 7
      and 27. We check the fact behind it, the bound on each node's probability.
  - id: theorem-2.1
    where: Theorem 2.1
    kind: theorem
    gist: >-
      On a strongly connected network, the mean-field epidemic dies out if the stability modulus is
      at most 0, and otherwise settles at one positive state from any start but the healthy one.
    numbered: true
    fails_if: >-
      An outbreak on our directed network survived at or just below the threshold, died out just
      above it, or ended at a state that depends on its start.
  - id: remark-2.1
    where: Proposition 7.1 and Remark 2.1
    kind: theorem
    gist: >-
      On a strongly connected network the stability modulus is itself an eigenvalue, and has a
      positive eigenvector.
    numbered: true
    note: >-
      Part (i) of the proposition, that curing rates leave the matrix irreducible, holds by
      definition.
    fails_if: >-
      The rightmost eigenvalue of our directed network, which has complex ones, were not real, or
      its eigenvector had entries of both signs or a zero.

  # A curing rate per node
  - id: exact-decay
    where: §3.1
    kind: theorem
    gist: >-
      Curing rates that meet the eigenvalue constraint make the exact process die out
      exponentially fast.
    unchecked: >-
      On a finite network the exact process dies out exponentially in the end, at any positive
      curing rates, so no mistake could fail a check. What makes these rates safe is that the
      mean-field model bounds the exact one, and we check that.
  - id: problem-3.2
    where: Problems 3.1 and 3.2
    kind: theorem
    gist: >-
      For symmetric infection rates, the semidefinite program has the same optimum as the problem
      with the eigenvalue constraint.
    fails_if: >-
      The matrix inequality of Problem 3.2 allowed other rates than the eigenvalue constraint, so
      that its optimum differed from that of our solver, which works on the eigenvalue.
  - id: theorem-3.3
    where: Theorem 3.3
    kind: theorem
    gist: >-
      Problem 3.2 is feasible, since curing every node at the largest row sum of the infection rates
      meets its constraint.
    numbered: true
    fails_if: >-
      The proof's rate were too low, such as the mean row sum. We also test a ring, on which no
      lower rate will do.
  - id: optimum-on-threshold
    where: §3.1, after Theorem 3.3
    kind: theorem
    gist: The optimum lies on the boundary of the feasible set.
    fails_if: The rates that the semidefinite solver returns left the largest eigenvalue below 0.
  - id: geometric-programs
    where: §3.1, Existing results
    kind: statement
    gist: The geometric programs of its reference 9 do not admit a linear cost of curing.
    unchecked: It concerns the formulation of another paper, which is not one of the five.
  - id: symmetrisable
    where: §3.2
    kind: theorem
    gist: >-
      If each node of an undirected graph infects its neighbours at a rate of its own, a symmetric
      matrix has the same eigenvalues, so the semidefinite program applies.
    note: >-
      The paper then asks that the symmetric matrix itself be positive semidefinite. We read that as
      Problem 3.2 with this matrix in place of A.
    fails_if: >-
      The symmetric matrix were formed with another power of the rates than ½, so that its
      eigenvalues, or its program's optimum, differed from the directed network's.
  - id: majorisation
    where: §3.2
    kind: theorem
    gist: The eigenvalues of a matrix's Hermitian part majorise the real parts of its own.
    fails_if: >-
      The majorisation ran the other way, so that a partial sum of the Hermitian part's eigenvalues
      fell short on our directed network.
  - id: hermitian-bound
    where: §3.2
    kind: theorem
    gist: >-
      The optimal rates for the Hermitian part stop the epidemic on the directed network too, and
      cost at least as much as its optimum.
    fails_if: >-
      Averaging could lower the stability modulus, so that the program's rates failed on a network
      that cannot be symmetrised, or undercut its optimum.
  - id: fig1-close
    where: Fig. 1(a) and §3.2
    kind: statement
    gist: The Hermitian part's cost is closer to the optimum on sparser graphs.
    note: >-
      We read closer as a smaller difference, since the paper plots the costs themselves. As a share
      of the optimum, which is the evidence, the excess is the same at every density.
    parameters: &fig1
      instances: 300
      size: 100
      probabilities: [0.1, 0.3, 0.5, 0.7, 0.9]
      probability: 0.3
      sizes: [100, 200, 400, 600, 800, 1000]
      beta_range: [0.1, 3.0]
      cost_range: [0.5, 5.0]
    fails_if: >-
      The mean difference between the two costs did not rise from each link probability to the next.
  - id: fig1-near
    where: Fig. 1(a) and §3.2
    kind: statement
    gist: The Hermitian part's cost is close to the optimum.
    unchecked: >-
      The paper sets no limit for close, and we never saw its plot. On our graphs the Hermitian part
      costs about a tenth more than the optimum, which on the denser ones is over half of the way to
      uniform curing.
  - id: fig1-size
    where: Fig. 1(b) and §3.2
    kind: statement
    gist: >-
      The difference between the Hermitian part's cost and the optimum grows with the number of
      nodes.
    parameters: *fig1
    fails_if: The mean difference between the two costs did not rise from each size to the next.
  - id: fig1-uniform
    where: Fig. 1 and §3.2
    kind: statement
    gist: At every point the Hermitian part's mean cost is below that of uniform curing.
    parameters: *fig1
    fails_if: Uniform curing were as cheap on average at one of the eleven points.

  # Equitable partitions
  - id: fig2a
    where: Fig. 2(a)
    kind: statement
    gist: The graph drawn has an equitable partition into four cells.
    unchecked: >-
      Our copy of the paper has the caption but not the drawing, so the links are unknown. The
      notebook draws a graph of our own with four cells.
  - id: fig2b
    where: Fig. 2(b)
    kind: theorem
    gist: >-
      Interconnected stars have an equitable partition, with a cell for each hub and a cell for
      the leaves of each hub.
    unchecked: >-
      We build the stars from the paper's description, and each leaf then has its own hub as its
      only neighbour. So the partition is equitable by construction.
  - id: eq-4.1
    where: Remark 4.1, eq. 4.1
    kind: theorem
    gist: >-
      In an equitable partition, the total that one cell receives from another equals the total
      that the other sends to it.
    fails_if: >-
      The two sizes in eq. 4.1 were exchanged, or it had what a node receives on both sides. Our
      cells differ in size, and send other totals than they receive.
  - id: eq-4.4
    where: Eqs. 4.3 and 4.4
    kind: theorem
    gist: >-
      The quotient matrix has each cell's inner rate on its diagonal, and elsewhere the geometric
      mean of what a node receives and what a node sends.
    note: >-
      We read the second term as lying off the diagonal, as eq. 4.5 does. Otherwise the diagonal
      would count twice.
    fails_if: >-
      Eq. 4.3 or 4.4 had a wrong index or factor, so that it differed from the definition SAᵀSᵀ on
      our directed network.
  - id: remark-4.2-undirected
    where: Remark 4.2
    kind: theorem
    gist: The quotient matrix of an undirected network is symmetric.
    unchecked: >-
      The quotient matrix is defined as SASᵀ, which is symmetric whenever A is, so no mistake could
      fail a check.
  - id: remark-4.2-directed
    where: Remark 4.2
    kind: statement
    gist: The quotient matrix of a directed network need not be symmetric.
    fails_if: >-
      Equitable partitions forced a symmetric quotient, so that ours for a directed network came out
      symmetric.
  - id: lemma-4.1-i
    where: Lemma 4.1(i)
    kind: theorem
    gist: >-
      For an equitable partition with one curing rate per cell, spreading a vector over the cells
      and then applying the network's matrix gives the same as applying the quotient matrix first.
    numbered: true
    fails_if: >-
      The identity needed Q in place of its transpose, or S were scaled by the cells' sizes and not
      by their roots.
  - id: lemma-4.1-ii
    where: Lemma 4.1(ii)
    kind: theorem
    gist: >-
      Each eigenvector of the quotient, spread over the cells, is an eigenvector of the network
      with the same eigenvalue.
    numbered: true
    same_as: lemma-4.1-i
    fails_if: >-
      One of the quotient's three eigenvectors, spread over the cells, were no eigenvector of the
      network with that eigenvalue.
  - id: lemma-4.1-converse
    where: Lemma 4.1(ii)
    kind: theorem
    gist: >-
      Conversely, each eigenvector of the network that is constant on the cells comes from an
      eigenvector of the quotient with the same eigenvalue.
    numbered: true
    same_as: lemma-4.1-i
    note: >-
      We test that a vector and its spread miss being eigenvectors by the same amount, so that one
      is an eigenvector only if the other is.
    fails_if: >-
      The lemma needed Q in place of its transpose, so that a vector and its spread missed by
      different amounts.
  - id: eq-4.5
    where: Eqs. 4.5 and 7.1
    kind: theorem
    gist: >-
      If the nodes of each cell of an equitable partition share a curing rate and start alike, one
      equation per cell gives the mean-field epidemic exactly.
    fails_if: >-
      Eq. 4.5 used what a node sends for what it receives, or eq. 7.1 scaled the quotient the wrong
      way round. We integrate both on a directed network too.
  - id: proposition-4.3
    where: Proposition 4.3 and eq. 7.4
    kind: theorem
    gist: >-
      With an equitable partition and one curing rate per cell, the network and both forms of its
      quotient have the same stability modulus, so they have the same threshold.
    numbered: true
    fails_if: The network's rightmost eigenvalue were among those that the quotient lacks.
  - id: problem-5.2
    where: Problems 5.1 and 5.2
    kind: theorem
    gist: >-
      For symmetric infection rates, the semidefinite program on the quotient gives the cheapest
      rates per community.
    fails_if: >-
      The cost left out the cells' sizes, or Q were not the right matrix, so that the optimum
      differed from our solver's on the full network.
  - id: hermitian-quotient
    where: §5, after Problem 5.2
    kind: theorem
    gist: >-
      Where the quotient matrix is not symmetric, its Hermitian part gives safe rates that may
      cost more than the optimum.
    fails_if: >-
      The rates for the quotient's Hermitian part left the full directed network above its
      threshold, or cost less than its optimum.
    same_as: hermitian-bound

  # Two curing rates, and the bisection search
  - id: bisection-faster
    where: §5.1
    kind: statement
    gist: >-
      The bisection search solves the two-level problem more efficiently than a semidefinite
      solver.
    unchecked: >-
      The paper compares bounds on the number of operations and prints no run time. Timing our
      Python search against a compiled solver would compare programs, not methods.
  - id: proposition-5.4-i
    where: Proposition 5.4(i)
    kind: theorem
    gist: >-
      On a connected undirected network, if some node is never cured, the largest eigenvalue is at
      least 0.
    numbered: true
    fails_if: >-
      The other nodes could make up for one that is never cured. We try each node in turn, with all
      others cured a thousand times faster than they need.
  - id: proposition-5.4-ii
    where: Proposition 5.4(ii) and (iii)
    kind: theorem
    gist: >-
      On a connected undirected network, the largest eigenvalue falls strictly and continuously as
      any one curing rate rises.
    numbered: true
    same_as: proposition-5.4-i
    fails_if: >-
      Raising some one node's rate left the eigenvalue as it was, or moved it by more than the step.
      We try each node, with three sizes of step.
  - id: convex-set
    where: §5.2
    kind: theorem
    gist: The feasible pairs of rates form a convex set.
    note: >-
      The paper defines this set by the largest eigenvalue of D − Q. We take the smallest, as
      Problem 5.3 does.
    fails_if: The frontier bent the wrong way anywhere on a grid between the two corners.
  - id: lemma-5.1
    where: Lemma 5.1
    kind: theorem
    gist: >-
      On the frontier of the feasible set, the terminal nodes' rate falls as the central nodes'
      rate rises.
    numbered: true
    fails_if: >-
      The frontier, which we find from the eigenvalues, rose or stayed level anywhere on a grid
      between the two corners.
  - id: theorem-5.5
    where: Theorem 5.5 and Remark 5.1
    kind: theorem
    gist: An optimal pair lies in a compact box, which the two corners span.
    numbered: true
    note: >-
      The corners are the two points of the frontier that cost as much as curing all nodes at the
      largest row sum.
    fails_if: The semidefinite solver's optimum lay outside the box.
  - id: corollary-5.1
    where: Corollary 5.1
    kind: theorem
    gist: The optimal pair lies on the frontier.
    numbered: true
    fails_if: The semidefinite solver's optimum left the largest eigenvalue below 0.
  - id: minors-test
    where: §5.3
    kind: theorem
    gist: The signs of the leading minors tell whether a pair of rates is strictly feasible.
    fails_if: >-
      The rule for the signs were wrong, such as all negative, so that it disagreed with the
      eigenvalues at pairs 1% to either side of the frontier.
  - id: tab1-half
    where: Tab. 1, lines 5 to 7, and Remark 5.2
    kind: theorem
    gist: Where the cost is falling, the search keeps the left half of its interval.
    note: >-
      Table 1 has its two branches exchanged, and as printed it ends in a corner. Mended, it reaches
      the optimum.
    parameters: &search
      hubs: 50
      p: 0.2
      k: 10
      beta1: 0.3
    correction: >-
      Where the cost is falling, the search must keep the right half of its interval, as Remark 5.2
      says.
  - id: tab2-corners
    where: Tab. 2
    kind: theorem
    gist: >-
      LeftCorner and RightCorner find the two points of the frontier that cost as much as curing
      all nodes at the largest row sum.
    note: >-
      Table 2 does not say where its interval starts, and we take 0 and the largest row sum. We read
      its c1 as the summed price ĉ1.
    fails_if: >-
      Table 2 discarded the wrong half, so that a corner missed the frontier, which we know in
      closed form, or the two corners coincided.
  - id: tab3-bracket
    where: Tab. 3
    kind: theorem
    gist: >-
      At each point that the search visits on the network of Table 4, BisectionThreshold finds the
      frontier between 0 and the largest row sum.
    parameters: *search
    same_as: tab3-any-rate
    fails_if: >-
      Table 3 discarded the wrong half, or its interval ended below the frontier at a point that the
      search visits.
  - id: tab3-any-rate
    where: Tab. 3
    kind: theorem
    gist: Given any feasible δ0, BisectionThreshold finds the δ1 on the frontier.
    note: >-
      It searches only up to the largest row sum. On the network of Table 4 the frontier lies above
      that only next to the left corner, where Table 1's search does not go. On a star with a dear
      centre, the optimum itself lies above it. A higher limit mends this.
    parameters: *search
  - id: determinant-stop
    where: Tab. 2 and 3, and §5.3
    kind: theorem
    gist: The inner searches end, at a feasible pair whose determinant is smaller than ε.
    note: >-
      On the network of Table 4 the other eigenvalues have so large a product that the least step
      of a floating-point rate changes the determinant by millions. The evidence is the
      determinant next to the frontier. The paper names neither its ε nor its arithmetic.
    parameters: *search
  - id: determinant-bound
    where: §5.3, after Remark 5.2
    kind: theorem
    gist: >-
      At a feasible pair, the size of the determinant is at least the nth power of the size of the
      largest eigenvalue.
    unchecked: >-
      At a feasible pair the largest eigenvalue is the one of least size, and the determinant is the
      product of all n. So it holds by definition.
  - id: theorem-5.6
    where: Theorem 5.6
    kind: theorem
    gist: >-
      After r halvings, the cheapest pair that the search has visited exceeds the optimum by less
      than the starting cost divided by 2 to the power r.
    note: >-
      This is the bound in the theorem's proof, under our reading that the search keeps its cheapest
      pair. Table 1 returns the last pair, which can break the bound. We test every step on two
      networks, with Table 1's branches mended.
    numbered: true
    same_as: theorem-5.6-stop
    fails_if: The proof's bound were too strong, such as 4 to the power r for 2 to the power r.
  - id: theorem-5.6-stop
    where: Theorem 5.6 and Tab. 1
    kind: theorem
    gist: OptimalThreshold2D returns a cost within ε of the optimum.
    numbered: true
    note: >-
      It does if it makes the proof's number of halvings and returns the cheapest pair visited.
      Table 1 does neither. It stops when two costs in a row differ by at most ε, which two points
      on opposite sides of the optimum can do too early. And it returns the last pair, which can lie
      high on a steep frontier, as on six nodes that we built for the purpose. The evidence is the
      largest excess over 200 values of ε on two networks, as a multiple of ε.
    parameters: *search
  - id: theorem-5.7
    where: Theorem 5.7 and §5.1
    kind: theorem
    gist: >-
      The number of feasibility tests that the search makes is at most proportional to log(1/ε).
    note: >-
      The searches are nested. If the inner ones also stop at ε, as in the theorem's proof, the
      count grows like the square of the logarithm. The time is polynomial either way.
    parameters: *search
    numbered: true
  - id: theorem-5.7-exponent
    where: Theorem 5.7 and §5.1
    kind: theorem
    gist: >-
      A feasibility test on n cells takes a number of operations of the order of n to the power
      3.373.
    unchecked: >-
      The exponent is that of a matrix multiplication that pays off only at sizes beyond any
      computer. We test by one Cholesky factorisation, whose exponent is 3.
    numbered: true
    same_as: theorem-5.7

  # Experiments
  - id: fig3-density
    where: Fig. 3(a) and §5.4
    kind: statement
    gist: >-
      Two rates cost less than one, and the gain is larger when the hubs are more densely linked.
    parameters: &fig3
      hubs: 50
      probabilities: [0.2, 0.3, 0.6]
      probability: 0.3
      beta0: 1.0
      beta1: 0.3
    fails_if: >-
      At some k the gain were at most 1, or did not rise from each link probability to the next.
  - id: fig3-magnitude
    where: Fig. 3(a) and §5.4
    kind: statement
    gist: The gain reaches an order of magnitude.
    parameters: *fig3
    note: >-
      Our text of the paper does not give the figure's range of k. We take that of Table 4, from 10
      to 100.
    fails_if: The gain at the largest k stayed below 10 on one of the three graphs.
  - id: fig3-rises
    where: Fig. 3(a) and §5.4
    kind: statement
    gist: The gain rises with the number of leaves per hub, k.
    parameters: *fig3
    fails_if: On one of the three graphs, the gain did not rise from each k to the next.
  - id: fig3-root
    where: Fig. 3(a) and §5.4
    kind: statement
    gist: As a function of k, the gain has the shape of a square root.
    note: >-
      The curves are concave and tend to a square root for very large k. Over k = 10 to 100 their
      fitted exponents, which are shown, do not round to 0.5.
    parameters: *fig3
  - id: fig3-linear
    where: Fig. 3(b) and §5.4
    kind: statement
    gist: The optimal cost is linear in k.
    parameters: *fig3
    fails_if: >-
      The cost that the search finds changed its slope in k, for one of the three pairs of prices.
  - id: fig3-dear-hubs
    where: Fig. 3(b) and §5.4
    kind: statement
    gist: The optimal cost is larger when curing a hub is dearer than curing a leaf.
    parameters: *fig3
    note: The case of dear leaves, c1 = 2c0, is our guess at the figure's third curve.
    fails_if: >-
      The cost with dear hubs were not above that with equal prices and that with the two prices
      exchanged, at every k.
  - id: fig3-caption
    where: Fig. 3(b), caption
    kind: statement
    gist: >-
      The three curves are for three cases of prices, given as c0 = 2c1, c0 = c1 and again c0 =
      c1.
    note: The caption names one case twice, which would give two curves and not three.
    parameters: *fig3
    unchecked: >-
      One case is named twice, and the paper does not say what the third curve is. We draw c1 = 2c0,
      which is our guess.
  - id: tab4-bisection
    where: Tab. 4, OptimalThreshold2D
    kind: number
    gist: >-
      The cost in thousands and the curing rates of hubs and of leaves, from the bisection search,
      for k = 10 to 100.
    printed:
      table: ottaviano_tab4
      columns: [bisection_cost, bisection_delta0, bisection_delta1]
    note: >-
      The printed rates lie just outside the feasible set, where Table 3 does not stop. The
      difference is at most 0.05% of the cost, in a method that is declared approximate.
    parameters: &tab4
      hubs: 50
      p: 0.2
      sizes: [10, 20, 30, 40, 50, 60, 70, 80, 90, 100]
      beta0: 1.0
      beta1: 0.3
    correction: >-
      The bisection search, which the paper declares approximate, is printed with costs up to 0.05%
      below the optimum, at rates that just fail to stop the epidemic; no conclusion changes.
  - id: tab4-two-level
    where: Tab. 4, SDPT3 (2D)
    kind: number
    gist: >-
      The cost in thousands and the curing rates of hubs and of leaves, from the semidefinite
      program with two rates, for k = 10 to 100.
    printed:
      table: ottaviano_tab4
      columns: [two_level_cost, two_level_delta0, two_level_delta1]
    note: >-
      The graph's seed was searched for to match the first row, so the other nine are the test. The
      tolerance of one part in 10,000 is ours, and we knew the result when we set it. Two printed
      rates differ from ours by 1 in their sixth digit.
    parameters: *tab4
    fails_if: >-
      A printed value in the nine later rows were off by more than one part in 10,000 from what the
      first row's graph gives.
  - id: tab4-per-node
    where: Tab. 4, SDPT3
    kind: number
    gist: >-
      The cost in thousands and the mean curing rates of hubs and of leaves, from the semidefinite
      program with a rate per node, for k = 10 to 100.
    printed:
      table: ottaviano_tab4
      columns: [per_node_cost, per_node_delta0, per_node_delta1]
    note: >-
      The graph's seed was searched for to match the first row, and the tolerance of one part in
      10,000 is ours, as for the two-level columns. Two printed rates differ from ours by 1 and 2 in
      their sixth digit.
    parameters: *tab4
    fails_if: >-
      A printed value in the nine later rows were off by more than one part in 10,000 from what the
      first row's graph gives.
  - id: tab4-heading
    where: Tab. 4, column headings
    kind: statement
    gist: The third column of each method holds k times the leaves' curing rate.
    note: Only so do the printed rates add up to the printed costs.
    parameters: *tab4
    correction: >-
      In Tables 4 and 5, the third column of each method holds the leaves' curing rate δ1 itself,
      and not k times that rate.
  - id: tab4-similar
    where: Tab. 4 and §5.4
    kind: statement
    gist: >-
      With two infection rates the three methods give similar costs, which suggests that a rate per
      node has no advantage there.
    note: >-
      The paper sets no limit. We read similar as within 10%, a limit that we chose knowing the
      table. A rate per node does save up to 4.2%, and the evidence is that share.
    parameters: *tab4
    fails_if: In some row, the least of our three costs were 10% or more below the largest.
  - id: tab4-insensitive
    where: Tab. 4 and §5.4
    kind: statement
    gist: The leaves' optimal rate is insensitive to k.
    parameters: *tab4
    fails_if: >-
      The leaves' rate from the semidefinite program changed by 0.0001 or more between k = 10 and
      100.
  - id: tab5-bisection
    where: Tab. 5, OptimalThreshold2D
    kind: number
    gist: >-
      The cost in thousands and the curing rates of hubs and of leaves, from the bisection search,
      for k = 10 to 100.
    printed:
      table: ottaviano_tab5
      columns: [bisection_cost, bisection_delta0, bisection_delta1]
    note: >-
      The best common rate of the leaves is at most the largest leaf rate, 0.57, and every printed
      one is larger.
    parameters: &tab5
      hubs: 50
      p: 0.2
      sizes: [10, 20, 30, 40, 50, 60, 70, 80, 90, 100]
      hub_rates: [0.1, 1.9]
      leaf_rates: [0.03, 0.57]
    same_as: tab5-two-level
    correction: >-
      The bisection search's columns of Table 5 cannot come from the caption's infection rates,
      whatever the random draw.
  - id: tab5-two-level
    where: Tab. 5, SDPT3 (2D)
    kind: number
    gist: >-
      The cost in thousands and the curing rates of hubs and of leaves, from the semidefinite
      program with two rates, for k = 10 to 100.
    printed:
      table: ottaviano_tab5
      columns: [two_level_cost, two_level_delta0, two_level_delta1]
    note: >-
      The best common rate of the leaves is at most the largest leaf rate, 0.57, and every printed
      one is larger.
    parameters: *tab5
    correction: >-
      The numbers of Table 5 cannot come from the infection rates in its caption, whatever the
      random draw, although with those rates too a rate per node saves more as k grows.
  - id: tab5-per-node
    where: Tab. 5, SDPT3
    kind: number
    gist: >-
      The cost in thousands and the mean curing rates of hubs and of leaves, from the semidefinite
      program with a rate per node, for k = 10 to 100.
    printed:
      table: ottaviano_tab5
      columns: [per_node_cost, per_node_delta0, per_node_delta1]
    note: >-
      They imply a mean weighted degree of 28.06 among the hubs, and the graph of Table 4 allows at
      most 17.94. A graph with p = 0.6 and the square roots of the rates comes close, but that is
      our guess.
    parameters: *tab5
    same_as: tab5-two-level
    correction: >-
      The columns of Table 5 for a rate per node cannot come from the caption's graph and infection
      rates, whatever the random draw.
  - id: tab5-heading
    where: Tab. 5, column headings
    kind: statement
    gist: The third column of each method holds k times the leaves' curing rate.
    note: Only so do the printed rates add up to the printed costs.
    parameters: *tab5
    correction: >-
      In Table 5, as in Table 4, the third column of each method holds the leaves' curing rate δ1
      itself, and not k times that rate.
    same_as: tab4-heading
  - id: tab5-agree
    where: Tab. 5 and §5.4
    kind: statement
    gist: >-
      With random infection rates, the bisection search and the two-level semidefinite program
      still give similar results.
    parameters: *tab5
    fails_if: >-
      The search and the program differed by more than one part in 10,000, in a cost or a rate.
    note: The paper sets no limit for similar. Ours is one part in 10,000, as in Table 4.
  - id: tab5-insensitive
    where: Tab. 5 and §5.4
    kind: statement
    gist: With random infection rates, the leaves' optimal rate is still insensitive to k.
    note: >-
      The paper gives no measure. The evidence is the factor by which each rate grows from k = 10
      to k = 100.
    parameters: *tab5
  - id: fig4-cheaper
    where: Fig. 4 and §5.4
    kind: statement
    gist: >-
      With random infection rates, a rate per node costs less than two rates at the larger values of
      k.
    parameters: *tab5
    note: >-
      It can never cost more, so we ask for a saving of 10%, our limit for similar costs in Table 4.
      We chose that limit knowing both tables.
    fails_if: A rate per node saved less than 10% at one of the five largest k.
  - id: fig4-advantage
    where: Fig. 4 and §5.4
    kind: statement
    gist: The relative advantage of a rate per node tends to grow with k.
    parameters: *tab5
    fails_if: The straight line fitted to the relative saving did not rise with k.
  - id: fig5-one-terminal
    where: Fig. 5(a) and §5.4
    kind: statement
    gist: On a complete bipartite graph with one terminal node, two rates cost less than one.
    parameters: &fig5
      k0: 50
      sizes: [1, 50, 100, 150, 200]
      beta: 1.0
      bias: 4.0
    fails_if: >-
      With one terminal node, the search's two rates saved less than 1% over uniform curing.
    note: Two rates can never cost more, so we ask for a saving of 1%, a limit of our own.
  - id: fig5-equal-sides
    where: Fig. 5(a) and §5.4
    kind: statement
    gist: Two rates gain nothing when the two sides are equally large.
    parameters: *fig5
    fails_if: >-
      With equal sides, the search's cost and the uniform one differed in their first six digits.
  - id: fig5-grows
    where: Fig. 5(a) and §5.4
    kind: statement
    gist: The gain grows again as the terminal side outgrows the central one.
    parameters: *fig5
    fails_if: The gain did not rise at each step from 50 terminal nodes to 200.
  - id: fig5-bias
    where: Fig. 5(b) and §5.4
    kind: statement
    gist: >-
      Unequal prices with the same sum lower the optimal cost, and by more when the terminal side
      is larger.
    parameters: *fig5
    fails_if: >-
      The saving from unequal prices were not positive, or did not rise from each size to the next.
  - id: fig5-exchange
    where: §5.4
    kind: theorem
    gist: >-
      On a complete bipartite graph, exchanging the two prices leaves the optimal cost as it is.
    fails_if: The search found different costs with the prices exchanged, at one of the five sizes.
    same_as: bipartite-rates

  # The appendix
  - id: steady-state
    where: §7.1
    kind: theorem
    gist: >-
      If the nodes of each cell of an equitable partition share a curing rate, then from any start
      but the healthy one they approach one probability of infection, which is the reduced system's
      steady state.
    fails_if: >-
      From one of several uneven starts, on an undirected or a directed network, some node ended
      away from its cell's value in the reduced system.
  - id: star-polynomial
    where: §7.5, example 1
    kind: theorem
    gist: The characteristic polynomial of the star's quotient is λ² + (δ0 + δ1)λ + δ0δ1 − β²k.
    fails_if: >-
      A coefficient were wrong, such as βk for β²k, so that its roots were no eigenvalues of the
      full star.
  - id: star-derivative
    where: §7.5, example 1
    kind: theorem
    gist: >-
      Along the frontier, the slope of the star's cost is c1k − c0β²k³/δ1², and it vanishes at the
      optimum.
    note: Eq. 7.8, which follows, is the root of the slope so corrected.
    correction: >-
      Along the frontier, the slope of the star's cost is c1k − c0β²k/δ1², with k where the paper
      has k³.
  - id: eq-7.8
    where: §7.5, eq. 7.8
    kind: theorem
    gist: The optimal rates of a star are βk√(c1/c0) and β√(c0/c1), at the cost 2βk√(c0c1).
    fails_if: >-
      A formula had a wrong factor or the prices exchanged, so that it missed our solver's optimum
      on the full network, with unequal prices.
  - id: star-uniform
    where: §7.5, example 1
    kind: theorem
    gist: Uniform curing of a star needs the rate β√k, at the cost β√k(c0 + c1k).
    fails_if: >-
      The rate were not the largest eigenvalue of the full network, or the paper's cost not that
      rate times the sum of the prices.
  - id: star-rises
    where: §7.5, example 1
    kind: theorem
    gist: The star's gain over uniform curing rises with k from k = 1 on.
    note: >-
      The gain is least at k = c0/c1, so it first falls if the centre is the dearer node. The
      paper plots gains only for equal prices.
  - id: eq-7.9
    where: §7.5, eq. 7.9
    kind: theorem
    gist: The star's gain over uniform curing is of the order of √k.
    fails_if: At equal prices, the gain's exponent near a million leaves did not round to 0.5.
  - id: two-stars-frontier
    where: §7.5, example 2
    kind: theorem
    gist: Two linked stars are on the threshold when δ0 = β + β²ε²k/δ1.
    fails_if: >-
      The formula were wrong, such as with ε for ε², so that the full network's largest eigenvalue
      were not 0 at those rates.
  - id: two-stars-rates
    where: §7.5, example 2
    kind: theorem
    gist: The optimal rates of two linked stars are β(1 + εk√(c1/c0)) and εβ√(c0/c1).
    fails_if: >-
      A formula had a wrong factor or the prices exchanged, so that it missed our solver's optimum
      on the full network, with unequal prices.
  - id: eq-7.10
    where: §7.5, eq. 7.10
    kind: theorem
    gist: The optimal cost of two linked stars simplifies to 2β√(c0c1)(ε(k + 1) + c0).
    note: The sum in the middle of eq. 7.10 is right, and only its last form is wrong.
    correction: The optimal cost of two linked stars simplifies to 2βc0 + 4εβk√(c0c1).
  - id: two-stars-uniform
    where: §7.5, example 2
    kind: theorem
    gist: Uniform curing of two linked stars needs the rate β(1 + √(1 + 4ε²k))/2 at every node.
    fails_if: >-
      The rate were not the largest eigenvalue of the full network, or the paper's cost not that
      rate times the sum of the prices.
  - id: two-stars-rises
    where: §7.5, example 2
    kind: theorem
    gist: The gain of two linked stars over uniform curing rises with k throughout.
    note: >-
      With dear enough centres the gain returns to 1 at some k before it rises. The paper plots
      gains only for equal prices.
    same_as: star-rises
  - id: two-stars-root
    where: §7.5, example 2
    kind: theorem
    gist: The gain of two linked stars over uniform curing is of the order of √k.
    fails_if: At equal prices, the gain's exponent near a million leaves did not round to 0.5.
  - id: bipartite-rates
    where: §7.5, example 3
    kind: theorem
    gist: >-
      The optimal rates of a complete bipartite graph are βk1√(c1/c0) and βk0√(c0/c1), at the cost
      2βk0k1√(c0c1).
    fails_if: >-
      A formula had a wrong factor or the prices exchanged, so that it missed our solver's optimum
      on the full network, with unequal prices.
  - id: bipartite-uniform
    where: §7.5, example 3
    kind: theorem
    gist: Uniform curing of a complete bipartite graph needs the rate β√(k0k1) at every node.
    fails_if: >-
      The rate were not the largest eigenvalue of the full network, or the paper's cost not that
      rate times the sum of the prices.
  - id: bipartite-limit
    where: §7.5, example 3
    kind: theorem
    gist: >-
      The gain on large complete bipartite graphs has no single limit, because it depends on how
      the two sides grow.
    fails_if: The gain tended to one value whether the sides grow alike or in the ratio 1 to 4.
