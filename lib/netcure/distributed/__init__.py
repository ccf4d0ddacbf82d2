"""Algorithm 1 of Mai et al. on MPI, with each rank as one of the paper's controllers."""
