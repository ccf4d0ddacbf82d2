citation: >-
  P. Van Mieghem and J. Omic, In-homogeneous virus spread in networks, Delft University of
  Technology, report 2008081.
claims:
  - id: dies-or-stays
    where: Sec. I
    kind: theorem
    gist: In the mean-field model an infection fades exponentially below the threshold, and stays above it.
    fails_if: >-
      The risks fell more slowly than exponentially just below the threshold, or kept falling just
      above it.
  - id: exact-dies-out
    where: Sec. I
    kind: statement
    gist: The exact process always ends with everyone healthy, but well above the threshold only after a very long time.
    note: >-
      We read "well above" as five times the threshold, and "very long" as more than a hundred times
      the length of one illness. Both numbers are ours, and we set them knowing the result.
    fails_if: >-
      At five times the threshold, the exact epidemic among ten people were over within a hundred
      illnesses.
  - id: accuracy
    where: Sec. I
    kind: statement
    gist: The mean-field model is least accurate near the threshold.
    note: >-
      The paper cites its refs. 6 and 12, and names no network or measure. We take the error in the
      infected share of ten people, against the exact process while it lasts. The paper also calls
      the accuracy good overall. We give the errors, and no verdict on that.
    fails_if: >-
      The error were greatest at any other of the strengths that we try, from a quarter of the
      threshold to five times it.

  - id: eq6
    where: Eqs. 5 and 6
    kind: theorem
    gist: The state in which the differential equations settle balances each node's infections and recoveries.
    fails_if: >-
      The balance had the receiver's β for the sender's, or lacked the factor 1 − v_i. We put the
      end of a long run into it.
  - id: eq7
    where: Eqs. 7 and 9
    kind: theorem
    gist: The vector of the β_i·v_i lies in the kernel of the generalised Laplacian, at right angles to its other eigenvectors.
    same_as: eq6
    unchecked: It rearranges eq. 6, and so holds whenever that does.
  - id: thm1
    where: Theorem 1
    kind: theorem
    numbered: true
    gist: On a connected network the generalised Laplacian has one zero eigenvalue, and all others are positive.
    fails_if: The matrix had a negative eigenvalue at the steady state, no zero one, or two.
  - id: disconnected
    where: Sec. III-B
    kind: theorem
    gist: On a disconnected network the zero eigenvalue can be multiple.
    fails_if: >-
      Two separate clubs, each with a lasting infection, had just one zero eigenvalue between them.
    same_as: thm1
  - id: some-node
    where: Sec. III-B
    kind: theorem
    gist: At least one node has v_j ≤ 1 − 1/(τ_j·d_j), and so τ_j > 1/d_j.
    fails_if: The bound were any smaller, since every node of a ring attains it.
  - id: traces
    where: Sec. III-B
    kind: theorem
    gist: The N − 1 largest eigenvalues sum to Σq_i, and their squares to Σq_i² plus twice the number of links.
    same_as: thm1
    unchecked: >-
      The sums over all N eigenvalues are traces, which any vector q satisfies. All that remains to
      test is that the smallest eigenvalue is 0, which is Theorem 1.
  - id: eq10
    where: Eq. 10
    kind: theorem
    gist: The differences q_j − d_j, weighted by β_j·v_j, sum to zero.
    same_as: eq6
    unchecked: It rearranges eq. 6, and so holds whenever that does.
  - id: not-an-eigenvector
    where: Sec. III-B
    kind: statement
    gist: The vector of the q_j − d_j is in general no eigenvector of the generalised Laplacian.
    fails_if: That vector lay along a single eigenvector on the club with random rates.
  - id: lemma2
    where: Lemma 2
    kind: theorem
    numbered: true
    gist: >-
      Raising every q_i above its value at the steady state makes the generalised Laplacian positive
      definite.
    fails_if: Raising the q_i by 0.1% left an eigenvalue at or below zero.

  - id: thm3
    where: Theorem 3
    kind: theorem
    numbered: true
    gist: >-
      On a connected network, nobody stays infected while the largest eigenvalue of R is below 1,
      and everybody has some risk once it is above.
    fails_if: >-
      The true threshold were 0.1% away from where R puts it. We follow the differential equations
      on both sides.
  - id: similar
    where: Sec. III-C
    kind: theorem
    gist: R has the eigenvalues of diag(1/δ)·A·diag(β), so only the ratios τ = β/δ decide.
    fails_if: R had τ in place of its square root, or the product βδ in place of the ratio.
    same_as: thm3
  - id: trace-r
    where: Sec. III-C
    kind: theorem
    gist: The eigenvalues of R sum to zero.
    unchecked: This is so for every matrix with a zero diagonal, and no example could fail it.
  - id: homogeneous
    where: Sec. III-C, case 1
    kind: theorem
    gist: When all nodes are alike, the threshold is τ = 1/λmax(A).
    fails_if: The threshold were another number, such as one over the mean degree.
    same_as: thm3
  - id: degree-rule
    where: Sec. III-C, case 2
    kind: theorem
    gist: The ratios τ_i = 1/d_i are critical, and the state that emerges there has the same β_i·v_i at all nodes.
    fails_if: >-
      The threshold were 0.1% away from those ratios, or the β_i·v_i just above it differed by more
      than 0.1%.
  - id: emerging-state
    where: Sec. III-C, case 2
    kind: theorem
    gist: At τ_i = 1/d_i the emerging v_i is proportional to β_i.
    correction: At τ_i = 1/d_i the emerging v_i is proportional to 1/β_i.
    note: >-
      The same sentence rightly has β_i·v_i equal at all nodes, so v_i goes as 1/β_i. The slip is in
      the last step, and nothing else in the paper rests on it.
  - id: z-no-eigenvector
    where: Sec. III-D
    kind: statement
    gist: The vector z that attains eq. 12 is an eigenvector of A only if all τ_i are equal.
    fails_if: >-
      The vectors z and Az were parallel for one of our 20 unequal τ, or were not for the equal one.
  - id: eq13
    where: Eq. 13
    kind: theorem
    gist: λmax(R) lies between λmax(A) times the least and the greatest τ_i, so a critical τ straddles the common threshold.
    fails_if: Either bound were any tighter, since equal τ attain both.
  - id: eq14
    where: Eq. 14
    kind: theorem
    gist: λmax(R) is at least the mean degree over the mean of 1/τ. So the common threshold is at most one over the mean degree.
    fails_if: The bound were any larger, since a regular graph with equal τ attains it.
  - id: eq14-regular
    where: Sec. III-D and III-E
    kind: statement
    gist: With equal τ_i, eq. 14 is exact on a regular graph.
    withdrawn: >-
      The paper says more than this, since it does not ask for equal τ_i. Its claim is eq14-sharp.
  - id: eq14-sharp
    where: Sec. III-D and III-E
    kind: statement
    gist: Eq. 14 is a sharp bound on regular graphs.
    note: >-
      It is exact there when all τ_i are equal, but Sec. III-E repeats the claim for unequal ones.
      One well-protected node then takes the bound far below the true value. The evidence is their
      ratio on the complete graph. That "sharp" means nine tenths is our choice.
  - id: eq16
    where: Eq. 16
    kind: theorem
    gist: At the threshold Σd_j²/τ_j is at least the number of walks of length 3.
    fails_if: >-
      The number on the right were any larger, since a regular graph with equal τ attains it.
  - id: cauchy-schwarz
    where: After eq. 16
    kind: theorem
    gist: At the threshold the number of such walks also bounds Σ1/τ_j² and Σ1/τ_j from below.
    fails_if: Either bound were any larger, since a regular graph with equal τ attains both.
    same_as: eq16
  - id: eq17
    where: Eq. 17
    kind: theorem
    gist: At the threshold the 1/τ_j of a node's neighbours sum to at least twice its triangles, and so Σd_j/τ_j ≥ trace(A³).
    fails_if: Either bound were 2% larger, since a complete graph of 100 nodes comes that close.
  - id: interlacing
    where: Sec. III-E
    kind: theorem
    gist: >-
      On the complete graph with distinct τ_j, the other eigenvalues of R lie between the −τ_j, so
      λmax(R) is at most Στ_j less the least τ_j.
    fails_if: An eigenvalue lay outside its interval, or λmax(R) exceeded the bound.
  - id: eq18
    where: Eq. 18
    kind: theorem
    gist: On the complete graph λmax(R) solves eq. 18, and the convergents of its continued fraction rise to it.
    fails_if: >-
      The equation had N for N − 1, so that its iteration ended at another number than the
      eigenvalue.
  - id: eq19
    where: Eq. 19
    kind: theorem
    gist: Eq. 19 is the critical surface of the complete graph.
    fails_if: >-
      The equation had N for N − 1, so that it missed the critical points that a root search finds.
    same_as: eq18
  - id: balanced
    where: After eq. 19
    kind: theorem
    gist: On the critical surface of the complete graph, small shifts from the common threshold sum to about zero.
    fails_if: >-
      Random shifts of about 0.1% at all nodes left a sum above a hundredth of their total size.
    same_as: eq18
  - id: hyperbola
    where: After eq. 19
    kind: theorem
    gist: >-
      If only two nodes leave the common threshold, their shifts obey h_1 = −h_2/(1 + 2h_2(N −
      1)/N).
    fails_if: The formula lacked its factor 2 or its factor (N − 1)/N.
    same_as: eq18
  - id: hyperbola-large
    where: After eq. 19
    kind: statement
    gist: >-
      On that hyperbola, a small negative shift of one node goes with a large positive shift of the
      other.
    note: >-
      The rise always exceeds the fall, but by at most the factor N/(N − 2), since no τ can fall
      below 0. That "large" means tenfold is our choice.
  - id: one-large-tau
    where: After eq. 19
    kind: theorem
    gist: As one τ_k grows without bound, the critical τ of all other nodes goes to 0.
    fails_if: >-
      The others' τ levelled off above 0. We ask that it stay below 1/τ_k while τ_k passes 1,000.
    same_as: eq18
  - id: complete-spectrum
    where: Sec. III-E
    kind: theorem
    gist: With one τ for all, R of the complete graph has the eigenvalue (N − 1)τ once and −τ otherwise.
    fails_if: The large eigenvalue were Nτ, or the others had another value or sign.

  - id: lemma4
    where: Lemma 4
    kind: theorem
    numbered: true
    gist: On a connected network either every node has some risk, or none has.
    fails_if: An epidemic that starts from one case stayed with some members only.
  - id: thm5
    where: Theorem 5
    kind: theorem
    numbered: true
    gist: The steady state is the limit of a continued fraction.
    fails_if: >-
      A sign or an index in the printed fraction were wrong, so that it missed the end of a long
      run.
  - id: hops
    where: After Theorem 5
    kind: theorem
    gist: Cut off after k levels, the fraction depends on the curing rates within k − 1 links.
    fails_if: A change of one curing rate reached any member a level sooner or later than that.
  - id: eq22
    where: Theorem 5, eq. 22
    kind: theorem
    numbered: true
    gist: No node's risk exceeds γ_i/(γ_i + δ_i), which bounds the infected share too.
    fails_if: The bound were lower by 0.1%, since a strong infection comes that close to it.
    same_as: thm5
  - id: eq23
    where: Lemma 6, eq. 23
    kind: theorem
    numbered: true
    gist: >-
      On a connected network above the threshold, no node's risk is below 1 − max(δ_k/γ_k), which
      bounds the infected share too.
    fails_if: >-
      The bound were any higher, since a ring attains it, or took the least ratio for the greatest.

  - id: own-rate
    where: Abstract, and Secs. I and VI
    kind: theorem
    gist: With the other curing rates held fixed, a node's risk is convex in its own.
    note: >-
      Secs. I and VI add the proviso that the curing rates are equal, and the abstract does not. We
      try both, and the notebook sketches a proof.
    fails_if: >-
      The second derivative were not positive at some member of the club, with equal curing rates or
      with random ones.
  - id: thm7-shared
    where: Theorem 7, first part
    kind: theorem
    numbered: true
    gist: If all nodes share one curing rate, every node's risk is convex in that rate.
    correction: >-
      A node's risk need not be convex in a curing rate that all nodes share. At the hub of a star
      it is concave.
    note: >-
      The proof takes every entry of its vector W to be negative, but eq. 33 shows that for one
      moving rate only. If one rate moves away from a common value, the statement fails on a path of
      four nodes. The abstract and Secs. I and VI claim convexity only in a node's own rate, and
      that holds.
  - id: thm7-concave
    where: Theorem 7, second part
    kind: statement
    numbered: true
    gist: >-
      If the curing rates move independently, a node's risk can be concave in another node's rate,
      for instance on a star.
    note: The paper does not give its rates. On our star one leaf cures half as fast as the rest.
    fails_if: No leaf's risk were concave in the hub's rate over the whole range that we try.
  - id: convex-examples
    where: Sec. IV, last paragraph
    kind: statement
    gist: On the lattice and on the complete graph, every node's risk can be convex in one node's curing rate.
    note: >-
      The paper does not give its rates. We chose twice the threshold, knowing that close to the
      threshold the corners of the lattice are not convex throughout.
    fails_if: >-
      Some node's risk were concave somewhere in the range that we try, at twice the threshold.
  - id: no-inflection
    where: Sec. IV, last paragraph
    kind: statement
    gist: The simulations met no risk that is convex for some values of δ_i and concave for others.
    unchecked: >-
      It reports the authors' own runs, whose rates they do not give. We do meet such a risk on the
      lattice, close to the threshold.
  - id: kink
    where: Sec. IV
    kind: statement
    gist: >-
      At the threshold, the slopes of the steady state in a node's curing rate differ from the left
      and from the right.
    fails_if: The risk of a star's hub came down to zero with a flat tangent.
  - id: s-definite
    where: Eqs. 28 and 29
    kind: theorem
    gist: Above the threshold all eigenvalues of S are positive.
    withdrawn: >-
      The paper says more than this, namely that S is positive definite. Its claim is
      s-positive-definite.
  - id: s-positive-definite
    where: After eq. 29
    kind: theorem
    gist: Above the threshold, S and its inverse are positive definite.
    note: >-
      The argument takes S to be symmetric, which it is only for equal β. Otherwise xᵀSx can be
      negative, and the evidence is its least value. The eigenvalues of S are positive in every
      case, so the inverse exists, and the derivatives are not affected.
  - id: eq30
    where: Eqs. 30 and 31
    kind: theorem
    gist: Column i of S⁻¹ gives the derivatives in δ_i. None of them is positive, and no entry of S⁻¹ is negative.
    fails_if: >-
      The formula had a row of S⁻¹ for a column, or S lacked a square. We compare with differences
      of steady states.
  - id: eq33
    where: Eqs. 33 and 40
    kind: theorem
    gist: δ_i·(S⁻¹)_ii/(1 − v_i)² lies between 1 and 1/v_i.
    fails_if: The square on 1 − v_i were missing, or either inequality were reversed.
  - id: w-signs
    where: After eq. 33
    kind: theorem
    gist: When δ_i alone moves, entry i of the vector W is negative and all others are positive.
    fails_if: >-
      One of the 34 × 34 entries had the other sign. We build W from differences of steady states.
    same_as: eq33
  - id: eq35
    where: Eqs. 32, 34 and 35
    kind: theorem
    gist: The matrix M gives the second derivatives in each δ_i.
    fails_if: >-
      A factor or a power in M were wrong. We compare with second differences of steady states, to
      1% of the largest.
  - id: eq37
    where: Eq. 37
    kind: theorem
    gist: >-
      A node's derivative in its own curing rate is −(1 − v_i)·v_i·f/(δ_i − β_i·(1 − v_i)²), for a
      positive quadratic form f.
    correction: >-
      A node's derivative in its own curing rate is −(1 − v_i)·v_i/(δ_i − β_i·(1 − v_i)²·f), with
      the quadratic form f in the denominator.
    note: >-
      The factor f belongs in the denominator, on the term with β. The paper's equation for the best
      curing rate uses that form. The slip may have come in when the text was extracted.
    extraction: true
  - id: f-bound
    where: After eq. 37
    kind: theorem
    gist: The quadratic form obeys τ_i·(1 − v_i)²·f ≤ 1.
    fails_if: >-
      The bound were lower by 3%, since the hub of a star near its threshold comes that close.
  - id: f-bound-stronger
    where: After eq. 37
    kind: theorem
    gist: As f does not depend on v_i, it also obeys τ_i·f ≤ 1.
    correction: >-
      The product τ_i·f can exceed 1, as it does at the hub of a star. Only τ_i·(1 − v_i)²·f is at
      most 1.
    note: >-
      The formula for f has no v_i in it, but the risks of the other nodes move with v_i, so v_i
      cannot be sent to 0 while f stays. Take a star with k leaves, where the hub cures at the rate
      δ and all other rates are 1. There τ·f is (k + δ)²/(4kδ), which exceeds 1 above the threshold,
      and equals 1 on it. Nothing else in the paper rests on it.
  - id: best-response
    where: Sec. V
    kind: theorem
    gist: The curing rate that minimises a node's own cost solves the stated equation, and so exceeds (1 − v_i)·v_i/c_i.
    note: We take a price at which the best rate is positive, and the infection stays.
    fails_if: >-
      The equation missed the rate that a direct search finds, as it would with f in the place where
      eq. 37 prints it.

  - id: inverse-identities
    where: Eqs. 38, 39, 41 and 42
    kind: theorem
    gist: Each entry of S⁻¹ follows from the entries of the neighbours.
    unchecked: They spell out that S⁻¹ is the inverse of S, so a computed inverse cannot fail them.
  - id: entry-bounds
    where: Appendix A, after eq. 41
    kind: theorem
    gist: The least and the greatest entry of a row of S⁻¹, and Hölder's inequality, bound each entry.
    fails_if: >-
      An upper bound lacked its factor with the degree d_j, or any of the three had β_i for β_j.
  - id: orders
    where: Appendix A, after eq. 42
    kind: theorem
    gist: The entries of S⁻¹ vanish at stated orders as v_i goes to 1.
    unchecked: An order without its constant gives no value to compare. The bounds of eqs. 33, 40 and 44 are checked.
  - id: eq44
    where: Eqs. 43 and 44
    kind: theorem
    gist: For two neighbours, the diagonal of S⁻¹ bounds their entry from below.
    fails_if: The bound had β_i for β_j, or were larger by 0.1%.
  - id: eq45
    where: Eq. 45
    kind: theorem
    gist: No entry of S⁻¹ exceeds the geometric mean of its two diagonal entries.
    note: >-
      The argument needs a symmetric S. Appendix C notes that S is symmetric when all β are equal, and
      footnote 5 makes it so by a change of scale.
    same_as: s-positive-definite
  - id: eq46
    where: Eqs. 46 to 50
    kind: theorem
    gist: S⁻¹ maps the vector of the δ_i·v_i²/(1 − v_i)² to the steady state.
    same_as: eq6
    unchecked: It rearranges eq. 6, and so holds whenever that does.
  - id: m-upper
    where: Appendix C, part B
    kind: theorem
    gist: Each single term of eq. 47, and of the square of S⁻¹, is at most its total.
    same_as: eq30
    unchecked: >-
      A sum of positive terms is at least each of them, so this holds whenever S⁻¹ has no negative
      entry.
  - id: m-bound
    where: Appendix C, part B
    kind: theorem
    gist: A sum over the square of S⁻¹ bounds M from below.
    correction: The sum over the square of S⁻¹ bounds M from above.
    note: >-
      The text announces a lower bound. Its formula has ≤, and its next paragraph calls it an upper
      bound.
  - id: m-terms
    where: Appendix C, part B
    kind: theorem
    gist: A term of that sum is positive if the ratio f_ij is at most 1.
    correction: A term of the sum that bounds M is positive if the ratio f_ij is at least 1.
    note: The text asks for f_ij ≤ 1. The inequality just before it gives a positive term if f_ij ≥ 1.
  - id: m-cauchy-schwarz
    where: Appendix C, part C
    kind: theorem
    gist: With equal β, the Cauchy–Schwarz inequality gives another upper bound on M.
    fails_if: The bound had v_i² for v_i³, or its inequality were reversed.
  - id: m-rewritten
    where: Appendix C, part D
    kind: theorem
    gist: M can be rewritten with a term G that lies between −2v_i/(1 − v_i) and 1.
    fails_if: >-
      The rewritten sum differed from eq. 35 at some pair of members, or some G were 1 or more.
  - id: g-formula
    where: Appendix C, part D
    kind: theorem
    gist: G equals 1 − v_i·δ_i·(S⁻¹)_ii/(1 − v_i)³ − v_i/(1 − v_i).
    correction: G equals 1 − v_i·δ_i·(S⁻¹)_ii/(1 − v_i)³ + v_i/(1 − v_i).
    note: The substitution that the paper describes gives the term v_i/(1 − v_i). It is printed with the opposite sign.
  - id: g-negative
    where: Appendix C, last sentence
    kind: statement
    gist: G can be negative when v_i is small.
    correction: G is positive at every v_i.
    note: >-
      This follows from the wrong sign just before it. With the sign mended, the paper's own eq. 33
      makes G positive at every v_i, and eq. 48 writes it as a sum of positive terms. No theorem rests on it.
    same_as: g-formula
